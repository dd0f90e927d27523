/* One version of a warning in one cell, as an entry of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/handset.h"
#include "plugin/timeline/period.h"

static void put_segments(pws_node *entry, const pws_timeline *timeline, const pws_assembly *assembly)
{
    pws_node *segments = pws_put_array(entry, "segments");
    unsigned count = MIN(PWS_MAX_SEGMENTS, pws_assembly_span(assembly) + (assembly->last == PWS_NONE));
    uint32_t frames[PWS_MAX_SEGMENTS] = {0};

    for (unsigned number = 0; number < count; number++) {
        const pws_held_segment *slot = pws_assembly_segment(assembly, number);

        frames[number] = slot ? slot->frame : 0;
        pws_put_segment(segments, number, slot ? slot->sib : NULL, frames[number]);
    }
    pws_put_origins(entry, "segments_origin", timeline, frames, count);
}

typedef struct {
    const char *name;
    pws_stamp stamp;
} step;

static void add_step(GArray *steps, const char *name, pws_stamp stamp)
{
    step added = {name, stamp};
    unsigned at = steps->len;

    while (at > 0 && g_array_index(steps, step, at - 1).stamp.frame > stamp.frame)
        at--;
    g_array_insert_val(steps, at, added);
}

/* Of the first phone that has it. */
static void add_handset_steps(GArray *steps, const pws_timeline *timeline, const pws_version *version)
{
    const pws_reception *reception = NULL;

    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS) && !reception; at++)
        reception = pws_reception_of(timeline, timeline->handset_logs.items[at], version);
    if (!reception)
        return;
    g_array_append_val(steps, ((step){"received", reception->received}));
    if (reception->decision && reception->decided.frame != reception->on_screen.frame)
        g_array_append_val(steps, ((step){pws_handset_outcome_name(reception->outcome), reception->decided}));
    if (reception->on_screen.frame)
        g_array_append_val(steps, ((step){"on the screen", reception->on_screen}));
}

static void put_chain(pws_node *entry, const pws_timeline *timeline, const pws_version *version)
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(step));
    pws_node *chain = pws_put_array(entry, "chain");
    const pws_event *end = pws_version_end(version);
    const pws_request *hop = version->request ? version->request : pws_broadcast_request(version->broadcast);
    const pws_request *first = hop ? pws_first_request(timeline, hop, version->broadcast->cell) : NULL;

    for (; hop && hop != first; hop = hop->upstream)
        add_step(steps, pws_hop_name(hop->message.protocol), hop->event->stamp);
    if (first)
        add_step(steps, pws_hop_name(first->message.protocol), first->event->stamp);
    if (version->paging)
        add_step(steps, "paged", version->paging->stamp);
    /* A SIB1 that listed the SIB before the broadcast was asked for is no step towards it. */
    if (version->schedule &&
        (steps->len == 0 || version->schedule->stamp.frame > g_array_index(steps, step, 0).stamp.frame))
        add_step(steps, "SIB1", version->schedule->stamp);
    if (version->first.frame != end->stamp.frame)
        add_step(steps, "first segment", version->first);
    add_step(steps, version->completion ? "complete" : "last seen", end->stamp);
    add_handset_steps(steps, timeline, version);
    for (unsigned at = 0; at < steps->len; at++) {
        const step *each = &g_array_index(steps, step, at);
        pws_node *node = pws_put_object(chain, NULL);

        pws_put_string(node, "step", each->name);
        pws_put_frame(node, "frame", timeline, each->stamp.frame);
        pws_put_delay(node, "seconds", g_array_index(steps, step, 0).stamp, each->stamp);
    }
    g_array_free(steps, TRUE);
}

static void put_timing(pws_node *entry, const pws_timeline *timeline, const pws_version *version)
{
    const pws_request *request = version->completion ? version->request : NULL;

    put_chain(entry, timeline, version);
    if (version->paging && version->completion) {
        pws_put_frame(entry, "paged_in", timeline, version->paging->stamp.frame);
        pws_put_delay(entry, "latency", version->paging->stamp, version->completion->stamp);
    }
    if (!version->paging && version->completion && !version->broadcast->configured) {
        pws_evidence paging = pws_evidence_of_paging(timeline, version->broadcast);

        if (!paging.is_missing && paging.frame > version->completion->stamp.frame)
            pws_put_frame(entry, "paged_later_in", timeline, paging.frame);
    }
    pws_put_number(entry, "receptions", version->receptions);
    if (pws_version_period(version))
        pws_put_number(entry, "repetition_period", pws_seconds(pws_version_period(version)));
    if (pws_version_burst_period(version))
        pws_put_number(entry, "burst_period", pws_seconds(pws_version_burst_period(version)));
    if (request) {
        pws_put_frame(entry, "request_in", timeline, request->event->stamp.frame);
        pws_put_delay(entry, "request_to_first_segment", request->event->stamp, version->first);
        pws_put_delay(entry, "request_to_complete", request->event->stamp, pws_version_end(version)->stamp);
        pws_put_optional(entry, "requested_period", request->message.period);
    }
}

static void put_phones(pws_node *entry, const pws_session *session, const pws_version *version)
{
    pws_node *phones = pws_put_array(entry, "phones");

    for (unsigned at = 0; at < pws_phones_count(session->phones, version); at++) {
        pws_outcome outcome = pws_phones_outcome(session->phones, version, at, PWS_SECOND_PASS);
        pws_node *phone = pws_put_object(phones, NULL);

        pws_put_string(phone, "model", pws_model_name(outcome.model));
        pws_put_string(phone, "outcome", pws_result_name(outcome.result));
        pws_put_frame(phone, "frame", session->timeline, outcome.event->stamp.frame);
        if (outcome.reason) {
            pws_put_string(phone, "reason", outcome.reason);
            pws_put_frame(phone, "cause_in", session->timeline, outcome.cause);
        }
    }
}

void pws_put_version(pws_node *entry, const pws_session *session, const pws_version *version)
{
    const pws_timeline *timeline = session->timeline;
    const pws_broadcast *broadcast = version->broadcast;

    pws_put_frame(entry, "frame", timeline, pws_version_end(version)->stamp.frame);
    pws_put_time(entry, "time", pws_version_end(version)->stamp);
    pws_put_string(entry, "rat", pws_rat_name(broadcast->cell->rat));
    pws_put_number(entry, "sib", pws_sib_number(broadcast->cell->rat, broadcast->kind));
    pws_put_name(entry, broadcast->identifier, broadcast->serial);
    pws_put_flag(entry, "complete", version->completion != NULL);
    pws_put_flag(entry, "configured", broadcast->configured);
    pws_put_flag(entry, "rebuilt", pws_version_end(version)->rebuilt);
    pws_put_content(entry, &version->content, version->fence);
    pws_put_cell(entry, timeline, broadcast->cell);
    if (broadcast->kind != PWS_SIB_PRIMARY)
        put_segments(entry, timeline, &version->assembly);
    put_timing(entry, timeline, version);
    put_phones(entry, session, version);
    if (version->request)
        pws_put_path(entry, timeline, NULL, version);
}
