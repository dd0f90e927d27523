/* Records paging, and ties a warning to the paging and the SIB1 that announced it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_PAGING_H
#define PWS_TIMELINE_PAGING_H

#include "plugin/timeline/model.h"

/* Flagged paging after this much silence announces something new. It is far above any paging cycle but eDRX.
 */
#define PWS_PAGING_MEMORY (60 * PWS_SECOND)

/* `cell` is NULL for paging whose framing names none: that counts for every cell of its channel. Returns
 * false if the PDU cannot be read. */
bool pws_paging_receive(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell);

/* The cell's first paging with the flag that is neither before a time nor before a sequence number, or NULL.
 */
pws_event *pws_paging_from(const pws_timeline *timeline, const pws_cell *cell, pws_flag flag, int64_t when,
                           uint32_t sequence);

/* Finds the paging and the SIB1 of a version that has just completed, and has its request. */
void pws_paging_link(pws_timeline *timeline, pws_version *version);

const char *pws_flag_name(pws_rat rat, pws_flag flag);

#endif
