/* Adding events, and finding them in ordered lists.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/event.h"

/* wmem's header and alignment would add a quarter to each event, and page faults are much of a repeat's cost.
 */
#define EVENTS_AT_ONCE 64

PWS_TABLE(weights, uint32_t);

pws_event *pws_event_add(pws_timeline *timeline, const pws_pdu *pdu, pws_event_type type, pws_cell *cell)
{
    pws_event *before = timeline->last_event;

    if (!timeline->spare_events) {
        pws_event *block = pws_arena_alloc(timeline->arena, EVENTS_AT_ONCE * sizeof *block);

        for (unsigned i = 0; i + 1 < EVENTS_AT_ONCE; i++)
            block[i].next = &block[i + 1];
        timeline->spare_events = block;
    }

    pws_event *event = timeline->spare_events;

    timeline->spare_events = event->next;
    *event = (pws_event){0};
    event->type = (uint8_t)type;
    event->kind = (uint8_t)pdu->kind;
    event->rat = (uint8_t)pws_rat_of(pdu->kind);
    event->stamp = pdu->stamp;
    event->place = pdu->place;
    event->rebuilt = pdu->rebuilt;
    event->cell = cell;
    event->sequence = before ? before->sequence + 1 : 1;
    if (before)
        before->next = event;
    else
        timeline->first_event = event;
    timeline->last_event = event;
    return event;
}

static void remove_forgotten(pws_list *events, const pws_event *first)
{
    uint32_t kept = pws_events_from_sequence(events, first->sequence);

    if (pws_event_at(events, kept) != first)
        return;
    for (uint32_t i = kept; i < events->count; i++) {
        if (!pws_event_at(events, i)->is_forgotten)
            events->items[kept++] = events->items[i];
    }
    events->count = kept;
}

void pws_events_free_forgotten(pws_timeline *timeline, pws_event *start)
{
    for (pws_event *before = start, *event = NULL; (event = before->next);) {
        if (!event->is_forgotten) {
            before = event;
            continue;
        }

        pws_paging *paging =
            event->cell ? &event->cell->paging : &timeline->paging[pws_channel_of((pws_pdu_kind)event->kind)];

        for (int kind = 0; event->type == PWS_EVENT_SCHEDULE && event->cell && kind < PWS_SIB_KINDS; kind++)
            remove_forgotten(&event->cell->schedules[kind], event);
        for (int flag = 0; event->type == PWS_EVENT_PAGING && flag < PWS_FLAGS; flag++)
            remove_forgotten(&paging->flagged[flag], event);
        before->next = event->next;
        event->next = timeline->spare_events;
        timeline->spare_events = event;
    }
}

void pws_event_set_weight(pws_timeline *timeline, pws_event *event, uint32_t weight)
{
    event->has_weight = true;
    *PWS_AT(timeline->arena, weights, PWS_KEY(event->sequence)) = weight;
}

uint32_t pws_event_weight(const pws_timeline *timeline, const pws_event *event)
{
    return event->has_weight ? *PWS_FIND(timeline->arena, weights, PWS_KEY(event->sequence)) : 1;
}

uint32_t pws_list_search(const pws_list *list, bool (*is_before)(const void *item, int64_t key), int64_t key)
{
    uint32_t low = 0;
    uint32_t high = list->count;

    while (low < high) {
        uint32_t middle = low + (high - low) / 2;

        if (is_before(list->items[middle], key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_before_frame(const void *event, int64_t frame)
{
    return ((const pws_event *)event)->stamp.frame < frame;
}

static bool is_before_sequence(const void *event, int64_t sequence)
{
    return ((const pws_event *)event)->sequence < sequence;
}

static bool is_before_time(const void *event, int64_t when)
{
    return ((const pws_event *)event)->stamp.when < when;
}

uint32_t pws_events_from_frame(const pws_list *events, uint32_t frame)
{
    return pws_list_search(events, is_before_frame, frame);
}

uint32_t pws_events_from_sequence(const pws_list *events, uint32_t sequence)
{
    return pws_list_search(events, is_before_sequence, sequence);
}

uint32_t pws_events_from_time(const pws_list *events, int64_t when)
{
    return pws_list_search(events, is_before_time, when);
}
