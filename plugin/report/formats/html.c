/* One self-contained page, to attach to a ticket.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

#include <string.h>

#define SEGMENTS_IN_A_COLUMN 22
#define SHOWN_SECTIONS 500 /* of one input */
#define SHOWN_FINDINGS 100 /* in one section */
#define SHOWN_PICTURES 4   /* of a section's distinct cuts, and of its distinct areas */

static const char head[] = "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                           "style-src 'unsafe-inline'\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                           "<title>Public warning report</title>\n<style>\n";

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2330;background:#f3f4f6;margin:auto;padding:16px;\n"
    "max-width:1080px}h1{font-size:22px;margin:4px 0}h2{font-size:18px;margin:28px 0 0}a{color:#1d4ed8}\n"
    "h3{font-size:17px;margin:0 0 10px}h4{font-size:13px;margin:16px 0 6px}h4,dt,th{color:#535d6e}\n"
    "h1,h2,p,dd,pre,blockquote{overflow-wrap:anywhere}pre,blockquote{white-space:pre-wrap}\n"
    "section{background:#fff;border:1px solid #d5d9e0;border-radius:8px;padding:16px;margin:14px 0}\n"
    "blockquote{margin:0 0 12px;padding:10px 14px;background:#f3f4f6;border-radius:6px;font-size:17px;\n"
    "unicode-bidi:plaintext}dd{margin:0}pre{margin:4px 0;font-size:12.5px}.octets{word-break:break-all}\n"
    "dl{display:grid;grid-template-columns:84px 1fr;gap:2px 10px;margin:4px 0;font-size:13px}\n"
    "pre span{display:block;padding-left:10ch;text-indent:-10ch}.finding{user-select:all;font-size:14px}\n"
    ".box{border-left:5px solid #2563a8;padding:6px 12px;margin:8px 0}.box,.note{background:#eef4fb}\n"
    ".error,.fail,.unchecked,.new,.Problem{border-color:#b91c1c;background:#fdeeee}\n"
    ".warning,.inconclusive,.Unchecked{border-color:#b45309;background:#fef6e4}\n"
    ".pass,.fixed{border-color:#15803d;background:#edf9f0}dt.fail,dt.new,dt.Problem{font-weight:700}\n"
    "li span{font-size:12px;padding:1px 6px;border-left-width:3px;border-left-style:solid}\n"
    ".row{display:flex;flex-wrap:wrap;gap:16px;align-items:flex-start}table:only-child{width:640px}\n"
    "table{border-spacing:3px 2px;font-size:12px;table-layout:fixed;width:330px;max-width:100%}\n"
    "th{font-weight:400;text-align:left}th:first-child{width:54px}td{padding:0;border-radius:3px}\n"
    "td div{padding:0 4px;border-radius:3px;box-sizing:border-box;min-width:30px;background:#b9d4f3}\n"
    "td+td div{background:#bde5c8}.none{color:#6b7484}.empty,.missing{font-weight:700;text-align:center}\n"
    ".empty{background:#b91c1c;color:#fff}.missing{color:#7c2d12;background:#fcd34d}\n"
    "figure{margin:0;width:300px}figcaption{font-size:12px;color:#535d6e}.map text{font-size:120px}\n"
    ".map{display:block;background:#f8fafc;border:1px solid #d5d9e0;stroke-width:16;stroke-linecap:round}\n"
    ".shape{fill:#dc262630;fill-rule:evenodd;stroke:#b91c1c;stroke-linejoin:round}.scale{stroke:#1c2330}\n"
    ".phone,.expected{fill:#1d4ed8;stroke:#1d4ed8}.expected{stroke-dasharray:70 50}\n"
    ".scale,.far,.expected{fill:none}\n";

static bool is_text(const pws_node *line)
{
    return g_str_has_prefix(line->key, "Text");
}

/* A warning's text has a place of its own. The style sheet knows some labels. */
static void write_lines(GString *out, const pws_node *lines)
{
    g_string_append(out, "<dl>");
    for (const pws_node *line = lines->first; line; line = line->next) {
        if (!is_text(line)) {
            pws_append_element(out, "<dt class=\"", line->key, "\">");
            pws_append_element(out, "", line->key, "</dt>");
            pws_append_element(out, "<dd>", line->string, "</dd>\n");
        }
    }
    g_string_append(out, "</dl>\n");
}

static void write_bar(GString *out, const pws_node *segment, const char *key, unsigned longest)
{
    unsigned length = pws_get_unsigned(segment, key);

    if (!pws_get(segment, key))
        g_string_append(out, "<td class=\"none\">none</td>");
    else if (length == 0)
        g_string_append(out, "<td class=\"empty\">EMPTY</td>");
    else
        g_string_append_printf(out, "<td><div style=\"width:%u%%\">%u</div></td>", 100 * length / longest,
                               length);
}

