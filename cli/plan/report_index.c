/* What a report's inputs show, indexed for the steps that are held against it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/report_index.h"

#include "cli/plan/timing.h"
#include "plugin/base/escape.h"
#include "plugin/report/document.h"
#include "plugin/rules/findings.h"

#include <math.h>
#include <string.h>

#define USUAL_START_GRACE 6 /* seconds, for a report that does not say */
#define CELL_PREFIX "cell 0x"

static double number_or(const pws_node *node, const char *key, double otherwise)
{
    return pws_get(node, key) ? pws_get_number(node, key) : otherwise;
}

static int word_of(const pws_node *node, const char *key)
{
    return pws_get(node, key) ? (int)MIN(pws_get_unsigned(node, key), G_MAXUINT16) : PWS_NONE;
}

pws_entry pws_entry_of(const pws_node *node)
{
    return (pws_entry){.node = node,
                       .identifier = word_of(node, "message_id"),
                       .serial = word_of(node, "serial"),
                       .text = pws_get(node, "text") ? pws_get_string(node, "text") : NULL,
                       .language = pws_get_string(node, "language"),
                       .time = number_or(node, "time", NAN),
                       .begun = number_or(node, "time", NAN)};
}

pws_seen_input pws_seen_input_of(const pws_node *node)
{
    return (pws_seen_input){.node = node,
                            .start_time = number_or(node, "start_time", NAN),
                            .first_frame_time = pws_get_number(node, "first_frame_time"),
                            .duration = number_or(node, "duration", NAN),
                            .start_grace = number_or(node, "start_grace", USUAL_START_GRACE),
                            .names_cells = pws_get_number(node, "cells") > 1};
}

/* Messages of the radio side that a log shows as sent, and not only as configured. */
static bool has_radio_messages(const pws_node *input)
{
    const pws_node *messages = pws_get(input, "messages");

    return pws_get_number(messages, "si") + pws_get_number(messages, "sib1") +
               pws_get_number(messages, "paging") >
           pws_get_number(messages, "configured");
}

bool pws_has_radio_side(const pws_node *input)
{
    return has_radio_messages(input) || pws_first(input, "warnings") || pws_first(input, "incomplete");
}

static bool has_traffic(const pws_node *input)
{
    return has_radio_messages(input) || pws_get_number(pws_get(input, "messages"), "network") > 0 ||
           pws_first(input, "handset") || pws_first(input, "handset_logs");
}

int64_t pws_identity_in_label(const char *label)
{
    const char *start = strstr(label, CELL_PREFIX);

    return start ? g_ascii_strtoll(start + strlen(CELL_PREFIX), NULL, 16) : PWS_NONE;
}

bool pws_cell_has_identity(const pws_seen_cell *cell, uint64_t identity)
{
    PWS_FOR_EACH(const int64_t, each, cell->identities) {
        if ((uint64_t)*each == identity)
            return true;
    }
    return false;
}

/* The warnings that have a node's identifier and serial number. */
static pws_list *warnings_like(const pws_report_index *all, const pws_node *node)
{
    int64_t key = word_of(node, "message_id") * INT64_C(0x20000) + word_of(node, "serial");
    pws_list *list = g_hash_table_lookup(all->by_serial, &key);

    if (!list) {
        list = PWS_NEW(all->arena, pws_list);
        g_hash_table_insert(all->by_serial, pws_arena_copy(all->arena, &key, sizeof key), list);
    }
    return list;
}

static void add_identity(pws_arena *arena, pws_seen_cell *cell, int64_t identity)
{
    if (identity != PWS_NONE && !pws_cell_has_identity(cell, (uint64_t)identity))
        pws_list_append(arena, &cell->identities, pws_arena_copy(arena, &identity, sizeof identity));
}

