/* The way into the timeline: decodes each PDU, and hands it to the part that records its kind.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/timeline.h"

#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/failure.h"
#include "plugin/timeline/handset.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/origin.h"
#include "plugin/timeline/paging.h"

PWS_TABLE(recorders, pws_recorder);

pws_settings pws_settings_default(void)
{
    return (pws_settings){.cell_from_sib1 = true,
                          .sim = PWS_NO_SIM,
                          .start_grace = PWS_START_GRACE_SECONDS * PWS_SECOND,
                          .cancel_grace = PWS_CANCEL_GRACE_SECONDS * PWS_SECOND,
                          .clock_tolerance = PWS_CLOCK_TOLERANCE_SECONDS * PWS_SECOND,
                          .max_gap = PWS_MAX_GAP_SECONDS * PWS_SECOND,
                          .max_cells = PWS_MAX_CELLS,
                          .max_versions = PWS_MAX_VERSIONS};
}

pws_timeline *pws_timeline_new(pws_arena *arena, const pws_settings *settings, pws_joiner join,
                               void *join_context)
{
    pws_timeline *timeline = PWS_NEW(arena, pws_timeline);

    timeline->arena = arena;
    timeline->settings = *settings;
    timeline->bounds_reached = PWS_NEW(arena, uint32_t);
    timeline->join = join;
    timeline->join_context = join_context;
    return timeline;
}

/* Returns the PDU's stamp on the timeline. */
static pws_stamp enter_recorder(pws_timeline *timeline, const pws_pdu *pdu)
{
    uint32_t *key = timeline->recent_interface;

    if (!timeline->recent_recorder || key[0] != pdu->source.section || key[1] != pdu->source.interface_id) {
        key[0] = pdu->source.section;
        key[1] = pdu->source.interface_id;
        timeline->recent_recorder = PWS_AT(timeline->arena, recorders, PWS_KEY(timeline->recent_interface));
    }

    pws_recorder *recorder = timeline->recent_recorder;

    recorder->latest = pws_clock_read(timeline->arena, &timeline->clock, pdu,
                                      recorder->latest.clock ? &recorder->latest_timestamp : NULL);
    recorder->latest_timestamp = pdu->stamp.when;
    /* A clock that is set makes no gap. */
    pws_intervals_add(timeline->arena, &timeline->recorded, (pws_stamp){.when = timeline->clock.when},
                      PWS_DUPLICATE_TIME);
    if (!recorder->first.frame) {
        recorder->first = recorder->latest;
        recorder->recording = timeline->clock.recording;
    }
    return recorder->latest;
}

static pws_cell *find_cell(pws_timeline *timeline, const pws_pdu *pdu, const pws_rrc *sib1)
{
    pws_cell *cell = pws_cell_of(timeline, pdu, sib1);

    if (!cell)
        pws_failure_add_limit(timeline, pdu, timeline->settings.max_cells, "cells");
    return cell;
}

static pws_event *receive_sib(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell, const pws_sib *sib,
                              const pws_container *container)
{
    pws_event *event = pws_broadcast_receive(timeline, pdu, cell, sib, container);

    if (!event)
        pws_failure_add_limit(timeline, pdu, timeline->settings.max_versions, "warnings");
    else if (event->version->completion == event && pws_broadcast_is_on_air(event->version->broadcast))
        pws_list_append(timeline->arena, &event->version->broadcast->warning->completions, event);
    return event;
}

static void receive_paging(pws_timeline *timeline, const pws_pdu *pdu)
{
    bool named = pws_source_names_cell(&pdu->source);
    pws_cell *cell = named ? find_cell(timeline, pdu, NULL) : pws_sole_cell_of(timeline, pdu);

    if (named && !cell)
        return;
    if (pws_paging_receive(timeline, pdu, cell))
        timeline->counts.paging++;
    else if (pdu->kind == PWS_PDU_NR_DCI)
        pws_failure_add_malformed(timeline, pdu, cell, "DCI", "it has fewer than ten bits");
    else if (pdu->kind == PWS_PDU_LTE_DIRECT)
        pws_failure_add_malformed(timeline, pdu, cell, "Direct Indication", "it is not one octet");
    else
        pws_failure_add_malformed(timeline, pdu, cell, "paging message", "it is not valid PER");
}

