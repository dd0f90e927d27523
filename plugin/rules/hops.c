/* The rules that compare each hop of the network with the one before: TS 23.041 9.1.3.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/hops.h"

#include "plugin/rules/blame.h"
#include "plugin/rules/evidence.h"
#include "plugin/rules/rule.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/reach.h"

#define LONGEST_S1AP_PERIOD 4095

static GString *next_item(GString *out, size_t start)
{
    return g_string_append(out, out->len > start ? ", " : "");
}

/* TS 29.168 4.4.5: the MME turns a period of 4096 s into 4095. */
static void compare_schedules(const pws_message *asked, const pws_message *sent, GString *out, size_t start)
{
    bool is_capped = sent->protocol == PWS_PDU_S1AP && asked->period == LONGEST_S1AP_PERIOD + 1 &&
                     sent->period == LONGEST_S1AP_PERIOD;

    if (asked->period != sent->period && MIN(asked->period, sent->period) != PWS_NONE && !is_capped)
        g_string_append_printf(next_item(out, start), "period %d s for %d s", sent->period, asked->period);
    if (asked->broadcasts != sent->broadcasts && MIN(asked->broadcasts, sent->broadcasts) != PWS_NONE)
        g_string_append_printf(next_item(out, start), "count %d for %d", sent->broadcasts, asked->broadcasts);
}

/* A core passes the Warning Area List on: TS 29.168 4.3.3.2 and TS 23.041 9.1.3.5.2. To leave out what is
 * another base station's does no harm. */
static void compare_areas(const pws_timeline *timeline, const pws_request *request, GString *out,
                          size_t start)
{
    const pws_message *before = &request->upstream->message;
    const pws_target_list *list = &request->message.targets;

    if (before->targets.present && !list->present)
        g_string_append(next_item(out, start), "Warning Area List dropped");
    else if (!before->targets.present && !before->tais.present && !before->nodes.present && list->present)
        g_string_append(next_item(out, start), "Warning Area List added");
    else if (pws_lists_overlap(&before->targets, list) == PWS_NO)
        g_string_append(next_item(out, start), "another Warning Area List");
    for (uint32_t i = 0; out->len == start && list->count > 0 && i < before->targets.count; i++) {
        const pws_target_item *cell = &before->targets.items[i];

        if (cell->kind == PWS_TARGET_CELL && list->items[0].kind == PWS_TARGET_CELL &&
            !pws_target_find(list, PWS_TARGET_CELL, (pws_rat)cell->rat, cell->value) &&
            (pws_reach_peer(timeline, request->message.protocol, (pws_rat)cell->rat, cell->value) ==
                 request->receiver ||
             (cell->rat == PWS_RAT_LTE && pws_may_share_node(list->items, PWS_RAT_LTE, cell->value)))) {
            pws_target_describe(cell, out);
            g_string_append(out, " dropped from the Warning Area List");
        }
    }
}

bool pws_hop_difference(const pws_timeline *timeline, const pws_request *request, GString *out)
{
    static const char *const parts[PWS_PARTS] = {"Warning Type", "text"};
    const pws_request *upstream = request->upstream;
    /* F1AP has a request for each part, and no indicator. */
    bool is_alike = request->message.protocol != PWS_PDU_F1AP;
    size_t start = out->len;

    if (is_alike)
        compare_areas(timeline, request, out, start);
    if (request->message.type == PWS_MESSAGE_CANCEL)
        return out->len > start;
    if (upstream->warning != request->warning)
        g_string_append_printf(next_item(out, start), "warning %d/0x%04X for %d/0x%04X",
                               request->message.identifier, (unsigned)request->message.serial,
                               upstream->message.identifier, (unsigned)upstream->message.serial);
    for (unsigned part = 0; part < PWS_PARTS; part++) {
        const char *difference = pws_request_difference(timeline, upstream, request, (pws_part)part);

        if (difference)
            g_string_append(next_item(out, start), difference);
        else if (request->parts & ~upstream->parts & 1U << part)
            g_string_append_printf(next_item(out, start), "%s added", parts[part]);
        else if (is_alike && upstream->parts & ~request->parts & 1U << part)
            g_string_append_printf(next_item(out, start), "%s dropped", parts[part]);
    }
    if (is_alike || request->parts & 1U << PWS_PART_TEXT)
        compare_schedules(&upstream->message, &request->message, out, start);
    if (is_alike && upstream->message.concurrent != request->message.concurrent)
        g_string_append_printf(next_item(out, start), "concurrent indicator %s",
                               request->message.concurrent ? "added" : "dropped");
    return out->len > start;
}