/* The cell that a node names. NULL if it names none. */
static pws_seen_cell *cell_of(pws_report_index *all, const pws_seen_input *input, const pws_node *node)
{
    if (!pws_get(node, "cell"))
        return NULL;

    void *number = GUINT_TO_POINTER(pws_get_unsigned(node, "cell"));
    pws_seen_cell *cell = g_hash_table_lookup(input->cells, number);

    if (!cell) {
        cell = PWS_NEW(all->arena, pws_seen_cell);
        g_hash_table_insert(input->cells, number, cell);
        cell->input = input;
        cell->label = pws_get_string(node, "cell_label");
        add_identity(all->arena, cell, pws_identity_in_label(cell->label));
        pws_list_append(all->arena, &all->cells, cell);
    }
    return cell;
}

static void add_cells(pws_report_index *all, const pws_seen_input *input)
{
    for (const pws_node *node = pws_first(input->node, "cells_heard"); node; node = node->next) {
        pws_seen_cell *cell = cell_of(all, input, node);

        for (const pws_node *each = pws_first(node, "identities"); cell && each; each = each->next) {
            if (each->type == PWS_NUMBER && fabs(each->number) < 1e15)
                add_identity(all->arena, cell, (int64_t)each->number);
        }
        if (!cell)
            continue;
        cell->heard = pws_first(node, "heard");
        cell->may_lack_sibs = pws_get_flag(node, "may_lack_sibs");
        cell->loses_frames = pws_get_flag(node, "loses_frames");
    }
}

static const char *why_not_sent(const pws_report_index *all, pws_entry_kind kind, const pws_node *node)
{
    if (kind == PWS_ENTRY_VERSION && !pws_get_flag(node, "complete"))
        return "it is incomplete";
    if (pws_get_flag(node, "configured"))
        return "the log shows that it was configured, not that it was sent";
    if (pws_get_flag(node, "cancel"))
        return "only its cancel was captured";
    if (kind == PWS_ENTRY_VERSION || !all->radio)
        return NULL;
    return kind == PWS_ENTRY_REQUEST ? "it was requested, and is not seen on the air"
                                     : "a phone received it, and it is not seen on the air";
}

static void add_entries(const pws_report_index *all, const pws_seen_input *input, const char *key,
                        pws_entry_kind kind)
{
    GHashTable *timed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (const pws_node *node = pws_first(input->node, key); node; node = node->next) {
        pws_entry *entry = PWS_NEW(all->arena, pws_entry);

        *entry = pws_entry_of(node);
        entry->kind = kind;
        entry->input = input;
        entry->why_not_sent = why_not_sent(all, kind, node);
        if (!entry->why_not_sent && kind != PWS_ENTRY_RECEPTION)
            pws_time_entry(entry, timed);
        g_hash_table_insert(input->entries, GUINT_TO_POINTER(pws_get_unsigned(node, "entry")), entry);
    }
    g_hash_table_destroy(timed);
}

/* NULL if the input has no such entry. */
static pws_entry *find_entry(const pws_seen_input *input, const pws_node *number)
{
    bool is_number =
        number && number->type == PWS_NUMBER && number->number >= 0 && number->number <= G_MAXUINT;

    return is_number ? g_hash_table_lookup(input->entries, GUINT_TO_POINTER((guint)number->number)) : NULL;
}

static void claim_entries(const pws_report_index *all, pws_seen_warning *warning, const pws_node *number,
                          pws_list *list)
{
    for (; number; number = number->next) {
        pws_entry *entry = find_entry(warning->input, number);

        if (!entry || entry->warning)
            continue;
        entry->warning = warning;
        if (!pws_get_flag(entry->node, "cancel"))
            pws_list_append(all->arena, list, entry);
        else if (!warning->cancel)
            warning->cancel = entry;
    }
}

/* `firsts` maps each content of the warning to its first entry. Equal strings of one tree have one address.
 */
static void add_content(const pws_report_index *all, GHashTable *firsts, pws_entry *entry)
{
    const pws_node *area = pws_get(entry->node, "area");
    char *key = g_strdup_printf("%p %p %s", (const void *)entry->text,
                                area ? (const void *)pws_get_string(area, "octets") : NULL, entry->language);
    pws_entry *first = g_hash_table_lookup(firsts, key);

    if (!first) {
        first = entry;
        pws_list_append(all->arena, &entry->warning->contents, entry);
    }
    g_hash_table_insert(firsts, key, first);
    if (!entry->why_not_sent && entry->time < first->time)
        first->time = entry->time;
    if (!entry->why_not_sent && entry->begun < first->begun)
        first->begun = entry->begun;
    entry->content = first;
}

