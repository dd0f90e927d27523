/* Records the network's messages: TS 23.041 9.1.3.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/network.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/reach.h"
#include "plugin/timeline/requirement.h"

#include <string.h>

/* The warnings, each hop's links and peers, and the requests that await a response. */
PWS_TABLE(warnings, pws_warning);
PWS_TABLE(links, bool);
PWS_TABLE(peers, pws_peer);
PWS_TABLE(awaited, pws_list);

/* One end of a link. Without addresses, an interface of the capture is a link. */
typedef struct {
    uint32_t hop, section, interface_id, length;
    uint8_t address[16];
} end;

typedef struct {
    end ends[2];
} link_key;

static end end_of(pws_pdu_kind hop, const pws_source *source, const uint8_t *address)
{
    end key = {hop, .length = source->address_length};

    memcpy(key.address, address, source->address_length);
    if (source->address_length == 0) {
        key.section = source->section;
        key.interface_id = source->interface_id;
    }
    return key;
}

/* The same in both directions. */
static link_key link_of(const pws_pdu *pdu)
{
    end from = end_of(pdu->kind, &pdu->source, pdu->source.from);
    end to = end_of(pdu->kind, &pdu->source, pdu->source.to);

    return memcmp(&from, &to, sizeof from) < 0 ? (link_key){{from, to}} : (link_key){{to, from}};
}

static pws_peer *peer_at(pws_timeline *timeline, end key)
{
    return PWS_AT(timeline->arena, peers, PWS_KEY(key));
}

pws_warning *pws_warning_of(pws_timeline *timeline, unsigned identifier, unsigned serial)
{
    unsigned key[] = {identifier, serial};

    return PWS_AT(timeline->arena, warnings, PWS_KEY(key));
}

void pws_hop_hear(pws_timeline *timeline, const pws_pdu *pdu)
{
    pws_hop *hop = &timeline->hops[PWS_HOP_INDEX(pdu->kind)];
    link_key link = link_of(pdu);
    bool *known = PWS_AT(timeline->arena, links, PWS_KEY(link));

    if (*known)
        return;
    *known = true;
    hop->links++;
    timeline->revision++;
    peer_at(timeline, link.ends[0])->links++;
    if (memcmp(&link.ends[0], &link.ends[1], sizeof(end)) != 0)
        peer_at(timeline, link.ends[1])->links++;
}

bool pws_receiver_is_on(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind hop)
{
    end key = end_of(hop, &request->source, request->source.to);

    return key.length > 0 && PWS_FIND(timeline->arena, peers, PWS_KEY(key));
}

bool pws_hop_leads_to(const pws_message *message, pws_pdu_kind next)
{
    if (next <= message->protocol || next == PWS_PDU_NAMF)
        return false;
    return pws_message_is_for_eps(message) == (next == PWS_PDU_S1AP);
}

const char *pws_request_difference(const pws_timeline *timeline, const pws_request *earlier,
                                   const pws_request *later, pws_part part)
{
    const pws_sib *first = pws_message_sib_at(&later->message, 0);

    if (!pws_content_has(&earlier->content, part) || !pws_content_has(&later->content, part))
        return NULL;
    return pws_content_compare(timeline->arena, &earlier->content, &later->content, part,
                               first && first->kind != PWS_SIB_CMAS);
}

bool pws_requests_agree(const pws_timeline *timeline, const pws_request *earlier, const pws_request *later)
{
    return !pws_request_difference(timeline, earlier, later, PWS_PART_PRIMARY) &&
           !pws_request_difference(timeline, earlier, later, PWS_PART_TEXT);
}

/* The requests that one response may be for. F1AP and HTTP/2 number theirs; an Error Indication may name
 * none.
 */
static pws_list *awaiting(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message,
                          pws_message_type type, bool by_name)
{
    struct {
        link_key link;
        int32_t type, transaction, identifier, serial;
    } key = {link_of(pdu), (int32_t)type, PWS_NONE, PWS_NONE, PWS_NONE};

    if (by_name && message->transaction != PWS_NONE) {
        key.transaction = message->transaction;
        key.type = 0;
    } else if (by_name) {
        key.identifier = message->identifier;
        key.serial = message->serial;
    }
    return PWS_AT(timeline->arena, awaited, PWS_KEY(key));
}

