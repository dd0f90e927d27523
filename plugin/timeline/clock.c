/* The timeline's own time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/clock.h"

#define YEAR (PWS_HOUR * 24 * 366)
/* Threads that write one file, and interfaces that share one, do not keep the order exactly. */
#define DISORDER_IN_INTERFACE (PWS_SECOND / 100)
#define DISORDER_BETWEEN_INTERFACES (2 * PWS_SECOND)
/* Leaves room to add any request's duration. */
#define MAX_TIME (100 * YEAR)

pws_stamp pws_clock_read(pws_arena *arena, pws_clock *clock, const pws_pdu *pdu, const int64_t *own)
{
    int64_t timestamp = pdu->stamp.when;
    int64_t step = timestamp - clock->timestamp;
    bool went_back =
        step < -DISORDER_BETWEEN_INTERFACES || (step < 0 && own && timestamp - *own < -DISORDER_IN_INTERFACE);

    if (pdu->untimed)
        return (pws_stamp){pdu->stamp.frame, 0, clock->when};
    if (clock->number == 0 || went_back || step > YEAR || step > MAX_TIME - clock->when) {
        int64_t offset = timestamp - clock->when;

        pws_list_append(arena, &clock->offsets, pws_arena_copy(arena, &offset, sizeof offset));
        clock->recording += clock->number > 0 && went_back && !own;
        clock->number++;
        clock->timestamp = timestamp;
        step = 0;
    }

    pws_stamp stamp = {pdu->stamp.frame, clock->number, clock->when + step};

    if (step > 0) {
        clock->timestamp = timestamp;
        clock->when = stamp.when;
    }
    return stamp;
}
