/* The rules on one request and its responses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/content/identifier.h"
#include "plugin/rules/blame.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/reach.h"
#include "plugin/timeline/requirement.h"

#define MAX_NAMED 4 /* targets in one message */

void pws_rule_request_invalid(const pws_check *check)
{
    const pws_event *event = check->event;
    const pws_message *message =
        event->type == PWS_EVENT_REQUEST ? &event->request->message : &event->response->message;

    if (message->invalid)
        pws_raise(check, WITH(.clause = message->protocol == PWS_PDU_NAMF ? "TS 23.041 9A.2.2.1" : NULL),
                  "The %s's %s is invalid: %s",
                  event->type == PWS_EVENT_REQUEST ? pws_sender_of(message) : pws_receiver_of(message),
                  pws_message_title(message), message->invalid);
    if (!message->unnamed || message->invalid)
        return;

    bool is_taken = check->pass == PWS_SECOND_PASS && !pws_request_is_invalid(event->request);

    pws_raise(check,
              WITH(.severity = is_taken ? AS_NOTE : 0, .advice = "Name the warning in that IE",
                   .clause = "TS 38.473 8.5.1.4"),
              "The central unit's request has no Notification Information, which is a logical error%s",
              is_taken ? "; but the distributed unit takes it" : "");
}

/* TS 36.413 8.12.1.3 and TS 38.413 8.9.1.4 */
void pws_rule_request_void(const pws_check *check)
{
    const pws_message *message = &check->event->request->message;
    const char *reason = pws_request_void_reason(message);

    if (reason)
        pws_raise(check, PLAINLY, "No cell may send this text, with period %d and count %d: %s",
                  message->period, message->broadcasts, reason);
}

/* Each of these procedures has a response: TS 29.168 4.3.1, TS 36.413, TS 38.413 and TS 38.473 8.1. */
void pws_rule_request_unanswered(const pws_check *check)
{
    const pws_request *request = check->event->request;
    int64_t when = check->event->stamp.when;

    if (!request->response && !pws_request_is_invalid(request))
        pws_raise(check,
                  WITH(.box = pws_receiver_of(&request->message),
                       .coverage = pws_response_coverage(
                           check->timeline, request,
                           when + MAX(check->timeline->settings.start_grace, PWS_SECOND))),
                  "The %s gets no response", pws_message_title(&request->message));
}

/* TS 36.413 8.12.1.2 and TS 38.413 8.9.1.2. An update, which has the same message code, is meant to replace.
 */
void pws_rule_warning_replaced(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_request *request = check->event->request;
    const pws_message *message = &request->message;
    uint32_t position = pws_events_from_sequence(&timeline->requests, check->event->sequence);

    if (message->concurrent || !request->warning || message->protocol == PWS_PDU_F1AP ||
        (request->upstream && !request->upstream->message.concurrent) ||
        pws_identifier_family((unsigned)message->identifier) != PWS_FAMILY_CMAS)
        return;
    for (uint32_t i = 1; i <= MIN(position, PWS_MAX_LOOKS); i++) {
        const pws_request *old = pws_event_at(&timeline->requests, position - i)->request;

        if (!old->parts || !old->warning || old->message.protocol != message->protocol ||
            pws_requests_overlap(old, request) == PWS_NO ||
            (old->message.identifier == message->identifier &&
             old->message.serial >> 4 == message->serial >> 4))
            continue;

        pws_requirement running =
            pws_requirement_from(timeline, (pws_region){NULL, request}, old, pws_request_main_part(old));

        if (running.end == check->event && pws_requirement_holds_at(&running, check->event))
            pws_raise(check, WITH(.related = old->event->stamp.frame),
                      "It lacks the concurrent indicator, and so ends warning %d/0x%04X of %s",
                      old->message.identifier, (unsigned)old->message.serial,
                      pws_frame_of(check, old->event));
        if (*check->raised || !old->message.concurrent)
            return;
    }
}

static char *name_targets(const pws_target_list *list)
{
    GString *names = g_string_new(list->count ? NULL : "its cells");

    for (uint32_t i = 0; i < MIN(list->count, MAX_NAMED); i++) {
        g_string_append(names, i ? ", " : "");
        pws_target_describe(&list->items[i], names);
    }
    if (list->count > MAX_NAMED)
        g_string_append_printf(names, " and %u more", list->count - MAX_NAMED);
    return g_string_free(names, FALSE);
}

static bool is_known(const pws_check *check, const pws_event *event)
{
    return check->pass == PWS_SECOND_PASS || event->sequence < check->event->sequence;
}

static bool is_broadcast(const pws_check *check, const pws_response *response)
{
    const pws_request *request = response->request;
    const pws_broadcast *broadcast = response->warning ? response->warning->latest_broadcast : NULL;

    for (int part = 0; request && part < PWS_PARTS; part++)
        broadcast = request->broadcast[part] ? request->broadcast[part]->broadcast : broadcast;
    if (!broadcast || !is_known(check, broadcast->first))
        return false;
    if (!request)
        return true;

    const pws_cell *cell = broadcast->cell;

    return broadcast->latest->sequence > request->event->sequence &&
           pws_request_reaches(check->timeline, request, cell, false) != PWS_NO &&
           !(cell->identity &&
             pws_is_anothers(check->timeline, request, cell->rat, (uint64_t)cell->identity->cell));
}

