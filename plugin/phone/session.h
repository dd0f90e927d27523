/* One capture: its timeline, and the phones that the rules let read it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_PHONE_SESSION_H
#define PWS_PHONE_SESSION_H

#include "plugin/phone/phone.h"
#include "plugin/timeline/timeline.h"

typedef struct {
    pws_arena *arena;
    pws_timeline *timeline;
    pws_phones *phones;
    int64_t lead; /* from the capture's first frame to the timeline's time 0 */
} pws_session;

pws_session *pws_session_new(const pws_settings *settings, pws_joiner join, void *join_context);
void pws_session_free(pws_session *session);

/* As pws_timeline_receive. */
const pws_event *pws_session_receive(pws_session *session, const pws_pdu *pdu);

#endif