static void add_versions(const pws_report_index *all, GHashTable *firsts, const pws_seen_warning *warning,
                         bool unsent, bool coded)
{
    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        PWS_FOR_EACH(pws_entry, version, result->versions) {
            if ((version->why_not_sent != NULL) == unsent &&
                (pws_get(version->node, "coding") != NULL) == coded)
                add_content(all, firsts, version);
        }
    }
}

/* An ETWS primary notification goes with its text, and has a content of its own only where there is none. */
static void add_contents(const pws_report_index *all, pws_seen_warning *warning)
{
    GHashTable *firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    add_versions(all, firsts, warning, false, true);
    if (warning->contents.count == 0)
        add_versions(all, firsts, warning, false, false);
    PWS_FOR_EACH(pws_entry, request, warning->requests)
        add_content(all, firsts, request);
    add_versions(all, firsts, warning, true, true);
    if (warning->contents.count == 0)
        add_versions(all, firsts, warning, true, false);
    if (warning->contents.count == 0) {
        PWS_FOR_EACH(pws_entry, reception, warning->receptions)
            add_content(all, firsts, reception);
    }
    if (warning->contents.count == 0 && warning->cancel)
        add_content(all, firsts, (pws_entry *)warning->cancel);
    g_hash_table_destroy(firsts);
}

static pws_seen_warning *new_warning(pws_report_index *all, const pws_seen_input *input, const pws_node *node)
{
    pws_seen_warning *warning = PWS_NEW(all->arena, pws_seen_warning);

    *warning = (pws_seen_warning){.node = node,
                                  .input = input,
                                  .identifier = word_of(node, "message_id"),
                                  .serial = word_of(node, "serial")};
    pws_list_append(all->arena, &all->warnings, warning);
    pws_list_append(all->arena, warnings_like(all, node), warning);
    return warning;
}

static void place_versions(const pws_cell_result *result)
{
    const pws_node *span = pws_first(result->node, "sent");

    PWS_FOR_EACH(pws_entry, version, result->versions) {
        version->cell = result->cell;
        if (span && pws_pair_value(span, false) < version->begun)
            version->begun = pws_pair_value(span, false);
        span = NULL;
    }
}

static void add_warning(pws_report_index *all, const pws_seen_input *input, const pws_node *node)
{
    pws_seen_warning *warning = new_warning(all, input, node);

    claim_entries(all, warning, pws_first(node, "requests"), &warning->requests);
    claim_entries(all, warning, pws_first(node, "handset"), &warning->receptions);
    for (const pws_node *each = pws_first(node, "cells"); each; each = each->next) {
        pws_cell_result *result = PWS_NEW(all->arena, pws_cell_result);

        *result = (pws_cell_result){each, cell_of(all, input, each), pws_get_string(each, "outcome"), {0}};
        if (!result->cell)
            continue;
        claim_entries(all, warning, pws_first(each, "entries"), &result->versions);
        place_versions(result);
        pws_list_append(all->arena, &warning->cells, result);
    }
    add_contents(all, warning);
}

/* Of the warnings with a node's identifier and serial number: the last of its input that began before it, or
 * else the first. NULL if there is none. */
static pws_seen_warning *find_warning(const pws_report_index *all, const pws_seen_input *input,
                                      const pws_node *node)
{
    const pws_list *alike = warnings_like(all, node);
    pws_seen_warning *found = NULL;

    PWS_FOR_EACH(pws_seen_warning, each, *alike) {
        if (!found ||
            (each->input == input && pws_get_number(each->node, "frame") <= pws_get_number(node, "frame")))
            found = each;
    }
    return found;
}

