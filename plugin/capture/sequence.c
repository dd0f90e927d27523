/* The sequence numbers of one direction of an SCTP association or a TCP connection.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/sequence.h"

struct pws_unacknowledged {
    uint32_t end;
    bool acknowledged;
    pws_unacknowledged *next;
};

/* The numbers wrap: RFC 1982 3.2. */
static bool is_after(uint32_t number, uint32_t other)
{
    return number != other && number - other <= INT32_MAX;
}

bool pws_sequence_add(pws_sequence *sequence, uint32_t first, uint32_t count)
{
    bool skips = sequence->has_started && is_after(first, sequence->end);

    if (!sequence->has_started || is_after(first + count, sequence->end))
        sequence->end = first + count;
    sequence->has_started = true;
    return skips;
}

const bool *pws_sequence_await(pws_arena *arena, pws_sequence *sequence)
{
    pws_unacknowledged *added = PWS_NEW(arena, pws_unacknowledged);

    added->end = sequence->end;
    *(sequence->oldest ? &sequence->newest->next : &sequence->oldest) = added;
    sequence->newest = added;
    return &added->acknowledged;
}

void pws_sequence_acknowledge(pws_sequence *sequence, uint32_t end)
{
    for (; sequence->oldest && !is_after(sequence->oldest->end, end);
         sequence->oldest = sequence->oldest->next)
        sequence->oldest->acknowledged = true;
}
