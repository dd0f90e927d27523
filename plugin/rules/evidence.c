/* Whether a cell paged, scheduled and sent a warning, and how far the capture shows that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/evidence.h"

#include "plugin/content/identifier.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/paging.h"
#include "plugin/timeline/period.h"
#include "plugin/timeline/reach.h"

/* Between transmissions that are further apart, a cell may take the SIB out of SIB1. */
#define LISTED_PERIOD (4 * PWS_PAGING_CYCLE)
#define MAX_RECORDERS 16 /* of one cell */

static int64_t tolerance(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request)
{
    return request && request->recorder != cell->recorder ? timeline->settings.clock_tolerance : 0;
}

static int64_t period_of(const pws_request *request)
{
    return request ? MAX(request->message.period, 0) * PWS_SECOND : 0;
}

int64_t pws_time_allowed(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request)
{
    return MAX(timeline->settings.start_grace,
               PWS_PAGING_CYCLE + cell->si_period + tolerance(timeline, cell, request));
}

/* Each hop on the request's path would carry it. */
pws_coverage pws_request_coverage(const pws_timeline *timeline, const pws_request *request, int64_t from,
                                  int64_t to)
{
    pws_coverage best = pws_gap("its requests are not captured", "Capture the base station's link too");

    if (!request)
        return timeline->settings.complete ? (pws_coverage){0} : best;
    for (const pws_request *hop = request; hop && best.state != PWS_COVERED; hop = hop->upstream)
        best = pws_link_coverage(timeline, hop, MAX(from, request->event->stamp.when), to);
    return best;
}

/* The latest SIB1 without the broadcast's SIB before it, unless another broadcast has begun since. */
static const pws_interval *find_sib1_before(const pws_broadcast *broadcast)
{
    const pws_intervals *listings = &broadcast->cell->listings;
    const pws_list *others = &broadcast->cell->broadcasts[pws_flag_of(broadcast->cell->rat, broadcast->kind)];
    pws_stamp first = broadcast->first->stamp;
    const pws_interval *each = pws_intervals_from_frame(listings, first.frame);

    while ((each = pws_intervals_previous(listings, each)) && each->value & 1U << broadcast->kind &&
           pws_within(each->first, first, PWS_PAGING_MEMORY))
        ;
    if (!each || each->value & 1U << broadcast->kind ||
        pws_broadcasts_from(others, each->last.when) <
            pws_broadcasts_from(others, first.when - PWS_MATCH_WINDOW))
        return NULL;
    return each;
}

pws_start pws_start_of(const pws_timeline *timeline, const pws_broadcast *broadcast,
                       const pws_request *request)
{
    const pws_cell *cell = broadcast->cell;
    pws_stamp first = broadcast->first->stamp;
    const pws_interval *lacking = find_sib1_before(broadcast);
    pws_start start = {0, INT64_MIN, first.when, lacking != NULL};

    if (lacking) {
        const pws_interval *listing = pws_intervals_next(&cell->listings, lacking);

        /* Paging may come a cycle before SIB1 changes. */
        start = (pws_start){lacking->last.frame, lacking->last.when - PWS_PAGING_CYCLE,
                            listing ? MIN(listing->first.when, first.when) : first.when, true};
    }
    if (!request || request->event->stamp.frame > first.frame)
        return start;

    /* Without that SIB1, the request may only repeat one from before the capture. */
    int64_t asked = request->event->stamp.when;
    int64_t after =
        asked - tolerance(timeline, cell, request) - (lacking ? 0 : MIN(period_of(request), LISTED_PERIOD));

    return (pws_start){request->event->stamp.frame, MAX(start.after, after), MIN(start.when, asked),
                       start.by_sib1};
}

