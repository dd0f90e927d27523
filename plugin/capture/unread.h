/* Reports the frames that may hold signalling and gave no PDU.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_UNREAD_H
#define PWS_CAPTURE_UNREAD_H

#include "plugin/capture/headers.h"

/* Call it when a capture opens. */
void pws_unread_prepare(void);

/* Whether pws_unread_check must look at a frame that has none of our protocols. */
bool pws_unread_may_apply(const pws_finder *finder);
/* For a frame that delivered nothing. `header` is one that deferred to Wireshark's dissectors, or NULL. */
void pws_unread_check(pws_finder *finder, const pws_header *header);

#endif
