/* Events, and the findings that are noted on them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/event.h"

pws_event *pws_event_add(pws_session *session, const pws_pdu *pdu, pws_event_type type, pws_cell *cell)
{
    pws_event *event = PWS_NEW(session->arena, pws_event);

    event->type = (uint8_t)type;
    event->rat = (uint8_t)pws_rat_of(pdu->kind);
    event->frame = pdu->stamp.frame;
    event->time = pdu->stamp.time;
    event->place = pdu->place;
    event->cell = cell;
    if (session->last_event)
        session->last_event->next = event;
    else
        session->first_event = event;
    session->last_event = event;
    return event;
}

pws_note pws_note_of(pws_finding finding, uint32_t related, const char *detail)
{
    return (pws_note){NULL, detail, related, (uint8_t)finding, (uint8_t)pws_findings[finding].severity};
}

pws_note *pws_raise(pws_session *session, pws_event *event, pws_finding finding, uint32_t related,
                    const char *format, ...)
{
    va_list arguments;
    pws_note **end = &event->notes;

    while (*end)
        end = &(*end)->next;
    *end = PWS_NEW(session->arena, pws_note);
    va_start(arguments, format);
    **end = pws_note_of(finding, related, pws_arena_message(session->arena, format, arguments));
    va_end(arguments);
    return *end;
}

void pws_note_use_other_severity(pws_note *note, bool applies)
{
    if (applies)
        note->severity = (uint8_t)pws_findings[note->finding].other_severity;
}

pws_event *pws_events_from(const pws_list *events, uint32_t frame)
{
    uint32_t low = 0;
    uint32_t high = events->count;

    while (low < high) {
        uint32_t middle = low + (high - low) / 2;

        if (((const pws_event *)events->items[middle])->frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low < events->count ? events->items[low] : NULL;
}
