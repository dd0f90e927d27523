/* Works out the times in which a stream was recorded, from what recording.c has learned.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/coverage/recording.h"

#include "plugin/timeline/cell.h"
#include "plugin/timeline/event.h"

#include <math.h>

/* An absence that is less likely than this is no chance. */
#define CHANCE 1e-5
#define LINK_ADVICE "Capture it throughout, without loss"

/* Where one stream was recorded: between two times and within `heard`, but not in a hole or at a frame that
 * was not read. */
typedef struct {
    pws_stream stream;
    const pws_cell *cell; /* or NULL */
    const pws_recorder *recorder;
    int64_t from, to;
    const pws_intervals *heard; /* or NULL */
    const pws_intervals *holes[3];
    unsigned needed; /* absences */
    const char *reason, *advice;
} recording;

static double rate_of(pws_loss loss)
{
    return loss.lost ? (double)loss.lost / loss.sent : 0;
}

unsigned pws_absences_needed(const pws_timeline *timeline, const pws_cell *cell, unsigned least)
{
    double dropped = timeline->settings.dropped;
    double rate = MAX(rate_of(cell->recorder->coverage->loss), dropped / (dropped + timeline->pdus));

    if (timeline->settings.complete)
        return 1;
    if (cell->coverage)
        rate = MAX(rate, rate_of(cell->coverage->loss));
    return rate > 0 ? (unsigned)CLAMP(ceil(log(CHANCE) / log(MIN(rate, 0.9))), 3, PWS_MAX_LOOKS) : least;
}

bool pws_cell_has_beat(const pws_cell *cell)
{
    return cell->coverage && cell->coverage->fast_beats > cell->coverage->slow_beats;
}

/* Only SIB1 names the cell of a phone that moves, and that one frame may be lost. */
pws_coverage pws_cell_change_coverage(const pws_timeline *timeline, const pws_event *sib)
{
    const pws_cell *cell = sib->cell;

    if (timeline->settings.complete || !pws_broadcast_is_on_air(sib->version->broadcast) ||
        cell->recorder->cells < 2 || pws_source_names_cell(&cell->source) ||
        pws_intervals_within(&cell->sib1s, sib->stamp.when - PWS_PAGING_CYCLE, sib->stamp.when))
        return (pws_coverage){0};
    return pws_gap("the phone may have changed cell", "Record one cell");
}

static bool may_hide(const pws_event *failure, const recording *known)
{
    pws_pdu_kind kind = (pws_pdu_kind)failure->kind;

    if (failure->failure->settled || (known->cell && failure->cell && failure->cell != known->cell))
        return false;
    if (kind >= PWS_PDU_SBCAP)
        return kind > PWS_PDU_F1AP || !known->cell;
    return known->cell && pws_pdu_is_paging(kind) == (known->stream == PWS_STREAM_PAGING);
}

/* Shortens `piece` to end at its first hole. Returns the time at which to look for the next piece. */
static int64_t cut_at_hole(const recording *known, pws_interval *piece, const char **reason)
{
    int64_t next = piece->last.when + 1;
    const pws_list *failures = &known->recorder->failures;
    const pws_event *failure = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(known->holes) && known->holes[i]; i++) {
        const pws_interval *hole = pws_intervals_from(known->holes[i], piece->first.when + 1);

        if (hole && hole->first.when < piece->last.when) {
            piece->last.when = hole->first.when;
            next = hole->last.when;
        }
    }
    for (uint32_t first = pws_events_from_time(failures, piece->first.when), looks = 0;
         (failure = pws_event_at(failures, first + looks)) && failure->stamp.when <= piece->last.when;
         looks++) {
        if (looks == PWS_MAX_LOOKS || may_hide(failure, known)) {
            *reason = "a frame of that time was not read";
            piece->last.when = failure->stamp.when - 1;
            return failure->stamp.when + 1;
        }
    }
    return next;
}

static pws_coverage walk(const recording *known, int64_t from, int64_t to, int64_t period)
{
    pws_coverage result = pws_gap(known->reason, known->advice);
    int64_t end = MIN(to, known->to);
    int64_t time = MAX(from, known->from);
    int64_t absences = 0;

    if (time > end || (known->heard && !pws_intervals_within(known->heard, time, end)))
        return pws_not_recorded(known->reason);
    for (unsigned looks = 0; time <= end && looks < PWS_MAX_LOOKS; looks++) {
        const pws_interval *heard = known->heard ? pws_intervals_within(known->heard, time, end) : NULL;
        pws_interval piece = {.first.when = heard ? MAX(time, heard->first.when) : time,
                              .last.when = heard ? MIN(end, heard->last.when) : end};

        if (known->heard && !heard)
            break;
        time = cut_at_hole(known, &piece, &result.reason);

        int64_t found = period ? MAX(piece.last.when - piece.first.when, 0) / period
                               : piece.first.when == from && piece.last.when == to;

        if (absences + found >= known->needed)
            return (pws_coverage){.until =
                                      period ? piece.first.when + (known->needed - absences) * period : to};
        absences += found;
        if (!period)
            break;
    }
    return absences ? pws_gap("the recorder may have lost it", "Record more repetitions, or without loss")
                    : result;
}

