/* The lines that give a warning's cells: the odd ones first, and those that did the same together.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SHOWN_VERSIONS 4 /* of one cell */
#define NAMED_CELLS 4
/* A cell is late if it takes twice as long as the median, and this many seconds more. */
#define LATE_MARGIN 1.0
/* Where the delay goes in the key of a row group. */
#define DELAY_MARK '\t'

/* The last row stands for any other outcome too. */
static const struct {
    const char *outcome, *in_title, *words;
    pws_cell_order order;
} outcomes[] = {{"sent", "sent by ", "sent", PWS_CELLS_ORDINARY},
                {"not sent", "NOT SENT by ", "NOT SENT", PWS_CELLS_FAULTY},
                {"incomplete", "recorded INCOMPLETE in ", "INCOMPLETE as recorded", PWS_CELLS_UNUSUAL},
                {"configured", "only configured in ", "only configured", PWS_CELLS_UNUSUAL},
                {"sent elsewhere", "otherwise on the air in ", "already on the air, or on another interface",
                 PWS_CELLS_ORDINARY},
                {"ended early", "ended early in ", "ended before it was due or complete", PWS_CELLS_ORDINARY},
                {"not owed", "not required of ", "not required to send it", PWS_CELLS_ORDINARY},
                {"unknown", "unknown for ", "unknown whether it was sent", PWS_CELLS_UNUSUAL}};

const char *pws_section_title(pws_writer *to, const pws_section *section)
{
    const pws_node *warning = section->warning;
    const char *separator = ": ";

    g_string_assign(to->text, pws_section_name(to, section));
    for (size_t at = 0; at < G_N_ELEMENTS(outcomes); at++) {
        unsigned count = 0;

        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            count += pws_is(cell, "outcome", outcomes[at].outcome);
        if (count > 0) {
            pws_append_count(g_string_append(to->text, separator), outcomes[at].in_title, count, "cell");
            separator = ", ";
        }
    }
    if (*separator == ':' && pws_get(warning, "message_id") && !pws_get_flag(warning, "cancel_all"))
        g_string_append(to->text, section->requests.count ? ": no broadcast was captured"
                                                          : ": only in the phone's log");
    return pws_take_text(to);
}

static int slowest_first(const void *first, const void *second)
{
    const pws_node *a = *(const pws_node *const *)first;
    const pws_node *b = *(const pws_node *const *)second;
    double difference = pws_get_number(b, "delay") - pws_get_number(a, "delay");

    difference = difference != 0 ? difference : pws_get_number(a, "cell") - pws_get_number(b, "cell");
    return (difference > 0) - (difference < 0);
}

static pws_cell_order append_outcome(pws_writer *to, const pws_section *section, const pws_node *cell)
{
    const pws_node *number = pws_first(cell, "entries");
    const char *before = pws_is(cell, "outcome", "not sent") || pws_is(cell, "outcome", "unknown")
                             ? " in full; seen only in"
                             : " in";
    unsigned previous = 0;
    size_t row = 0;

    while (row < G_N_ELEMENTS(outcomes) - 1 && !pws_is(cell, "outcome", outcomes[row].outcome))
        row++;
    g_string_append(to->text, outcomes[row].words);
    for (unsigned at = 0; number && at < SHOWN_VERSIONS; at++, number = number->next) {
        unsigned sib = pws_get_unsigned(pws_section_entry(section, number), "sib");

        if (sib != previous)
            g_string_append_printf(to->text, "%s SIB%u", previous ? " and" : before, sib);
        previous = sib;
    }
    g_string_append_c(to->text, DELAY_MARK);
    number = pws_first(cell, "entries");
    for (unsigned at = 0; number && at < SHOWN_VERSIONS; at++, number = number->next)
        pws_append_variants(to, section, pws_section_entry(section, number));
    return outcomes[row].order;
}

