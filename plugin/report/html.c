/* One self-contained page, to attach to a bug report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/html.h"

#include "plugin/report/content_lines.h"
#include "plugin/report/lanes.h"
#include "plugin/report/map.h"
#include "plugin/report/markup.h"
#include "plugin/report/steps.h"

#define SEGMENTS_IN_A_COLUMN 22
#define SHOWN_FINDINGS 100 /* in one section */
#define SHOWN_PICTURES 4   /* of a section's distinct cuts, and of its distinct areas */

static const char head[] = "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                           "style-src 'unsafe-inline'\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                           "<title>Public warning report</title>\n<style>\n";

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2330;background:#f3f4f6;max-width:1080px;"
    "margin:auto;padding:16px}\n"
    "h1{font-size:22px}h2{font-size:18px;margin:28px 0 0}h3{font-size:17px;margin:0 0 10px}\n"
    "h4{font-size:13px;margin:16px 0 6px;color:#535d6e}\n"
    "h2,p,dd{overflow-wrap:anywhere}\n"
    "section{background:#fff;border:1px solid #d5d9e0;border-radius:8px;padding:16px;margin:14px 0}\n"
    "blockquote{margin:0 0 12px;padding:10px 14px;background:#f3f4f6;border-radius:6px;font-size:17px;"
    "white-space:pre-wrap;overflow-wrap:anywhere;unicode-bidi:plaintext}\n"
    "dl{display:grid;grid-template-columns:80px 1fr;gap:2px 10px;margin:0;font-size:13px}"
    "dt{color:#535d6e}dd{margin:0}\n"
    ".box{border-left:5px solid #2563a8;background:#eef4fb;padding:6px 12px;margin:8px 0}\n"
    ".error,.fail,.unchecked{border-color:#b91c1c;background:#fdeeee}"
    ".warning{border-color:#b45309;background:#fef6e4}\n"
    ".pass{border-color:#15803d;background:#edf9f0}.gap{border-color:#7b8494;background:#eceef2}\n"
    "section .box{font-size:14px}a{color:#1d4ed8}li span{font-size:12px;padding:1px "
    "6px;border-left-width:3px;border-left-style:solid}\n"
    ".note{border-color:#2563a8;background:#eef4fb}\n"
    ".row{display:flex;flex-wrap:wrap;gap:16px;align-items:flex-start}\n"
    "table{border-spacing:3px "
    "2px;font-size:12px;table-layout:fixed;width:330px}table:only-child{width:min(640px,100%)}\n"
    "th{font-weight:400;color:#535d6e;text-align:left}th:first-child{width:54px}td{padding:0}\n"
    "td div{padding:0 4px;border-radius:3px;box-sizing:border-box;min-width:30px;background:#b9d4f3}\n"
    "td+td div{background:#bde5c8}.none{color:#6b7484}\n"
    "td.empty,td.missing{font-weight:700;text-align:center;border-radius:3px}td.empty{background:#b91c1c;"
    "color:#fff}\n"
    "td.missing{color:#7c2d12;background:repeating-linear-gradient(45deg,#fcd34d,#fcd34d 6px,#fef3c7 "
    "6px,#fef3c7 12px)}\n"
    "figure{margin:0;width:300px}figcaption{font-size:12px;color:#535d6e}\n"
    ".map{display:block;background:#f8fafc;border:1px solid #d5d9e0}.map text{font-size:120px}\n"
    ".shape{fill:#dc262630;fill-rule:evenodd;stroke:#b91c1c;stroke-width:16;stroke-linejoin:round;stroke-"
    "linecap:round}\n"
    ".scale{fill:none;stroke:#1c2330;stroke-width:14}.phone{fill:#1d4ed8;stroke:#1d4ed8;stroke-width:16}.far{"
    "fill:none}\n"
    ".expected{fill:none;stroke:#1d4ed8;stroke-width:18;stroke-dasharray:70 50}\n";

static void append_phrase(GString *out, const char *open, pws_phrase phrase, const pws_node *node,
                          const char *close)
{
    GString *text = g_string_new(NULL);

    phrase(node, text);
    pws_append_element(out, open, text->str, close);
    g_string_free(text, TRUE);
}

/* A section's lines go to three places. */
typedef struct {
    GString *quotes, *gaps, *details;
    GString *latest;
} places;

