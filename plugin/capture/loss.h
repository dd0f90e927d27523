/* Parts of a message that the capture lacks so far, and that a later frame may still bring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_LOSS_H
#define PWS_CAPTURE_LOSS_H

#include "plugin/capture/finder.h"

/* Reports a loss under `*loss_id`, which gets a new number if it is 0. `kind` is PWS_PDU_LOST or
 * PWS_PDU_UNREAD. */
void pws_loss_report(pws_finder *finder, uint64_t *loss_id, pws_pdu_kind kind, const char *problem,
                     const char *advice);
/* Clears all that was reported under `*loss_id`, if that is not 0, and sets it to 0. */
void pws_loss_clear(pws_finder *finder, uint64_t *loss_id);

#endif
