/* The timeline's own time, which a clock that is set does not move.
 *
 * A step backwards, or of more than a year, counts as no time at all. So nothing expires across it, and the
 * difference of two times is never more than what really passed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_CLOCK_H
#define PWS_TIMELINE_CLOCK_H

#include "plugin/base/arena.h"

#define PWS_FOREVER INT64_MAX

/* All zeros is a clock that has seen nothing. */
typedef struct {
    int64_t timestamp, when; /* the capture's latest, and the timeline's for it */
    uint32_t number;         /* for pws_stamp.clock */
    uint32_t recording;      /* grows where an earlier recording was appended to a later one */
    pws_list offsets;        /* by that number, less 1: each an int64_t, the timestamp for the time 0 */
} pws_clock;

/* `own` is the previous timestamp of the PDU's interface, or NULL if it has none. */
pws_stamp pws_clock_read(pws_arena *arena, pws_clock *clock, const pws_pdu *pdu, const int64_t *own);

/* The capture's own timestamp, for a stamp that has a `clock`. */
static inline int64_t pws_clock_timestamp(const pws_clock *clock, pws_stamp stamp)
{
    return *(const int64_t *)clock->offsets.items[stamp.clock - 1] + stamp.when;
}

/* The time from one stamp to another. False if it is not known. */
static inline bool pws_duration(pws_stamp from, pws_stamp to, int64_t *duration)
{
    *duration = MAX(to.when - from.when, 0);
    return from.clock != 0 && from.clock == to.clock;
}

/* Whether it is known that `to` comes at most `limit` after `from`, or before it. */
static inline bool pws_within(pws_stamp from, pws_stamp to, int64_t limit)
{
    return from.clock == to.clock && to.when - from.when <= limit;
}

#endif
