/* Adding events, and finding them in ordered lists.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_EVENT_H
#define PWS_TIMELINE_EVENT_H

#include "plugin/timeline/model.h"

/* `pdu` has the timeline's stamp. */
pws_event *pws_event_add(pws_timeline *timeline, const pws_pdu *pdu, pws_event_type type, pws_cell *cell);

/* Takes the events after this one that are marked `is_forgotten` out of all lists, and reuses their memory.
 */
void pws_events_free_forgotten(pws_timeline *timeline, pws_event *start);
/* How many events with the same findings this one counts for, itself included. */
void pws_event_set_weight(pws_timeline *timeline, pws_event *event, uint32_t weight);
uint32_t pws_event_weight(const pws_timeline *timeline, const pws_event *event);

/* The position of the first item that `is_before` does not hold for; the list's count if there is none. */
uint32_t pws_list_search(const pws_list *list, bool (*is_before)(const void *item, int64_t key), int64_t key);

/* The same in a list of events, for the first at or after a frame, a sequence number or a time. */
uint32_t pws_events_from_frame(const pws_list *events, uint32_t frame);
uint32_t pws_events_from_sequence(const pws_list *events, uint32_t sequence);
uint32_t pws_events_from_time(const pws_list *events, int64_t when);

/* NULL beyond either end, so that the position before 0 needs no test. */
static inline pws_event *pws_event_at(const pws_list *events, uint32_t position)
{
    return position < events->count ? events->items[position] : NULL;
}

#endif