/* A request may prolong a warning that never leaves the air. Phones have nothing new to read then. */
static bool prolongs(const pws_timeline *timeline, const pws_broadcast *broadcast, const pws_request *request)
{
    const pws_list *broadcasts =
        pws_broadcasts_of(timeline, broadcast->cell, broadcast->warning, pws_part_of(broadcast->kind));
    uint32_t position = pws_broadcasts_from(broadcasts, broadcast->first->stamp.when);
    const pws_broadcast *before = position > 0 ? broadcasts->items[position - 1] : NULL;

    return before && pws_assembly_holds(&before->version->assembly, broadcast->first->sib) &&
           pws_within(before->latest->stamp, broadcast->first->stamp, period_of(request) + PWS_MATCH_WINDOW);
}

static int64_t start_time(const pws_list *broadcasts, uint32_t position)
{
    return ((const pws_broadcast *)broadcasts->items[position])->first->stamp.when;
}

/* TS 38.331 5.2.2.2.2; TS 36.331 5.2.1.4 and 5.2.1.5. Dedicated delivery needs none (TS 38.331 5.3.5.3). */
pws_evidence pws_evidence_of_paging(const pws_timeline *timeline, const pws_broadcast *broadcast)
{
    const pws_cell *cell = broadcast->cell;
    const pws_request *request = pws_broadcast_request(broadcast);
    pws_flag flag = pws_flag_of(cell->rat, broadcast->kind);

    if (request && pws_request_reaches(timeline, request, cell, false) != PWS_YES)
        request = NULL;

    pws_start start = pws_start_of(timeline, broadcast, request);
    int64_t first = broadcast->first->stamp.when;
    int64_t due = first + pws_time_allowed(timeline, cell, NULL);
    /* A flag counts unless it is that of the warning before or after. */
    const pws_list *others = &cell->broadcasts[flag];
    uint32_t before = pws_broadcasts_from(others, start.when);
    uint32_t after = pws_broadcasts_from(others, due + PWS_MATCH_WINDOW);
    bool follows_closely =
        request && before > 0 && start_time(others, before - 1) >= start.when - 2 * PWS_MATCH_WINDOW;
    int64_t from = start.when - (follows_closely ? tolerance(timeline, cell, request) : PWS_MATCH_WINDOW);
    int64_t to = MIN(MAX(due, broadcast->latest->stamp.when),
                     after < others->count ? start_time(others, after) - PWS_MATCH_WINDOW : PWS_FOREVER);
    const pws_event *paging = pws_paging_from(timeline, cell, flag, from, 0);

    if (paging && paging->stamp.when <= to)
        return (pws_evidence){.frame = paging->stamp.frame};
    if (broadcast->first->kind == PWS_PDU_NR_DEDICATED ||
        (!start.by_sib1 && prolongs(timeline, broadcast, request)))
        return (pws_evidence){0};

    pws_coverage coverage =
        pws_radio_coverage(timeline, PWS_STREAM_PAGING, cell, start.frame ? start.after : first, due, 0);

    if (!start.frame && coverage.state != PWS_NOT_RECORDED)
        coverage = pws_not_recorded("its start was not captured, so its paging may have come before");
    return (pws_evidence){true, coverage, start.frame};
}

/* TS 38.331 5.2.2.2.2 and TS 36.331 5.2.2.4. A SIB1 from before the broadcast alone may have been replaced
 * unseen. */
