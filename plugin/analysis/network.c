/* Ties requests to each other, and to the broadcasts that they cause or cancel: TS 23.041 9.1.3.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/network.h"

#include "plugin/analysis/event.h"

/* Tables in the arena: the topics, and the latest system information by target key. */
static char topics;
static char heard;

/* The next step of a warning: a protocol, or the air. */
#define AIR_NR (PWS_PDU_F1AP + 1 + PWS_RAT_NR)
#define AIR_LTE (PWS_PDU_F1AP + 1 + PWS_RAT_LTE)

/* NGAP leads to LTE as well, through an ng-eNB. */
static bool leads_to(int protocol, int step)
{
    switch (protocol) {
    case PWS_PDU_SBCAP:
        return step != PWS_PDU_SBCAP;
    case PWS_PDU_S1AP:
        return step == AIR_LTE;
    case PWS_PDU_NGAP:
        return step >= PWS_PDU_F1AP;
    default:
        return step == AIR_NR;
    }
}

static int air_of(pws_rat rat)
{
    return rat == PWS_RAT_NR ? AIR_NR : AIR_LTE;
}

pws_topic *pws_topic_of(pws_session *session, unsigned identifier, unsigned serial)
{
    unsigned key[] = {identifier, serial};
    pws_topic *topic = pws_arena_find(session->arena, &topics, PWS_KEY(key));

    if (!topic) {
        topic = pws_arena_slot(session->arena, &topics, PWS_KEY(key), sizeof *topic);
        topic->first_cancel_all = session->cancel_alls.count;
    }
    return topic;
}

/* The latest request for one part on the nearest hop before `step`. */
static pws_request *find_upstream(const pws_topic *topic, int step, pws_part part)
{
    static const pws_pdu_kind nearest_first[] = {PWS_PDU_F1AP, PWS_PDU_S1AP, PWS_PDU_NGAP, PWS_PDU_SBCAP};

    for (size_t index = 0; index < G_N_ELEMENTS(nearest_first); index++) {
        pws_request *request = topic->latest[PWS_PROTOCOL_INDEX(nearest_first[index])][part];

        if (request && leads_to((int)nearest_first[index], step))
            return request;
    }
    return NULL;
}

static bool is_etws(const pws_request *request)
{
    const pws_request_sib *first = request->message.sibs.count ? request->message.sibs.items[0] : NULL;

    return first && first->sib->kind != PWS_SIB_CMAS;
}

static void link_upstream(pws_session *session, pws_event *event, pws_part part)
{
    pws_request *request = event->request;
    pws_request *upstream = find_upstream(request->topic, (int)request->message.protocol, part);

    if (!upstream || request->difference)
        return;
    request->upstream = upstream;
    if (!upstream->downstream)
        upstream->downstream = request;
    request->difference =
        pws_content_compare(session->arena, &upstream->content, &request->content, part, is_etws(request));
    if (request->difference)
        pws_raise(session, event, PWS_CHANGED_IN_NETWORK, upstream->event->frame,
                  "Against the %s request in frame %u: %s", pws_protocol_name(upstream->message.protocol),
                  upstream->event->frame, request->difference);
}

static void enter_write(pws_session *session, pws_event *event)
{
    pws_request *request = event->request;
    pws_topic *topic = request->topic;

    for (int part = 0; part < PWS_PARTS; part++) {
        pws_request **latest = &topic->latest[PWS_PROTOCOL_INDEX(request->message.protocol)][part];

        if (pws_content_has(&request->content, (pws_part)part)) {
            link_upstream(session, event, (pws_part)part);
            request->earlier[part] = *latest;
            *latest = request;
        }
    }
    /* A new request undoes the cancels before it. */
    topic->requested_in = event->frame;
    request->first_cancel = topic->first_cancel = topic->cancels.count;
    request->first_cancel_all = topic->first_cancel_all = session->cancel_alls.count;
}