static void read_content(pws_timeline *timeline, pws_request *request)
{
    const pws_message *message = &request->message;
    pws_content *content = &request->content;

    if (message->protocol == PWS_PDU_F1AP) {
        const pws_sib *first = pws_message_sib_at(message, 0);

        request->parts = first ? 1U << pws_part_of(first->kind) : 0;
        return;
    }
    content->warning_type = message->warning_type;
    if (message->contents.length > 0)
        content->cb_data = pws_cb_data_decode(timeline->arena, message->contents, message->dcs,
                                              (unsigned)message->identifier);
    if (message->area.length > 0)
        content->area = pws_area_decode(timeline->arena, message->area);
    for (unsigned part = 0; part < PWS_PARTS; part++)
        request->parts |= pws_content_has(content, (pws_part)part) ? 1U << part : 0;
}

static pws_peer *enter_receiver(pws_timeline *timeline, const pws_pdu *pdu, bool eps)
{
    pws_peer *receiver = peer_at(timeline, end_of(pdu->kind, &pdu->source, pdu->source.to));
    pws_hop *hop = &timeline->hops[PWS_HOP_INDEX(pdu->kind)];

    if (!receiver->serves[eps] && receiver->serves[!eps])
        hop->only_for[!eps]--;
    else if (!receiver->serves[eps])
        hop->only_for[eps]++;
    receiver->serves[eps] = true;
    return receiver;
}

pws_request *pws_request_add(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message)
{
    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_REQUEST, NULL);
    pws_request *request = PWS_NEW(timeline->arena, pws_request);

    *request = (pws_request){*message,
                             event,
                             pdu->source,
                             timeline->recent_recorder,
                             .acknowledged = pdu->transport.acknowledged,
                             .content.warning_type = PWS_NONE};
    request->receiver = enter_receiver(timeline, pdu, pws_message_is_for_eps(message));
    event->request = request;
    if (message->rat != PWS_NONE)
        event->rat = (uint8_t)message->rat;
    if (message->identifier != PWS_NONE && message->serial != PWS_NONE && !message->cancel_all)
        request->warning = pws_warning_of(timeline, (unsigned)message->identifier, (unsigned)message->serial);
    if (message->type == PWS_MESSAGE_WRITE)
        read_content(timeline, request);
    pws_list_append(timeline->arena, awaiting(timeline, pdu, message, message->type, true), event);
    pws_list_append(timeline->arena, awaiting(timeline, pdu, message, message->type, false), event);
    return request;
}

typedef struct {
    uint32_t *links;
    pws_stamp start;
} fanout;

PWS_TABLE(fanouts, fanout); /* the latest copies of a request */
PWS_TABLE(copies, bool);    /* whether a receiver has had one of them */

/* A core sends a copy of each request to every base station that it concerns. */
static void join_copies(pws_timeline *timeline, pws_request *request)
{
    uintptr_t key[] = {(uintptr_t)request->warning, request->message.protocol, request->message.type};
    fanout *group = PWS_AT(timeline->arena, fanouts, PWS_KEY(key));

    if (!group->links || !pws_within(group->start, request->event->stamp, PWS_MATCH_WINDOW))
        *group = (fanout){PWS_NEW(timeline->arena, uint32_t), request->event->stamp};

    uintptr_t member[] = {(uintptr_t)group->links, (uintptr_t)request->receiver};
    bool *has_copy = PWS_AT(timeline->arena, copies, PWS_KEY(member));

    if (!*has_copy)
        *group->links += request->receiver->links;
    *has_copy = true;
    request->fanout = group->links;
}

