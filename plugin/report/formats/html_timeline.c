/* One warning on one time axis, with a lane for each hop and cell. Times count from its first message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

#include <math.h>

#define MAX_TICKS 10
#define MAX_LANES 1000 /* for one warning */
#define OPEN_LANES 6   /* more cells that did the same are drawn as thin lanes until the reader opens them */
#define THIN_HEIGHT 90 /* pixels that thin lanes take together, if each can have one */
#define THIN_LANE 4    /* pixels at most */
#define PLACES 400     /* on one lane; of the marks of one kind that share a place, the first is drawn */

const char pws_timeline_style[] =
    ".lanes{font-size:13px}\n"
    ".lane{display:grid;grid-template-columns:130px 1fr 80px;gap:0 12px;height:24px;line-height:24px}\n"
    ".lane>b{font-weight:400;overflow:hidden;white-space:nowrap;text-overflow:ellipsis}\n"
    ".lane>span{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".lane:not(.axis):hover{background:#1c233012}\n"
    ".track{position:relative;border-right:1px solid #d5d9e0;"
    "background:linear-gradient(to right,#d5d9e0 1px,#0000 0) 0 0/var(--tick) 100%}\n"
    ".axis{position:sticky;top:0;z-index:1;background:#fff;color:#535d6e;border-bottom:1px solid #d5d9e0}\n"
    ".axis .track{background:none;border:0}\n"
    ".axis u{position:absolute;transform:translateX(-50%);text-decoration:none;white-space:nowrap}\n"
    ".lanes i{position:absolute;min-width:3px;box-sizing:border-box}\n"
    ".heard{top:86%;height:2px;background:#7b8494}\n"
    ".required{top:22%;height:60%;background:#fde3a7;border:1px solid #d9a23b}\n"
    ".sent{top:40%;height:30%;background:#15803d}\n"
    ".lanes .paged{top:2%;height:32%;min-width:6px;margin-left:-3px;border-radius:3px;background:#7c3aed}\n"
    ".cancel,.ended,.write,.refused{top:8%;height:84%;margin-left:-1px;background:#1c2330}\n"
    ".write{background:#1d4ed8}.refused{background:#b91c1c;min-width:7px!important}\n"
    ".response{top:32%;width:9px;height:9px;margin-left:-4px;border:2px solid #1d4ed8;border-radius:50%;"
    "background:#fff}\n"
    ".result{margin:8px 0 2px;padding:1px 8px;border-left:4px solid #15803d;background:#edf9f0}\n"
    ".result.faulty{border-color:#b91c1c;background:#fdeeee}"
    ".result.unusual{border-color:#b45309;background:#fef6e4}\n"
    "summary{cursor:pointer}details:not([open])+div .lane{height:var(--thin);font-size:0;line-height:0}\n"
    "details:not([open])+div .lane i{top:0;height:100%;border:0;border-radius:0}\n"
    "details:not([open])+div .lane .heard{display:none}\n"
    "details:not([open])+div .lane .sent{background:#6fba8a}\n"
    ".key{display:flex;flex-wrap:wrap;gap:0 16px;margin-bottom:6px;color:#535d6e;line-height:22px}\n"
    ".key span{position:relative;padding-left:22px}.key i{left:12px}\n"
    ".key .heard,.key .required,.key .sent,.key .paged{left:0;width:18px;margin:0}\n"
    "@media print{.lanes{print-color-adjust:exact}}\n";

#define KEY(class, words) "<span><i class=\"" class "\"></i>" words "</span>"
static const char key[] = KEY("write", "request") KEY("response", "response") KEY("refused", "refusal")
    KEY("cancel", "cancelled or replaced") KEY("required", "must send") KEY("sent", "sent")
        KEY("paged", "paged") KEY("heard", "cell recorded");

typedef struct {
    pws_writer *to;
    GString *out;
    double from, length;
    unsigned lanes, left_out;
} axis;

static double fraction_of(const axis *on, double seconds)
{
    return CLAMP(seconds / on->length, 0, 1);
}

/* Hundredths, so that no decimal point depends on the locale. */
static void append_percent(GString *out, const char *property, double fraction)
{
    long hundredths = lround(10000 * fraction);

    g_string_append_printf(out, "%s:%ld.%02ld%%", property, hundredths / 100, hundredths % 100);
}

static void draw_ticks(const axis *on)
{
    double step = pow(10, floor(log10(on->length / MAX_TICKS)));

    for (int at = 0; on->length / step > MAX_TICKS; at++)
        step *= at == 1 ? 2.5 : 2;
    append_percent(g_string_append(on->out, "<div class=\"lanes\" style=\""), "--tick", step / on->length);
    g_string_append_printf(on->out, "\"><div class=\"key\">%s</div>", key);
    g_string_append(on->out, "<div class=\"lane axis\"><b></b><div class=\"track\">");
    for (int tick = 0; tick * step <= on->length; tick++) {
        append_percent(g_string_append(on->out, "<u style=\""), "left", fraction_of(on, tick * step));
        g_string_append_printf(on->out, "\">%g s</u>", tick * step);
    }
    g_string_append(on->out, "</div><span>delay</span></div>\n");
}

static void draw_mark(const axis *on, const char *kind, const pws_node *message, const char *name)
{
    double seconds = pws_get_number(message, "time") - on->from;

    g_string_append_printf(on->out, "<i class=\"%s\" style=\"", kind);
    append_percent(on->out, "left", fraction_of(on, seconds));
    g_string_printf(on->to->text, "%s at %.3f s, ", name, seconds);
    pws_append_frame(on->to->text, message, "frame");
    pws_append_element(on->out, "\" title=\"", pws_take_text(on->to), "\"></i>");
}

typedef enum { WRITE, CANCEL, RESPONSE, REFUSED, MARKS } mark;

static void draw_message(const axis *on, mark kind, const pws_node *message, uint8_t taken[PLACES + 1])
{
    static const char *const classes[MARKS] = {"write", "cancel", "response", "refused"};
    uint8_t *place = &taken[lround(PLACES * fraction_of(on, pws_get_number(message, "time") - on->from))];

    if (!(*place & 1U << kind))
        draw_mark(on, classes[kind], message, pws_get_string(message, "procedure"));
    *place |= (uint8_t)(1U << kind);
}

static void draw_hop(const axis *on, const pws_list *requests, const char *protocol)
{
    uint8_t taken[PLACES + 1] = {0};
    const pws_node *first = NULL;

    for (unsigned at = 0; at < requests->count; at++) {
        const pws_node *request = requests->items[at];

        if (!pws_is(request, "protocol", protocol))
            continue;
        if (!first)
            pws_append_element(on->out, "<div class=\"lane\"><b>", protocol, "</b><div class=\"track\">");
        first = first ? first : request;
        draw_message(on, pws_get_flag(request, "cancel") ? CANCEL : WRITE, request, taken);
        for (const pws_node *each = pws_first(request, "responses"); each; each = each->next)
            draw_message(on, pws_get_flag(each, "refused") ? REFUSED : RESPONSE, each, taken);
    }
    if (first && !pws_get_flag(first, "cancel"))
        g_string_append_printf(on->out, "</div><span>%.3f s</span></div>\n",
                               pws_get_number(first, "time") - pws_get_number(requests->items[0], "time"));
    else if (first)
        g_string_append(on->out, "</div></div>\n");
}

static void draw_intervals(const axis *on, const pws_node *cell, const char *list, const char *kind)
{
    for (const pws_node *pair = pws_first(cell, list); pair; pair = pair->next) {
        if (pair->type != PWS_ARRAY || !pair->first)
            continue;

        double from = pair->first->number - on->from;
        double to = pair->last->number - on->from;

        g_string_append_printf(on->out, "<i class=\"%s\" style=\"", kind);
        append_percent(on->out, "left", fraction_of(on, from));
        append_percent(on->out, ";width", fraction_of(on, to - from));
        g_string_append_printf(on->out, "\" title=\"%s %.3f to %.3f s\"></i>", kind, from, to);
    }
}

static void draw_cell(const axis *on, const pws_node *cell)
{
    static const char *const layers[][2] = {
        {"heard", "heard"}, {"owed", "required"}, {"sent", "sent"}, {"paged", "paged"}};
    const pws_node *ended = pws_get(cell, "ended");

    pws_append_element(on->out, "<div class=\"lane\" title=\"", pws_get_string(cell, "cell_name"), "\">");
    pws_append_element(on->out, "<b>", pws_get_string(cell, "cell_label"), "</b><div class=\"track\">");
    for (size_t at = 0; at < G_N_ELEMENTS(layers); at++)
        draw_intervals(on, cell, layers[at][0], layers[at][1]);
    if (pws_get(ended, "time"))
        draw_mark(on, "ended", ended, pws_get_string(ended, "by"));
    g_string_append(on->out, "</div>");
    if (pws_get(cell, "delay"))
        g_string_append_printf(on->out, "<span>%.3f s</span>", pws_get_number(cell, "delay"));
    g_string_append(on->out, "</div>\n");
}

static void draw_cells(axis *on, const pws_row_group *cells)
{
    static const char *const classes[] = {"faulty", "unusual", "ordinary"};
    unsigned count = MIN(cells->nodes.count, MAX_LANES - on->lanes);
    bool is_thin = count > OPEN_LANES;

    on->lanes += count;
    on->left_out += cells->nodes.count - count;
    if (count == 0)
        return;
    g_string_append_printf(on->out, "<%s class=\"result %s\">", is_thin ? "details><summary" : "div",
                           classes[cells->order]);
    pws_append_count(on->out, "<b>", cells->nodes.count, "cell");
    pws_append_element(on->out, ":</b> ", pws_cells_result(on->to, cells),
                       is_thin ? "</summary></details>" : "</div>");
    g_string_append_printf(on->out, "<div style=\"--thin:%upx\">\n",
                           CLAMP(THIN_HEIGHT / count, 1, THIN_LANE));
    for (unsigned at = 0; at < count; at++)
        draw_cell(on, cells->nodes.items[at]);
    g_string_append(on->out, "</div>\n");
}

void pws_timeline_draw(pws_writer *to, const pws_section *section, GString *out)
{
    double from = pws_get_number(section->warning, "from");
    double length = pws_get_number(section->warning, "to") - from;

    if (!(length > 0))
        return;

    axis on = {to, out, from, length, 0, 0};

    pws_append_frame(to->text, section->warning, "frame");
    pws_append_element(out, "<h4>Timeline, from ", pws_take_text(to), "</h4>");
    draw_ticks(&on);
    for (int hop = PWS_PDU_SBCAP; hop <= PWS_PDU_F1AP; hop++)
        draw_hop(&on, &section->requests, pws_hop_name((pws_pdu_kind)hop));
    for (unsigned at = 0; at < section->cells.count; at++)
        draw_cells(&on, section->cells.items[at]);
    if (on.left_out > 0)
        g_string_append_printf(out, "<p>%u more cells are not drawn. The JSON report has them.</p>",
                               on.left_out);
    g_string_append(out, "</div>\n");
}