static void receive_system_information(pws_timeline *timeline, const pws_pdu *pdu)
{
    static const char *const names[] = {"RRC message", "SI message", "SIB1", "paging message"};
    const pws_rrc *rrc = NULL;
    bool readable = pws_cache_decode(&timeline->cache, timeline->arena, pdu->kind, pdu->bytes, &rrc);
    bool broadcast = pdu->kind != PWS_PDU_NR_DEDICATED;
    const pws_rrc *sib1 = readable && rrc->type == PWS_RRC_SIB1 ? rrc : NULL;
    pws_cell *cell = find_cell(timeline, pdu, sib1);
    unsigned kinds = 0;

    if (cell && !readable)
        pws_failure_add_malformed(timeline, pdu, cell, names[rrc->type], "it is not valid PER");
    if (!cell || !readable || rrc->type == PWS_RRC_OTHER)
        return;
    if (broadcast && !pdu->configured)
        pws_cell_hear(timeline, cell, pdu, sib1);
    ++*(sib1 ? &timeline->counts.sib1 : &timeline->counts.si);
    timeline->counts.configured += pdu->configured;
    for (unsigned i = 0; i < rrc->sib_count; i++) {
        const pws_sib *sib = rrc->sibs[i];

        receive_sib(timeline, pdu, cell, sib,
                    &(pws_container){broadcast && i == 0 ? rrc->bits : 0,
                                     broadcast && kinds & 1U << sib->kind, NULL});
        kinds |= 1U << sib->kind;
    }
}

/* The SIBs of an F1AP request are assembled like those of a cell, with the link in its place. */
static void receive_f1_sibs(pws_timeline *timeline, const pws_pdu *pdu, pws_request *request)
{
    pws_cell *link = find_cell(timeline, pdu, NULL);

    for (unsigned i = 0; link && i < request->message.sibs.count; i++) {
        const pws_message_sib *item = request->message.sibs.items[i];
        const pws_event *event =
            receive_sib(timeline, pdu, link, item->sib, &(pws_container){item->bits, false, request});

        if (!event)
            return;
        if (event->sib->identifier == request->message.identifier &&
            event->sib->serial == request->message.serial)
            request->assembled = event->version->completion ? event->version : NULL;
    }
    if (request->assembled)
        request->content = request->assembled->content;
}

static void receive_network(pws_timeline *timeline, const pws_pdu *pdu)
{
    pws_message message;

    pws_message_decode(timeline->arena, pdu, &message);
    pws_hop_hear(timeline, pdu);
    if (message.problem) {
        char *what = g_strdup_printf("%s %s", pws_hop_name(pdu->kind),
                                     pws_message_is_request(&message) ? "request" : "message");

        pws_failure_add_malformed(timeline, pdu, NULL, what, message.problem);
        g_free(what);
        return;
    }
    timeline->counts.network++;
    timeline->received.message = message.type;
    if (pws_message_is_request(&message)) {
        pws_request *request = pws_request_add(timeline, pdu, &message);

        if (message.sibs.count > 0)
            receive_f1_sibs(timeline, pdu, request);
        pws_request_enter(timeline, request);
    } else if (message.type != PWS_MESSAGE_OTHER) {
        pws_response_add(timeline, pdu, &message);
    }
}

pws_event *pws_timeline_receive(pws_timeline *timeline, const pws_pdu *pdu)
{
    const pws_event *before = timeline->last_event;
    pws_pdu timed = *pdu;

    timeline->pdus++;
    timeline->counts.untimed += pdu->untimed;
    timed.stamp = enter_recorder(timeline, pdu);
    timeline->received = (pws_received){.stamp = timed.stamp};
    if (pdu->settles)
        pws_failure_settle(timeline, pdu->settles);
    if (pdu->kind == PWS_PDU_OTHER) {
        timeline->counts.other += !pdu->settles && !pdu->transport.protocol;
        return NULL;
    }
    if (pdu->origin.file || pdu->origin.line)
        pws_origin_record(timeline, pdu);
    if (pdu->kind > PWS_PDU_OTHER)
        pws_failure_receive(timeline, &timed);
    else if (pws_pdu_is_from_handset(pdu->kind))
        pws_handset_log_receive(timeline, &timed);
    else if (pdu->kind >= PWS_PDU_SBCAP)
        receive_network(timeline, &timed);
    else if (pws_pdu_is_paging(pdu->kind))
        receive_paging(timeline, &timed);
    else
        receive_system_information(timeline, &timed);
    return before ? before->next : timeline->first_event;
}
