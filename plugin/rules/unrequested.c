/* The rule on what nobody asked for: a broadcast, a request or a cancel. TS 23.041 9.1.3.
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

/* Would the capture show a request on the hop, from one time until an event? */
static pws_coverage hop_coverage(const pws_timeline *timeline, pws_pdu_kind hop, int64_t from,
                                 const pws_event *event)
{
    return pws_hop_coverage(timeline, PWS_STREAM_LINK, hop, MIN(from, event->stamp.when - 1),
                            event->stamp.when);
}

/* The latest write of a warning on one hop before an event, for one side of the network. */
static const pws_request *latest_write(const pws_warning *warning, pws_pdu_kind hop, bool for_eps,
                                       const pws_event *before)
{
    const pws_list *writes = &warning->writes[PWS_HOP_INDEX(hop)];
    uint32_t position = pws_events_from_sequence(writes, before->sequence);
    const pws_event *event = NULL;

    for (unsigned looks = 1; looks <= PWS_MAX_LOOKS && (event = pws_event_at(writes, position - looks));
         looks++) {
        if (pws_message_is_for_eps(&event->request->message) == for_eps)
            return event->request;
    }
    return NULL;
}

static bool serves(pws_pdu_kind hop, bool eps)
{
    return hop == PWS_PDU_SBCAP || (hop == PWS_PDU_S1AP) == eps;
}

/* Did it begin when it was first heard, and would the hop show a request of that time? Requests for single
 * cells come within a second of each other. */
static pws_coverage start_coverage(const pws_timeline *timeline, const pws_broadcast *broadcast,
                                   pws_pdu_kind hop, const pws_request *other)
{
    const pws_event *first = broadcast->first;
    bool is_recent = other && pws_within(other->event->stamp, first->stamp,
                                         pws_time_allowed(timeline, broadcast->cell, other));
    pws_start start = pws_start_of(timeline, broadcast, is_recent ? other : NULL);

    if (!start.frame)
        return pws_not_recorded(NULL);

    pws_coverage link = hop_coverage(
        timeline, hop, is_recent ? other->event->stamp.when - PWS_SECOND : start.after - PWS_MATCH_WINDOW,
        first);

    return start.by_sib1 ? link
                         : pws_both(link, pws_radio_coverage(timeline, PWS_STREAM_SIB1, broadcast->cell,
                                                             start.after, first->stamp.when, 0));
}

/* The first hop that has the warning decides where it belongs: a later one may have widened its area. */
static void check_broadcast(const pws_check *check, const pws_broadcast *broadcast)
{
    const pws_timeline *timeline = check->timeline;
    const pws_cell *cell = broadcast->cell;
    const pws_event *first = broadcast->first;
    pws_part part = pws_part_of(broadcast->kind);
    bool eps = cell->rat == PWS_RAT_LTE;
    const pws_event *later = pws_event_at(
        &timeline->requests, pws_events_from_time(&timeline->requests, first->stamp.when + PWS_MATCH_WINDOW));
    uint32_t sequence = later ? later->sequence : UINT32_MAX;
    const pws_request *asked = pws_requirement_of(timeline, cell, broadcast->warning, part, sequence).request;
    pws_pdu_kind watched = 0;

    for (pws_pdu_kind hop = PWS_PDU_SBCAP; hop <= PWS_PDU_F1AP; hop++) {
        if (!serves(hop, eps) ||
            hop_coverage(timeline, hop, first->stamp.when - PWS_MATCH_WINDOW, first).state ==
                PWS_NOT_RECORDED)
            continue;

        const pws_request *other = latest_write(broadcast->warning, hop, eps, first);

        watched = hop;
        if (!other || pws_is_off_the_links(timeline, other, cell))
            continue;
        if (pws_requirement_on_hop(timeline, (pws_region){cell, NULL}, broadcast->warning, part, hop,
                                   sequence, PWS_MAYBE)
                .request ||
            (asked && pws_message_is_for_eps(&asked->message) != eps))
            return;
        pws_raise(check,
                  WITH(.related = other->event->stamp.frame, .box = pws_box_between(&other->message, NULL),
                       .coverage = start_coverage(timeline, broadcast, hop, other)),
                  "It starts in %s, but the %s request in %s %s", pws_cell_name(timeline, cell),
                  pws_hop_name(hop), pws_frame_of(check, other->event),
                  other->message.test         ? "has the Test Flag"
                  : other->parts & 1U << part ? "is for other cells"
                                              : "does not ask for this SIB");
        return;
    }
    if (!asked && watched)
        pws_raise(check,
                  WITH(.severity = AS_NOTE, .advice = "Check who set it up, and that the clocks agree",
                       .coverage = start_coverage(timeline, broadcast, watched, NULL)),
                  "It starts in %s, and %s has no request for it by then", pws_cell_name(timeline, cell),
                  pws_hop_name(watched));
}

static pws_certainty weigh_replacement(const pws_timeline *timeline, const pws_search *search,
                                       const pws_event *event)
{
    (void)timeline;
    return event->kind < PWS_PDU_F1AP &&
                   pws_within(event->stamp, search->region.area->event->stamp, PWS_MATCH_WINDOW)
               ? pws_requests_overlap(event->request, search->region.area)
               : PWS_NO;
}