static void write_segments(GString *out, const pws_node *entry)
{
    unsigned longest = 1;
    unsigned row = 0;

    for (const pws_node *each = pws_first(entry, "segments"); each; each = each->next)
        longest = MAX(longest,
                      MAX(pws_get_unsigned(each, "message_length"), pws_get_unsigned(each, "area_length")));
    g_string_append(out, "<div class=\"row\">");
    for (const pws_node *each = pws_first(entry, "segments"); each; each = each->next) {
        if (row++ % SEGMENTS_IN_A_COLUMN == 0)
            g_string_append(out, "<table><tr><th>Number</th><th>Text</th><th>Coordinates</th></tr>\n");
        g_string_append_printf(out, "<tr><th>%u%s</th>", pws_get_unsigned(each, "number"),
                               pws_get_flag(each, "last") ? " last" : "");
        if (pws_get_flag(each, "missing")) {
            g_string_append_printf(out, "<td class=\"missing\" colspan=\"2\">MISSING%s</td>",
                                   each->next ? "" : ", and any after it");
        } else {
            write_bar(out, each, "message_length", longest);
            write_bar(out, each, "area_length", longest);
        }
        g_string_append(out, row % SEGMENTS_IN_A_COLUMN == 0 || !each->next ? "</tr></table>\n" : "</tr>\n");
    }
    g_string_append(out, "</div>\n");
}

static void group_by_segments(pws_writer *to, pws_list *groups, const pws_list *entries)
{
    for (uint32_t at = 0; at < entries->count; at++) {
        for (const pws_node *each = pws_first(entries->items[at], "segments"); each; each = each->next)
            g_string_append_printf(to->text, "%d %u %d %u,", pws_get_flag(each, "missing"),
                                   pws_get_unsigned(each, "message_length"),
                                   pws_get(each, "area_length") != NULL,
                                   pws_get_unsigned(each, "area_length"));
        if (to->text->len > 0)
            pws_add_to_group(to, groups, entries->items[at]);
    }
}

static void write_pictures(pws_writer *to, const pws_section *section, GString *out)
{
    const pws_list *areas = &section->contents[PWS_FIELD_AREA];
    pws_list *cuts = pws_groups_new(to);

    group_by_segments(to, cuts, &section->versions);
    group_by_segments(to, cuts, &section->requests);
    for (uint32_t at = 0; at < MIN(cuts->count, SHOWN_PICTURES); at++) {
        const pws_list *entries = &((const pws_row_group *)cuts->items[at])->nodes;

        if (cuts->count > 1 && !pws_append_cells(to->text, ": ", entries, 1))
            g_string_printf(to->text, ": %s", pws_get_string(entries->items[0], "protocol"));
        pws_append_element(out, "<h4>Segments, in octets", pws_take_text(to), "</h4>");
        write_segments(out, entries->items[0]);
    }
    for (uint32_t at = 0; at < MIN(areas->count, SHOWN_PICTURES); at++) {
        const pws_node *area = pws_get(((const pws_row_group *)areas->items[at])->nodes.items[0], "area");

        if (!pws_first(area, "shapes"))
            continue;
        g_string_append_printf(out, "<h4>Area %.0u</h4><div class=\"row\">", areas->count > 1 ? at + 1 : 0);
        pws_map_draw(area, NULL, pws_get(section->input, "ue_location"), out);
        g_string_append(out, "</div>\n");
    }
}

/* One click selects a finding, and it pastes as the plain text that it looks like. */
static void write_findings(pws_writer *to, const pws_section *section, GString *out)
{
    const pws_list *groups = pws_group_findings(to, section);

    for (uint32_t at = 0; at < MIN(groups->count, SHOWN_FINDINGS); at++) {
        const pws_list *alike = &((const pws_row_group *)groups->items[at])->nodes;

        pws_append_element(out, "<div class=\"box finding ", pws_get_string(alike->items[0], "severity"),
                           "\">");
        pws_append_element(out, "<b>", pws_finding_title(to, alike->items[0]), "</b><pre>");
        for (const pws_node *line = pws_finding_lines(to, section, alike)->first; line; line = line->next) {
            g_string_append_printf(out, "<span%s>%-*s ",
                                   g_str_equal(line->key, "Octets") ? " class=\"octets\"" : "",
                                   PWS_LABEL_WIDTH, line->key);
            pws_append_element(out, "", line->string, "</span>");
        }
        g_string_append(out, "</pre></div>\n");
    }
    if (groups->count > SHOWN_FINDINGS)
        g_string_append_printf(out, "<p class=\"box\">%u more findings are in the JSON report.</p>\n",
                               groups->count - SHOWN_FINDINGS);
}