pws_evidence pws_evidence_of_schedule(const pws_timeline *timeline, const pws_broadcast *broadcast)
{
    const pws_cell *cell = broadcast->cell;
    unsigned kind = 1U << broadcast->kind;
    pws_stamp first = broadcast->first->stamp;
    pws_stamp last = broadcast->latest->stamp;
    const pws_interval *later = pws_intervals_from_frame(&cell->sib1s, first.frame);
    const pws_interval *before =
        later && later->first.frame < first.frame ? later : pws_intervals_previous(&cell->sib1s, later);
    const pws_interval *listing = pws_cell_sib1s(
        cell, kind, true, first.when - PWS_MATCH_WINDOW,
        MAX(last.when + PWS_PAGING_CYCLE, first.when + pws_time_allowed(timeline, cell, NULL)));
    const pws_interval *lacking = pws_cell_sib1s(cell, kind, false, first.when, last.when);

    if (broadcast->first->kind == PWS_PDU_NR_DEDICATED)
        return (pws_evidence){0};
    if (listing || (!lacking && before && before->value & kind))
        return (pws_evidence){.frame = (listing ? listing : before)->first.frame};
    if (!lacking && !(before && pws_within(before->last, first, PWS_MATCH_WINDOW)))
        return (pws_evidence){true,
                              pws_not_recorded(cell->sib1s.count ? "SIB1 was not captured while it ran"
                                                                 : "SIB1 was not captured"),
                              0};

    const pws_interval *sent = pws_intervals_from_frame(&broadcast->sent, first.frame);
    const pws_interval *amid = later && later->first.frame > first.frame ? later : NULL;
    int64_t period = MAX(pws_version_period(broadcast->version), PWS_PAGING_CYCLE);
    pws_coverage coverage =
        pws_either(pws_radio_coverage(timeline, PWS_STREAM_SIB1, cell, first.when, last.when, 0),
                   pws_radio_coverage(timeline, PWS_STREAM_SIB1, cell, first.when, last.when, period));

    /* A SIB1 between its segments needs no coverage. */
    if (later && (amid ? amid->first.frame : later->last.frame) < sent->last.frame)
        coverage = (pws_coverage){0};
    else if (coverage.state != PWS_COVERED)
        coverage = pws_gap("a SIB1 that lists it may have been missed", "Record every SIB1");
    return (pws_evidence){true, coverage,
                          amid && amid->first.frame < last.frame ? amid->first.frame : broadcast->sib1};
}

const pws_broadcast *pws_broadcast_for(const pws_timeline *timeline, const pws_cell *cell,
                                       const pws_requirement *requirement, pws_part part)
{
    const pws_event *request = requirement->request->event;
    const pws_list *broadcasts = pws_broadcasts_of(timeline, cell, requirement->request->warning, part);
    uint32_t position = broadcasts ? pws_broadcasts_from(broadcasts, request->stamp.when) : 0;
    const pws_broadcast *before = position > 0 ? broadcasts->items[position - 1] : NULL;
    const pws_broadcast *after =
        broadcasts && position < broadcasts->count ? broadcasts->items[position] : NULL;
    const pws_request *cause = after ? pws_broadcast_request(after) : NULL;

    if (after &&
        (!cause || cause->event->stamp.when <= requirement->until || cause->upstream == requirement->request))
        return after;
    /* It ran already, or the radio's clock is a little behind. */
    if (before && (before->latest->sequence > request->sequence ||
                   (before->requirements.count == 0 &&
                    before->latest->stamp.when >= request->stamp.when - PWS_MATCH_WINDOW)))
        return before;
    return NULL;
}

/* The same cell may be in the capture twice, from two recorders. An eMTC phone may read the ordinary SIB. */
static bool is_sent_by_twin(const pws_timeline *timeline, const pws_cell *cell,
                            const pws_requirement *requirement, pws_part part)
{
    const pws_list *twins =
        cell->identity ? pws_cells_at(timeline, PWS_TARGET_CELL, cell->rat, (uint64_t)cell->identity->cell)
                       : NULL;

    for (uint32_t i = 0; twins && i < MIN(twins->count, PWS_MAX_LOOKS); i++) {
        const pws_cell *twin = twins->items[i];

        if (twin->recorder != cell->recorder && twin->channel == cell->channel &&
            g_str_equal(twin->identity->plmn, cell->identity->plmn) &&
            pws_broadcast_for(timeline, twin, requirement, part))
            return true;
    }
    return cell->host && pws_broadcast_for(timeline, cell->host, requirement, part);
}

static pws_sib_kind kind_for(const pws_request *request, pws_part part)
{
    const pws_message *message = &request->message;
    const pws_sib *first = pws_message_sib_at(message, 0);

    if (first)
        return first->kind;
    if (part == PWS_PART_PRIMARY)
        return PWS_SIB_PRIMARY;
    return pws_identifier_family((unsigned)message->identifier) == PWS_FAMILY_ETWS ? PWS_SIB_SECONDARY
                                                                                   : PWS_SIB_CMAS;
}

