/* One capture: its timeline, and the phones that the rules let read it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/phone/session.h"

#include "plugin/coverage/coverage.h"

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