static void write_section(pws_writer *to, pws_section *section, unsigned input, GString *out)
{
    const pws_node *lines = pws_section_lines(to, section);

    g_string_append_printf(out, "<section id=\"w%u-%u\">", input, section->rank);
    pws_append_element(out, "<h3>", pws_section_title(to, section), "</h3>\n");
    for (const pws_node *line = lines->first; line; line = line->next) {
        if (is_text(line) && strcmp(line->key, "Text") != 0)
            pws_append_element(out, "<h4>", line->key, "</h4>");
        if (is_text(line))
            pws_append_element(out, "<blockquote dir=\"auto\">", line->string, "</blockquote>\n");
    }
    pws_timeline_draw(to, section, out);
    write_findings(to, section, out);
    write_lines(g_string_append(out, lines->first ? "<h4>Details</h4>" : ""), lines);
    write_pictures(to, section, out);
    g_string_append(out, "</section>\n");
}

/* A link to the section, with the names of its findings. */
static void write_link(pws_writer *to, const pws_section *section, unsigned input, GString *out)
{
    pws_list *by_name = pws_groups_new(to);

    g_string_append_printf(out, "<li><a href=\"#w%u-%u\">", input, section->rank);
    pws_append_element(out, "", pws_section_title(to, section), "</a>");
    pws_group_by_name(to, by_name, &section->findings);
    for (uint32_t at = 0; at < by_name->count; at++) {
        const pws_row_group *group = by_name->items[at];

        pws_append_element(out, " <span class=\"", pws_get_string(group->nodes.items[0], "severity"), "\">");
        pws_append_element(out, "", group->key, "</span>");
    }
    g_string_append(out, "</li>\n");
}

static void write_input(pws_writer *to, const pws_node *input, unsigned number, GString *out)
{
    pws_list sections = pws_sections_of(to, input);

    pws_append_element(out, "<h2><bdi>", pws_get_string(input, "file"), "</bdi></h2>\n");
    pws_append_element(out, "<div>", pws_input_totals(to, input), "</div>\n");
    write_lines(out, pws_input_lines(to, input));
    g_string_append(out, "<ol>");
    for (uint32_t at = 0; sections.count > 1 && at < sections.count; at++) {
        if (((pws_section *)sections.items[at])->rank < SHOWN_SECTIONS)
            write_link(to, sections.items[at], number, out);
    }
    g_string_append(out, "</ol>\n");
    for (uint32_t at = 0; at < sections.count; at++) {
        if (((pws_section *)sections.items[at])->rank < SHOWN_SECTIONS)
            write_section(to, sections.items[at], number, out);
    }
    if (sections.count > SHOWN_SECTIONS)
        g_string_append_printf(out,
                               "<p class=\"box\">%u more are not shown. The JSON report has them all.</p>\n",
                               sections.count - SHOWN_SECTIONS);
}

/* The warning or request that an expectation matched or came nearest to, or NULL. */
static const pws_node *find_nearest(const pws_node *report, const pws_node *expectation)
{
    const pws_node *input = pws_first(report, "inputs");
    bool is_request = pws_is(expectation, "against", "requests");

    for (unsigned at = pws_get_unsigned(expectation, "input"); input && at > 0; at--)
        input = input->next;

    const pws_node *entry = pws_first(input, is_request ? "requests" : "warnings");

    while (entry && pws_get_unsigned(entry, "entry") != pws_get_unsigned(expectation, "entry"))
        entry = entry->next;
    return entry;
}

static void write_expectation(GString *out, const pws_node *report, const pws_node *expectation)
{
    const pws_node *area = pws_get(expectation, "area");

    pws_append_element(
        out, pws_get_flag(expectation, "met") ? "<div class=\"box pass\">" : "<div class=\"box fail\">",
        pws_get_string(expectation, "message"), "");
    if (pws_first(area, "shapes")) {
        g_string_append_printf(
            out, "<h4>Dashed blue: the expected area. Red: the one that was %s.</h4><div class=\"row\">",
            pws_is(expectation, "against", "requests") ? "requested" : "broadcast");
        pws_map_draw(pws_get(find_nearest(report, expectation), "area"), area, NULL, out);
        g_string_append(out, "</div>");
    }
    g_string_append(out, "</div>\n");
}

void pws_html_report(const pws_node *report, GString *out)
{
    pws_writer to = pws_writer_new();
    /* Such a pass is not drawn in green. */
    bool has_findings = g_str_has_prefix(pws_get_string(report, "summary"), "PASS with");
    unsigned inputs = 0;

    g_string_append_printf(out, "%s%s%s</style></head><body>\n", head, style, pws_timeline_style);
    pws_append_element(out, "<header class=\"box ",
                       has_findings ? "warning" : pws_get_string(report, "result"), "\">");
    pws_append_element(out, "<h1>", pws_get_string(report, "summary"), "</h1>\n");
    write_lines(out, pws_command_lines(&to, report));
    g_string_append(out, "</header>\n");
    for (const pws_node *table = pws_step_tables(&to, report, false)->first; table; table = table->next) {
        pws_append_element(out, "<h2>", table->key, "</h2>\n");
        write_lines(out, table);
    }
    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next)
        write_expectation(out, report, each);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        write_input(&to, input, ++inputs, out);
    g_string_append(out, "</body></html>\n");
    pws_writer_free(&to);
}