/* With a context, only an equal content counts, and only from that time on. */
static pws_certainty weigh_upstream(const pws_timeline *timeline, const pws_search *search,
                                    const pws_event *event)
{
    const pws_request *request = search->region.area;
    const pws_request *other = event->request;
    const pws_stamp *since = search->context;

    if (other->message.type != request->message.type || other->message.protocol != search->hop ||
        (since && (event->stamp.when < since->when - PWS_MATCH_WINDOW ||
                   !pws_requests_agree(timeline, other, request))))
        return PWS_NO;
    return pws_requests_overlap(other, request);
}

static pws_request *find_upstream(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind hop)
{
    bool is_write = request->message.type == PWS_MESSAGE_WRITE;
    pws_search search = {{NULL, request},
                         is_write ? PWS_INDEX_WRITES : PWS_INDEX_CANCELS,
                         request->warning,
                         hop,
                         request->event->sequence,
                         false,
                         weigh_upstream,
                         PWS_MAYBE,
                         NULL};
    const pws_event *latest = request->warning ? pws_index_find(timeline, &search) : NULL;

    if (!is_write) {
        search.index = PWS_INDEX_ENDS_ALL;

        const pws_event *all = pws_index_find(timeline, &search);

        latest = !latest || (all && all->sequence > latest->sequence) ? all : latest;
    } else if (latest && !pws_requests_agree(timeline, latest->request, request)) {
        /* Requests for several areas may be under way at once. */
        search.context = &latest->stamp;

        const pws_event *equal = pws_index_find(timeline, &search);

        latest = equal ? equal : latest;
    }
    return latest ? latest->request : NULL;
}

/* A write that was ended, or a cancel that a write has followed, asks for nothing more. */
static bool is_outdated(const pws_timeline *timeline, const pws_request *upstream, const pws_request *request)
{
    pws_region area = {NULL, request};
    pws_part part = pws_request_main_part(upstream);

    if (pws_within(upstream->event->stamp, request->event->stamp, PWS_MATCH_WINDOW))
        return false;
    if (upstream->message.type == PWS_MESSAGE_WRITE) {
        const pws_event *ending = pws_requirement_from(timeline, area, upstream, part).end;

        return ending && ending->type == PWS_EVENT_REQUEST &&
               ending->request->message.protocol == upstream->message.protocol;
    }

    const pws_list *writes =
        request->warning ? &request->warning->writes[PWS_HOP_INDEX(upstream->message.protocol)] : NULL;

    return writes && pws_events_from_sequence(writes, upstream->event->sequence) < writes->count;
}

/* A box may spoil the identifier, the serial number or the area of a write that it passes on. The original is
 * then a recent one with the same content, which nothing else has been passed on for. */
static pws_request *find_original(const pws_timeline *timeline, const pws_request *copy, pws_pdu_kind hop)
{
    const pws_list *all = &timeline->requests;
    uint32_t first = pws_events_from_time(all, copy->event->stamp.when - PWS_SECOND);

    for (uint32_t at = all->count; at-- > first && all->count - at < PWS_MAX_LOOKS;) {
        pws_request *other = pws_event_at(all, at)->request;

        if (other->message.protocol == hop && other->warning && other->parts & copy->parts &&
            !other->downstream && !other->message.test &&
            (other->message.identifier == copy->message.identifier ||
             other->message.serial == copy->message.serial) &&
            (other->warning == copy->warning || pws_requests_overlap(other, copy) != PWS_NO) &&
            pws_requests_agree(timeline, other, copy))
            return other;
    }
    return NULL;
}

static void link_upstream(pws_timeline *timeline, pws_request *request)
{
    for (int hop = (int)request->message.protocol - 1; hop >= PWS_PDU_SBCAP && !request->upstream; hop--) {
        pws_request *upstream = timeline->hops[PWS_HOP_INDEX(hop)].links
                                    ? find_upstream(timeline, request, (pws_pdu_kind)hop)
                                    : NULL;

        if (!upstream && request->warning)
            upstream = find_original(timeline, request, (pws_pdu_kind)hop);
        if (upstream && pws_hop_leads_to(&upstream->message, request->message.protocol) &&
            !is_outdated(timeline, upstream, request))
            request->upstream = upstream;
    }
    if (request->upstream && !request->upstream->downstream)
        request->upstream->downstream = request;
}

