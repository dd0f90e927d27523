/* Every PDU of a capture in order. It takes 32 octets for each, and owes nothing to the timeline's events.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/journal.h"

#include "plugin/timeline/only.h"

PWS_TABLE(shared_items, pws_shared_item *);

pws_journal *pws_journal_new(pws_only only)
{
    pws_journal *journal = g_new0(pws_journal, 1);

    journal->only = only;
    journal->entries = g_array_new(FALSE, FALSE, sizeof(pws_journal_entry));
    journal->turns = g_hash_table_new(NULL, NULL);
    journal->allowed.arena = pws_arena_new();
    journal->allowed.octets = g_byte_array_new();
    journal->key = g_byte_array_new();
    return journal;
}

void pws_journal_free(pws_journal *journal)
{
    g_array_unref(journal->entries);
    g_hash_table_destroy(journal->turns);
    pws_arena_free(journal->allowed.arena);
    g_byte_array_unref(journal->allowed.octets);
    g_byte_array_unref(journal->key);
    g_free(journal);
}

static pws_bytes copy(pws_arena *arena, pws_bytes bytes)
{
    return (pws_bytes){bytes.length ? pws_arena_copy(arena, bytes.data, bytes.length) : NULL, bytes.length};
}

static const pws_shared_item *share(pws_journal *journal, pws_item item)
{
    pws_arena *arena = journal->allowed.arena;
    GByteArray *key = g_byte_array_set_size(journal->key, 0);

    pws_item_write_key(&item, key);

    pws_shared_item **slot = PWS_AT(arena, shared_items, ((pws_bytes){key->data, key->len}));

    if (!*slot) {
        item.pdu.bytes = copy(arena, item.pdu.bytes);
        item.pdu.http.json = copy(arena, item.pdu.http.json);
        *slot = PWS_NEW(arena, pws_shared_item);
        **slot = (pws_shared_item){item, journal->items++};
    }
    return *slot;
}

/* One SI message may have the SIBs of several warnings. */
static bool is_about_others(const pws_only *only, const pws_event *first)
{
    for (const pws_event *event = first; event; event = event->next) {
        if (!pws_only_excludes(only, event))
            return false;
    }
    return first != NULL;
}

void pws_journal_add(pws_journal *journal, const pws_timeline *timeline, const pws_pdu *pdu,
                     const pws_event *first)
{
    const pws_received *received = &timeline->received;
    pws_item item = pws_allowed_of(&journal->allowed, timeline, pdu, first);
    pws_journal_entry entry = {share(journal, item), NULL, pdu->stamp.when, pdu->stamp.frame,
                               pdu->origin.line};

    if (is_about_others(&journal->only, first))
        entry.stand_in = share(journal, pws_stand_in_for(&item));
    g_array_append_val(journal->entries, entry);
    if (received->stamp.clock != journal->clock ||
        (received->heard && received->heard->entered_in == pdu->stamp.frame))
        g_hash_table_add(journal->turns, GUINT_TO_POINTER(pdu->stamp.frame));
    journal->clock = received->stamp.clock;
}
