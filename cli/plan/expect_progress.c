/* How far the events of a live input have come towards the expectations.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_private.h"

static void add_request(pws_sightings *seen, const pws_node *request)
{
    seen->requested = true;
    seen->has_text |= pws_get(request, "coding") != NULL;
}

/* A cell has not finished with an ETWS primary notification if a text was asked for too. */
static void add_broadcast(pws_sightings *seen, const pws_node *warning)
{
    seen->broadcast = true;
    if (!seen->cells)
        seen->cells = g_hash_table_new(NULL, NULL);
    if (pws_get(warning, "coding") || !seen->has_text)
        g_hash_table_add(seen->cells, GUINT_TO_POINTER(pws_get_unsigned(warning, "cell")));
}

static void add_entries(pws_expectations *expectations, const pws_node *each,
                        void (*add)(pws_sightings *, const pws_node *))
{
    for (; each; each = each->next) {
        if (pws_get_flag(each, "configured") || pws_get_flag(each, "cancel"))
            continue;
        add(&expectations->seen.any, each);
        for (guint i = 0; i < expectations->wanted->len; i++) {
            pws_wanted *wanted = &g_array_index(expectations->wanted, pws_wanted, i);

            if (pws_match_is_exact(pws_match_of(wanted, each)))
                add(&wanted->seen, each);
        }
    }
}

static pws_expect_progress progress_of(const pws_expectations *expectations, const pws_sightings *seen)
{
    if (!expectations->seen.radio)
        return seen->requested ? PWS_EXPECT_PARTLY : PWS_EXPECT_WAITING;
    if (!seen->broadcast)
        return PWS_EXPECT_WAITING;
    return expectations->none || g_hash_table_size(seen->cells) >= expectations->seen.cells
               ? PWS_EXPECT_SETTLED
               : PWS_EXPECT_PARTLY;
}

pws_expect_progress pws_expect_advance(pws_expectations *expectations, const pws_node *event)
{
    add_entries(expectations, pws_first(event, "requests"), add_request);
    add_entries(expectations, pws_first(event, "warnings"), add_broadcast);
    expectations->seen.radio |= pws_has_radio_side(event);
    expectations->seen.cells = MAX(expectations->seen.cells, pws_get_unsigned(event, "cells"));
    if (expectations->wanted->len == 0)
        return progress_of(expectations, &expectations->seen.any);

    pws_expect_progress least = PWS_EXPECT_SETTLED;

    for (guint i = 0; i < expectations->wanted->len; i++) {
        pws_expect_progress each =
            progress_of(expectations, &g_array_index(expectations->wanted, pws_wanted, i).seen);

        least = MIN(least, each);
    }
    return least;
}
