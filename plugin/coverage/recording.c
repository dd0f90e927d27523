/* Learns from each PDU what its recorder keeps, and where it has holes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/coverage/recording.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/period.h"

#include <string.h>
#include <wsutil/bits_ctz.h>

#define MAX_VOTES 16
/* Up to this many beats missing in a row are lost frames. More are a hole. */
#define MAX_LOST_BEATS 2
/* Closer frames are copies, and a shorter silence is no hole. */
#define COPY_TIME (PWS_SECOND / 500)
#define SHORTEST_HOLE (PWS_SECOND / 4)
/* A cell lists a SIB for at least a paging cycle. */
#define LONGEST_BEAT (PWS_PAGING_CYCLE * 6 / 5)

PWS_TABLE(directions, pws_direction);

/* Holes are found at their end, so a new one may reach back over the ones before it. */
static void add_hole(pws_arena *arena, pws_intervals *holes, pws_stamp from, pws_stamp to)
{
    for (; holes->count > 0 && holes->items[holes->count - 1].last.when >= from.when; holes->count--)
        from.when = MIN(from.when, holes->items[holes->count - 1].first.when);
    pws_intervals_start(arena, holes, from)->last = to;
}

static pws_stamp shortly_before(pws_stamp stamp)
{
    stamp.when -= PWS_MATCH_WINDOW;
    return stamp;
}

static bool is_about(int64_t time, int64_t expected, int64_t period)
{
    return ABS(time - expected) <= period / 5;
}

static bool is_hole(const pws_beat *beat, int64_t silence)
{
    return beat->votes >= PWS_STEADY_VOTES &&
           silence > MAX(beat->period * MAX_LOST_BEATS + beat->period * 3 / 2, SHORTEST_HOLE);
}

/* Returns how many beats after the one before the frame comes; 0 if it is on no steady beat. */
static int64_t count_beats(pws_beat *beat, pws_stamp now)
{
    int64_t gap = 0;
    bool is_timed = pws_duration(beat->latest, now, &gap);

    if (is_timed && gap < COPY_TIME)
        return 0;
    beat->latest = now;
    if (!is_timed || (is_hole(beat, gap) && beat->votes-- > PWS_STEADY_VOTES))
        return 0;
    if (beat->votes == 0)
        beat->period = gap;

    int64_t beats = (gap + beat->period / 2) / beat->period;

    if (beats == 0 || !is_about(gap, beats * beat->period, beat->period) ||
        (beats > 1 && beat->votes < PWS_STEADY_VOTES)) {
        beat->votes--;
        return 0;
    }
    beat->votes = MIN(beat->votes + (beats == 1), MAX_VOTES);
    return beat->votes >= PWS_STEADY_VOTES ? beats : 0;
}

static void count_loss(const pws_cell *cell, uint32_t sent)
{
    pws_loss *counts[] = {&cell->coverage->loss, &cell->recorder->coverage->loss};

    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
        counts[i]->sent += sent;
        counts[i]->lost += sent - 1;
    }
}

static void hear_sib1(pws_arena *arena, const pws_cell *cell, pws_stamp now)
{
    pws_cell_coverage *known = cell->coverage;
    pws_stamp before = known->sib1.latest;
    int64_t beats = count_beats(&known->sib1, now);

    if (beats > 0 && known->sib1.period <= LONGEST_BEAT) {
        known->fast_beats++;
        count_loss(cell, (uint32_t)beats);
    } else if (before.frame && !pws_within(before, now, LONGEST_BEAT)) {
        known->slow_beats += pws_within(before, now, 10 * LONGEST_BEAT);
        add_hole(arena, &known->sib1_holes, before, now);
    }
}

/* Whether this segment's latest transmissions came at equal distances. */
static bool repeats_steadily(const pws_event *event)
{
    const pws_list *repeats = &event->version->repeats;
    unsigned count = 0;

    for (uint32_t at = repeats->count - MIN(repeats->count, PWS_MAX_SEGMENTS * PWS_STEADY_VOTES);
         at < repeats->count; at++) {
        const pws_event *each = pws_event_at(repeats, at);

        count +=
            each->sib->number == event->sib->number && is_about(each->period, event->period, event->period);
    }
    return count >= PWS_STEADY_VOTES;
}

/* A phone that looks in now and then may catch the same segment each time. So a transmission counts if its
 * first two held segments came together, or if a lone one came again while the recorder stayed with the cell.
 */
