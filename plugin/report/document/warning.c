/* One warning with all its requests and cells, as a member of "by_warning".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/timeline/handset.h"

#define NAMED_CELLS 3 /* of those that are not heard */

static guint hash_target(gconstpointer target)
{
    return pws_hash(PWS_KEY(((const pws_target_item *)target)->value), 0);
}

/* The PLMN is left aside, since a shared cell has several. */
static gboolean is_same_cell(gconstpointer first, gconstpointer second)
{
    const pws_target_item *a = first;
    const pws_target_item *b = second;

    return a->value == b->value && a->rat == b->rat;
}

static pws_target_item target_of(const pws_cell *cell, uint32_t identity)
{
    return (pws_target_item){.value = (uint64_t)cell->identities[identity].cell, .rat = (uint8_t)cell->rat};
}

/* From each cell that an answer to a write lists, to the first such answer's event. */
static GHashTable *find_confirmed(const pws_group *group)
{
    GHashTable *confirmed = g_hash_table_new(hash_target, is_same_cell);

    for (uint32_t at = group->responses.count; at-- > 0;) {
        const pws_response *response = group->responses.items[at];
        const pws_target_list *cells = &response->message.cells;

        for (uint32_t cell = 0; response->request->message.type == PWS_MESSAGE_WRITE && cell < cells->count;
             cell++)
            g_hash_table_insert(confirmed, (void *)&cells->items[cell], (void *)response->event);
    }
    return confirmed;
}

static void put_confirmation(pws_node *entry, const pws_timeline *timeline, const pws_cell *cell,
                             GHashTable *confirmed)
{
    const pws_event *response = NULL;

    for (uint32_t at = 0; at < cell->identity_count && !response; at++) {
        pws_target_item target = target_of(cell, at);

        response = g_hash_table_lookup(confirmed, &target);
    }
    if (cell->identity && g_hash_table_size(confirmed) > 0)
        pws_put_flag(entry, "confirmed", response != NULL);
    if (response)
        pws_put_frame(entry, "confirmed_in", timeline, response->stamp.frame);
}

static void put_entries(pws_node *parent, const char *key, const pws_list *subjects, GHashTable *listed)
{
    pws_node *list = pws_put_array(parent, key);

    for (uint32_t at = 0; at < subjects->count; at++)
        pws_put_number(list, NULL, GPOINTER_TO_UINT(g_hash_table_lookup(listed, subjects->items[at])));
}

/* The set of the identities of the group's cells, which `targets` holds. */
static GHashTable *find_heard(const pws_group *group, GArray *targets)
{
    GHashTable *heard = g_hash_table_new(hash_target, is_same_cell);

    for (uint32_t at = 0; at < group->cells.count; at++) {
        const pws_cell *cell = ((const pws_warning_cell *)group->cells.items[at])->cell;

        for (uint32_t identity = 0; identity < cell->identity_count; identity++) {
            pws_target_item target = target_of(cell, identity);

            g_array_append_val(targets, target);
        }
    }
    for (guint at = 0; at < targets->len; at++)
        g_hash_table_add(heard, &g_array_index(targets, pws_target_item, at));
    return heard;
}

/* Cells that a request lists, and of which the capture has nothing at that time. */
static void put_unheard(pws_node *unchecked, const pws_group *group)
{
    GArray *targets = g_array_new(FALSE, FALSE, sizeof(pws_target_item));
    GHashTable *known = find_heard(group, targets);
    GString *why = g_string_new("the request lists cells that the input does not have at that time: ");
    unsigned count = 0;

    for (uint32_t at = 0; at < group->requests.count; at++) {
        const pws_request *request = group->requests.items[at];
        const pws_target_list *list = &request->message.targets;

        for (uint32_t item = 0; request->parts && !request->message.test && item < list->count; item++) {
            if (list->items[item].kind != PWS_TARGET_CELL ||
                !g_hash_table_add(known, (void *)&list->items[item]))
                continue;
            if (count < NAMED_CELLS)
                pws_target_describe(&list->items[item], g_string_append(why, count ? ", " : ""));
            count++;
        }
    }
    if (count > NAMED_CELLS)
        g_string_append_printf(why, " and %u more", count - NAMED_CELLS);
    if (count > 0)
        pws_put_unchecked(unchecked, "broadcast", why->str);
    else if (group->write && group->cells.count == 0 && !group->write->message.test)
        pws_put_unchecked(unchecked, "broadcast", "the input has no cell that it is for at that time");
    g_string_free(why, TRUE);
    g_hash_table_destroy(known);
    g_array_unref(targets);
}

