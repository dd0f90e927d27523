/* The report for a terminal.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

/* Beyond this many, warnings take one line each; beyond the second, they are only counted. */
#define FULL_SECTIONS 20
#define SHORT_SECTIONS 200
#define SHOWN_FINDINGS 30 /* in one section */
#define NAMED_CELLS 8     /* of a finding that takes one line */
#define VERDICT_WIDTH 13  /* of a step */

#define BOLD "\033[1m"
#define PLAIN "\033[0m"

void pws_append_lines(GString *out, const pws_node *lines, int indent, int label_width)
{
    for (const pws_node *line = lines->first; line; line = line->next) {
        g_string_append_printf(out, "%*s%-*s ", indent, "", label_width, line->key);
        pws_escape_line(out, line->string, 0);
        g_string_append_c(out, '\n');
    }
}

/* `style` is NULL for no colour. */
static void append_styled(GString *out, const char *style, const char *text, const char *after)
{
    g_string_append(out, style ? style : "");
    pws_escape_line(out, text, 0);
    g_string_append_printf(out, "%s%s", style ? PLAIN : "", after);
}

static const char *style_of(const pws_node *finding)
{
    return pws_is(finding, "severity", "error")     ? "\033[1;31m"
           : pws_is(finding, "severity", "warning") ? "\033[1;33m"
                                                    : "\033[1;36m";
}

/* So that no kind of finding hides among those that are left out. */
static void write_names(pws_writer *to, const pws_list *by_name, GString *out)
{
    pws_begin_lines(to);
    for (uint32_t at = 0; at < by_name->count; at++) {
        const pws_row_group *group = by_name->items[at];

        pws_append_messages(to->text, group->key, &group->nodes);
        pws_append_cells(to->text, ", in ", &group->nodes, NAMED_CELLS);
        pws_end_line(to, at ? "" : "Findings");
    }
    pws_append_lines(out, to->lines, 2, PWS_LABEL_WIDTH);
}

static void write_section(pws_writer *to, pws_section *section, bool colour, GString *out)
{
    const pws_list *findings = pws_group_findings(to, section);
    pws_list *left_out = pws_groups_new(to);

    append_styled(g_string_append_c(out, '\n'), colour ? BOLD : NULL, pws_section_title(to, section), "\n");
    pws_append_lines(out, pws_section_lines(to, section), 2, PWS_LABEL_WIDTH);
    for (uint32_t at = 0; at < findings->count; at++) {
        const pws_list *alike = &((const pws_row_group *)findings->items[at])->nodes;

        if (at >= SHOWN_FINDINGS) {
            pws_group_by_name(to, left_out, alike);
            continue;
        }
        g_string_append_printf(out, "\n  %-*s ", PWS_LABEL_WIDTH, "Finding");
        append_styled(out, colour ? style_of(alike->items[0]) : NULL, pws_finding_title(to, alike->items[0]),
                      "\n");
        pws_append_lines(out, pws_finding_lines(to, section, alike), 4, PWS_LABEL_WIDTH);
    }
    write_names(to, left_out, out);
}

static void write_short_sections(pws_writer *to, const pws_list *sections, GString *out)
{
    pws_list *left_out = pws_groups_new(to);

    g_string_append(out, "\nIn short (pws-check --json has everything):\n");
    for (uint32_t at = 0; at < sections->count; at++) {
        const pws_section *section = sections->items[at];
        pws_list *by_name = section->rank < SHORT_SECTIONS ? pws_groups_new(to) : left_out;

        if (section->rank >= FULL_SECTIONS)
            pws_group_by_name(to, by_name, &section->findings);
        if (section->rank >= FULL_SECTIONS && by_name != left_out) {
            g_string_printf(to->text, "%s; from ", pws_section_title(to, section));
            pws_append_frame(to->text, section->warning, "frame");
            append_styled(out, NULL, pws_take_text(to), "\n");
            write_names(to, by_name, out);
        }
    }
    if (sections->count > SHORT_SECTIONS)
        g_string_append_printf(out, "\n%u more are not shown.\n", sections->count - SHORT_SECTIONS);
    write_names(to, left_out, out);
}

void pws_text_of_input(const pws_node *input, bool colour, GString *out)
{
    pws_writer to = pws_writer_new();
    pws_list sections = pws_sections_of(&to, input);

    if (pws_get(input, "file"))
        append_styled(out, colour ? BOLD : NULL, pws_get_string(input, "file"), ": ");
    append_styled(out, NULL, pws_input_totals(&to, input), "\n");
    pws_append_lines(out, pws_input_lines(&to, input), 2, PWS_LABEL_WIDTH);
    for (uint32_t at = 0; at < sections.count; at++) {
        if (((pws_section *)sections.items[at])->rank < FULL_SECTIONS)
            write_section(&to, sections.items[at], colour, out);
    }
    if (sections.count > FULL_SECTIONS)
        write_short_sections(&to, &sections, out);
    pws_writer_free(&to);
}

void pws_text_report(const pws_node *report, bool colour, GString *out)
{
    pws_writer to = pws_writer_new();

    append_styled(out, colour ? BOLD : NULL, pws_get_string(report, "summary"), "\n");
    pws_append_lines(out, pws_command_lines(&to, report), 2, PWS_LABEL_WIDTH);
    for (const pws_node *table = pws_step_tables(&to, report, true)->first; table; table = table->next) {
        append_styled(g_string_append_c(out, '\n'), NULL, table->key, "\n");
        pws_append_lines(out, table, 2, VERDICT_WIDTH);
    }
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        pws_text_of_input(input, colour, g_string_append_c(out, '\n'));
    g_string_append_c(out, '\n');
    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next)
        append_styled(out, NULL, pws_get_string(each, "message"), "\n");
    append_styled(out, NULL, pws_get_string(report, "summary"), "\n");
    pws_writer_free(&to);
}