static bool shows_cycle(const pws_event *event)
{
    const pws_assembly *assembly = &event->version->assembly;
    const pws_held_segment *own = pws_assembly_segment(assembly, event->sib->number);
    uint64_t lower = assembly->held & (pws_segment_bit(event->sib->number) - 1);

    if (!own || (event->stamp.clock && !event->period && own->frame != event->stamp.frame))
        return false;
    if (lower)
        return !(lower & (lower - 1)) && pws_segment_follows(assembly->segments[ws_ctz(lower)].latest, event);
    return assembly->held == pws_segment_bit(event->sib->number) &&
           (!event->period || pws_cell_has_beat(event->cell) ||
            event->cell->coverage->sib1.latest.when < event->stamp.when - event->period);
}

/* A repeat shows that the recorder keeps repeats, and a segment that it skips shows a loss. */
static void hear_segment(const pws_event *event)
{
    const pws_cell *cell = event->cell;
    const pws_event *before = cell->coverage->segment;
    bool follows = before && before->version == event->version && before->sib->number < event->sib->number &&
                   pws_segment_follows(before->stamp, event);

    cell->coverage->segment = event;
    if (!event->version->completion)
        event->version->cycles += shows_cycle(event);
    if (!event->is_repeat)
        return;
    if (follows)
        count_loss(cell, (uint32_t)(event->sib->number - before->sib->number));
    if (!cell->recorder->coverage->has_repeats && event->period &&
        (follows || (event->version->assembly.last == 0 && !pws_is_reread(cell->coverage))))
        cell->recorder->coverage->has_repeats = repeats_steadily(event);
}

static void hear_cell(pws_timeline *timeline, pws_cell *cell, const pws_event *first)
{
    pws_stamp now = timeline->received.stamp;

    if (!cell->coverage)
        cell->coverage = PWS_NEW(timeline->arena, pws_cell_coverage);

    pws_cell_coverage *known = cell->coverage;

    /* A phone that comes back from another cell has missed what this one sent meanwhile. */
    if (known->latest.frame &&
        (cell->entered_in == now.frame || is_hole(&known->sib1, now.when - known->latest.when)))
        add_hole(timeline->arena, &known->holes, known->latest, now);
    known->latest = now;
    if (timeline->received.is_sib1)
        hear_sib1(timeline->arena, cell, now);
    else
        cell->recorder->coverage->has_si = true;
    for (const pws_event *event = first; event && event->type == PWS_EVENT_SIB; event = event->next)
        hear_segment(event);
}

typedef struct {
    const pws_tap *tap;
    uint8_t from[sizeof((pws_source){0}).from], to[sizeof((pws_source){0}).to];
} direction_key;

static direction_key key_of(const pws_tap *tap, const uint8_t *from, const uint8_t *to)
{
    direction_key key = {.tap = tap};

    memcpy(key.from, from, sizeof key.from);
    memcpy(key.to, to, sizeof key.to);
    return key;
}

const pws_direction *pws_direction_of(const pws_timeline *timeline, const pws_request *request, bool back)
{
    const pws_tap *tap = request->recorder->coverage->taps[PWS_HOP_INDEX(request->message.protocol)];
    const pws_source *source = &request->source;
    direction_key key = back ? key_of(tap, source->to, source->from) : key_of(tap, source->from, source->to);

    return PWS_FIND(timeline->arena, directions, PWS_KEY(key));
}

/* Without sequence numbers, a steady beat of other messages shows the holes. */
static void hear_direction(pws_timeline *timeline, pws_tap *tap, const pws_pdu *pdu, const pws_event *first)
{
    direction_key key = key_of(tap, pdu->source.from, pdu->source.to);
    pws_direction *direction = PWS_AT(timeline->arena, directions, PWS_KEY(key));
    pws_stamp now = timeline->received.stamp;
    pws_stamp before = direction->latest;
    pws_stamp hole = now;

    if (!before.frame)
        pws_list_append(timeline->arena, &tap->directions, direction);
    if (pdu->transport.follows_gap)
        hole = direction->latest_numbered.frame ? direction->latest_numbered : shortly_before(now);
    else if (!(pdu->transport.is_numbered && direction->latest_numbered.frame) &&
             direction->beat.period >= PWS_SECOND && direction->beat.votes >= 2 &&
             now.when - before.when > direction->beat.period * 3 / 2)
        hole = before;
    /* A response shows that its request was sent. */
    if (timeline->received.message == PWS_MESSAGE_RESPONSE && !first->response->request)
        hole.when = MIN(hole.when, shortly_before(now).when);
    if (hole.when < now.when) {
        add_hole(timeline->arena, &direction->holes, hole, now);
        add_hole(timeline->arena, &tap->holes, hole, now);
    }
    direction->is_way_back |= timeline->received.message == PWS_MESSAGE_RESPONSE;
    tap->recorder->coverage->loses_packets |= pdu->transport.follows_gap;
    direction->latest = now;
    if (!pdu->transport.is_numbered)
        count_beats(&direction->beat, now);
    if (pdu->transport.is_numbered && !direction->first_numbered.frame)
        direction->first_numbered = now;
    if (pdu->transport.is_numbered)
        direction->latest_numbered = now;
}