static pws_coverage cover_paging(const pws_timeline *timeline, recording *known)
{
    const pws_cell *cell = known->cell;
    const pws_recorder *recorder =
        cell->paging.recorder ? cell->paging.recorder : timeline->paging[cell->channel].recorder;

    /* A recorder that has cells of its own has their paging. */
    if (!recorder || (recorder != cell->recorder && recorder->cells > 0))
        return pws_not_recorded("paging was not captured");
    known->recorder = recorder;
    known->from = recorder->first.when;
    known->to = recorder->latest.when;
    known->holes[1] = &recorder->coverage->drops;
    known->reason = "paging was not captured all that time";
    known->advice = "Record paging from before the warning";
    return (pws_coverage){0};
}

/* Where the user vouches for the capture, only its ends count. */
static pws_coverage cover_complete(const pws_timeline *timeline, int64_t from, int64_t to, int64_t length)
{
    int64_t until = length ? MAX(from, 0) + length : to;

    if ((length || from >= 0) && until <= MIN(to, timeline->clock.when))
        return (pws_coverage){.until = until};
    return pws_gap("the capture does not span that time", "Start it earlier, and end it later");
}

/* Hearing SIB1 does not show that a warning SIB is recorded. Other system information does. */
pws_coverage pws_radio_coverage(const pws_timeline *timeline, pws_stream kind, const pws_cell *cell,
                                int64_t from, int64_t to, int64_t period)
{
    const pws_recorder_coverage *recorder = cell->recorder->coverage;
    bool is_warning = kind == PWS_STREAM_WARNING || kind == PWS_STREAM_REPEATS;
    bool is_sure = kind == PWS_STREAM_WARNING && (pws_cell_has_beat(cell) || !period);
    unsigned least = !is_warning ? 1 : !recorder->has_repeats ? 3 : is_sure ? 1 : 2;

    if (!cell->coverage)
        return pws_not_recorded("the cell is not heard");

    recording known = {kind,
                       cell,
                       cell->recorder,
                       .from = INT64_MIN,
                       .to = PWS_FOREVER,
                       .heard = &cell->heard,
                       .holes = {&cell->coverage->holes, &recorder->drops},
                       .needed = pws_absences_needed(timeline, cell, least),
                       .reason = "the cell is not heard all that time",
                       .advice = "Record it for longer, without a break"};
    pws_coverage kept = kind == PWS_STREAM_PAGING ? cover_paging(timeline, &known) : (pws_coverage){0};

    if (timeline->settings.complete)
        return pws_both(cover_complete(timeline, from, to, kind == PWS_STREAM_REPEATS ? 2 * period : period),
                        kept);
    if (pws_cell_has_beat(cell))
        known.holes[2] = &cell->coverage->sib1_holes;
    if (kind == PWS_STREAM_SIB1) {
        known.from = cell->sib1s.count ? cell->sib1s.items[0].first.when : PWS_FOREVER;
        known.to = cell->coverage->sib1.latest.when;
        if (!pws_cell_has_beat(cell))
            kept = pws_gap("SIB1 is recorded only now and then", "Record every SIB1");
    } else if (is_warning &&
               (pws_is_reread(cell->coverage) ||
                (!recorder->has_repeats && (kind == PWS_STREAM_REPEATS || !recorder->has_si)))) {
        kept = pws_gap(recorder->has_si ? "the recorder may log it only once"
                                        : "the recorder shows no SI but SIB1",
                       "Record every SI message");
    }
    return pws_both(walk(&known, from, to, period), kept);
}

/* A tap with other traffic shows where it starts and ends. One with nothing but warnings is taken to run all
 * the time. */
static pws_coverage cover_tap(const pws_timeline *timeline, pws_stream kind, const pws_tap *tap,
                              const pws_intervals *holes, int64_t from, int64_t to)
{
    const pws_recorder *recorder = tap->recorder;
    recording known = {kind,
                       NULL,
                       recorder,
                       0,
                       timeline->clock.when,
                       NULL,
                       {holes, &recorder->coverage->drops, &timeline->coverage->holes},
                       1,
                       "the link is not captured all that time",
                       LINK_ADVICE};

    if (from >= to)
        return (pws_coverage){.until = to};
    if (timeline->settings.complete)
        return cover_complete(timeline, from, to, 0);
    if (tap->has_traffic || !tap->has_warnings || kind != PWS_STREAM_LINK) {
        known.from = tap->first.when - recorder->first.when <= tap->longest_silence ? recorder->first.when
                                                                                    : tap->first.when;
        known.to = recorder->latest.when - tap->latest.when <= tap->longest_silence ? recorder->latest.when
                                                                                    : tap->latest.when;
    }

    return walk(&known, from, to, 0);
}

static bool loses_packets(const pws_timeline *timeline, const pws_tap *tap)
{
    return (tap->recorder->coverage->loses_packets || timeline->settings.dropped) &&
           !timeline->settings.complete;
}

