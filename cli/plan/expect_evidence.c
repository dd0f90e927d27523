/* The warnings or requests of a report that expectations are held against.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_evidence.h"

#include "plugin/base/escape.h"
#include "plugin/report/frames.h"

bool pws_has_radio_side(const pws_node *input)
{
    const pws_node *messages = pws_get(input, "messages");

    return pws_get_number(messages, "si") > 0 || pws_get_number(messages, "sib1") > 0 ||
           pws_get_number(messages, "paging") > 0 || pws_first(input, "warnings") ||
           pws_first(input, "incomplete");
}

static void gather(const pws_candidates *all, const char *key, bool configured, const char *flaw)
{
    pws_candidate each = {.flaw = flaw};

    for (each.input = pws_first(all->report, "inputs"); each.input; each.input = each.input->next) {
        for (each.node = pws_first(each.input, key); each.node; each.node = each.node->next) {
            if (!pws_get_flag(each.node, "cancel") && pws_get_flag(each.node, "configured") == configured)
                g_array_append_val(all->list, each);
        }
        each.input_index++;
    }
}

pws_candidates pws_candidates_of(const pws_node *report)
{
    pws_candidates all = {report, false, g_array_new(FALSE, FALSE, sizeof(pws_candidate))};

    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        all.radio |= pws_has_radio_side(input);
    gather(&all, all.radio ? "warnings" : "requests", false, NULL);
    gather(&all, "warnings", true, "the log shows that it was configured, not that it was sent");
    gather(&all, "incomplete", false, "it is incomplete");
    gather(&all, "incomplete", true, "it is incomplete");
    return all;
}

pws_node *pws_put_verdict(const pws_candidates *all, const char *kind, const char *name, bool met)
{
    pws_node *verdict = pws_put_object(pws_get(all->report, "expected"), NULL);

    pws_put_string(verdict, "expect", name);
    pws_put_string(verdict, "kind", kind);
    pws_put_flag(verdict, "met", met);
    pws_put_string(verdict, "against", all->radio ? "broadcasts" : "requests");
    return verdict;
}

static void refer_to(const pws_candidate *each, pws_node *verdict)
{
    pws_put_number(verdict, "input", each->input_index);
    pws_put_number(verdict, "entry", pws_get_number(each->node, "entry"));
    pws_put_number(verdict, "frame", pws_get_number(each->node, "frame"));
    if (pws_get_origin(each->node, "frame"))
        pws_put_copy(verdict, "frame_origin", pws_get_origin(each->node, "frame"));
}

void pws_name_candidate(const pws_candidates *all, const pws_candidate *each, GString *out, pws_node *verdict)
{
    g_string_append_printf(out, "%u:0x%04X in ", pws_get_unsigned(each->node, "message_id"),
                           pws_get_unsigned(each->node, "serial"));
    pws_append_frame(out, each->node, "frame");
    if (pws_count(all->report, "inputs") > 1)
        pws_escape_line(g_string_append(out, " of "), pws_get_string(each->input, "file"), 0);
    if (pws_get_number(each->input, "cells") > 1 && pws_get(each->node, "cell_label"))
        g_string_append_printf(out, " (%s)", pws_get_string(each->node, "cell_label"));
    if (verdict)
        refer_to(each, verdict);
}

bool pws_is_namesake(const pws_node *a, const pws_node *b)
{
    return pws_get_unsigned(a, "message_id") == pws_get_unsigned(b, "message_id") &&
           pws_get_unsigned(a, "serial") == pws_get_unsigned(b, "serial");
}