/* The procedure codes of S1 Setup, NG Setup and F1 Setup: TS 36.413 9.3.6, TS 38.413 and TS 38.473 9.4.7. */
bool pws_pdu_is_setup(const pws_pdu *pdu)
{
    int code = pdu->kind == PWS_PDU_S1AP   ? 17
               : pdu->kind == PWS_PDU_NGAP ? 21
               : pdu->kind == PWS_PDU_F1AP ? 1
                                           : PWS_NONE;

    return pdu->bytes.length > 1 && pdu->bytes.data[1] == code;
}

static void hear_link(pws_timeline *timeline, pws_pdu_kind hop, const pws_pdu *pdu, const pws_event *first)
{
    pws_stamp now = timeline->received.stamp;
    pws_message_type type = timeline->received.message;
    pws_tap **slot = &timeline->recent_recorder->coverage->taps[PWS_HOP_INDEX(hop)];

    if (!*slot) {
        *slot = PWS_NEW(timeline->arena, pws_tap);
        **slot = (pws_tap){timeline->recent_recorder, .first = now, .latest = now};
        pws_list_append(timeline->arena, &timeline->coverage->taps[PWS_HOP_INDEX(hop)], *slot);
    }

    pws_tap *tap = *slot;

    hear_direction(timeline, tap, pdu, first);
    tap->has_traffic |= type == PWS_MESSAGE_OTHER && !pws_within(tap->first, now, PWS_SECOND) &&
                        (pdu->kind == hop || !pws_within(tap->latest, now, PWS_SECOND));
    tap->has_warnings |= type != PWS_MESSAGE_OTHER;
    tap->has_responses |= type == PWS_MESSAGE_RESPONSE;
    tap->has_setup |= pws_pdu_is_setup(pdu);
    tap->longest_silence = MAX(tap->longest_silence, now.when - tap->latest.when);
    tap->latest = now;
}

static void hear_capture(pws_timeline *timeline, pws_stamp now)
{
    pws_capture_coverage *capture = timeline->coverage;

    if (capture->latest.clock && now.clock && now.clock != capture->latest.clock)
        add_hole(timeline->arena, &capture->holes, capture->latest, now);
    if (capture->bounds_reached != *timeline->bounds_reached)
        add_hole(timeline->arena, &capture->holes, shortly_before(now), now);
    capture->latest = now.clock ? now : capture->latest;
}

void pws_coverage_prepare(pws_timeline *timeline)
{
    if (!timeline->coverage)
        timeline->coverage = PWS_NEW(timeline->arena, pws_capture_coverage);
    timeline->coverage->bounds_reached = *timeline->bounds_reached;
}

void pws_coverage_receive(pws_timeline *timeline, const pws_pdu *pdu, const pws_event *first)
{
    pws_recorder *recorder = timeline->recent_recorder;
    pws_stamp now = timeline->received.stamp;

    if (!recorder->coverage)
        recorder->coverage = PWS_NEW(timeline->arena, pws_recorder_coverage);
    hear_capture(timeline, now);
    if (pdu->follows_drops)
        add_hole(timeline->arena, &recorder->coverage->drops, recorder->coverage->latest, now);
    recorder->coverage->latest = now;
    if (timeline->received.heard)
        hear_cell(timeline, timeline->received.heard, first);
    else if (pdu->kind >= PWS_PDU_SBCAP && pdu->kind <= PWS_PDU_F1AP)
        hear_link(timeline, pdu->kind, pdu, first);
    else if (pdu->kind == PWS_PDU_OTHER && pdu->transport.protocol)
        hear_link(timeline, (pws_pdu_kind)pdu->transport.protocol, pdu, first);
}
