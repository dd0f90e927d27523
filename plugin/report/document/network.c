/* The network's messages and their path, as entries of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/rules/path.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/reach.h"

void pws_put_targets(pws_node *entry, const char *key, const pws_target_list *list)
{
    static const char *const kinds[] = {[PWS_TARGET_CELL] = "cell",
                                        [PWS_TARGET_TRACKING_AREA] = "tracking area",
                                        [PWS_TARGET_EMERGENCY_AREA] = "emergency area",
                                        [PWS_TARGET_NODE] = "base station"};

    if (!list->present)
        return;

    pws_node *node = pws_put_object(entry, key);

    pws_put_string(node, "kind", kinds[list->count ? list->items[0].kind : PWS_TARGET_CELL]);
    pws_put_number(node, "count", list->count);
    node = pws_put_array(node, "names");
    for (uint32_t at = 0; at < MIN(list->count, PWS_MAX_NAMED_TARGETS); at++) {
        GString *name = g_string_new(NULL);

        pws_target_describe(&list->items[at], name);
        pws_put_built(node, NULL, name);
    }
}

static void put_message(pws_node *entry, const pws_timeline *timeline, const pws_message *message,
                        const pws_event *event, const pws_source *source)
{
    GString *addresses = g_string_new(NULL);

    pws_put_frame(entry, "frame", timeline, event->stamp.frame);
    pws_put_time(entry, "time", event->stamp);
    pws_put_string(entry, "protocol", pws_hop_name(message->protocol));
    pws_put_string(entry, "procedure", pws_message_title(message));
    pws_put_name(entry, message->identifier, message->serial);
    pws_source_describe(source, addresses);
    pws_put_built(entry, "addresses", addresses);
    pws_put_targets(entry, "tracking_areas", &message->tais);
    pws_put_targets(entry, "base_stations", &message->nodes);
}

const pws_request *pws_first_request(const pws_timeline *timeline, const pws_request *request,
                                     const pws_cell *cell)
{
    while (request->upstream)
        request = request->upstream;

    const pws_request *lost = cell && request->downstream ? request->repeats : NULL;

    return lost && !lost->downstream && pws_request_reaches(timeline, lost, cell, true) == PWS_YES ? lost
                                                                                                   : request;
}

void pws_put_path(pws_node *entry, const pws_timeline *timeline, const pws_request *request,
                  const pws_version *version)
{
    GString *verdict = g_string_new(NULL);
    pws_path path = version ? pws_path_of_version(timeline, version, verdict)
                            : pws_path_of_request(timeline, request, verdict);
    pws_node *node = pws_put_object(entry, "path");
    pws_node *hops = pws_put_array(node, "hops");

    for (unsigned at = 0; at < path.count + (path.broadcast != NULL); at++) {
        pws_node *hop = pws_put_object(hops, NULL);
        bool is_radio = at == path.count;

        pws_put_string(hop, "hop", is_radio ? "air" : pws_hop_name(path.hops[at]->message.protocol));
        pws_put_frame(hop, "frame", timeline,
                      (is_radio ? path.broadcast->completion : path.hops[at]->event)->stamp.frame);
    }
    pws_put_string(node, "state", pws_path_state_name(path.state));
    pws_put_string(node, "at", path.at);
    pws_put_string(node, "verdict", verdict->str);
    pws_path_summarise(timeline, request, version, g_string_truncate(verdict, 0));
    pws_put_built(node, "summary", verdict);
}

static void put_f1_segments(pws_node *entry, const pws_request *request)
{
    pws_node *segments = NULL;

    for (unsigned at = 0; at < request->message.sibs.count; at++) {
        const pws_sib *sib = pws_message_sib_at(&request->message, at);

        if (sib->kind == PWS_SIB_PRIMARY)
            break;
        segments = segments ? segments : pws_put_array(entry, "segments");
        pws_put_segment(segments, sib->number, sib, request->event->stamp.frame);
    }
}

void pws_put_request(pws_node *entry, const pws_timeline *timeline, const pws_request *request)
{
    const pws_message *message = &request->message;

    put_message(entry, timeline, message, request->event, &request->source);
    pws_put_flag(entry, "cancel", message->type == PWS_MESSAGE_CANCEL);
    pws_put_flag(entry, "cancel_all", message->cancel_all);
    pws_put_targets(entry, "targets", &message->targets);
    if (message->rat != PWS_NONE)
        pws_put_string(entry, "rat_selector", pws_rat_name((pws_rat)message->rat));
    pws_put_array(entry, "responses");
    if (message->type == PWS_MESSAGE_CANCEL)
        return;
    pws_put_delay(entry, "delay", pws_first_request(timeline, request, NULL)->event->stamp,
                  request->event->stamp);
    pws_put_content(entry, &request->content, PWS_FENCE_UNKNOWN);
    pws_put_optional(entry, "requested_period", message->period);
    pws_put_optional(entry, "requested_broadcasts", message->broadcasts);
    pws_put_flag(entry, "concurrent", message->concurrent);
    pws_put_flag(entry, "test", message->test);
    pws_put_path(entry, timeline, request, NULL);
    put_f1_segments(entry, request);
}

void pws_put_response(pws_node *entry, const pws_timeline *timeline, const pws_response *response)
{
    const pws_message *message = &response->message;

    put_message(entry, timeline, message, response->event, &response->source);
    if (response->request)
        pws_put_delay(entry, "delay", response->request->event->stamp, response->event->stamp);
    pws_put_flag(entry, "refused", message->refused || message->type == PWS_MESSAGE_ERROR);
    pws_put_string(entry, "cause", message->cause);
    pws_put_targets(entry, "cells", &message->cells);
    pws_put_targets(entry, "unknown_tracking_areas", &message->unknown);
}
