/* Events, and the findings that are noted on them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_EVENT_H
#define PWS_ANALYSIS_EVENT_H

#include "plugin/analysis/model.h"

pws_event *pws_event_add(pws_session *session, const pws_pdu *pdu, pws_event_type type, pws_cell *cell);

/* Fills in a note with the finding's usual severity. `detail` is not copied. */
pws_note pws_note_of(pws_finding finding, uint32_t related, const char *detail);

/* Notes a finding with its usual severity. The format gives the values seen, without a full stop. */
G_GNUC_PRINTF(5, 6)
pws_note *pws_raise(pws_session *session, pws_event *event, pws_finding finding, uint32_t related,
                    const char *format, ...);

/* For the special case that a finding's rule names. */
void pws_note_use_other_severity(pws_note *note, bool applies);

/* The first event of an ordered list at or after a frame; NULL if there is none. */
pws_event *pws_events_from(const pws_list *events, uint32_t frame);

#endif