void pws_rule_changed_in_network(const pws_check *check)
{
    const pws_request *request = check->event->request;
    const pws_request *upstream = request->upstream;
    GString *difference = g_string_new(NULL);

    if (upstream &&
        (request->parts || pws_within(upstream->event->stamp, request->event->stamp, PWS_MATCH_WINDOW)) &&
        pws_hop_difference(check->timeline, request, difference))
        pws_raise(check,
                  WITH(.related = upstream->event->stamp.frame,
                       .box = pws_box_between(&upstream->message, &request->message),
                       .coverage = pws_difference_coverage(check, upstream, request->event->stamp)),
                  "Against the %s request in %s: %s", pws_hop_name(upstream->message.protocol),
                  pws_frame_of(check, upstream->event), difference->str);
    g_string_free(difference, TRUE);
}

/* What a counterpart on another hop is looked for. */
typedef struct {
    unsigned parts;
    bool is_upstream; /* the counterpart is */
} counterpart;

/* One that is linked to it, or that came at about the same time: the clocks of two hops may differ a little.
 */
static pws_certainty weigh_counterpart(const pws_timeline *timeline, const pws_search *search,
                                       const pws_event *event)
{
    const counterpart *wanted = search->context;
    const pws_request *request = search->region.area;
    const pws_request *other = event->request;
    bool is_near = ABS(event->stamp.when - request->event->stamp.when) <= PWS_MATCH_WINDOW;
    bool is_others =
        other->upstream && other->upstream != request && event->sequence < request->event->sequence;

    (void)timeline;
    if (other->message.protocol != search->hop || other->message.type != request->message.type ||
        (wanted->parts && !(other->parts & wanted->parts)))
        return PWS_NO;
    if (!wanted->is_upstream && other->upstream &&
        (other->upstream == request || other->upstream->repeats == request))
        return PWS_YES;
    return is_near && !is_others ? pws_requests_overlap(request, other) : PWS_NO;
}

static bool has_counterpart(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind hop,
                            counterpart wanted)
{
    const pws_list *all = &timeline->requests;
    const pws_event *first =
        pws_event_at(all, pws_events_from_time(all, request->event->stamp.when - PWS_MATCH_WINDOW));
    bool is_write = request->message.type == PWS_MESSAGE_WRITE;
    pws_search search = {{NULL, request},
                         is_write ? PWS_INDEX_WRITES : PWS_INDEX_CANCELS,
                         request->warning,
                         hop,
                         wanted.is_upstream || !first ? request->event->sequence : first->sequence - 1,
                         true,
                         weigh_counterpart,
                         PWS_MAYBE,
                         &wanted};

    if (request->warning && pws_index_find(timeline, &search))
        return true;
    search.index = PWS_INDEX_ENDS_ALL;
    return !is_write && pws_index_find(timeline, &search);
}

bool pws_has_counterpart_upstream(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind hop)
{
    return has_counterpart(timeline, request, hop, (counterpart){0, true});
}

typedef struct {
    const pws_check *check;
    bool found;
} cell_question;

static void ask_cell(const pws_cell *cell, void *context)
{
    cell_question *question = context;

    question->found |= pws_request_reaches(question->check->timeline, question->check->event->request, cell,
                                           false) == PWS_YES;
}

/* Whether the captured links of the next hop are the receiver's. Of several, each may serve other cells. */
static bool feeds_captured_links(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind next)
{
    uint32_t links = pws_links_beside(timeline, &request->message);

    return links <= request->receiver->links ||
           (next != PWS_PDU_F1AP &&
            (*request->fanout >= links || pws_receiver_is_on(timeline, request, next)));
}

/* TS 29.168 4.3.3.2 and TS 23.041 9.1.3.5.2: unless TAIs or a node pick some, a core sends the request to all
 * its base stations. To spare one that has no listed cell does no harm, so where the capture shows cells, one
 * of them must be concerned. */
static pws_certainty is_for_captured_links(const pws_check *check, const pws_request *request,
                                           pws_pdu_kind next)
{
    const pws_timeline *timeline = check->timeline;
    const pws_message *message = &request->message;
    const pws_target_list *targets = &message->targets;
    const pws_target_item *answered = timeline->hops[PWS_HOP_INDEX(next)].cell;
    bool is_for_all = !message->tais.present && !message->nodes.present;
    bool must_pass = is_for_all && next != PWS_PDU_F1AP;
    cell_question question = {check, false};

    if (!feeds_captured_links(timeline, request, next) ||
        (next == PWS_PDU_F1AP && targets->count > 0 && targets->items[0].rat == PWS_RAT_LTE))
        return PWS_NO;
    if ((is_for_all && !targets->present) || (must_pass && !answered && timeline->cells.count == 0))
        return PWS_YES;
    for (uint32_t i = 0; i < targets->count && targets->items[i].kind == PWS_TARGET_CELL; i++) {
        const pws_target_item *cell = &targets->items[i];

        if (pws_reach_peer(timeline, next, (pws_rat)cell->rat, cell->value) ||
            (must_pass && answered && pws_may_share_node(answered, (pws_rat)cell->rat, cell->value)))
            return PWS_YES;
    }
    if (message->type == PWS_MESSAGE_WRITE)
        pws_request_cells(timeline, request, ask_cell, &question);
    /* A cell that is merely heard may be behind a link that is not captured. */
    if (question.found)
        return pws_event_has(timeline, request->event, PWS_SECOND_PASS, PWS_NOT_BROADCAST) ? PWS_YES
                                                                                           : PWS_MAYBE;
    return PWS_NO;
}

