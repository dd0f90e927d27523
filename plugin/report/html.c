/* One self-contained page, to attach to a bug report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/html.h"

#include "plugin/base/escape.h"
#include "plugin/report/map.h"
#include "plugin/report/outline.h"

#include <math.h>
#include <string.h>

#define SEGMENTS_IN_A_COLUMN 22

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Public warning report</title>\n<style>\n"
    "body{font:15px/1.45 "
    "system-ui,sans-serif;color:#1c2330;background:#f3f4f6;max-width:1080px;margin:auto;padding:16px}\n"
    "h1{font-size:22px}h2{font-size:18px;margin:28px 0 0}h3{font-size:17px;margin:0 0 10px}\n"
    "h4{font-size:13px;margin:16px 0 6px;color:#535d6e;text-transform:uppercase;letter-spacing:.04em}\n"
    "h2,p,dd{overflow-wrap:anywhere}\n"
    "section{background:#fff;border:1px solid #d5d9e0;border-radius:8px;padding:16px;margin:14px 0}\n"
    "blockquote{margin:0 0 12px;padding:10px 14px;background:#f3f4f6;border-radius:6px;font-size:17px;"
    "white-space:pre-wrap;overflow-wrap:anywhere;unicode-bidi:plaintext}\n"
    "dl{display:grid;grid-template-columns:80px 1fr;gap:2px 10px;margin:0}dt{color:#535d6e}dd{margin:0}\n"
    ".box{border-left:5px solid #2563a8;background:#eef4fb;padding:6px 12px;margin:8px 0}\n"
    ".error,.fail,.unchecked{border-color:#b91c1c;background:#fdeeee}.warning{border-color:#b45309;"
    "background:#fef6e4}\n"
    ".pass{border-color:#15803d;background:#edf9f0}\n"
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
    ".time{display:grid;grid-template-columns:max-content max-content 1fr;gap:2px "
    "14px;font-size:13px;align-items:center}\n"
    ".time i{display:block;height:10px;min-width:3px;background:#c9cfd9;border-right:3px solid "
    "#1c2330;box-sizing:border-box}\n"
    "figure{margin:0;width:300px}figcaption{font-size:12px;color:#535d6e}\n"
    ".map{display:block;background:#f8fafc;border:1px solid #d5d9e0}.map text{font-size:120px}\n"
    ".shape{fill:#dc262630;fill-rule:evenodd;stroke:#b91c1c;stroke-width:16;stroke-linejoin:round;stroke-"
    "linecap:round}\n"
    ".scale{fill:none;stroke:#1c2330;stroke-width:14}.phone{fill:#1d4ed8;stroke:#1d4ed8;stroke-width:16}.far{"
    "fill:none}\n"
    "</style></head><body>\n<h1>Public warning report</h1>\n";

static void append_element(GString *out, const char *open, const char *text, const char *close)
{
    g_string_append(out, open);
    pws_escape_markup(out, text);
    g_string_append(out, close);
}

static void append_phrase(GString *out, const char *open, pws_phrase phrase, const pws_node *node,
                          const char *close)
{
    GString *text = g_string_new(NULL);

    phrase(node, text);
    append_element(out, open, text->str, close);
    g_string_free(text, TRUE);
}

/* The text has a place of its own, and the chain a picture. */
static void write_line(const char *label, const char *text, void *context)
{
    if (strcmp(label, "Text") != 0 && strcmp(label, "Chain") != 0) {
        append_element(context, "<dt>", label, "</dt>");
        append_element(context, "<dd>", text, "</dd>\n");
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
    g_string_append(out, "<h4>Segments, in octets</h4><div class=\"row\">");
    for (const pws_node *each = pws_first(entry, "segments"); each; each = each->next) {
        if (row++ % SEGMENTS_IN_A_COLUMN == 0)
            g_string_append(out, "<table><tr><th>Number</th><th>Text</th><th>Coordinates</th></tr>\n");
        g_string_append_printf(out, "<tr><th>%u%s</th>", pws_get_unsigned(each, "number"),
                               pws_get_number(each, "last") != 0 ? " last" : "");
        if (pws_get_number(each, "missing") != 0) {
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

static void write_timeline(GString *out, const pws_node *entry)
{
    double longest = 1e-9;

    for (const pws_node *step = pws_first(entry, "chain"); step; step = step->next)
        longest = fmax(longest, pws_get_number(step, "seconds"));
    g_string_append(out, "<h4>Timeline</h4><div class=\"time\">\n");
    for (const pws_node *step = pws_first(entry, "chain"); step; step = step->next) {
        double seconds = pws_get_number(step, "seconds");

        append_element(out, "<span>", pws_get_string(step, "step"), "");
        g_string_append_printf(
            out, ", frame %u</span><span>%+.3f s</span><span><i style=\"width:%ld%%\"></i></span>\n",
            pws_get_unsigned(step, "frame"), seconds, lround(100 * fmax(seconds, 0) / longest));
    }
    g_string_append(out, "</div>\n");
}

static void write_finding(GString *out, const pws_node *finding)
{
    append_element(out, "<p class=\"box ", pws_get_string(finding, "severity"), "\">");
    append_element(out, "<b>", pws_get_string(finding, "severity"), ": ");
    append_element(out, "", pws_get_string(finding, "name"),
                   pws_get_number(finding, "ignored") != 0 ? "</b> (ignored)" : "</b>");
    append_phrase(out, ", ", pws_phrase_frames, finding, "<br>");
    append_element(out, "", pws_get_string(finding, "message"), "</p>\n");
}

static void write_section(GString *out, const pws_node *input, const pws_section *section)
{
    const pws_node *entry = section->entry;

    append_phrase(out, "<section><h3>", pws_phrase_title, entry, "</h3>\n");
    if (pws_get(entry, "text"))
        append_element(out, "<blockquote dir=\"auto\">", pws_get_string(entry, "text"), "</blockquote>\n");
    g_string_append(out, "<dl>");
    pws_outline_lines(section, write_line, out);
    g_string_append(out, "</dl>\n");
    for (unsigned index = 0; index < section->findings->len; index++)
        write_finding(out, g_ptr_array_index(section->findings, index));
    if (pws_first(entry, "segments"))
        write_segments(out, entry);
    if (pws_first(entry, "chain"))
        write_timeline(out, entry);
    if (pws_first(pws_get(entry, "area"), "shapes")) {
        g_string_append(out, "<h4>Area</h4><div class=\"row\">");
        pws_map_draw(pws_get(entry, "area"), pws_get(input, "ue_location"), out);
        g_string_append(out, "</div>\n");
    }
    g_string_append(out, "</section>\n");
}

static void write_input(GString *out, const pws_node *input)
{
    GArray *sections = pws_outline(input);
    unsigned with_findings = 0;
    unsigned shown = 0;

    append_element(out, "<h2><bdi>", pws_get_string(input, "file"), "</bdi></h2>\n");
    append_phrase(out, "<p>", pws_phrase_totals, input, "</p>\n");
    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        append_element(out, "<p class=\"box unchecked\">", problem->string, "</p>\n");
    for (unsigned index = 0; index < sections->len; index++)
        with_findings += g_array_index(sections, pws_section, index).findings->len > 0;
    for (unsigned index = 0; index < sections->len && shown < PWS_HTML_SECTIONS; index++) {
        const pws_section *section = &g_array_index(sections, pws_section, index);

        if (section->findings->len > 0)
            with_findings--;
        else if (shown + with_findings >= PWS_HTML_SECTIONS)
            continue;
        write_section(out, input, section);
        shown++;
    }
    if (shown < sections->len)
        g_string_append_printf(out,
                               "<p class=\"box\">%u more are not shown: the limit of a page is %d. "
                               "The JSON report has them all.</p>\n",
                               sections->len - shown, PWS_HTML_SECTIONS);
    g_array_unref(sections);
}

void pws_html_report(const pws_node *report, GString *out)
{
    g_string_append(out, head);
    append_element(out, "<p class=\"box ", pws_get_string(report, "result"), "\">");
    append_element(out, "<b>", pws_get_string(report, "summary"), "</b></p>\n");
    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next)
        append_element(out,
                       pws_get_number(each, "met") != 0 ? "<p class=\"box pass\">" : "<p class=\"box fail\">",
                       pws_get_string(each, "message"), "</p>\n");
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        write_input(out, input);
    append_element(out, "<p>Written by pws-check ", pws_get_string(report, "version"),
                   ".</p>\n</body></html>\n");
}