static void enter_write(pws_timeline *timeline, pws_request *request)
{
    const pws_message *message = &request->message;
    const pws_sib *first = pws_message_sib_at(message, 0);

    for (unsigned part = 0; part < PWS_PARTS && !message->test; part++) {
        pws_requirement running = {0};

        if (request->parts & 1U << part)
            running =
                pws_requirement_on_hop(timeline, (pws_region){NULL, request}, request->warning,
                                       (pws_part)part, message->protocol, request->event->sequence, PWS_YES);
        if (pws_requirement_holds_at(&running, request->event))
            request->repeats = running.request;
    }
    pws_list_append(timeline->arena, &request->warning->writes[PWS_HOP_INDEX(message->protocol)],
                    (void *)request->event);
    timeline->hops[PWS_HOP_INDEX(message->protocol)].writes[pws_message_is_for_eps(message)]++;
    pws_index_add(timeline, PWS_INDEX_WRITES, request->warning, message->protocol, request->event);
    if (message->protocol == PWS_PDU_F1AP ? first && first->kind != PWS_SIB_CMAS : !message->concurrent)
        pws_index_add(timeline, PWS_INDEX_ENDS_ALL, NULL, message->protocol, request->event);
}

void pws_request_enter(pws_timeline *timeline, pws_request *request)
{
    const pws_message *message = &request->message;

    join_copies(timeline, request);
    pws_list_append(timeline->arena, &timeline->requests, (void *)request->event);
    if (!request->warning && !message->cancel_all)
        return;
    link_upstream(timeline, request);
    if (message->type == PWS_MESSAGE_WRITE && request->warning)
        enter_write(timeline, request);
    else
        pws_index_add(timeline, request->warning ? PWS_INDEX_CANCELS : PWS_INDEX_ENDS_ALL, request->warning,
                      message->protocol, request->event);
}

static bool is_answered(const void *event, int64_t unused)
{
    (void)unused;
    return ((const pws_event *)event)->request->response != NULL;
}

/* Responses come in the order of their requests, unless the capture lacks some. */
static pws_request *find_request(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message)
{
    bool by_name = message->transaction != PWS_NONE || message->identifier != PWS_NONE;
    const pws_list *list = awaiting(timeline, pdu, message, message->subject, by_name);
    uint32_t first = pws_events_from_time(list, pdu->stamp.when - PWS_MATCH_WINDOW);
    pws_list recent = {first < list->count ? list->items + first : NULL, list->count - first, 0};
    const pws_event *event = pws_event_at(&recent, pws_list_search(&recent, is_answered, 0));

    if (!event)
        event = pws_event_at(list, list->count - 1);
    return event ? event->request : NULL;
}

void pws_response_add(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message)
{
    bool is_outage = message->type == PWS_MESSAGE_FAILURE || message->type == PWS_MESSAGE_RESTART;
    pws_request *request = is_outage ? NULL : find_request(timeline, pdu, message);
    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_RESPONSE, NULL);
    pws_response *response = PWS_NEW(timeline->arena, pws_response);

    *response = (pws_response){*message, event, pdu->source, request ? request->warning : NULL, request};
    if (!request && message->identifier != PWS_NONE && message->serial != PWS_NONE)
        response->warning =
            pws_warning_of(timeline, (unsigned)message->identifier, (unsigned)message->serial);
    event->response = response;
    pws_list_append(timeline->arena, &timeline->responses, event);
    timeline->revision++;
    if (is_outage)
        pws_index_add(timeline, PWS_INDEX_OUTAGES, NULL, message->protocol, event);
    if (!request)
        return;
    event->rat = request->event->rat;
    if (!request->response || message->refused)
        request->response = response;
    for (uint32_t i = 0; message->type == PWS_MESSAGE_RESPONSE && i < message->cells.count; i++)
        pws_reach_bind(timeline, request, &message->cells.items[i]);
}