static pws_cell_order append_request(GString *out, const pws_node *cell, bool has_write, double late)
{
    bool is_requested = pws_get(cell, "request_in") != NULL;
    bool is_missed = is_requested && pws_get(cell, "confirmed") && !pws_get_flag(cell, "confirmed");
    bool is_late = pws_get_number(cell, "delay") > late;
    const pws_node *ended = pws_get(cell, "ended");

    g_string_append(out, is_late ? "; much LATER than the other cells" : "");
    if (is_requested && !pws_get_flag(cell, "asked_certainly"))
        g_string_append(out, "; the request may be for this cell");
    else if (is_requested && !pws_get(cell, "delay"))
        g_string_append(out, "; requested");
    else if (!is_requested && has_write)
        g_string_append(out, "; no captured request is for this cell");
    if (is_missed || pws_get(cell, "confirmed_in"))
        g_string_append(out, is_missed ? "; no response lists it" : "; listed in a response");
    if (pws_is(ended, "by", "outage"))
        g_string_append(out, "; then the cell failed or restarted");
    else if (ended)
        g_string_append_printf(out, "; then %s%s", pws_get_flag(ended, "certain") ? "" : "perhaps ",
                               pws_is(ended, "by", "cancel") ? "cancelled" : "replaced");
    return is_late || is_missed || (has_write && !is_requested) ? PWS_CELLS_UNUSUAL : PWS_CELLS_ORDINARY;
}

static pws_cell_order append_findings(GString *out, const pws_row_group *findings)
{
    pws_cell_order order = PWS_CELLS_ORDINARY;
    size_t start = out->len;

    for (uint32_t at = 0; findings && at < findings->nodes.count; at++) {
        const pws_node *finding = findings->nodes.items[at];

        if (!strstr(out->str + start, pws_get_string(finding, "name")))
            g_string_append_printf(out, "%s%s%s", out->len > start ? ", " : "; see ",
                                   pws_get_string(finding, "name"),
                                   pws_get_flag(finding, "inconclusive") ? " (inconclusive)" : "");
        order = pws_is(finding, "severity", "note") ? order : PWS_CELLS_FAULTY;
    }
    return order;
}

const char *pws_cells_result(pws_writer *to, const pws_row_group *cells)
{
    const char *mark = strchr(cells->key, DELAY_MARK);

    g_string_append_len(to->text, cells->key, mark - cells->key);
    if (pws_append_seconds(to->text, ", ", &cells->nodes, "delay"))
        g_string_append(to->text, " after the request");
    g_string_append(to->text, mark + 1);
    return pws_take_text(to);
}

static void write_group(pws_writer *to, const pws_section *section G_GNUC_UNUSED, const pws_row_group *group)
{
    const pws_node *first = group->nodes.items[0];

    if (group->nodes.count == 1)
        pws_add_line(to, "Cell", "%s (pws.cell %u)", pws_get_string(first, "cell_name"),
                     pws_get_unsigned(first, "cell"));
    else if (pws_append_cells(to->text, "", &group->nodes, NAMED_CELLS))
        pws_end_line(to, "Cells");
    pws_add_line(to, "", "%s", pws_cells_result(to, group));
}

/* The slowest comes first. Returns from which delay on a cell is late. */
static double list_cells(pws_writer *to, const pws_section *section, pws_list *cells)
{
    uint32_t timed = 0;

    for (pws_node *cell = pws_first(section->warning, "cells"); cell; cell = cell->next) {
        pws_list_append(to->root->arena, cells, cell);
        timed += pws_get(cell, "delay") != NULL;
    }
    if (cells->count > 1)
        qsort(cells->items, cells->count, sizeof *cells->items, slowest_first);
    return timed > 2 ? 2 * pws_get_number(cells->items[timed / 2], "delay") + LATE_MARGIN : INFINITY;
}

void pws_write_cells(pws_writer *to, pws_section *section)
{
    pws_list *by_cell = pws_groups_new(to);
    pws_list cells = {0};
    double late = list_cells(to, section, &cells);
    bool has_write = false;

    for (uint32_t at = 0; at < section->requests.count; at++)
        has_write |= !pws_get_flag(section->requests.items[at], "cancel");
    for (uint32_t at = 0; at < section->findings.count; at++) {
        pws_append_number(to->text, pws_get_number(section->findings.items[at], "cell"));
        pws_add_to_group(to, by_cell, section->findings.items[at]);
    }
    for (uint32_t at = 0; at < cells.count; at++) {
        pws_append_number(to->text, pws_get_number(cells.items[at], "cell"));

        const pws_row_group *findings = pws_find_group(to, by_cell);
        pws_cell_order outcome = append_outcome(to, section, cells.items[at]);
        pws_cell_order request = append_request(to->text, cells.items[at], has_write, late);
        pws_cell_order finding = append_findings(to->text, findings);

        pws_add_to_group(to, &section->cells, cells.items[at])->order =
            (int)MIN(outcome, MIN(request, finding));
    }
    pws_sort_groups(&section->cells);
    pws_write_groups(to, section, &section->cells, write_group);
}
