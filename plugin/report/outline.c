/* What the reports for people share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/outline.h"

#include "plugin/report/frames.h"
#include "plugin/rules/findings.h"

#include <string.h>

#define SHOWN_FRAMES 8
#define SHOWN_ORIGINS 3

static void clear_section(void *pointer)
{
    pws_section *section = pointer;

    g_ptr_array_unref(section->requests);
    g_ptr_array_unref(section->versions);
    g_ptr_array_unref(section->receptions);
    g_ptr_array_unref(section->findings);
    g_ptr_array_unref(section->entries);
}

static GPtrArray *index_entries(const pws_node *input)
{
    static const char *const lists[] = {"warnings", "incomplete", "requests", "handset"};
    GPtrArray *entries = g_ptr_array_new();
    unsigned count = 1;

    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++)
        count += pws_count(input, lists[list]);
    g_ptr_array_set_size(entries, (int)count);
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (pws_node *entry = pws_first(input, lists[list]); entry; entry = entry->next) {
            if (pws_get_unsigned(entry, "entry") < count)
                g_ptr_array_index(entries, pws_get_unsigned(entry, "entry")) = entry;
        }
    }
    return entries;
}

const pws_node *pws_entry_numbered(const pws_section *section, double number)
{
    return number >= 1 && number < section->entries->len
               ? g_ptr_array_index(section->entries, (unsigned)number)
               : NULL;
}

/* `owners` maps each entry to its section's findings. */
static void adopt(const pws_section *section, GPtrArray *list, const pws_node *number, GHashTable *owners)
{
    for (; number; number = number->next) {
        void *entry = (void *)pws_entry_numbered(section, number->number);

        if (entry) {
            g_ptr_array_add(list, entry);
            g_hash_table_insert(owners, entry, section->findings);
        }
    }
}

static pws_section new_section(const pws_node *input, const pws_node *warning, GPtrArray *entries,
                               GHashTable *owners)
{
    pws_section section = {input,
                           warning,
                           g_ptr_array_new(),
                           g_ptr_array_new(),
                           g_ptr_array_new(),
                           g_ptr_array_new(),
                           g_ptr_array_ref(entries),
                           0};

    adopt(&section, section.requests, pws_first(warning, "requests"), owners);
    adopt(&section, section.receptions, pws_first(warning, "handset"), owners);
    for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
        adopt(&section, section.versions, pws_first(cell, "entries"), owners);
    return section;
}

static int severity_of(const pws_node *finding)
{
    return pws_severity_by_name(pws_get_string(finding, "severity"));
}

static int weight_of(const pws_section *section)
{
    int weight = section->warning ? PWS_NONE : PWS_SEVERITIES;

    for (unsigned at = 0; at < section->findings->len; at++)
        weight = MAX(weight, severity_of(g_ptr_array_index(section->findings, at)));
    return weight;
}

static void rank_sections(GArray *sections)
{
    unsigned rank = 0;

    for (int weight = PWS_SEVERITIES; weight >= PWS_NONE; weight--) {
        for (unsigned at = 0; at < sections->len; at++) {
            if (weight_of(&g_array_index(sections, pws_section, at)) == weight)
                g_array_index(sections, pws_section, at).rank = rank++;
        }
    }
}

GArray *pws_outline(const pws_node *input)
{
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(pws_section));
    GPtrArray *entries = index_entries(input);
    GHashTable *owners = g_hash_table_new(NULL, NULL);
    pws_section others = new_section(input, NULL, entries, owners);

    g_array_set_clear_func(sections, clear_section);
    for (const pws_node *warning = pws_first(input, "by_warning"); warning; warning = warning->next) {
        pws_section section = new_section(input, warning, entries, owners);

        g_array_append_val(sections, section);
    }
    for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        GPtrArray *own =
            g_hash_table_lookup(owners, pws_entry_numbered(&others, pws_get_number(finding, "entry")));

        g_ptr_array_add(own ? own : others.findings, finding);
    }
    if (others.findings->len > 0 || pws_first(input, "indications"))
        g_array_append_val(sections, others);
    else
        clear_section(&others);
    rank_sections(sections);
    g_hash_table_destroy(owners);
    g_ptr_array_unref(entries);
    return sections;
}

static int by_severity(gconstpointer first, gconstpointer second)
{
    return severity_of(pws_member(*(const pws_fold *const *)second, 0)) -
           severity_of(pws_member(*(const pws_fold *const *)first, 0));
}

/* Where a detail names its cell, it differs even between cells that have the same fault. */
pws_folds pws_fold_findings(const pws_section *section)
{
    pws_folds folds = pws_folds_new();
    GString *key = g_string_new(NULL);

    for (unsigned at = 0; at < section->findings->len; at++) {
        const pws_node *finding = g_ptr_array_index(section->findings, at);
        const pws_node *entry = pws_entry_numbered(section, pws_get_number(finding, "entry"));
        const char *detail = pws_get_string(finding, "detail");
        bool is_about_cell = pws_get(finding, "cell") &&
                             (!section->warning || strstr(detail, pws_get_string(finding, "cell_label")));

        g_string_printf(key, "%s %s %u %s %s", pws_get_string(finding, "name"),
                        pws_get_string(finding, "severity"), pws_get_unsigned(entry, "sib"),
                        pws_get_string(finding, "advice"), is_about_cell ? "" : detail);
        pws_folds_add(folds, key, finding);
    }
    g_ptr_array_sort(folds.list, by_severity);
    g_string_free(key, TRUE);
    return folds;
}

