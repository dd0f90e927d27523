/* One capture: its timeline, and the simulated phones that read it.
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
    /* The capture starts with its first frame that is not from a phone's log, which may be merged into it. */
    bool has_start, has_lead;
    int64_t start; /* that frame's timestamp */
    int64_t lead;  /* from there to the timeline's time 0; negative if the phone's log starts first */
} pws_session;

pws_session *pws_session_new(const pws_settings *settings, pws_joiner join, void *join_context);
void pws_session_free(pws_session *session);

/* As pws_timeline_receive. */
const pws_event *pws_session_receive(pws_session *session, const pws_pdu *pdu);

/* Call it after each frame until `has_lead` is set. `timestamp` is NULL for a frame that cannot be the start.
 */
void pws_session_find_lead(pws_session *session, const int64_t *timestamp);

#endif
