/* The chain from paging through SIB1 to a complete warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_PAGING_H
#define PWS_ANALYSIS_PAGING_H

#include "plugin/analysis/model.h"

/* `cell` is NULL for paging whose framing names none: that counts for every cell of its RAT. */
void pws_paging_receive_lte(pws_session *session, const pws_pdu *pdu, pws_cell *cell, const pws_rrc *rrc);
/* Returns false if the DCI is too short to read. */
bool pws_paging_receive_dci(pws_session *session, const pws_pdu *pdu, pws_cell *cell);
void pws_paging_receive_sib1(pws_session *session, const pws_pdu *pdu, pws_cell *cell, unsigned scheduled);

/* Evidence for the findings that need the whole capture. */
void pws_paging_note_si(pws_session *session, pws_cell *cell, pws_stamp stamp);
void pws_paging_note_warning(pws_session *session, const pws_event *event);
void pws_paging_note_unreadable(pws_session *session, const pws_event *event, pws_rrc_type type, bool cut);

/* Finds the paging and the SIB1 of a version that has just completed. */
void pws_paging_link(pws_session *session, pws_version *version);

/* The frame of the Short Message with warning bit 0 that is the cell's latest; 0 if there is none. */
uint32_t pws_paging_zero_in(const pws_session *session, const pws_cell *cell);

/* Each tells whether its finding holds by what has been read so far, and then appends the values seen. */
bool pws_paging_not_paged(const pws_session *session, const pws_version *version, GString *detail);
bool pws_paging_not_scheduled(const pws_version *version, GString *detail);
bool pws_paging_unanswered(const pws_session *session, const pws_event *paging, GString *detail);

const char *pws_flag_name(pws_rat rat, pws_flag flag);

#endif