void pws_fold_by_name(pws_folds names, const GPtrArray *findings)
{
    GString *key = g_string_new(NULL);

    for (unsigned at = 0; at < findings->len; at++) {
        const pws_node *finding = g_ptr_array_index(findings, at);

        pws_folds_add(names, g_string_assign(key, pws_get_string(finding, "name")), finding);
    }
    g_string_free(key, TRUE);
}

void pws_append_likewise(GString *out, const pws_fold *findings)
{
    unsigned count = findings->members->len - 1;

    if (count == 0)
        return;
    g_string_append_printf(out, "Likewise %u more time%s", count, pws_plural(count));
    if (pws_get(pws_member(findings, 1), "cell"))
        pws_append_cells(g_string_append(out, ": "), findings->members, 1);
    else
        pws_append_frame(g_string_append(out, ", from "), pws_member(findings, 1), "frame");
}

static void append_messages(const pws_node *messages, GString *out)
{
    static const char *const kinds[][2] = {
        {"si", "SI"}, {"sib1", "SIB1"}, {"paging", "paging"}, {"network", "network"}, {"handset", "phone"}};
    const char *separator = " (";

    pws_append_count(out, "", pws_get_unsigned(messages, "read"), "message");
    g_string_append(out, " read");
    for (size_t at = 0; at < G_N_ELEMENTS(kinds); at++) {
        if (pws_get_unsigned(messages, kinds[at][0])) {
            g_string_append_printf(out, "%s%u %s", separator, pws_get_unsigned(messages, kinds[at][0]),
                                   kinds[at][1]);
            separator = ", ";
        }
    }
    if (*separator == ',')
        g_string_append_c(out, ')');
}

void pws_phrase_totals(const pws_node *input, GString *out)
{
    unsigned warnings = 0;

    if (pws_get(input, "cap")) {
        g_string_append(out, pws_get_string(pws_get(input, "cap"), "summary"));
        return;
    }
    for (const pws_node *each = pws_first(input, "by_warning"); each; each = each->next)
        warnings += pws_get(each, "message_id") && !pws_get_flag(each, "cancel_all");
    append_messages(pws_get(input, "messages"), out);
    if (pws_get_unsigned(input, "cells"))
        pws_append_count(out, " from ", pws_get_unsigned(input, "cells"), "cell");
    pws_append_count(out, ": ", warnings, "public warning");
    if (pws_first(input, "requests"))
        pws_append_count(out, ", ", pws_count(input, "requests"), "request");
    if (pws_get(input, "handset_logs"))
        pws_append_count(out, ", ", pws_count(input, "handset"), "reception");
    pws_append_count(out, ", ", pws_count(input, "findings"), "finding");
}

void pws_phrase_name(const pws_node *warning, GString *out)
{
    if (!warning)
        g_string_append(out, "Paging, indications and unread messages");
    else if (pws_get_flag(warning, "cancel_all"))
        g_string_append(out, "Cancel of all warnings");
    else if (!pws_get(warning, "message_id") || !pws_get(warning, "serial"))
        g_string_append(out, "Request without identifier or serial number");
    else
        g_string_append_printf(out, "%u %s, serial 0x%04X", pws_get_unsigned(warning, "message_id"),
                               pws_get_string(warning, "name"), pws_get_unsigned(warning, "serial"));
}

void pws_phrase_title(const pws_node *warning, GString *out)
{
    static const char *const outcomes[][2] = {{"sent", "sent by "},
                                              {"not sent", "NOT SENT by "},
                                              {"incomplete", "INCOMPLETE in "},
                                              {"configured", "only configured in "},
                                              {"unknown", "unknown for "},
                                              {"ended early", "ended early in "}};
    const char *separator = ": ";

    pws_phrase_name(warning, out);
    for (size_t at = 0; at < G_N_ELEMENTS(outcomes); at++) {
        unsigned count = 0;

        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            count += g_str_equal(pws_get_string(cell, "outcome"), outcomes[at][0]);
        if (count > 0) {
            pws_append_count(g_string_append(out, separator), outcomes[at][1], count, "cell");
            separator = ", ";
        }
    }
    if (*separator == ':' && pws_get(warning, "message_id") && !pws_get_flag(warning, "cancel_all"))
        g_string_append(out, pws_first(warning, "requests") || !pws_first(warning, "handset")
                                 ? ": no broadcast in this input"
                                 : ": only in the phone's log");
}

void pws_phrase_frames(const pws_node *finding, GString *out)
{
    const pws_node *frame = pws_first(finding, "frames");
    const pws_node *origins = pws_get_origin(finding, "frames");
    unsigned count = pws_get_unsigned(finding, "count");

    if (count > 1)
        g_string_append_printf(out, "%u times, ", count);
    if (origins && origins->type == PWS_ARRAY) {
        frame = origins->first;
        for (unsigned at = 0; frame && at < SHOWN_ORIGINS; at++, frame = frame->next)
            g_string_append_printf(out, "%s%s", at ? ", " : "", pws_get_string(frame, "name"));
        if (frame)
            pws_append_frame(g_string_append(out, " ... "), finding, "last_frame");
        return;
    }
    g_string_append(out, frame && frame->next ? "frames" : "frame");
    for (unsigned at = 0; frame && at < SHOWN_FRAMES; at++, frame = frame->next)
        g_string_append_printf(out, "%s %.0f", at ? "," : "", frame->number);
    if (frame)
        g_string_append_printf(out, " ... %u", pws_get_unsigned(finding, "last_frame"));
}

void pws_phrase_gap(const pws_node *gap, GString *out)
{
    if (!g_str_has_prefix(pws_get_string(gap, "why"), pws_get_string(gap, "what")))
        g_string_append_printf(out, "%s: ", pws_get_string(gap, "what"));
    g_string_append(out, pws_get_string(gap, "why"));
}