static void add_finding(pws_report_index *all, const pws_seen_input *input, pws_node *node)
{
    pws_seen_finding *finding = PWS_NEW(all->arena, pws_seen_finding);
    const pws_entry *entry = find_entry(input, pws_get(node, "entry"));
    pws_seen_warning *warning = entry ? entry->warning : find_warning(all, input, node);
    pws_seen_cell *cell = cell_of(all, input, node);

    *finding = (pws_seen_finding){.node = node,
                                  .kind = pws_finding_by_name(pws_get_string(node, "name")),
                                  .cell = cell,
                                  .warning = warning,
                                  .fails = pws_get_flag(node, "fails"),
                                  .ignored = pws_get_flag(node, "ignored"),
                                  .inconclusive = pws_get_flag(node, "inconclusive")};
    if (cell && finding->kind == PWS_PAGED_WITHOUT_WARNING && finding->inconclusive)
        cell->may_lack_sibs = true;
    pws_list_append(all->arena, &all->findings, finding);
    pws_list_append(all->arena, warning ? &warning->findings : &all->other_findings, finding);
}

static void add_inputs(pws_report_index *all)
{
    for (const pws_node *node = pws_first(all->report, "inputs"); node; node = node->next) {
        pws_seen_input *input = PWS_NEW(all->arena, pws_seen_input);

        *input = pws_seen_input_of(node);
        input->index = all->inputs.count;
        input->entries = g_hash_table_new(NULL, NULL);
        input->cells = g_hash_table_new(NULL, NULL);
        pws_list_append(all->arena, &all->inputs, input);
        all->radio |= pws_has_radio_side(node);
        all->has_traffic |= has_traffic(node);
        all->is_partial |= pws_first(node, "problems") != NULL;
        add_cells(all, input);
    }
}

pws_report_index pws_report_index_of(const pws_node *report)
{
    pws_report_index all = {.arena = pws_arena_new(),
                            .report = report,
                            .by_serial = g_hash_table_new(g_int64_hash, g_int64_equal)};

    add_inputs(&all);
    PWS_FOR_EACH(const pws_seen_input, input, all.inputs) {
        add_entries(&all, input, "warnings", PWS_ENTRY_VERSION);
        add_entries(&all, input, "incomplete", PWS_ENTRY_VERSION);
        add_entries(&all, input, "requests", PWS_ENTRY_REQUEST);
        add_entries(&all, input, "handset", PWS_ENTRY_RECEPTION);
        for (const pws_node *node = pws_first(input->node, "by_warning"); node; node = node->next) {
            if (pws_get(node, "message_id") && !pws_get_flag(node, "cancel_all"))
                add_warning(&all, input, node);
        }
    }
    PWS_FOR_EACH(const pws_seen_input, input, all.inputs) {
        for (pws_node *node = pws_first(input->node, "findings"); node; node = node->next)
            add_finding(&all, input, node);
    }
    return all;
}

void pws_report_index_free(const pws_report_index *all)
{
    PWS_FOR_EACH(const pws_seen_input, input, all->inputs) {
        g_hash_table_destroy(input->entries);
        g_hash_table_destroy(input->cells);
    }
    g_hash_table_destroy(all->by_serial);
    pws_arena_free(all->arena);
}

void pws_refer_to_entry(const pws_entry *entry, pws_node *record)
{
    pws_put_number(record, "input", entry->input->index);
    pws_put_number(record, "entry", pws_get_number(entry->node, "entry"));
    pws_put_number(record, "frame", pws_get_number(entry->node, "frame"));
    if (pws_get(entry->node, "frame_origin"))
        pws_put_copy(record, "frame_origin", pws_get(entry->node, "frame_origin"));
}

void pws_name_entry(const pws_report_index *all, const pws_entry *entry, GString *out)
{
    g_string_append_printf(out, "%u:0x%04X in ", pws_get_unsigned(entry->node, "message_id"),
                           pws_get_unsigned(entry->node, "serial"));
    pws_append_frame(out, entry->node, "frame");
    if (all->inputs.count > 1)
        pws_escape_line(g_string_append(out, " of "), pws_get_string(entry->input->node, "file"), 0);
    if (entry->input->names_cells && pws_get(entry->node, "cell_label"))
        g_string_append_printf(out, " (%s)", pws_get_string(entry->node, "cell_label"));
}
