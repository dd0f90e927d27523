/* When something went on: intervals of time without a long gap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_INTERVALS_H
#define PWS_TIMELINE_INTERVALS_H

#include "plugin/base/arena.h"
#include "plugin/timeline/clock.h"

typedef struct {
    pws_stamp first, last;
    uint32_t value;
} pws_interval;

/* In order. All zeros is the empty list. */
typedef struct {
    pws_interval *items;
    uint32_t count, capacity;
} pws_intervals;

pws_interval *pws_intervals_start(pws_arena *arena, pws_intervals *list, pws_stamp stamp);

/* Extends the last interval to `stamp` if that is at most `gap` later, or starts another. Returns it. Each
 * repeat extends several, so this is inline. */
static inline pws_interval *pws_intervals_add(pws_arena *arena, pws_intervals *list, pws_stamp stamp,
                                              int64_t gap)
{
    pws_interval *last = list->count ? &list->items[list->count - 1] : NULL;

    if (!last || gap < 0 || !pws_within(last->last, stamp, gap))
        return pws_intervals_start(arena, list, stamp);
    stamp.when = MAX(stamp.when, last->last.when);
    last->last = stamp;
    return last;
}

/* The first that ends at or after a time; NULL if there is none. */
const pws_interval *pws_intervals_from(const pws_intervals *list, int64_t when);
/* The first that ends in or after a frame. */
const pws_interval *pws_intervals_from_frame(const pws_intervals *list, uint32_t frame);
/* The first that overlaps these times. */
const pws_interval *pws_intervals_within(const pws_intervals *list, int64_t from, int64_t to);

/* These give NULL at the list's ends. */
static inline const pws_interval *pws_intervals_next(const pws_intervals *list, const pws_interval *interval)
{
    return interval + 1 < list->items + list->count ? interval + 1 : NULL;
}

/* With NULL, the last. */
static inline const pws_interval *pws_intervals_previous(const pws_intervals *list,
                                                         const pws_interval *interval)
{
    uint32_t i = interval ? (uint32_t)(interval - list->items) : list->count;

    return i > 0 ? &list->items[i - 1] : NULL;
}

#endif
