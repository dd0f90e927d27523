/* One warning with all its requests and cells, as a member of "by_warning".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/rules/handset.h"

#define NAMED_CELLS 3 /* of those that are not heard */

/* What one warning's messages say of a cell identity. */
typedef struct {
    const pws_event *confirmed; /* the first response to a write that lists it */
    bool is_named;              /* in the warning's entry */
} identity;

/* The PLMN is left aside, since a shared cell has several. */
static identity *identity_of(pws_arena *arena, unsigned rat, uint64_t value)
{
    PWS_TABLE(identities, identity);
    uint64_t key[] = {rat, value};

    return PWS_AT(arena, identities, PWS_KEY(key));
}

/* Returns whether any response lists cells. */
static bool find_confirmed(pws_arena *arena, const pws_group *group)
{
    bool has_any = false;

    for (uint32_t at = group->responses.count; at-- > 0;) {
        const pws_response *response = group->responses.items[at];
        const pws_target_list *cells = &response->message.cells;

        for (uint32_t cell = 0; response->request->message.type == PWS_MESSAGE_WRITE && cell < cells->count;
             cell++) {
            identity_of(arena, cells->items[cell].rat, cells->items[cell].value)->confirmed = response->event;
            has_any = true;
        }
    }
    return has_any;
}

static void put_entries(pws_node *parent, const char *key, const pws_builder *work, const pws_list *subjects)
{
    pws_node *list = pws_put_array(parent, key);

    for (uint32_t at = 0; at < subjects->count; at++)
        pws_put_number(list, NULL, pws_get_number(pws_entry_for(work, subjects->items[at]), "entry"));
}

static void put_cells(pws_node *cells, const pws_builder *work, const pws_group *group, pws_arena *arena,
                      pws_window window)
{
    bool has_lists = find_confirmed(arena, group);

    for (uint32_t at = 0; at < group->cells.count; at++) {
        const pws_warning_cell *result = group->cells.items[at];
        pws_node *entry = pws_put_object(cells, NULL);
        const pws_event *response = NULL;

        pws_put_outcome(entry, work->timeline, result);
        for (uint32_t each = 0; each < result->cell->identity_count; each++) {
            identity *known =
                identity_of(arena, result->cell->rat, (uint64_t)result->cell->identities[each].cell);

            known->is_named = true;
            response = response ? response : known->confirmed;
        }
        if (result->cell->identity && has_lists)
            pws_put_flag(entry, "confirmed", response != NULL);
        if (response)
            pws_put_frame(entry, "confirmed_in", work->timeline, response->stamp.frame);
        put_entries(entry, "entries", work, &result->versions);
        if (!group->has_untimed)
            pws_put_cell_intervals(entry, work->timeline, result, window);
    }
}

/* Cells that a request lists, and of which the capture has nothing at that time. */
static void put_unheard(pws_node *unchecked, const pws_group *group, pws_arena *arena)
{
    GString *why = g_string_new("the request lists cells that the input does not have at that time: ");
    unsigned count = 0;

    for (uint32_t at = 0; at < group->requests.count; at++) {
        const pws_request *request = group->requests.items[at];
        const pws_target_list *list = &request->message.targets;

        for (uint32_t item = 0; request->parts && !request->message.test && item < list->count; item++) {
            identity *known = identity_of(arena, list->items[item].rat, list->items[item].value);

            if (list->items[item].kind != PWS_TARGET_CELL || known->is_named)
                continue;
            known->is_named = true;
            if (count++ < NAMED_CELLS)
                pws_target_describe(&list->items[item], g_string_append(why, count > 1 ? ", " : ""));
        }
    }
    if (count > NAMED_CELLS)
        g_string_append_printf(why, " and %u more", count - NAMED_CELLS);
    if (count > 0)
        pws_put_unchecked(unchecked, "broadcast", "%s", why->str);
    else if (group->write && group->cells.count == 0 && !group->write->message.test)
        pws_put_unchecked(unchecked, "broadcast", "the input has no cell that it is for at that time");
    g_string_free(why, TRUE);
}

static void put_unchecked(pws_node *unchecked, const pws_timeline *timeline, const pws_group *group)
{
    if (!group->write && group->cells.count > 0)
        pws_put_unchecked(unchecked, "request", "none was captured to compare the broadcast with");
    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS); at++) {
        const char *why =
            pws_handset_silence(timeline, timeline->handset_logs.items[at], &group->versions, group->write);

        if (why)
            pws_put_unchecked(unchecked, "phone", "%s", why);
    }
    if (group->clock_was_set)
        pws_put_unchecked(unchecked, "timing", "the clock was set meanwhile, and no duration spans that");
    if (group->lacks_silent_cells)
        pws_put_unchecked(unchecked, "cells",
                          "there are too many to list those that did not send it; findings still cover them");
}

void pws_put_group(pws_node *entry, const pws_builder *work, const pws_group *group)
{
    pws_arena *arena = pws_arena_new();
    pws_window window = pws_window_of(work->timeline, group);

    pws_put_name(entry, group->identifier, group->serial);
    pws_put_flag(entry, "cancel_all", group->cancel_all);
    pws_put_frame(entry, "frame", work->timeline, group->first.frame);
    if (!group->has_untimed) {
        pws_put_number(entry, "from", pws_seconds(window.from));
        pws_put_number(entry, "to", pws_seconds(window.to));
    }
    put_entries(entry, "requests", work, &group->requests);
    if (work->timeline->handset_logs.count > 0)
        put_entries(entry, "handset", work, &group->receptions);
    put_cells(pws_put_array(entry, "cells"), work, group, arena, window);
    put_unchecked(pws_put_array(entry, "unchecked"), work->timeline, group);
    if (!group->lacks_silent_cells && pws_has_system_information(work->timeline))
        put_unheard(entry->last, group, arena);
    pws_arena_free(arena);
}
