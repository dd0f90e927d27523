/* A finding, in lines that can be pasted into a ticket without the rest of the report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include "plugin/rules/findings.h"

#include <string.h>

#define SHOWN_FRAMES 8
#define SHOWN_ORIGINS 3
#define NAMED_CELLS 1000
#define SHOWN_OCTETS 400 /* more than the largest SI message has */

/* Where a detail names its cell, it differs even between cells that have the same fault. */
const pws_list *pws_group_findings(pws_writer *to, const pws_section *section)
{
    pws_list *groups = pws_groups_new(to);

    for (uint32_t at = 0; at < section->findings.count; at++) {
        const pws_node *finding = section->findings.items[at];
        const char *detail = pws_get_string(finding, "detail");
        const char *severity = pws_get_string(finding, "severity");
        bool names_cell = pws_get(finding, "cell") &&
                          (!section->warning || strstr(detail, pws_get_string(finding, "cell_label")));

        g_string_printf(to->text, "%s %s %u %s %s %s", pws_get_string(finding, "name"), severity,
                        pws_get_unsigned(pws_section_entry(section, pws_get(finding, "entry")), "sib"),
                        pws_get_string(finding, "box"), pws_get_string(finding, "advice"),
                        names_cell ? "" : detail);
        pws_add_to_group(to, groups, finding)->order =
            2 * -pws_severity_by_name(severity) + pws_get_flag(finding, "inconclusive");
    }
    pws_sort_groups(groups);
    return groups;
}

void pws_group_by_name(pws_writer *to, pws_list *groups, const pws_list *findings)
{
    for (uint32_t at = 0; at < findings->count; at++) {
        g_string_printf(to->text, "%s%s", pws_get_string(findings->items[at], "name"),
                        pws_get_flag(findings->items[at], "inconclusive") ? " (inconclusive)" : "");
        pws_add_to_group(to, groups, findings->items[at]);
    }
}

const char *pws_finding_title(pws_writer *to, const pws_node *finding)
{
    static const char *const marks[] = {"inconclusive", "ignored", "provoked", "known"};
    const pws_node *origin = pws_first(finding, "frames_origin");
    const pws_node *frame = origin ? origin : pws_first(finding, "frames");

    g_string_printf(to->text, "severity %s: %s", pws_get_string(finding, "severity"),
                    pws_get_string(finding, "name"));
    for (size_t at = 0; at < G_N_ELEMENTS(marks); at++)
        g_string_append_printf(to->text, pws_get_flag(finding, marks[at]) ? " (%s)" : "%.0s", marks[at]);
    g_string_append(to->text, ", ");
    if (pws_get_unsigned(finding, "count") > 1)
        g_string_append_printf(to->text, "%u times, ", pws_get_unsigned(finding, "count"));
    g_string_append(to->text, origin ? "" : frame && frame->next ? "frames " : "frame ");
    for (unsigned at = 0; frame && at < (origin ? SHOWN_ORIGINS : SHOWN_FRAMES); at++, frame = frame->next) {
        g_string_append_printf(to->text, "%s%s", at ? ", " : "", pws_get_string(frame, "name"));
        if (!origin)
            pws_append_number(to->text, frame->number);
    }
    if (frame)
        pws_append_frame(g_string_append(to->text, " ... "), finding, "last_frame");
    return pws_take_text(to);
}

/* A log's times may be local ones, and it may have no date. */
static void write_time(pws_writer *to, const pws_node *evidence)
{
    double timestamp = pws_get_number(evidence, "timestamp");

    if (pws_get(evidence, "timestamp"))
        pws_append_utc(to->text, timestamp);
    else
        g_string_append(to->text, "not recorded");
    if (pws_get(evidence, "timestamp") && timestamp < PWS_FIRST_DATE)
        g_string_append(to->text, " (the input has no real date)");
    else if (pws_get(evidence, "timestamp") && pws_get(pws_get(evidence, "frame_origin"), "line"))
        g_string_append(to->text, " (if the log is in UTC)");
    pws_append_frame(g_string_append(to->text, ", "), evidence, "frame");
    pws_end_line(to, "Time");
}

static void write_cells(pws_writer *to, const pws_section *section, const pws_list *findings)
{
    const pws_node *finding = findings->items[0];
    const pws_node *entry = pws_section_entry(section, pws_get(finding, "entry"));
    pws_list others = {findings->items + 1, findings->count - 1, 0};

    if (pws_get(finding, "cell"))
        g_string_assign(to->text, pws_get_string(finding, "cell_name"));
    else if (pws_get(entry, "procedure"))
        pws_append_targets(g_string_assign(to->text, "the request is for "), entry, PWS_MAX_NAMED_TARGETS);
    else if (pws_get(finding, "targets"))
        pws_append_targets(to->text, finding, PWS_MAX_NAMED_TARGETS);
    else
        g_string_assign(to->text, "the message does not say");
    pws_end_line(to, "Cell");
    if (others.count > 0 && !pws_append_cells(to->text, "", &others, NAMED_CELLS))
        pws_append_messages(to->text, "another message", &others);
    pws_end_line(to, "Same in");
}

static void write_message(pws_writer *to, const pws_node *finding, const pws_node *evidence)
{
    const char *octets = pws_get_string(evidence, "octets");
    unsigned shown = (unsigned)MIN(strlen(octets) / 2, SHOWN_OCTETS);

    g_string_assign(to->text, pws_get_string(evidence, "message"));
    if (pws_get(finding, "related_frame"))
        pws_append_frame(g_string_append(to->text, "; see also "), finding, "related_frame");
    pws_end_line(to, "Message");
    g_string_printf(to->text, "%.*s", 2 * (int)shown, octets);
    if (shown < pws_get_unsigned(evidence, "length"))
        g_string_append_printf(to->text, "... (the first %u of %u)", shown,
                               pws_get_unsigned(evidence, "length"));
    pws_end_line(to, "Octets");
}

pws_node *pws_finding_lines(pws_writer *to, const pws_section *section, const pws_list *findings)
{
    const pws_node *finding = findings->items[0];
    bool is_inconclusive = pws_get_flag(finding, "inconclusive");
    bool is_note = pws_is(finding, "severity", "note");

    pws_begin_lines(to);
    pws_add_line(to, is_inconclusive ? "Unproven" : "Summary", "%s", pws_get_string(finding, "summary"));
    pws_add_line(to, "Seen", "%s", pws_get_string(finding, "detail"));
    pws_add_line(to, "Warning", "%s", section->warning ? pws_section_name(to, section) : "");
    write_time(to, pws_get(finding, "evidence"));
    write_cells(to, section, findings);
    pws_add_line(to, is_note ? "Concerns" : "At fault", "%s", pws_get_string(finding, "box"));
    write_message(to, finding, pws_get(finding, "evidence"));
    pws_add_line(to, "Clause", "%s", pws_get_string(finding, "clause"));
    pws_add_line(to, is_inconclusive ? "Next step" : "Fix", "%s", pws_get_string(finding, "advice"));
    return to->lines;
}
