/* The tree of a network request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/request_tree.h"

#include "plugin/analysis/path.h"
#include "plugin/analysis/warning.h"
#include "plugin/view/content_tree.h"
#include "plugin/view/sib_tree.h"

static pws_span span_at(const pws_view *view, tvbuff_t *tvb, size_t offset)
{
    return offset ? pws_octets(tvb, offset, 2) : pws_derived(view);
}

static void draw_f1_sibs(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_request_message *message = &event->request->message;

    for (unsigned index = 0; index < message->sibs.count; index++) {
        const pws_request_sib *item = message->sibs.items[index];

        event = event->next;
        if (!event || !pws_event_is_in_request(event))
            return;
        if (index == 0)
            pws_draw_sib_origin(view, tree, event);
        if (item->sib->identifier != message->identifier || item->sib->serial != message->serial) {
            pws_draw_identifier(view, tree, HF_MESSAGE_ID, pws_derived(view), item->sib->identifier);
            pws_draw_serial(tree, pws_derived(view), item->sib->identifier, item->sib->serial);
        }
        if (item->sib->kind != PWS_SIB_PRIMARY)
            pws_draw_segment(tree, tvb, item->offset ? item->offset : message->pdu.length, event);
    }
}

static void draw_fields(const pws_view *view, proto_tree *tree, tvbuff_t *tvb,
                        const pws_request_message *message)
{
    pws_add_string(tree, HF_REQUEST_PROTOCOL, pws_derived(view), pws_protocol_name(message->protocol));
    if (message->procedure == PWS_PROCEDURE_CANCEL) {
        pws_add_flag(tree, HF_REQUEST_CANCEL, pws_octets(tvb, 1, 1), true);
        pws_add_flag(tree, HF_REQUEST_CANCEL_ALL, pws_derived(view), message->cancel_all);
    }
    if (message->identifier != PWS_NONE) {
        pws_draw_identifier(view, tree, HF_MESSAGE_ID, span_at(view, tvb, message->identifier_at),
                            (unsigned)message->identifier);
        pws_draw_serial(tree, span_at(view, tvb, message->serial_at), (unsigned)message->identifier,
                        (unsigned)message->serial);
    }
    if (message->warning_type != PWS_NONE)
        pws_draw_warning_type(tree, pws_derived(view), (unsigned)message->warning_type);
    if (message->period != PWS_NONE)
        proto_item_append_text(
            pws_add_number(tree, HF_REQUEST_PERIOD, pws_derived(view), (uint32_t)message->period), " s");
    if (message->broadcasts != PWS_NONE)
        pws_add_number(tree, HF_REQUEST_BROADCASTS, pws_derived(view), (uint32_t)message->broadcasts);
    if (message->concurrent)
        pws_add_flag(tree, HF_REQUEST_CONCURRENT, pws_derived(view), true);
}

static void draw_links(const pws_view *view, proto_tree *tree, const pws_request *request)
{
    pws_add_link(view, tree, HF_REQUEST_IN, request->upstream ? request->upstream->event->frame : 0);
    if (!view->whole)
        return;
    pws_add_link(view, tree, HF_FORWARDED_IN, request->downstream ? request->downstream->event->frame : 0);
    for (int part = 0; part < PWS_PARTS; part++) {
        const pws_version *version = request->broadcast[part];

        if (!version)
            continue;
        pws_add_link(view, tree, HF_BROADCAST_IN, version->completion->frame);
        pws_draw_delays(view, tree, request, version);
        if (pws_version_period(version))
            pws_add_duration(view, tree, HF_REPETITION_PERIOD, pws_version_period(version));
    }

    GString *text = g_string_new(NULL);

    pws_path_summarise(view->session, request, NULL, text);
    pws_add_string(tree, HF_PATH, pws_derived(view), pws_keep(view, text));
}

void pws_draw_request(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_request *request = event->request;

    if (tree) {
        draw_fields(view, tree, tvb, &request->message);
        draw_f1_sibs(view, tree, tvb, event);
    }
    pws_draw_content(view, tree, &request->content, NULL);
    if (tree && request->message.procedure == PWS_PROCEDURE_WRITE)
        draw_links(view, tree, request);
}
