/* The way into the analysis: one session for each capture, fed its PDUs in order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_SESSION_H
#define PWS_ANALYSIS_SESSION_H

#include "plugin/analysis/model.h"

#define PWS_MAX_CELLS 100000
#define PWS_MAX_VERSIONS 500000
#define PWS_CANCEL_GRACE_SECONDS 10

pws_settings pws_settings_default(void);

pws_session *pws_session_new(const pws_settings *settings, pws_joiner join, void *join_context);
void pws_session_free(pws_session *session);

/* Decodes and analyses one PDU, whose octets need not outlive the call. Returns the first of the events that
 * it adds to the session's list, or NULL if it has nothing to do with warnings. */
pws_event *pws_session_receive(pws_session *session, const pws_pdu *pdu);

#endif