/* The last transmission is due one period before the count runs out. */
static int64_t last_due(const pws_request *request, int64_t until)
{
    int64_t length = pws_request_length(request);

    return length == PWS_FOREVER ? until
                                 : MIN(until, request->event->stamp.when + length - period_of(request));
}

pws_coverage pws_lacking_sib1(const pws_cell *cell, pws_sib_kind kind, const pws_request *request,
                              int64_t from, int64_t until)
{
    bool stays_listed =
        kind != PWS_SIB_PRIMARY && period_of(request) > 0 && period_of(request) <= LISTED_PERIOD;
    int64_t to = MIN(last_due(request, until) - PWS_PAGING_CYCLE, until - period_of(request));
    const pws_interval *lacking =
        stays_listed && from <= to ? pws_cell_sib1s(cell, 1U << kind, false, from, to) : NULL;

    return lacking ? (pws_coverage){.until = MAX(from, lacking->first.when)} : pws_not_recorded(NULL);
}

/* A SIB1 that always lists the SIB tells nothing. But a base station's own capture, which has its link from
 * the Setup on, would show some reaction to the first request. */
static bool shows_no_reaction(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request,
                              pws_sib_kind kind)
{
    while (request->upstream)
        request = request->upstream;
    return cell->listings.count == 1 && cell->listings.items[0].first.frame < request->event->stamp.frame &&
           pws_has_link_setup(request) && request->event == timeline->requests.items[0] &&
           !pws_paging_from(timeline, cell, pws_flag_of(cell->rat, kind), 0, 0);
}

/* If the cell had sent that part, would the radio capture show it? */
static pws_coverage delivery_coverage(const pws_timeline *timeline, const pws_cell *cell,
                                      const pws_request *request, pws_part part, int64_t until)
{
    pws_sib_kind kind = kind_for(request, part);
    int64_t start = request->event->stamp.when;
    int64_t due = start + pws_time_allowed(timeline, cell, request);
    int64_t period = part == PWS_PART_TEXT ? period_of(request) : 0;
    bool is_listed = pws_cell_sib1s(cell, 1U << kind, true, start - PWS_MATCH_WINDOW, MAX(due, until));
    /* SIB1 is enough to show a cell that never schedules the SIB. */
    pws_stream streams[] = {PWS_STREAM_WARNING, PWS_STREAM_SIB1};
    unsigned count = !is_listed || shows_no_reaction(timeline, cell, request, kind) ? 2 : 1;
    pws_coverage best = pws_lacking_sib1(cell, kind, request, due, until);

    for (unsigned i = 0; i < count && best.state != PWS_COVERED; i++) {
        best = pws_either(best, pws_radio_coverage(timeline, streams[i], cell, start, due, 0));
        if (period)
            best = pws_either(best, pws_radio_coverage(timeline, streams[i], cell, MAX(start, due - period),
                                                       last_due(request, until), period));
    }
    return best;
}

bool pws_may_prove_absence(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request,
                           pws_part part)
{
    int64_t period = period_of(request);

    if (timeline->settings.complete || (period > 0 && period <= LISTED_PERIOD))
        return true;
    if (!cell)
        return timeline->longest_heard >= PWS_PAGING_CYCLE;
    return cell->longest_heard >= PWS_PAGING_CYCLE &&
           (pws_cell_has_beat(cell) ||
            delivery_coverage(timeline, cell, request, part, PWS_FOREVER).state == PWS_COVERED);
}

