/* Records what could not be read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_FAILURE_H
#define PWS_TIMELINE_FAILURE_H

#include "plugin/timeline/model.h"

/* For a PWS_PDU_LOST or PWS_PDU_UNREAD. */
void pws_failure_receive(pws_timeline *timeline, const pws_pdu *pdu);
/* Withdraws the losses that await this number. */
void pws_failure_settle(pws_timeline *timeline, uint64_t number);
/* For a PDU that does not decode. `what` names it, and `why` says what is wrong if it was not cut. */
void pws_failure_add_malformed(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell, const char *what,
                               const char *why);
void pws_failure_add_limit(pws_timeline *timeline, const pws_pdu *pdu, uint32_t limit, const char *what);

#endif