static void sort_line(const char *label, const char *text, void *context)
{
    places *to = context;

    if (g_str_has_prefix(label, "Text")) {
        if (!g_str_equal(label, "Text"))
            pws_append_element(to->quotes, "<h4>", label, "</h4>");
        pws_append_element(to->quotes, "<blockquote dir=\"auto\">", text, "</blockquote>\n");
    } else if (g_str_equal(label, "Unchecked") || (!*label && to->latest == to->gaps)) {
        pws_append_element(to->gaps, to->gaps->len ? "<br>" : "", text, "");
        to->latest = to->gaps;
    } else {
        pws_append_element(to->details, "<dt>", label, "</dt>");
        pws_append_element(to->details, "<dd>", text, "</dd>\n");
        to->latest = to->details;
    }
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

static void add_cuts(pws_folds cuts, const GPtrArray *entries, GString *key)
{
    for (unsigned at = 0; at < entries->len; at++) {
        const pws_node *entry = g_ptr_array_index(entries, at);

        for (const pws_node *each = pws_first(entry, "segments"); each; each = each->next)
            g_string_append_printf(key, "%d %u %d %u,", pws_get(each, "message_length") != NULL,
                                   pws_get_unsigned(each, "message_length"),
                                   pws_get(each, "area_length") != NULL,
                                   pws_get_unsigned(each, "area_length"));
        if (key->len > 0)
            pws_folds_add(cuts, key, entry);
    }
}

/* Each distinct way in which it was cut. */
static void write_cuts(GString *out, const pws_section *section)
{
    pws_folds cuts = pws_folds_new();
    GString *text = g_string_new(NULL);

    add_cuts(cuts, section->versions, text);
    add_cuts(cuts, section->requests, text);
    for (unsigned at = 0; at < MIN(cuts.list->len, SHOWN_PICTURES); at++) {
        const pws_fold *fold = pws_fold_at(cuts, at);
        const pws_node *first = pws_member(fold, 0);

        if (cuts.list->len > 1)
            g_string_printf(text, ": %s",
                            pws_get_string(first, pws_get(first, "cell") ? "cell_label" : "protocol"));
        if (cuts.list->len > 1 && fold->members->len > 1)
            g_string_append_printf(text, " and %u more", fold->members->len - 1);
        pws_flush_element(out, "<h4>Segments, in octets", text, "</h4>");
        write_segments(out, first);
    }
    g_string_free(text, TRUE);
    pws_folds_free(cuts);
}

static void write_areas(GString *out, const pws_section *section)
{
    pws_contents contents = pws_contents_of(section);
    pws_folds areas = contents.of[PWS_FACET_AREA];

    for (unsigned at = 0; at < MIN(areas.list->len, SHOWN_PICTURES); at++) {
        const pws_node *area = pws_get(pws_member(pws_fold_at(areas, at), 0), "area");

        if (!pws_first(area, "shapes"))
            continue;
        g_string_append(out, "<h4>Area");
        if (areas.list->len > 1)
            g_string_append_printf(out, " %u", at + 1);
        g_string_append(out, "</h4><div class=\"row\">");
        pws_map_draw(area, NULL, pws_get(section->input, "ue_location"), out);
        g_string_append(out, "</div>\n");
    }
    pws_contents_free(contents);
}

static void write_findings(GString *out, const pws_section *section)
{
    pws_folds folds = pws_fold_findings(section);
    GString *text = g_string_new(NULL);

    for (unsigned at = 0; at < MIN(folds.list->len, SHOWN_FINDINGS); at++) {
        const pws_node *finding = pws_member(pws_fold_at(folds, at), 0);

        pws_append_element(out, "<p class=\"box ", pws_get_string(finding, "severity"), "\">");
        pws_append_element(out, "<b>", pws_get_string(finding, "name"), "</b>");
        pws_append_element(out, ", severity ", pws_get_string(finding, "severity"),
                           pws_get_flag(finding, "ignored") ? " (ignored)" : "");
        append_phrase(out, ", ", pws_phrase_frames, finding, "<br>");
        pws_append_element(out, "", pws_get_string(finding, "message"), "");
        pws_append_likewise(text, pws_fold_at(folds, at));
        pws_flush_element(out, text->len ? "<br>" : "", text, "</p>\n");
    }
    if (folds.list->len > SHOWN_FINDINGS)
        g_string_append_printf(out, "<p class=\"box\">%u more findings are in the JSON report.</p>\n",
                               folds.list->len - SHOWN_FINDINGS);
    g_string_free(text, TRUE);
    pws_folds_free(folds);
}

static void write_section(GString *out, const pws_section *section, unsigned input)
{
    places lines = {out, g_string_new(NULL), g_string_new(NULL), NULL};

    g_string_append_printf(out, "<section id=\"w%u-%u\">", input, section->rank);
    append_phrase(out, "<h3>", pws_phrase_title, section->warning, "</h3>\n");
    pws_section_lines(section, sort_line, &lines);
    write_findings(out, section);
    if (lines.gaps->len > 0)
        g_string_append_printf(out, "<p class=\"box gap\"><b>Could not be checked</b><br>%s</p>\n",
                               lines.gaps->str);
    pws_lanes_draw(section, out);
    if (lines.details->len > 0)
        g_string_append_printf(out, "<h4>Details</h4><dl>%s</dl>\n", lines.details->str);
    write_cuts(out, section);
    write_areas(out, section);
    g_string_append(out, "</section>\n");
    g_string_free(lines.gaps, TRUE);
    g_string_free(lines.details, TRUE);
}

/* A line for each section, with the names of its findings. */
static void write_contents(GString *out, const GArray *sections, unsigned input)
{
    g_string_append(out, "<ol>\n");
    for (unsigned at = 0; at < sections->len; at++) {
        const pws_section *section = &g_array_index(sections, pws_section, at);

        if (section->rank >= PWS_HTML_SECTIONS)
            continue;

        pws_folds names = pws_folds_new();

        g_string_append_printf(out, "<li><a href=\"#w%u-%u\">", input, section->rank);
        append_phrase(out, "", pws_phrase_title, section->warning, "</a>");
        pws_fold_by_name(names, section->findings);
        for (unsigned name = 0; name < names.list->len; name++) {
            pws_append_element(out, " <span class=\"",
                               pws_get_string(pws_member(pws_fold_at(names, name), 0), "severity"), "\">");
            pws_append_element(out, "", pws_fold_at(names, name)->key, "</span>");
        }
        g_string_append(out, "</li>\n");
        pws_folds_free(names);
    }
    g_string_append(out, "</ol>\n");
}

static void write_input(GString *out, const pws_node *input, unsigned number)
{
    GArray *sections = pws_outline(input);

    pws_append_element(out, "<h2><bdi>", pws_get_string(input, "file"), "</bdi></h2>\n");
    append_phrase(out, "<p>", pws_phrase_totals, input, "</p>\n");
    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        pws_append_element(out, "<p class=\"box unchecked\">", problem->string, "</p>\n");
    for (const pws_node *gap = pws_first(input, "unchecked"); gap; gap = gap->next)
        append_phrase(out, "<p class=\"box gap\"><b>Could not be checked</b><br>", pws_phrase_gap, gap,
                      "</p>\n");
    for (const pws_node *remark = pws_first(input, "remarks"); remark; remark = remark->next)
        pws_append_element(out, "<p class=\"box\">", remark->string, "</p>\n");
    if (sections->len > 1)
        write_contents(out, sections, number);
    for (unsigned at = 0; at < sections->len; at++) {
        if (g_array_index(sections, pws_section, at).rank < PWS_HTML_SECTIONS)
            write_section(out, &g_array_index(sections, pws_section, at), number);
    }
    if (sections->len > PWS_HTML_SECTIONS)
        g_string_append_printf(out,
                               "<p class=\"box\">%u more are not shown: the limit of a page is %d. "
                               "The JSON report has them all.</p>\n",
                               sections->len - PWS_HTML_SECTIONS, PWS_HTML_SECTIONS);
    g_array_unref(sections);
}

/* The warning or request that an expectation matched or came nearest to, or NULL. */
static const pws_node *find_nearest(const pws_node *report, const pws_node *expectation)
{
    const pws_node *input = pws_first(report, "inputs");
    bool is_request = g_str_equal(pws_get_string(expectation, "against"), "requests");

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
            g_str_equal(pws_get_string(expectation, "against"), "requests") ? "requested" : "broadcast");
        pws_map_draw(pws_get(find_nearest(report, expectation), "area"), area, NULL, out);
        g_string_append(out, "</div>");
    }
    g_string_append(out, "</div>\n");
}

/* A pass is not drawn in green while --fail-on lets a fault through. */
static const char *class_of_result(const pws_node *report)
{
    const char *result = pws_get_string(report, "result");

    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
            if (g_str_equal(result, "pass") && !g_str_equal(pws_get_string(finding, "severity"), "note") &&
                !pws_get_flag(finding, "ignored"))
                return "warning";
        }
    }
    return result;
}

void pws_html_report(const pws_node *report, GString *out)
{
    unsigned inputs = 0;

    g_string_append_printf(out, "%s%s%s</style></head><body>\n<h1>Public warning report</h1>\n", head, style,
                           pws_lanes_style);
    pws_append_element(out, "<p class=\"box ", class_of_result(report), "\">");
    pws_append_element(out, "<b>", pws_get_string(report, "summary"), "</b></p>\n");
    pws_steps_html(report, out);
    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next)
        write_expectation(out, report, each);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        write_input(out, input, ++inputs);
    pws_append_element(out, "<p>Written by pws-check ", pws_get_string(report, "version"),
                       ".</p>\n</body></html>\n");
}