/* Why a response that lists no cell is no failure all the same; NULL if it is one. */
static const char *explain_empty_list(const pws_check *check, const pws_response *response)
{
    const pws_request *request = response->request;
    const pws_target_list *targets = request ? &request->message.targets : NULL;
    uint32_t others = 0;

    if (is_broadcast(check, response))
        return "the warning is on the air";
    if (!request)
        return NULL;
    if (request->repeats)
        return "the warning was running already";
    /* TS 29.168 4.3.3C.1: an indication names the base stations that answered without a cell. */
    if (pws_lists_overlap(&response->message.nodes, targets) == PWS_NO)
        return "the cells asked for are another base station's";
    if (request->downstream && request->downstream->response &&
        request->downstream->response->message.cells.count > 0 &&
        is_known(check, request->downstream->response->event))
        return "the next hop reports success";
    while (others < targets->count && targets->items[others].kind == PWS_TARGET_CELL &&
           pws_is_anothers(check->timeline, request, (pws_rat)targets->items[others].rat,
                           targets->items[others].value))
        others++;
    return others > 0 && others == targets->count ? "the cells asked for are another base station's" : NULL;
}

/* TS 38.413 8.9.1.2 and TS 36.413 8.12.1.2: without the list, the broadcast has failed in all of a node's
 * cells. */
static void check_completion(const pws_check *check, const pws_response *response, pws_details details)
{
    const pws_message *message = &response->message;
    const pws_request *request = response->request;
    bool lists_cells = message->type == PWS_MESSAGE_REPORT ||
                       (message->protocol != PWS_PDU_SBCAP && message->protocol != PWS_PDU_NAMF);

    if (!lists_cells || message->subject != PWS_MESSAGE_WRITE || message->cells.present ||
        (request && (request->message.test || pws_request_void_reason(&request->message))))
        return;

    const char *reason = explain_empty_list(check, response);

    if (!reason && message->protocol == PWS_PDU_F1AP && request && !request->message.targets.present)
        reason = "F1AP does not require a list, and the request has none";

    const pws_response *next = request && request->downstream ? request->downstream->response : NULL;

    /* Some base stations never fill in the list, so it takes the next hop's response to prove the failure. */
    details.severity = reason                                                                   ? AS_NOTE
                       : next && next->message.cells.count == 0 && is_known(check, next->event) ? 0
                                                                                                : AS_WARNING;
    if (!reason && (!request || (request->message.targets.present &&
                                 *request->fanout > request->receiver->links && !request->receiver->cell)))
        details.coverage =
            pws_gap("the cells asked for may be another base station's", "Capture all links throughout");
    details.advice = reason ? "List the cells that send it" : NULL;
    pws_raise(check, details, "The %s's response lists no cell%s%s%s",
              pws_receiver_of(request ? &request->message : message),
              message->protocol == PWS_PDU_F1AP ? " that sends it" : ", which means failure in all",
              reason ? "; but " : "", reason ? reason : "");
}

/* TS 29.168 4.3.3.2. Of several cores, another may serve the tracking areas. */
static bool knows_no_area(const pws_check *check, const pws_response *response)
{
    const pws_request *request = response->request;
    const pws_target_list *areas = !request                        ? NULL
                                   : request->message.tais.present ? &request->message.tais
                                                                   : &request->message.targets;

    if (!areas || areas->count == 0 || *request->fanout > request->receiver->links ||
        is_broadcast(check, response))
        return false;
    for (const pws_target_item *area = areas->items; area < areas->items + areas->count; area++) {
        if (!pws_target_find(&response->message.unknown, (pws_target_kind)area->kind, (pws_rat)area->rat,
                             area->value))
            return false;
    }
    return true;
}

void pws_rule_request_failed(const pws_check *check)
{
    static const char *const error_clauses[PWS_HOPS] = {"TS 29.168 4.3.3B", "TS 36.413 8.7.2", NULL,
                                                        "TS 38.413 8.7.5", "TS 38.473 8.2.2"};
    const pws_response *response = check->event->response;
    const pws_message *message = &response->message;
    const char *box = pws_receiver_of(response->request ? &response->request->message : message);
    pws_details details = {.related = response->request ? response->request->event->stamp.frame : 0};
    char *names = name_targets(message->type == PWS_MESSAGE_FAILURE ? &message->cells : &message->unknown);

    if (message->type == PWS_MESSAGE_FAILURE) {
        details.clause = "TS 23.041 9.2.23, 9.2.33";
        pws_raise(check, details, "The %s reports that warnings have failed in %s", box, names);
    } else if (message->type == PWS_MESSAGE_ERROR || (message->refused && !message->redirected)) {
        if (message->type == PWS_MESSAGE_ERROR)
            details.clause = error_clauses[PWS_HOP_INDEX(message->protocol)];
        else if (message->protocol == PWS_PDU_NAMF)
            details.clause = "TS 23.041 9A.2.2.1";
        pws_raise(check, details, "The %s %s the %s%s%s", box,
                  message->type == PWS_MESSAGE_ERROR ? "sends an Error Indication for" : "refuses",
                  message->subject == PWS_MESSAGE_CANCEL ? "cancel" : "request", message->cause ? ": " : "",
                  message->cause ? message->cause : "");
    } else if (message->type == PWS_MESSAGE_RESPONSE && message->unknown.count > 0) {
        bool is_lost = knows_no_area(check, response);

        details.severity = is_lost ? 0 : AS_NOTE;
        details.advice = is_lost ? "Correct the request's tracking areas, or the core's"
                                 : "Check that another one serves them";
        pws_raise(check, details, "The %s does not know %s%s", box, names,
                  is_lost ? ", and the request is for no other" : "");
    } else if (message->type != PWS_MESSAGE_RESTART) {
        check_completion(check, response, details);
    }
    g_free(names);
}
