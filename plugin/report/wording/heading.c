/* What a report says before its warnings: how it was made, the steps of its plan, and what each input is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#define MAX_NAME_WIDTH 32 /* characters; a longer name moves the rest of its line */

const pws_node *pws_command_lines(pws_writer *to, const pws_node *report)
{
    pws_begin_lines(to);
    pws_add_line(to, "Version", "pws-check %s", pws_get_string(report, "version"));
    pws_add_line(to, "Command", "%s", pws_get_string(report, "command"));
    return to->lines;
}

const char *pws_input_totals(pws_writer *to, const pws_node *input)
{
    static const char *const kinds[][2] = {
        {"si", "SI"}, {"sib1", "SIB1"}, {"paging", "paging"}, {"network", "network"}, {"handset", "phone"}};
    const pws_node *messages = pws_get(input, "messages");
    const char *separator = " read (";
    unsigned warnings = 0;

    if (pws_get(input, "cap"))
        return pws_get_string(pws_get(input, "cap"), "summary");
    pws_append_count(to->text, "", pws_get_unsigned(messages, "read"), "message");
    for (size_t at = 0; at < G_N_ELEMENTS(kinds); at++) {
        if (pws_get_unsigned(messages, kinds[at][0])) {
            g_string_append_printf(to->text, "%s%u %s", separator, pws_get_unsigned(messages, kinds[at][0]),
                                   kinds[at][1]);
            separator = ", ";
        }
    }
    g_string_append(to->text, *separator == ',' ? ")" : " read");
    if (pws_get_unsigned(input, "cells"))
        pws_append_count(to->text, " from ", pws_get_unsigned(input, "cells"), "cell");
    for (const pws_node *each = pws_first(input, "by_warning"); each; each = each->next)
        warnings += pws_get(each, "message_id") && !pws_get_flag(each, "cancel_all");
    pws_append_count(to->text, ": ", warnings, "public warning");
    if (pws_first(input, "requests"))
        pws_append_count(to->text, ", ", pws_count(input, "requests"), "request");
    if (pws_get(input, "handset_logs"))
        pws_append_count(to->text, ", ", pws_count(input, "handset"), "reception");
    pws_append_count(to->text, ", ", pws_count(input, "findings"), "finding");
    return pws_take_text(to);
}

void pws_append_unchecked(GString *out, const pws_node *unchecked)
{
    if (!g_str_has_prefix(pws_get_string(unchecked, "why"), pws_get_string(unchecked, "what")))
        g_string_append_printf(out, "%s: ", pws_get_string(unchecked, "what"));
    g_string_append(out, pws_get_string(unchecked, "why"));
}

void pws_write_hashes(pws_writer *to, const pws_node *input, bool with_names)
{
    with_names |= pws_count(input, "files") > 1;
    for (const pws_node *file = pws_first(input, "files"); file; file = file->next)
        pws_add_line(to, "SHA-256", "%s%s%s", pws_get_string(file, "sha256"), with_names ? "  " : "",
                     with_names ? pws_get_string(file, "file") : "");
}

const pws_node *pws_input_lines(pws_writer *to, const pws_node *input)
{
    pws_begin_lines(to);
    if (!pws_get(input, "file"))
        pws_add_line(to, "Version", "pws %s", pws_get_string(input, "plugin"));
    pws_write_hashes(to, input, false);
    if (pws_get_number(input, "start_time") >= PWS_FIRST_DATE) {
        pws_append_utc(to->text, pws_get_number(input, "start_time"));
        pws_add_line(to, "Recorded", ", for %.3f s", pws_get_number(input, "duration"));
    }
    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        pws_add_line(to, "Problem", "%s", problem->string);
    for (const pws_node *remark = pws_first(input, "remarks"); remark; remark = remark->next)
        pws_add_line(to, "Remark", "%s", remark->string);
    for (const pws_node *each = pws_first(input, "unchecked"); each; each = each->next) {
        pws_append_unchecked(to->text, each);
        pws_end_line(to, "Unchecked");
    }
    return to->lines;
}

bool pws_steps_are_shown(const pws_node *report)
{
    return pws_get(report, "plan") || pws_count(report, "steps") > pws_count(report, "expected");
}

static long name_width(const pws_node *each)
{
    long width = 1;

    for (; each; each = each->next)
        width = MAX(width, g_utf8_strlen(pws_get_string(each, "name"), -1));
    return MIN(width, MAX_NAME_WIDTH);
}

/* With a `width`, the texts stand in a column. */
static void write_row(pws_writer *to, const char *label, const char *name, long width, const char *text)
{
    int padding = *text && width ? 2 + (int)MAX(0, width - g_utf8_strlen(name, -1)) : 0;

    pws_add_line(to, label, "%s%*s%s", name, padding, *text && *name && !width ? ": " : "", text);
}

const pws_node *pws_step_tables(pws_writer *to, const pws_node *report, bool in_columns)
{
    const pws_node *plan = pws_get(report, "plan");
    const pws_node *baseline = pws_get(report, "baseline");
    pws_node *tables = pws_begin_lines(to);
    long width = in_columns ? name_width(pws_first(report, "steps")) : 0;

    if (pws_steps_are_shown(report)) {
        g_string_printf(to->text, "Steps%s%s", plan ? " of " : "", pws_get_string(plan, "file"));
        to->lines = pws_put_object(tables, pws_take_text(to));
        for (const pws_node *step = pws_first(report, "steps"); step; step = step->next) {
            write_row(to, pws_get_string(step, "verdict"), pws_get_string(step, "name"), width,
                      pws_get_string(step, "warning"));
            for (const pws_node *reason = pws_first(step, "reasons"); reason; reason = reason->next)
                pws_add_line(to, "", "  %s", reason->string);
        }
        for (const pws_node *each = pws_first(report, "unplanned"); each; each = each->next)
            write_row(to, "unplanned", "", width, pws_get_string(each, "warning"));
        for (const pws_node *remark = pws_first(plan, "remarks"); remark; remark = remark->next)
            pws_add_line(to, "remark", "%s", remark->string);
    }
    if (baseline) {
        g_string_printf(to->text, "Compared with %s: %s", pws_get_string(baseline, "file"),
                        pws_get_string(baseline, "summary"));
        to->lines = pws_put_object(tables, pws_take_text(to));
    }
    width = in_columns ? name_width(pws_first(baseline, "changes")) : 0;
    for (const pws_node *each = pws_first(baseline, "changes"); each; each = each->next) {
        if (!pws_is(each, "change", "unchanged") || *pws_get_string(each, "detail"))
            write_row(to, pws_get_string(each, "change"), pws_get_string(each, "name"), width,
                      pws_get_string(each, "detail"));
    }
    return tables;
}
