/* A plan's steps and the comparison with a baseline, at the start of the text report and of the page.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/steps.h"

#include "plugin/report/markup.h"

#define MAX_NAME_WIDTH 32 /* characters; a longer name moves the rest of its line */
#define VERDICT_WIDTH 12

/* One table, in either format. */
typedef struct {
    GString *out;
    bool html;
    long name_width;
} table;

bool pws_steps_are_shown(const pws_node *report)
{
    return pws_get(report, "plan") || pws_count(report, "steps") > pws_count(report, "expected");
}

static void write_heading(const table *to, const char *heading)
{
    if (to->html) {
        pws_append_element(to->out, "<h2>", heading,
                           "</h2>\n<table style=\"width:100%;table-layout:auto\">\n");
    } else {
        pws_escape_line(to->out, heading, 0);
        g_string_append_c(to->out, '\n');
    }
}

static void write_end(const table *to)
{
    g_string_append(to->out, to->html ? "</table>\n" : "\n");
}

static void write_html_row(GString *out, const char *verdict, const char *name, const char *text,
                           const pws_node *reason)
{
    static const char *const good[] = {"pass", "fixed", NULL};
    static const char *const bad[] = {"fail", "new", NULL};
    const char *style = g_strv_contains(good, verdict)  ? "pass"
                        : g_strv_contains(bad, verdict) ? "fail"
                                                        : "gap";

    g_string_append_printf(out, "<tr class=\"%s\" style=\"font-size:14px;vertical-align:top\">", style);
    pws_append_element(out, "<td><b>", verdict, "</b></td>");
    pws_append_element(out, "<td><bdi>", name, "</bdi></td>");
    pws_append_element(out, "<td>", text, "");
    for (; reason; reason = reason->next)
        pws_append_element(out, "<div>", reason->string, "</div>");
    g_string_append(out, "</td></tr>\n");
}

/* `reason` is the first of a list of strings, or NULL. */
static void write_row(const table *to, const char *verdict, const char *name, const char *text,
                      const pws_node *reason)
{
    if (to->html) {
        write_html_row(to->out, verdict, name, text, reason);
        return;
    }
    g_string_append_printf(to->out, "  %-*s  ", VERDICT_WIDTH, verdict);
    pws_escape_line(to->out, name, 0);
    if (*text)
        g_string_append_printf(to->out, "%*s  ", (int)MAX(0, to->name_width - g_utf8_strlen(name, -1)), "");
    pws_escape_line(to->out, text, 0);
    for (; reason; reason = reason->next) {
        g_string_append_printf(to->out, "\n  %*s    ", VERDICT_WIDTH, "");
        pws_escape_line(to->out, reason->string, 0);
    }
    g_string_append_c(to->out, '\n');
}

static long name_width(const pws_node *each)
{
    long width = 0;

    for (; each; each = each->next)
        width = MAX(width, g_utf8_strlen(pws_get_string(each, "name"), -1));
    return MIN(width, MAX_NAME_WIDTH);
}

static void write_steps(table *to, const pws_node *report)
{
    const pws_node *plan = pws_get(report, "plan");
    char *heading = g_strconcat("Steps", plan ? " of " : "", pws_get_string(plan, "file"), NULL);

    to->name_width = name_width(pws_first(report, "steps"));
    write_heading(to, heading);
    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next)
        write_row(to, pws_get_string(step, "verdict"), pws_get_string(step, "name"),
                  pws_get_string(step, "warning"), pws_first(step, "reasons"));
    for (const pws_node *each = pws_first(report, "unplanned"); each; each = each->next)
        write_row(to, "unplanned", "", pws_get_string(each, "warning"), NULL);
    for (const pws_node *remark = pws_first(plan, "remarks"); remark; remark = remark->next)
        write_row(to, "remark", remark->string, "", NULL);
    write_end(to);
    g_free(heading);
}

static void write_changes(table *to, const pws_node *baseline)
{
    char *heading = g_strdup_printf("Compared with %s: %s", pws_get_string(baseline, "file"),
                                    pws_get_string(baseline, "summary"));

    to->name_width = name_width(pws_first(baseline, "changes"));
    write_heading(to, heading);
    for (const pws_node *each = pws_first(baseline, "changes"); each; each = each->next) {
        if (!g_str_equal(pws_get_string(each, "change"), "unchanged") || *pws_get_string(each, "detail"))
            write_row(to, pws_get_string(each, "change"), pws_get_string(each, "name"),
                      pws_get_string(each, "detail"), NULL);
    }
    write_end(to);
    g_free(heading);
}

static void write_tables(table *to, const pws_node *report)
{
    if (pws_steps_are_shown(report))
        write_steps(to, report);
    if (pws_get(report, "baseline"))
        write_changes(to, pws_get(report, "baseline"));
}

void pws_steps_text(const pws_node *report, GString *out)
{
    write_tables(&(table){out, false, 0}, report);
}

void pws_steps_html(const pws_node *report, GString *out)
{
    write_tables(&(table){out, true, 0}, report);
}
