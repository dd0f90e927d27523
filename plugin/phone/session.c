/* One capture: its timeline, and the simulated phones that read it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/phone/session.h"

#include "plugin/coverage/coverage.h"

#define MAX_LEAD (PWS_HOUR * 24 * 366) /* beyond this, one of the two timestamps is wrong */

pws_session *pws_session_new(const pws_settings *settings, pws_joiner join, void *join_context)
{
    pws_arena *arena = pws_arena_new();
    pws_session *session = PWS_NEW(arena, pws_session);

    session->arena = arena;
    session->timeline = pws_timeline_new(arena, settings, join, join_context);
    session->phones = pws_phones_new(session->timeline);
    return session;
}

void pws_session_free(pws_session *session)
{
    pws_arena_free(session->arena);
}

const pws_event *pws_session_receive(pws_session *session, const pws_pdu *pdu)
{
    pws_coverage_prepare(session->timeline);

    const pws_event *first = pws_timeline_receive(session->timeline, pdu);

    pws_coverage_receive(session->timeline, pdu, first);
    for (const pws_event *event = first; event; event = event->next)
        pws_phones_receive(session->phones, event);
    return first;
}

void pws_session_find_lead(pws_session *session, const int64_t *timestamp)
{
    if (timestamp && !session->has_start) {
        session->has_start = true;
        session->start = *timestamp;
    }
    session->has_lead = session->has_start && session->timeline->clock.number > 0;
    if (!session->has_lead)
        return;

    int64_t lead = pws_clock_timestamp(&session->timeline->clock, (pws_stamp){.clock = 1}) - session->start;

    session->lead = ABS(lead) < MAX_LEAD ? lead : 0;
}
