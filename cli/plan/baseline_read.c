/* Reads the JSON report of any release. That of 0.1.0 lacks `by_warning` and the labels of cells, which are
 * made here from what it has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/baseline.h"

#include "cli/plan/sheet.h"

#define REPORT_FORMAT 1

/* An input whose `by_warning` is being made. */
typedef struct {
    pws_node *input;
    GHashTable *groups; /* its members, by identifier and serial number */
    GHashTable *labels; /* by the cell's number */
} upgrade;

static pws_node *group_of(const upgrade *work, const pws_node *entry)
{
    unsigned identifier = pws_get_unsigned(entry, "message_id");
    unsigned serial = pws_get_unsigned(entry, "serial");
    pws_node *group = g_hash_table_lookup(work->groups, GUINT_TO_POINTER(identifier << 16 | serial));

    if (!group) {
        group = pws_put_object(pws_get(work->input, "by_warning"), NULL);
        pws_put_number(group, "message_id", identifier);
        pws_put_number(group, "serial", serial);
        pws_put_number(group, "frame", pws_get_number(entry, "frame"));
        pws_put_array(group, "requests");
        pws_put_array(group, "cells");
        g_hash_table_insert(work->groups, GUINT_TO_POINTER(identifier << 16 | serial), group);
    }
    return group;
}

static void add_version(const upgrade *work, pws_node *version)
{
    pws_node *results = pws_get(group_of(work, version), "cells");
    pws_node *result = results->first;
    unsigned cell = pws_get_unsigned(version, "cell");
    int64_t identity = pws_identity_in_label(pws_get_string(version, "cell_name"));
    GString *label = g_string_new(NULL);

    if (identity == PWS_NONE)
        g_string_printf(label, "cell %u", cell);
    else
        g_string_printf(label, "cell 0x%" G_GINT64_MODIFIER "X", (guint64)identity);
    pws_put_built(version, "cell_label", label);
    g_hash_table_insert(work->labels, GUINT_TO_POINTER(cell), (void *)pws_get_string(version, "cell_label"));
    while (result && pws_get_unsigned(result, "cell") != cell)
        result = result->next;
    if (!result) {
        result = pws_put_object(results, NULL);
        pws_put_number(result, "cell", cell);
        pws_put_string(result, "cell_label", pws_get_string(version, "cell_label"));
        pws_put_string(result, "outcome", pws_get_flag(version, "complete") ? "sent" : "incomplete");
        pws_put_array(result, "entries");
    }
    pws_put_number(pws_get(result, "entries"), NULL, pws_get_number(version, "entry"));
}

static void add_groups(pws_node *input)
{
    upgrade work = {input, g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)};

    pws_put_array(input, "by_warning");
    for (const pws_node *request = pws_first(input, "requests"); request; request = request->next) {
        if (pws_get(request, "message_id") && !pws_get_flag(request, "cancel_all"))
            pws_put_number(pws_get(group_of(&work, request), "requests"), NULL,
                           pws_get_number(request, "entry"));
    }
    for (pws_node *version = pws_first(input, "warnings"); version; version = version->next)
        add_version(&work, version);
    for (pws_node *version = pws_first(input, "incomplete"); version; version = version->next)
        add_version(&work, version);
    for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        if (pws_get(finding, "cell"))
            pws_put_string(
                finding, "cell_label",
                g_hash_table_lookup(work.labels, GUINT_TO_POINTER(pws_get_unsigned(finding, "cell"))));
    }
    g_hash_table_destroy(work.groups);
    g_hash_table_destroy(work.labels);
}

static bool has_member(const pws_node *object, const char *key)
{
    const pws_node *each = object->first;

    while (each && !g_str_equal(each->key, key))
        each = each->next;
    return each != NULL;
}

static bool is_list_of(const pws_node *holder, const char *key, pws_node_type type)
{
    const pws_node *each = pws_first(holder, key);

    while (each && each->type == type)
        each = each->next;
    return !each;
}

static bool is_valid_input(const pws_node *input)
{
    return is_list_of(input, "warnings", PWS_OBJECT) && is_list_of(input, "incomplete", PWS_OBJECT) &&
           is_list_of(input, "findings", PWS_OBJECT);
}

static bool check_report(pws_node *report, GError **error)
{
    bool valid = pws_first(report, "inputs") && is_list_of(report, "inputs", PWS_OBJECT);
    bool has_read = false;

    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next)
        valid &= step->type == PWS_OBJECT && is_list_of(step, "causes", PWS_STRING);
    for (pws_node *input = pws_first(report, "inputs"); valid && input; input = input->next) {
        valid = is_valid_input(input);
        has_read |= !pws_first(input, "problems") || pws_get_number(pws_get(input, "messages"), "read") > 0;
        if (valid && !has_member(input, "by_warning"))
            add_groups(input);
    }
    if (!valid || pws_get_number(report, "format") != REPORT_FORMAT)
        return PWS_BAD_FILE(error, "it is no report of pws-check --json in format %d", REPORT_FORMAT);
    return has_read || PWS_BAD_FILE(error, "that run read nothing, so there is nothing to compare with");
}

pws_node *pws_baseline_parse(pws_bytes file, GError **error)
{
    bool guessed = false;
    char *text = pws_sheet_decode(file, &guessed, NULL);
    pws_node *report = pws_node_new();
    unsigned bad_line = text ? pws_json_read(text, report) : 1;

    g_free(text);
    if (bad_line)
        (void)PWS_BAD_FILE(error, "line %u: it is no JSON report of pws-check, or is damaged", bad_line);
    if (bad_line || !check_report(report, error))
        g_clear_pointer(&report, pws_node_free);
    return report;
}
