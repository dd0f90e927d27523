/* Ties requests to each other, and to the broadcasts that they cause or cancel.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_NETWORK_H
#define PWS_ANALYSIS_NETWORK_H

#include "plugin/analysis/model.h"

pws_topic *pws_topic_of(pws_session *session, unsigned identifier, unsigned serial);

/* Enters a well-formed request whose content is set. */
void pws_network_enter(pws_session *session, pws_event *event);

/* Evidence from the air: any system information of a cell, and each warning SIB. */
void pws_network_note_si(pws_session *session, const pws_cell *cell, pws_stamp stamp);
void pws_network_note_segment(pws_session *session, pws_event *event);
/* Finds the request of a version that has just completed, and compares the two. */
void pws_network_link(pws_session *session, pws_event *event);

/* The first frame on the air with one part of the request; 0 if there is none. */
uint32_t pws_network_carried_in(const pws_request *request, pws_part part);
/* Tells whether not_broadcast holds by what has been read so far, and then appends the values seen. */
bool pws_network_not_broadcast(const pws_session *session, const pws_request *request, GString *detail);

#endif