void pws_network_enter(pws_session *session, pws_event *event)
{
    pws_request *request = event->request;
    const pws_request_message *message = &request->message;

    for (int rat = 0; rat < PWS_RAT_COUNT; rat++)
        request->si_before[rat] = session->air[rat].latest_si.frame;
    if (message->identifier != PWS_NONE)
        request->topic = pws_topic_of(session, (unsigned)message->identifier, (unsigned)message->serial);
    if (message->procedure == PWS_PROCEDURE_WRITE)
        enter_write(session, event);
    else if (message->cancel_all)
        pws_list_append(session->arena, &session->cancel_alls, request);
    else if (request->topic)
        pws_list_append(session->arena, &request->topic->cancels, request);
}

void pws_network_note_si(pws_session *session, const pws_cell *cell, pws_stamp stamp)
{
    if (!cell->identity || session->requests.count == 0)
        return;

    uint64_t keys[] = {pws_targets_cell_key(cell->rat, cell->identity->cell),
                       pws_targets_area_key(cell->rat, cell->identity->tac)};

    for (size_t index = 0; index < G_N_ELEMENTS(keys); index++)
        *(pws_stamp *)pws_arena_slot(session->arena, &heard, PWS_KEY(keys[index]), sizeof stamp) = stamp;
}

/* Looks at each cancel once for each warning. */
static void find_cancel(pws_warning *warning, const pws_list *cancels, uint32_t first, uint32_t *next)
{
    const pws_cell *cell = warning->cell;

    for (*next = MAX(*next, first); *next < cancels->count && !warning->cancel; ++*next) {
        const pws_request *cancel = cancels->items[*next];

        if (leads_to((int)cancel->message.protocol, air_of(cell->rat)) &&
            pws_targets_include(&cancel->message.targets, cell->rat, cell->identity))
            warning->cancel = cancel;
    }
}

/* TS 38.413 8.9.2 and TS 36.413 8.12.2 */
void pws_network_note_segment(pws_session *session, pws_event *event)
{
    pws_warning *warning = event->version->warning;
    pws_topic *topic = warning->topic;
    uint32_t *carried_in = &topic->carried_in[event->rat][pws_part_of(warning->kind)];

    if (!*carried_in)
        *carried_in = event->frame;
    if (warning->cancel && warning->cancel->event->frame < topic->requested_in)
        warning->cancel = NULL;
    find_cancel(warning, &topic->cancels, topic->first_cancel, &warning->next_cancel);
    find_cancel(warning, &session->cancel_alls, topic->first_cancel_all, &warning->next_cancel_all);

    const pws_request *cancel = warning->cancel;

    if (cancel && event->time - cancel->event->time > session->settings.cancel_grace)
        pws_raise(session, event, PWS_BROADCAST_AFTER_CANCEL, cancel->event->frame,
                  "Still on the air %.1f s after the %s %s request in frame %u",
                  pws_seconds(event->time - cancel->event->time), pws_protocol_name(cancel->message.protocol),
                  pws_request_title(&cancel->message), cancel->event->frame);
}

static const char *compare(pws_session *session, const pws_request *request, const pws_version *version)
{
    pws_sib_kind kind = version->warning->kind;

    if (!request || !pws_content_has(&request->content, pws_part_of(kind)))
        return NULL;
    return pws_content_compare(session->arena, &request->content, &version->content, pws_part_of(kind),
                               kind != PWS_SIB_CMAS);
}

static void link_back(pws_topic *topic, const pws_version *version, pws_part part)
{
    for (int protocol = PWS_PDU_SBCAP; protocol <= PWS_PDU_F1AP; protocol++) {
        pws_request *request = topic->latest[PWS_PROTOCOL_INDEX(protocol)][part];

        if (!leads_to(protocol, air_of(version->warning->cell->rat)))
            continue;
        for (; request && !request->broadcast[part]; request = request->earlier[part])
            request->broadcast[part] = version;
    }
}

