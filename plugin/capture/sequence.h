/* The sequence numbers of one direction of an SCTP association or a TCP connection.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_SEQUENCE_H
#define PWS_CAPTURE_SEQUENCE_H

#include "plugin/base/arena.h"

typedef struct pws_unacknowledged pws_unacknowledged;

/* All zeros is one that has not started. */
typedef struct {
    bool has_started;
    uint32_t end; /* the number after the highest that was seen */
    pws_unacknowledged *oldest, *newest;
} pws_sequence;

/* Records `count` numbers from `first` on. Returns whether numbers before them were skipped. */
bool pws_sequence_add(pws_sequence *sequence, uint32_t first, uint32_t count);
/* A flag that becomes true once the receiver has acknowledged all that was added so far. */
const bool *pws_sequence_await(pws_arena *arena, pws_sequence *sequence);
/* The receiver has all numbers before `end`. */
void pws_sequence_acknowledge(pws_sequence *sequence, uint32_t end);

#endif
