/* Intervals of time without a long gap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/intervals.h"

#include <string.h>

pws_interval *pws_intervals_start(pws_arena *arena, pws_intervals *list, pws_stamp stamp)
{
    if (!list->items || list->count == list->capacity) {
        pws_interval *items = list->items;

        list->capacity = MAX(1, 2 * list->capacity);
        list->items = pws_arena_alloc(arena, list->capacity * sizeof *items);
        if (items)
            memcpy(list->items, items, list->count * sizeof *items);
    }
    list->items[list->count] = (pws_interval){stamp, stamp, 0};
    return &list->items[list->count++];
}

/* The first that ends neither before the time nor before the frame. */
static const pws_interval *search(const pws_intervals *list, int64_t when, uint32_t frame)
{
    uint32_t low = 0;
    uint32_t high = list->count;

    while (low < high) {
        uint32_t middle = low + (high - low) / 2;

        if (list->items[middle].last.when < when || list->items[middle].last.frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low < list->count ? &list->items[low] : NULL;
}

const pws_interval *pws_intervals_from(const pws_intervals *list, int64_t when)
{
    return search(list, when, 0);
}

const pws_interval *pws_intervals_from_frame(const pws_intervals *list, uint32_t frame)
{
    return search(list, INT64_MIN, frame);
}

const pws_interval *pws_intervals_within(const pws_intervals *list, int64_t from, int64_t to)
{
    const pws_interval *interval = pws_intervals_from(list, from);

    return interval && from <= to && interval->first.when <= to ? interval : NULL;
}