void pws_network_link(pws_session *session, pws_event *event)
{
    pws_version *version = event->version;
    pws_part part = pws_part_of(version->warning->kind);
    pws_request *request = find_upstream(version->warning->topic, air_of(event->rat), part);

    if (!request)
        return;
    version->difference = compare(session, request, version);
    /* A transmission that began before the latest request may still be answering the one before. */
    if (version->difference && request->event->frame > version->first.frame && request->earlier[part] &&
        !compare(session, request->earlier[part], version)) {
        version->difference = NULL;
        request = request->earlier[part];
        if (!request->broadcast[part])
            request->broadcast[part] = version;
    } else {
        link_back(version->warning->topic, version, part);
    }
    version->request = request;

    /* The air may be true to the last hop, and still not be what the first one asked for. */
    for (const pws_request *hop = request; hop; hop = hop->upstream) {
        const char *difference = compare(session, hop, version);

        if (difference) {
            pws_raise(session, event, PWS_DIFFERS_FROM_REQUEST, hop->event->frame,
                      "Against the %s request in frame %u: %s", pws_protocol_name(hop->message.protocol),
                      hop->event->frame, difference);
            return;
        }
    }
}

uint32_t pws_network_carried_in(const pws_request *request, pws_part part)
{
    for (int rat = 0; rat < PWS_RAT_COUNT; rat++) {
        if (request->topic->carried_in[rat][part] &&
            leads_to((int)request->message.protocol, air_of((pws_rat)rat)))
            return request->topic->carried_in[rat][part];
    }
    return 0;
}

/* Whether the request was cancelled before any system information followed it. */
static bool cancelled_unheard(const pws_list *cancels, uint32_t first, const pws_request *request, int rat)
{
    return first < cancels->count &&
           ((const pws_request *)cancels->items[first])->si_before[rat] <= request->event->frame;
}

/* The latest system information of a cell that should have carried the request. Only a gNB is sure to be
 * behind NGAP: an LTE cell may be on an MME. */
static pws_stamp latest_witness(const pws_session *session, const pws_request *request)
{
    const pws_targets *targets = &request->message.targets;
    pws_stamp latest = {0, 0};

    for (int rat = 0; rat < PWS_RAT_COUNT; rat++) {
        if (request->message.protocol != PWS_PDU_SBCAP && rat != request->event->rat)
            continue;
        if (session->air[rat].latest_cut > request->event->frame ||
            cancelled_unheard(&request->topic->cancels, request->first_cancel, request, rat) ||
            cancelled_unheard(&session->cancel_alls, request->first_cancel_all, request, rat))
            continue;
        if (targets->kind == PWS_TARGETS_ALL && session->air[rat].latest_si.frame > latest.frame)
            latest = session->air[rat].latest_si;
        for (size_t index = 0; index < targets->count; index++) {
            const pws_stamp *stamp = pws_arena_find(session->arena, &heard, PWS_KEY(targets->keys[index]));

            if (stamp && stamp->frame > latest.frame)
                latest = *stamp;
        }
    }
    return latest;
}

bool pws_network_not_broadcast(const pws_session *session, const pws_request *request, GString *detail)
{
    bool missing[PWS_PARTS];

    if (!request->topic || request->message.procedure != PWS_PROCEDURE_WRITE)
        return false;
    for (int part = 0; part < PWS_PARTS; part++)
        missing[part] = pws_content_has(&request->content, (pws_part)part) &&
                        !pws_network_carried_in(request, (pws_part)part);
    if (!missing[PWS_PART_PRIMARY] && !missing[PWS_PART_TEXT])
        return false;

    pws_stamp witness = latest_witness(session, request);

    if (witness.frame <= request->event->frame)
        return false;
    g_string_append_printf(detail, "The air is captured for %.1f s after this request, and never has %s",
                           pws_seconds(witness.time - request->event->time),
                           missing[PWS_PART_TEXT] ? "a segment of its text" : "its primary notification");
    return true;
}