/* Why `not_received` says nothing of a warning that this log lacks; NULL if it does, or if the log has it. */
static const char *explain_silence(const pws_timeline *timeline, const pws_group *group,
                                   const pws_handset_log *log)
{
    const char *why = NULL;

    for (uint32_t at = 0; at < group->cells.count; at++) {
        const pws_warning_cell *each = group->cells.items[at];

        for (uint32_t number = 0; number < each->versions.count; number++) {
            const pws_version *version = each->versions.items[number];

            if (!version->completion || !pws_broadcast_is_on_air(version->broadcast))
                continue;

            pws_coverage coverage = pws_handset_coverage(timeline, log, version);

            if (coverage.state != PWS_NOT_RECORDED || pws_reception_of(timeline, log, version))
                return NULL;
            why = coverage.reason;
        }
    }
    if (why)
        return why;
    if (!group->write || pws_handset_holding(timeline->arena, &log->handset, (unsigned)group->identifier,
                                             (unsigned)group->serial))
        return NULL;
    if (pws_handset_channel_off(&log->handset, (unsigned)group->identifier, group->write->event->stamp.frame))
        return "its log lacks the warning and has its channel off, but no whole broadcast was captured";
    return "its log lacks the warning, but no whole broadcast was captured";
}

static void put_unchecked(pws_node *unchecked, const pws_timeline *timeline, const pws_group *group)
{
    if (!group->write && group->cells.count > 0)
        pws_put_unchecked(unchecked, "request", "none was captured to compare the broadcast with");
    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS); at++) {
        const char *why = explain_silence(timeline, group, timeline->handset_logs.items[at]);

        if (why)
            pws_put_unchecked(unchecked, "phone", why);
    }
    if (group->clock_was_set)
        pws_put_unchecked(unchecked, "timing", "the clock was set meanwhile, and no duration spans that");
    if (group->lacks_silent_cells)
        pws_put_unchecked(unchecked, "cells",
                          "there are too many to list those that did not send it; findings still cover them");
    else if (pws_has_system_information(timeline))
        put_unheard(unchecked, group);
}

void pws_put_group(pws_node *entry, const pws_timeline *timeline, const pws_group *group, GHashTable *listed)
{
    GHashTable *confirmed = find_confirmed(group);
    pws_window window = pws_window_of(timeline, group);

    pws_put_name(entry, group->identifier, group->serial);
    pws_put_flag(entry, "cancel_all", group->cancel_all);
    pws_put_frame(entry, "frame", timeline, group->first.frame);
    if (!group->has_untimed) {
        pws_put_number(entry, "from", pws_seconds(window.from));
        pws_put_number(entry, "to", pws_seconds(window.to));
    }
    put_entries(entry, "requests", &group->requests, listed);
    if (timeline->handset_logs.count > 0)
        put_entries(entry, "handset", &group->receptions, listed);
    put_unchecked(pws_put_array(entry, "unchecked"), timeline, group);

    pws_node *cells = pws_put_array(entry, "cells");

    for (uint32_t at = 0; at < group->cells.count; at++) {
        const pws_warning_cell *result = group->cells.items[at];
        pws_node *cell = pws_put_object(cells, NULL);

        pws_put_outcome(cell, timeline, result);
        put_confirmation(cell, timeline, result->cell, confirmed);
        put_entries(cell, "entries", &result->versions, listed);
        if (!group->has_untimed)
            pws_put_cell_intervals(cell, timeline, result, window);
    }
    g_hash_table_destroy(confirmed);
}
