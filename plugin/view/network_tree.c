/* The trees of the network's requests, responses and indications.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/network_tree.h"

#include "plugin/rules/path.h"
#include "plugin/timeline/period.h"
#include "plugin/view/content_tree.h"
#include "plugin/view/sib_tree.h"
#include "plugin/view/summary.h"

static pws_span span_at(const pws_view *view, tvbuff_t *tvb, size_t offset)
{
    return offset ? pws_octets(tvb, offset, 2) : pws_derived(view);
}

static void draw_f1_sibs(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_message *message = &event->request->message;

    for (unsigned i = 0; i < message->sibs.count; i++) {
        const pws_message_sib *item = message->sibs.items[i];

        event = event->next;
        if (!event || !pws_event_is_in_request(event))
            return;
        if (i == 0)
            pws_draw_sib_origin(view, tree, event);
        if (item->sib->identifier != message->identifier || item->sib->serial != message->serial) {
            pws_draw_identifier(view, tree, HF_MESSAGE_ID, pws_derived(view), item->sib->identifier);
            pws_draw_serial(tree, pws_derived(view), item->sib->identifier, item->sib->serial);
        }
        if (item->sib->kind != PWS_SIB_PRIMARY)
            pws_draw_segment(tree, tvb, item->offset ? item->offset : message->pdu.length, event);
    }
}

static void draw_name(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_message *message)
{
    if (message->identifier != PWS_NONE)
        pws_draw_identifier(view, tree, HF_MESSAGE_ID, span_at(view, tvb, message->identifier_at),
                            (unsigned)message->identifier);
    if (message->serial != PWS_NONE)
        pws_draw_serial(tree, span_at(view, tvb, message->serial_at), (unsigned)message->identifier,
                        (unsigned)message->serial);
}

static void draw_list(const pws_view *view, proto_tree *tree, const char *title, const pws_target_list *list)
{
    if (!list->present)
        return;

    proto_item *item = pws_add_number(tree, HF_TARGET_COUNT, pws_derived(view), list->count);
    GString *name = g_string_new(NULL);

    proto_item_set_text(item, "%s: %u %s%s", title, list->count, pws_target_noun(list),
                        pws_plural(list->count));
    tree = pws_subtree_of(item, ETT_TARGETS);
    for (uint32_t i = 0; i < list->count; i++) {
        const pws_target_item *target = &list->items[i];

        pws_target_describe(target, g_string_truncate(name, 0));
        item = proto_tree_add_uint64_format(tree, pws_hf[HF_TARGET_CELL + target->kind], view->frame, 0, 0,
                                            target->value, "%s", name->str);
        proto_item_set_generated(item);
    }
    g_string_free(name, TRUE);
}

static void draw_fields(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_message *message)
{
    pws_add_string(tree, HF_REQUEST_PROTOCOL, pws_derived(view), pws_hop_name(message->protocol));
    if (message->type == PWS_MESSAGE_CANCEL) {
        pws_add_flag(tree, HF_REQUEST_CANCEL, pws_octets(tvb, 1, 1), true);
        pws_add_flag(tree, HF_REQUEST_CANCEL_ALL, pws_derived(view), message->cancel_all);
    }
    draw_name(view, tree, tvb, message);
    if (message->warning_type != PWS_NONE)
        pws_draw_warning_type(tree, pws_derived(view), (unsigned)message->warning_type);
    if (message->period != PWS_NONE)
        proto_item_append_text(
            pws_add_number(tree, HF_REQUEST_PERIOD, pws_derived(view), (uint32_t)message->period), " s");
    if (message->broadcasts != PWS_NONE)
        pws_add_number(tree, HF_REQUEST_BROADCASTS, pws_derived(view), (uint32_t)message->broadcasts);
    if (message->concurrent)
        pws_add_flag(tree, HF_REQUEST_CONCURRENT, pws_derived(view), true);
    if (message->test)
        pws_add_flag(tree, HF_REQUEST_TEST, pws_derived(view), true);
    if (message->rat != PWS_NONE)
        pws_add_string(tree, HF_REQUEST_RAT, pws_derived(view), pws_rat_name((pws_rat)message->rat));
    draw_list(view, tree, "Warning area", &message->targets);
    draw_list(view, tree, "For the base stations of", &message->tais);
    draw_list(view, tree, "For", &message->nodes);
}

static void link_to(const pws_view *view, proto_tree *tree, pws_field field, const pws_request *request)
{
    pws_add_link(view, tree, field, request ? request->event->stamp.frame : 0);
}

static void draw_broadcast(const pws_view *view, proto_tree *tree, const pws_request *request)
{
    for (int part = 0; part < PWS_PARTS; part++) {
        const pws_version *version = pws_request_broadcast(request, (pws_part)part);
        int64_t period = version ? pws_version_period(version) : 0;

        if (!version)
            continue;
        pws_add_link(view, tree, HF_BROADCAST_IN, version->completion->stamp.frame);
        pws_draw_delays(view, tree, request, version);
        if (period)
            pws_add_duration(view, tree, HF_REPETITION_PERIOD, period);
    }

    GString *text = g_string_new(NULL);

    pws_path_summarise(view->session->timeline, request, NULL, text);
    pws_add_string(tree, HF_PATH, pws_derived(view), pws_keep(view, text));
}

static void draw_links(const pws_view *view, proto_tree *tree, const pws_request *request)
{
    link_to(view, tree, HF_REQUEST_IN, request->upstream);
    link_to(view, tree, HF_REQUEST_REPEAT_OF, request->repeats);
    if (view->pass != PWS_SECOND_PASS)
        return;
    pws_add_link(view, tree, HF_RESPONSE_IN, request->response ? request->response->event->stamp.frame : 0);
    link_to(view, tree, HF_FORWARDED_IN, request->downstream);
    if (request->message.type == PWS_MESSAGE_WRITE)
        draw_broadcast(view, tree, request);
}

void pws_draw_request(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_request *request = event->request;

    if (tree) {
        draw_fields(view, tree, tvb, &request->message);
        draw_f1_sibs(view, tree, tvb, event);
    }
    pws_draw_content(view, tree, &request->content, NULL);
    if (tree)
        draw_links(view, tree, request);
}

static const char *title_of_cells(const pws_message *message)
{
    if (message->type == PWS_MESSAGE_FAILURE)
        return "Failed in";
    if (message->type == PWS_MESSAGE_RESTART)
        return "Restarted in";
    return message->subject == PWS_MESSAGE_CANCEL ? "Cancelled in" : "Broadcast in";
}

void pws_draw_response(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_response *response = event->response;
    const pws_message *message = &response->message;

    pws_add_string(tree, HF_RESPONSE, pws_derived(view), pws_message_title(message));
    pws_add_string(tree, HF_RESPONSE_PROTOCOL, pws_derived(view), pws_hop_name(message->protocol));
    draw_name(view, tree, tvb, message);
    if (message->type == PWS_MESSAGE_RESPONSE)
        pws_add_flag(tree, HF_RESPONSE_REFUSED, pws_derived(view), message->refused);
    if (message->cause)
        pws_add_string(tree, HF_RESPONSE_CAUSE, pws_derived(view), message->cause);
    draw_list(view, tree, title_of_cells(message), &message->cells);
    draw_list(view, tree, "Not known", &message->unknown);
    link_to(view, tree, HF_REQUEST_IN, response->request);
    if (response->request)
        pws_add_delay(view, tree, HF_RESPONSE_TIME, response->request->event->stamp, event->stamp);
}