/* TS 38.413 8.9.1.2 and TS 36.413 8.12.1.2 */
pws_evidence pws_evidence_of_delivery(const pws_timeline *timeline, const pws_cell *cell,
                                      const pws_requirement *requirement, pws_part part)
{
    const pws_request *request = requirement->request;
    const pws_broadcast *broadcast = pws_broadcast_for(timeline, cell, requirement, part);
    int64_t start = request->event->stamp.when;

    if (broadcast || requirement->required == PWS_NO || is_sent_by_twin(timeline, cell, requirement, part) ||
        (requirement->end &&
         requirement->end->stamp.when < start + pws_time_allowed(timeline, cell, request)))
        return (pws_evidence){.frame = broadcast ? broadcast->first->stamp.frame : 0};
    if (requirement->required == PWS_MAYBE)
        return (pws_evidence){
            true, pws_not_recorded("the capture does not show whether the request is for this cell"), 0};

    pws_coverage coverage = delivery_coverage(timeline, cell, request, part, requirement->until);
    const pws_list *earlier = pws_broadcasts_of(timeline, cell, request->warning, part);
    int64_t when = coverage.state == PWS_COVERED ? coverage.until : start;
    const pws_intervals *frames = pws_intervals_from(&cell->sib1s, when) ? &cell->sib1s : &cell->heard;
    const pws_interval *witness = pws_intervals_from(frames, when);

    if (coverage.state == PWS_NOT_RECORDED)
        coverage.reason = "the cell is not heard while it has to send it";
    else if (earlier && ((const pws_broadcast *)earlier->items[0])->requirements.count == 0 &&
             cell->recorder != request->recorder)
        coverage = pws_gap("the cell sent it before this request", "Check that the clocks agree");
    else if (coverage.state == PWS_COVERED)
        coverage = pws_both(coverage, pws_request_coverage(timeline, request, start, when));
    return (pws_evidence){true, coverage,
                          !witness                      ? 0
                          : witness->first.when >= when ? witness->first.frame
                                                        : witness->last.frame};
}

pws_requirement pws_requirement_decided_by(const pws_timeline *timeline, const pws_request *request,
                                           const pws_cell *cell, pws_part part)
{
    pws_requirement own = pws_requirement_from(timeline, (pws_region){cell, NULL}, request, part);
    int64_t settled = request->event->stamp.when + PWS_MATCH_WINDOW;
    const pws_event *later =
        pws_event_at(&timeline->requests, pws_events_from_time(&timeline->requests, settled));
    uint32_t sequence = later ? MAX(later->sequence, request->event->sequence + 1) : UINT32_MAX;

    if (own.end)
        sequence = MIN(sequence, own.end->sequence);
    if (pws_requirement_of(timeline, cell, request->warning, part, sequence).request != request)
        own.request = NULL;
    return own;
}

static bool sends_the_same(const pws_timeline *timeline, const pws_cell *cell, const pws_version *version)
{
    pws_part part = pws_part_of(version->broadcast->kind);
    const pws_list *broadcasts = pws_broadcasts_of(timeline, cell, version->broadcast->warning, part);
    const pws_version *sent =
        broadcasts ? ((const pws_broadcast *)broadcasts->items[broadcasts->count - 1])->version : NULL;

    if (!sent || !version->completion)
        return sent != NULL;
    return sent->completion &&
           !pws_content_compare(timeline->arena, &version->content, &sent->content, part, false);
}

/* Another recorder may have the same cell. The layer that logs a configuration may name none: then any cell
 * of that log will do. */
bool pws_version_is_superfluous(const pws_timeline *timeline, const pws_version *version)
{
    const pws_cell *cell = version->broadcast->cell;
    const pws_broadcast *any = version->broadcast->warning->latest_broadcast;

    if (!version->broadcast->configured || !any)
        return false;
    if (!cell->identity) {
        bool is_unplaced = cell->heard.count == 0 && any->cell->recorder == cell->recorder;

        return sends_the_same(timeline, is_unplaced ? any->cell : cell, version);
    }

    const pws_list *cells =
        pws_cells_at(timeline, PWS_TARGET_CELL, cell->rat, (uint64_t)cell->identity->cell);

    for (uint32_t at = 0; cells && at < MIN(cells->count, MAX_RECORDERS); at++) {
        if (sends_the_same(timeline, cells->items[at], version))
            return true;
    }
    return false;
}