/* Where packets are lost, only unbroken numbers on both sides of the time show that none was. */
static pws_coverage cover_losses(const pws_timeline *timeline, const pws_tap *tap,
                                 const pws_direction *direction, int64_t from, int64_t to)
{
    if (loses_packets(timeline, tap) && from < to &&
        (!direction->first_numbered.frame || direction->first_numbered.when > from ||
         direction->latest_numbered.when < to))
        return pws_gap("the capture of the link loses packets", LINK_ADVICE);
    return (pws_coverage){.until = to};
}

static const pws_tap *tap_of(const pws_request *request)
{
    return request->recorder->coverage->taps[PWS_HOP_INDEX(request->message.protocol)];
}

bool pws_has_link_setup(const pws_request *request)
{
    return tap_of(request)->has_setup;
}

static pws_coverage as_gap(pws_coverage coverage)
{
    return coverage.state == PWS_COVERED ? coverage : pws_gap(coverage.reason, LINK_ADVICE);
}

/* A lost request would leave its acknowledgement and its response, so an unbroken way back will do too. */
pws_coverage pws_link_coverage(const pws_timeline *timeline, const pws_request *request, int64_t from,
                               int64_t to)
{
    const pws_tap *tap = tap_of(request);
    const pws_direction *forth = pws_direction_of(timeline, request, false);
    const pws_direction *back = pws_direction_of(timeline, request, true);
    const pws_intervals *holes = forth->latest_numbered.frame ? &forth->holes : &tap->holes;

    if (back && !request->response && tap->recorder->coverage->loses_packets && !timeline->settings.complete)
        return pws_gap("a refusal may have been lost", LINK_ADVICE);
    if (back && tap->has_responses &&
        cover_tap(timeline, PWS_STREAM_LINK, tap, &back->holes, from, to).state == PWS_COVERED)
        return (pws_coverage){.until = to};
    return as_gap(pws_both(cover_tap(timeline, PWS_STREAM_LINK, tap, holes, from, to),
                           cover_losses(timeline, tap, forth, from, to)));
}

pws_coverage pws_response_coverage(const pws_timeline *timeline, const pws_request *request, int64_t to)
{
    const pws_tap *tap = tap_of(request);
    const pws_direction *back = pws_direction_of(timeline, request, true);
    bool is_acknowledged = request->acknowledged && *request->acknowledged;
    int64_t from = request->event->stamp.when;

    if (!back || (!is_acknowledged && !tap->has_responses))
        return pws_not_recorded("the way back is not captured");
    if (!is_acknowledged && !timeline->settings.complete)
        return pws_gap("no acknowledgement shows that it arrived", "Capture the SACKs too");
    /* The responses to like requests cannot be told apart once one is lost. */
    if (loses_packets(timeline, tap) && pws_intervals_within(&back->holes, from - PWS_MATCH_WINDOW, from))
        return pws_gap("the capture of the link loses packets", LINK_ADVICE);
    return as_gap(pws_both(cover_tap(timeline, PWS_STREAM_TRAFFIC, tap, &back->holes, from, to),
                           cover_losses(timeline, tap, back, from, to)));
}

pws_coverage pws_hop_coverage(const pws_timeline *timeline, pws_stream kind, pws_pdu_kind hop, int64_t from,
                              int64_t to)
{
    const pws_list *taps = &timeline->coverage->taps[PWS_HOP_INDEX(hop)];
    pws_coverage best = pws_not_recorded("the link is not captured");
    pws_coverage worst = {.until = to};

    for (uint32_t i = 0; i < taps->count && pws_may_look(timeline, i); i++) {
        const pws_tap *tap = taps->items[i];
        pws_coverage each = cover_tap(timeline, kind, tap, &tap->holes, from, to);

        for (uint32_t j = 0; j < tap->directions.count && each.state == PWS_COVERED && j < PWS_MAX_LOOKS;
             j++) {
            const pws_direction *direction = tap->directions.items[j];

            if (!direction->is_way_back)
                each = cover_losses(timeline, tap, direction, from, to);
        }
        best = pws_either(best, each);
        worst = pws_both(worst, each);
    }
    return best.state == PWS_NOT_RECORDED ? best
           : worst.state == PWS_COVERED   ? worst
                                          : pws_gap(worst.reason, LINK_ADVICE);
}

/* A log marks its own starts and gaps. The user's word closes the gaps, and covers a log that has no times.
 */
pws_coverage pws_handset_coverage(const pws_timeline *timeline, const pws_handset_log *log,
                                  const pws_version *version)
{
    bool is_complete = timeline->settings.complete;
    recording known = {PWS_STREAM_HANDSET,
                       .recorder = log->recorder,
                       .from = log->first.when,
                       .to = log->latest.when,
                       .heard = is_complete ? NULL : &log->recorded,
                       .holes = {&timeline->coverage->holes},
                       .needed = 1,
                       .reason = "the log does not cover that time",
                       .advice = "Log from before the warning until well after it"};

    if (!log->first.clock || !version->first.clock)
        return is_complete ? (pws_coverage){0} : pws_not_recorded("there are no times to compare");
    return walk(&known, version->first.when, version->completion->stamp.when + PWS_MATCH_WINDOW, 0);
}