/* A central unit cancels by itself what was replaced, or has been sent often enough. */
static bool ends_by_itself(const pws_timeline *timeline, const pws_request *cancel, const pws_request *write)
{
    pws_search search = {{NULL, cancel},
                         PWS_INDEX_ENDS_ALL,
                         .sequence = cancel->event->sequence,
                         .weigh = weigh_replacement,
                         .least = PWS_MAYBE};
    pws_requirement requirement =
        write ? pws_requirement_from(timeline, search.region, write, pws_request_main_part(write))
              : (pws_requirement){0};

    return cancel->message.protocol == PWS_PDU_F1AP &&
           (pws_index_find(timeline, &search) ||
            (write && !pws_requirement_holds_at(&requirement, cancel->event)));
}

/* Whether the hop before may have asked for a place: in any write of the warning, or a cancel of that time.
 */
static bool is_asked_for(const pws_timeline *timeline, const pws_request *request,
                         const pws_target_item *place)
{
    const pws_request *upstream = request->upstream;
    bool is_write = request->message.type == PWS_MESSAGE_WRITE;
    const pws_list *events =
        is_write ? &request->warning->writes[PWS_HOP_INDEX(upstream->message.protocol)] : &timeline->requests;
    uint32_t first =
        is_write ? 0 : pws_events_from_time(events, upstream->event->stamp.when - PWS_MATCH_WINDOW);
    uint32_t end = pws_events_from_sequence(events, request->event->sequence);
    pws_target_list one = {true, 1, place};

    if (!pws_may_look(timeline, end - first) || pws_lists_overlap(&one, &upstream->message.targets) != PWS_NO)
        return true;
    for (uint32_t position = first; position < end; position++) {
        const pws_request *other = pws_event_at(events, position)->request;

        if (other->message.protocol == upstream->message.protocol &&
            other->message.type == request->message.type &&
            (!other->warning || other->warning == request->warning) &&
            pws_lists_overlap(&one, &other->message.targets) != PWS_NO)
            return true;
    }
    return false;
}

/* Names the first place where a request acts unasked. Without a list of its own, a distributed unit's
 * response to a write tells. */
static void find_added_place(const pws_timeline *timeline, const pws_request *request, GString *name)
{
    const pws_message *message = &request->message;
    bool by_response = !message->targets.present && request->response && message->type == PWS_MESSAGE_WRITE &&
                       message->protocol == PWS_PDU_F1AP;
    const pws_target_list *list = by_response ? &request->response->message.cells : &message->targets;

    for (uint32_t i = 0; i < list->count && !name->len; i++) {
        if (!is_asked_for(timeline, request, &list->items[i]))
            pws_target_describe(&list->items[i], name);
    }
}

static void check_linked_request(const pws_check *check, const pws_request *request)
{
    const pws_request *upstream = request->upstream;
    const pws_message *message = &request->message;
    bool is_cancel = message->type == PWS_MESSAGE_CANCEL;
    bool eps = pws_message_is_for_eps(message);
    const pws_request *write = is_cancel && request->warning
                                   ? latest_write(request->warning, message->protocol, eps, request->event)
                                   : NULL;
    GString *added = g_string_new(NULL);

    if (upstream->message.targets.present && pws_requests_overlap(upstream, request) != PWS_NO &&
        !(is_cancel && ends_by_itself(check->timeline, request, write)))
        find_added_place(check->timeline, request, added);
    if (upstream->message.test || added->len)
        pws_raise(
            check,
            WITH(.related = upstream->event->stamp.frame, .box = pws_box_between(&upstream->message, message),
                 .coverage = pws_request_coverage(check->timeline, upstream, 0, request->event->stamp.when)),
            "The %s %s in %s %s%s", pws_hop_name(upstream->message.protocol),
            is_cancel ? "cancel" : "request", pws_frame_of(check, upstream->event),
            upstream->message.test ? "has the Test Flag" : "does not list ",
            upstream->message.test ? "" : added->str);
    g_string_free(added, TRUE);
}

static void check_request(const pws_check *check, const pws_request *request)
{
    const pws_timeline *timeline = check->timeline;
    const pws_message *message = &request->message;
    bool is_write = message->type == PWS_MESSAGE_WRITE;
    bool eps = pws_message_is_for_eps(message);

    for (int hop = (int)message->protocol - 1; hop >= PWS_PDU_SBCAP && message->protocol != PWS_PDU_NAMF;
         hop--) {
        const pws_request *write =
            request->warning ? latest_write(request->warning, (pws_pdu_kind)hop, eps, request->event) : NULL;
        bool is_known = write || (!request->warning && timeline->hops[PWS_HOP_INDEX(hop)].writes[eps] > 0);
        pws_coverage coverage = hop_coverage(
            timeline, (pws_pdu_kind)hop,
            MAX(request->event->stamp.when - PWS_MATCH_WINDOW, write ? write->event->stamp.when : 0),
            request->event);

        if (!serves((pws_pdu_kind)hop, eps) || coverage.state == PWS_NOT_RECORDED)
            continue;
        if (!pws_has_counterpart_upstream(timeline, request, (pws_pdu_kind)hop) &&
            (is_write || !ends_by_itself(timeline, request, write)))
            pws_raise(check,
                      WITH(.related = write ? write->event->stamp.frame : 0,
                           .severity = is_known ? 0 : AS_NOTE, .box = pws_sender_of(message),
                           .coverage = coverage),
                      "%s did not ask for this %s%s", pws_hop_name((pws_pdu_kind)hop),
                      is_write ? "request" : "cancel", write && is_write ? " here and now" : "");
        return;
    }
}

void pws_rule_unrequested(const pws_check *check)
{
    const pws_event *event = check->event;

    if (event->type == PWS_EVENT_SIB)
        check_broadcast(check, event->version->broadcast);
    else if (event->request->upstream)
        check_linked_request(check, event->request);
    else if (event->request->warning || event->request->message.cancel_all)
        check_request(check, event->request);
}
