/* The allow-list: what an extract may hold of a PDU.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_ALLOWED_H
#define PWS_EXTRACT_ALLOWED_H

#include "plugin/extract/format.h"

/* What is needed to look into PDUs. It is all zeros, but for the arena. */
typedef struct {
    pws_arena *arena;
    pws_cache cache;
    uint64_t awaited;   /* how many numbers `awaits` and `settles` have had */
    GByteArray *octets; /* of the latest result, if they are new */
} pws_allow_list;

/* The timeline has just received the PDU, and `first` is the first event that this added, or NULL. The result
 * has the same effect on a timeline. It is valid as long as the PDU is, and until the next call. */
pws_item pws_allowed_of(pws_allow_list *list, const pws_timeline *timeline, const pws_pdu *pdu,
                        const pws_event *first);

/* What shows only that the item's stream was being recorded. */
pws_item pws_stand_in_for(const pws_item *item);

#endif
