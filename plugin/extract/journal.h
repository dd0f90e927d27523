/* Every PDU of a capture in order, as far as an extract may hold it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_JOURNAL_H
#define PWS_EXTRACT_JOURNAL_H

#include "plugin/extract/allowed.h"

/* An item, once for all PDUs that come to the same. */
typedef struct {
    pws_item item;
    uint32_t ordinal; /* from 0 */
} pws_shared_item;

typedef struct {
    const pws_shared_item *shared;
    const pws_shared_item *stand_in; /* if it is about another warning than `only`; else NULL */
    int64_t when;                    /* the capture's timestamp */
    uint32_t frame;
    uint32_t line;
} pws_journal_entry;

typedef struct {
    pws_only only;
    GArray *entries;
    uint32_t items;
    GHashTable *turns; /* the frames at which the clock was set, or a source changed its cell */
    uint32_t clock;    /* as in the latest stamp */
    pws_allow_list allowed;
    GByteArray *key;
} pws_journal;

pws_journal *pws_journal_new(pws_only only);
void pws_journal_free(pws_journal *journal);

/* Call it once the timeline has received the PDU. `first` is the first event that this added, or NULL. */
void pws_journal_add(pws_journal *journal, const pws_timeline *timeline, const pws_pdu *pdu,
                     const pws_event *first);

#endif