/* A cancel follows the write that it ends. A central unit need not pass on one for a warning that it is not
 * sending. */
static pws_certainty cancel_is_due(const pws_check *check, const pws_request *cancel, pws_pdu_kind next)
{
    const pws_message *message = &cancel->message;

    for (int part = 0; cancel->warning && part < PWS_PARTS; part++) {
        pws_requirement running =
            pws_requirement_on_hop(check->timeline, (pws_region){NULL, cancel}, cancel->warning,
                                   (pws_part)part, message->protocol, cancel->event->sequence, PWS_YES);
        const pws_request *write = running.request;

        if (!write)
            continue;
        if (!write->downstream || write->downstream->message.protocol != next ||
            !pws_requirement_holds_at(&running, cancel->event))
            return PWS_NO;
        /* Equal lists share their items. */
        return (!message->targets.present || message->targets.items == write->message.targets.items) &&
                       (!message->tais.present || message->tais.items == write->message.tais.items)
                   ? PWS_YES
                   : is_for_captured_links(check, cancel, next);
    }
    return next == PWS_PDU_F1AP ? PWS_NO : is_for_captured_links(check, cancel, next);
}

static pws_certainty write_is_due(const pws_check *check, const pws_request *write, pws_pdu_kind next)
{
    const pws_timeline *timeline = check->timeline;
    const pws_event *end =
        pws_requirement_from(timeline, (pws_region){NULL, write}, write, pws_request_main_part(write)).end;

    /* What is on the air got there by a link that the capture lacks. */
    if (!write->downstream && write->broadcast[pws_request_main_part(write)])
        return PWS_NO;
    if (write->repeats || write->message.test || pws_request_void_reason(&write->message) ||
        (write->downstream && write->downstream->warning != write->warning) ||
        (end && end->kind <= write->event->kind &&
         pws_within(write->event->stamp, end->stamp, timeline->settings.start_grace)))
        return PWS_NO;
    return write->downstream && write->downstream->message.protocol == next
               ? PWS_YES
               : is_for_captured_links(check, write, next);
}

/* What the next hop lacks of a request, as a phrase; NULL if nothing. F1AP has a request for each part. */
static const char *find_missing(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind next)
{
    static const char *const names[PWS_PARTS] = {"the Warning Type", "the text"};

    if (!has_counterpart(timeline, request, next, (counterpart){0, false}))
        return request->message.type == PWS_MESSAGE_WRITE ? "the request" : "the cancel";
    for (unsigned part = 0; part < PWS_PARTS && next == PWS_PDU_F1AP; part++) {
        if (request->parts & 1U << part &&
            !has_counterpart(timeline, request, next, (counterpart){1U << part, false}))
            return names[part];
    }
    return NULL;
}

static pws_pdu_kind next_hop(const pws_message *message)
{
    if (pws_message_is_for_eps(message))
        return PWS_PDU_S1AP;
    return message->protocol < PWS_PDU_NGAP ? PWS_PDU_NGAP : PWS_PDU_F1AP;
}

void pws_rule_not_forwarded(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_request *request = check->event->request;
    const pws_message *message = &request->message;
    pws_pdu_kind next = next_hop(message);
    int64_t when = request->event->stamp.when;

    if (next == message->protocol || message->invalid || pws_request_is_refused(request) ||
        (!request->warning && !message->cancel_all))
        return;

    pws_coverage coverage = pws_hop_coverage(timeline, PWS_STREAM_TRAFFIC, next, when,
                                             when + MAX(timeline->settings.start_grace, PWS_SECOND));
    const char *missing = coverage.state == PWS_NOT_RECORDED ? NULL : find_missing(timeline, request, next);
    pws_certainty is_due =
        !missing ? PWS_NO
                 : (message->type == PWS_MESSAGE_WRITE ? write_is_due : cancel_is_due)(check, request, next);

    if (is_due == PWS_MAYBE)
        coverage = pws_gap("its cells may be behind other links", "Capture their base station's link");
    if (!request->response)
        coverage = pws_both(coverage, pws_request_coverage(timeline, request, when, when));
    if (is_due != PWS_NO)
        pws_raise(check,
                  WITH(.box = next == PWS_PDU_F1AP ? "central unit" : pws_receiver_of(message),
                       .coverage = coverage),
                  "%s never has %s", pws_hop_name(next), missing);
}
