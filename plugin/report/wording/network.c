/* The lines that give a warning's requests and their responses, hop by hop.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#define NAMED_TARGETS 2
#define FEW_REQUESTS 3 /* on one hop: they take one row only if their targets are the same */

/* A list of more than `named` targets is only counted. */
static void append_list(GString *out, const char *before, const pws_node *list, unsigned named)
{
    unsigned count = pws_get_unsigned(list, "count");
    const pws_node *name = count <= named ? pws_first(list, "names") : NULL;

    if (list && !name)
        pws_append_count(out, before, count, pws_get_string(list, "kind"));
    for (; name; name = name->next) {
        g_string_append_printf(out, "%s%s", before, name->string);
        before = name->next && name->next->next ? ", " : " and ";
    }
}

void pws_append_targets(GString *out, const pws_node *request, unsigned named)
{
    const char *rat = pws_get_string(request, "rat_selector");

    /* TS 29.168 4.3.4.3.10 */
    if (!*rat && pws_is(request, "protocol", pws_hop_name(PWS_PDU_SBCAP)))
        rat = "LTE";
    if (!pws_get(request, "targets"))
        g_string_append_printf(out, "all %s%scells", rat, *rat ? " " : "");
    append_list(out, "", pws_get(request, "targets"), named);
    append_list(out, " of the base stations in ", pws_get(request, "tracking_areas"), named);
    append_list(out, " of ", pws_get(request, "base_stations"), named);
}

static void append_request(pws_writer *to, const pws_section *section, const pws_node *request,
                           unsigned named)
{
    unsigned count = pws_get_unsigned(request, "requested_broadcasts");
    bool is_concurrent = pws_get_flag(request, "concurrent");

    pws_append_targets(g_string_append(to->text, "for "), request, named);
    if (pws_get(request, "requested_period"))
        g_string_append_printf(to->text, ", period %u s", pws_get_unsigned(request, "requested_period"));
    if (pws_get(request, "requested_broadcasts"))
        g_string_append_printf(to->text, ", count %u%s", count,
                               count == 0 && is_concurrent ? " (until cancelled)" : "");
    g_string_append_printf(to->text, "%s%s", is_concurrent ? ", concurrent" : "",
                           pws_get_flag(request, "test") ? ", Test Flag" : "");
    pws_append_variants(to, section, request);
}

static void append_response(GString *out, const pws_node *response, unsigned named)
{
    bool refused = pws_get_flag(response, "refused");

    g_string_append(out, refused ? "; REFUSED" : "");
    if (pws_get(response, "cause"))
        g_string_append_printf(out, "%s%s", refused ? ": " : "; ", pws_get_string(response, "cause"));
    append_list(out, "; lists ", pws_get(response, "cells"), named);
    append_list(out, "; does not know ", pws_get(response, "unknown_tracking_areas"), named);
}

static void group_responses(pws_writer *to, pws_list *groups, const pws_node *response)
{
    for (; response; response = response->next) {
        g_string_printf(to->text, "%s %s", pws_get_string(response, "protocol"),
                        pws_get_string(response, "procedure"));
        append_response(to->text, response, 0);
        pws_add_to_group(to, groups, response);
    }
}

static void write_response(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const pws_node *first = group->nodes.items[0];

    pws_append_messages(to->text, pws_get_string(first, "procedure"), &group->nodes);
    pws_append_seconds(to->text, ", after ", &group->nodes, "delay");
    append_response(to->text, first, group->nodes.count == 1 ? NAMED_TARGETS : 0);
    pws_end_line(to, section->warning ? "" : pws_get_string(first, "protocol"));
}

/* The group's `order` is how many targets its key names. */
static void write_request(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const pws_node *first = group->nodes.items[0];
    uint32_t count = group->nodes.count;
    pws_list *responses = pws_groups_new(to);
    unsigned unanswered = 0;

    for (uint32_t at = 0; at < count; at++) {
        group_responses(to, responses, pws_first(group->nodes.items[at], "responses"));
        unanswered += !pws_first(group->nodes.items[at], "responses");
    }
    pws_append_messages(to->text, pws_get_string(first, "procedure"), &group->nodes);
    if (count == 1 && *pws_get_string(first, "addresses"))
        g_string_append_printf(to->text, ", %s", pws_get_string(first, "addresses"));
    g_string_append(to->text, unanswered ? "; no response captured" : "");
    if (unanswered > 0 && unanswered < count)
        g_string_append_printf(to->text, " to %u of them", unanswered);
    pws_end_line(to, pws_get_string(first, "protocol"));
    g_string_append(to->text, count > 1 ? "each " : "");
    append_request(to, section, first, count == 1 ? NAMED_TARGETS : (unsigned)group->order);
    pws_end_line(to, "");
    pws_write_groups(to, section, responses, write_response);
}

void pws_write_requests(pws_writer *to, const pws_section *section)
{
    pws_list *indications = pws_groups_new(to);

    group_responses(to, indications, section->warning ? NULL : pws_first(section->input, "indications"));
    pws_write_groups(to, section, indications, write_response);
    for (pws_pdu_kind hop = PWS_PDU_SBCAP; hop <= PWS_PDU_F1AP; hop++) {
        pws_list *groups = pws_groups_new(to);
        pws_list requests = {0};

        for (uint32_t at = 0; at < section->requests.count; at++) {
            if (pws_is(section->requests.items[at], "protocol", pws_hop_name(hop)))
                pws_list_append(to->root->arena, &requests, section->requests.items[at]);
        }
        for (uint32_t at = 0, named = requests.count <= FEW_REQUESTS ? NAMED_TARGETS : 0; at < requests.count;
             at++) {
            g_string_assign(to->text, pws_get_string(requests.items[at], "procedure"));
            append_request(to, section, requests.items[at], named);
            pws_add_to_group(to, groups, requests.items[at])->order = (int)named;
        }
        pws_write_groups(to, section, groups, write_request);
    }
}
