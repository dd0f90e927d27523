/* The rules that compare what a cell sent with what was requested: TS 38.413 8.9 and TS 36.413 8.12.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/content/identifier.h"
#include "plugin/rules/blame.h"
#include "plugin/rules/evidence.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/paging.h"
#include "plugin/timeline/reach.h"

/* Of the cells for which one request's result is open, this many get a note. */
#define MAX_NOTES 16

static const char *hop_of(const pws_request *request)
{
    return pws_hop_name(request->message.protocol);
}

/* In the first pass, a link that has been quiet for a moment has not ended. */
static pws_coverage link_until(const pws_check *check, const pws_request *request, int64_t from, int64_t to)
{
    return pws_request_coverage(check->timeline, request, from,
                                to - (check->pass == PWS_FIRST_PASS ? PWS_MATCH_WINDOW : 0));
}

pws_coverage pws_difference_coverage(const pws_check *check, const pws_request *request, pws_stamp later)
{
    return pws_within(request->event->stamp, later, PWS_MATCH_WINDOW)
               ? (pws_coverage){0}
               : link_until(check, request, 0, later.when);
}

/* TS 23.041 9.1.3. A broadcast may be true to the last hop, and still not be what the first one asked for.
 * Unless a serial number is for the whole PLMN, each area may have its own content (9.4.1.2.1). */
void pws_rule_differs_from_request(const pws_check *check)
{
    const pws_version *version = check->event->version;
    const pws_cell *cell = check->event->cell;
    const pws_request *next = NULL;
    pws_coverage coverage = {0};

    if ((cell->identity || check->timeline->cells.count > 1) &&
        pws_serial_scope(version->broadcast->serial) != PWS_SCOPE_PLMN &&
        pws_request_reaches(check->timeline, version->request, cell, true) != PWS_YES)
        coverage = pws_gap("the cell may have had another request", "Capture its own link");
    for (const pws_request *hop = version->request; hop; next = hop, hop = hop->upstream) {
        const char *difference = pws_version_difference(check->timeline, version, hop);

        coverage = pws_both(coverage,
                            pws_difference_coverage(check, hop, next ? next->event->stamp : version->first));
        if (difference) {
            pws_raise(check,
                      WITH(.related = hop->event->stamp.frame, .coverage = coverage,
                           .box = pws_box_between(&hop->message, next ? &next->message : NULL)),
                      "Against the %s request in %s, %s", hop_of(hop), pws_frame_of(check, hop->event),
                      difference);
            return;
        }
    }
    if (cell->channel == PWS_CHANNEL_NB && next && version->request->content.area &&
        version->content.cb_data && !version->content.area)
        pws_raise(check,
                  WITH(.related = version->request->event->stamp.frame, .severity = AS_NOTE,
                       .advice = "This is legal for terrestrial NB-IoT", .clause = "TS 23.041 9.1.3.4.2"),
                  "The request's coordinates are left out, so every phone in the cell alerts");
}

static pws_evidence find_missing(const pws_check *check, const pws_cell *cell, pws_part part)
{
    const pws_timeline *timeline = check->timeline;
    const pws_request *request = check->event->request;
    pws_coverage_state enough = *check->raised < MAX_NOTES && !check->wants_proof ? PWS_GAP : PWS_COVERED;

    if (!(request->parts & 1U << part) ||
        (enough == PWS_COVERED && !pws_may_prove_absence(timeline, cell, request, part)))
        return (pws_evidence){0};

    pws_requirement requirement = pws_requirement_from(timeline, (pws_region){cell, NULL}, request, part);
    pws_evidence evidence = pws_evidence_of_delivery(timeline, cell, &requirement, part);

    evidence.is_missing = evidence.is_missing && evidence.coverage.state <= enough &&
                          pws_requirement_decided_by(timeline, request, cell, part).request;
    return evidence;
}

static void check_delivery(const pws_cell *cell, void *context)
{
    const pws_check *check = context;
    const pws_request *request = check->event->request;

    if (check->has_enough && *check->has_enough)
        return;

    pws_evidence text = find_missing(check, cell, PWS_PART_TEXT);
    pws_evidence primary = find_missing(check, cell, PWS_PART_PRIMARY);
    bool is_text = text.is_missing && (pws_is_proven(text) || !pws_is_proven(primary));
    pws_evidence evidence = is_text ? text : primary;

    if (evidence.is_missing)
        pws_raise(check,
                  WITH(.related = evidence.frame, .cell = cell,
                       .box = pws_box_between(&request->message, NULL), .coverage = evidence.coverage),
                  "The request is for %s, which is heard in %s and has not sent %s",
                  pws_cell_name(check->timeline, cell), pws_frame_name(check->timeline, evidence.frame),
                  is_text ? "its text" : "its primary notification");
}

void pws_rule_not_broadcast(const pws_check *check)
{
    const pws_request *request = check->event->request;

    if (request->warning && !request->message.test &&
        (!check->wants_proof || pws_may_prove_absence(check->timeline, NULL, request, PWS_PART_TEXT)))
        pws_request_cells(check->timeline, request, check_delivery, (void *)check);
}

static void check_silence(const pws_cell *cell, void *context)
{
    const pws_check *check = context;
    const pws_timeline *timeline = check->timeline;
    const pws_request *request = check->event->request;
    const pws_interval *heard =
        pws_intervals_from(&cell->heard, request->event->stamp.when - timeline->settings.max_gap);

    if (!heard || !pws_cell_has_beat(cell) || *check->raised >= MAX_NOTES)
        return;

    const pws_interval *again = pws_intervals_next(&cell->heard, heard);
    int64_t silence = (again ? again->first.when : timeline->clock.when) - heard->last.when;
    pws_requirement requirement =
        silence > timeline->settings.max_gap
            ? pws_requirement_decided_by(timeline, request, cell, pws_request_main_part(request))
            : (pws_requirement){0};

    if (requirement.request && requirement.required == PWS_YES &&
        requirement.until > heard->last.when + timeline->settings.max_gap)
        pws_raise(check, WITH(.related = heard->last.frame, .cell = cell),
                  "The request is for %s, which is not heard for %.1f s after %s",
                  pws_cell_name(timeline, cell), pws_seconds(silence),
                  pws_frame_name(timeline, heard->last.frame));
}

void pws_rule_cell_silent(const pws_check *check)
{
    const pws_request *request = check->event->request;

    if (request->warning && !request->message.test && check->timeline->longest_heard >= PWS_SECOND)
        pws_request_cells(check->timeline, request, check_silence, (void *)check);
}

/* Period and count do not apply to a primary notification. */
static const pws_requirement *schedule_of(const pws_event *event)
{
    const pws_requirement *requirement = pws_requirement_known_at(event->version->broadcast, event);

    return requirement && requirement->required == PWS_YES && event->sib->kind != PWS_SIB_PRIMARY &&
                   event->kind != PWS_PDU_NR_DEDICATED
               ? requirement
               : NULL;
}

/* It is raised on the last segment before a pause of more than two periods. */
void pws_rule_broadcast_stopped(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_event *event = check->event;
    const pws_broadcast *broadcast = event->version->broadcast;
    const pws_interval *sent = pws_intervals_from_frame(&broadcast->sent, event->stamp.frame);
    const pws_requirement *known = sent->value == event->sequence ? schedule_of(event) : NULL;

    if (!known || known->request->message.period <= 0)
        return;

    const pws_request *request = known->request;
    const pws_interval *resumed = pws_intervals_next(&broadcast->sent, sent);
    int64_t limit =
        MAX(2 * PWS_SECOND * request->message.period, pws_time_allowed(timeline, event->cell, request));
    int64_t when = event->stamp.when;

    if (resumed && resumed->first.when - when <= limit)
        return;

    pws_requirement requirement = pws_requirement_of_broadcast(timeline, broadcast, request);
    /* A broadcast that precedes its request shows how early the radio's clock is. */
    const pws_request *first = pws_broadcast_request(broadcast);
    int64_t until =
        requirement.until - (first ? MAX(first->event->stamp.when - broadcast->first->stamp.when, 0) : 0);
    int64_t end = MIN(until, resumed ? resumed->first.when - PWS_PAGING_CYCLE : PWS_FOREVER);
    const pws_interval *heard =
        end > when + limit ? pws_intervals_within(&event->cell->heard, when + limit, end) : NULL;

    if (requirement.required != PWS_YES || !heard)
        return;

    pws_coverage coverage =
        pws_either(pws_lacking_sib1(event->cell, broadcast->kind, request, when + limit, end),
                   pws_radio_coverage(timeline, PWS_STREAM_REPEATS, event->cell, when, end, limit / 2));

    if (coverage.state == PWS_COVERED)
        coverage = pws_request_coverage(timeline, request, 0, coverage.until);
    pws_raise(check,
              WITH(.related = request->event->stamp.frame, .box = pws_box_of(timeline, event, false),
                   .coverage = coverage),
              "%.1f s later, %s has not sent it again; %s asks for it every %d s",
              pws_seconds(MIN(heard->last.when, end) - when), pws_cell_name(timeline, event->cell),
              pws_frame_of(check, request->event), request->message.period);
}

/* Faster repetition and a late start are legal, and a transmission that is longer than the period cannot keep
 * it. */
void pws_rule_broadcast_overrun(const pws_check *check)
{
    const pws_event *event = check->event;
    const pws_version *version = event->version;
    const pws_requirement *requirement = schedule_of(event);

    if (!requirement || requirement->stop || pws_request_length(requirement->request) == PWS_FOREVER)
        return;

    const pws_request *request = requirement->request;
    int64_t asked = request->event->stamp.when;
    int64_t period = request->message.period * PWS_SECOND;
    int64_t transmission = event->is_repeat ? version->completion->stamp.when - version->first.when : 0;

    if (transmission <= PWS_PAGING_MEMORY && version->came_in_one)
        period = MAX(period, transmission);

    int64_t limit = (request->message.broadcasts + 1) * period + check->timeline->settings.start_grace +
                    event->cell->si_period;

    if ((event->is_repeat ? event->stamp.when : version->first.when) -
            MAX(asked, version->broadcast->first->stamp.when) >
        limit)
        pws_raise(check,
                  WITH(.related = request->event->stamp.frame,
                       .box = pws_box_of(check->timeline, event, false),
                       .coverage = link_until(check, request, asked, event->stamp.when)),
                  "Still on the air in %s %.1f s after %s, which asks for %d broadcast%s %d s apart",
                  pws_cell_name(check->timeline, event->cell), pws_seconds(event->stamp.when - asked),
                  pws_frame_of(check, request->event), request->message.broadcasts,
                  pws_plural((size_t)request->message.broadcasts), request->message.period);
}

/* TS 38.413 8.9.2.2 and TS 36.413 8.12.2.2; for a replacement, 8.9.1.2 and 8.12.1.2 */
void pws_rule_broadcast_after_cancel(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_event *event = check->event;
    const pws_requirement *requirement = pws_requirement_known_at(event->version->broadcast, event);
    const pws_event *stop = requirement ? requirement->stop : NULL;
    int64_t late = stop ? event->stamp.when - stop->stamp.when - timeline->settings.cancel_grace : 0;

    if (late <= 0)
        return;

    const pws_request *write = requirement->request;
    const pws_request *last = stop->request;
    bool replaced = last->message.type == PWS_MESSAGE_WRITE;
    int64_t delay = write ? event->version->broadcast->first->stamp.when - write->event->stamp.when : 0;
    pws_details details = {stop->stamp.frame,
                           .coverage = pws_both(link_until(check, last, 0, event->stamp.when),
                                                pws_cell_change_coverage(timeline, event))};

    /* A start that is as late as the stop points to the clocks. */
    if (late <= delay && delay > PWS_MATCH_WINDOW && write->recorder != event->cell->recorder &&
        pws_intervals_within(&event->cell->heard, write->event->stamp.when,
                             write->event->stamp.when + PWS_MATCH_WINDOW))
        details.coverage = pws_gap("it started as late", "Check that the clocks agree");
    while (last->downstream && last->downstream->event->sequence < event->sequence)
        last = last->downstream;

    /* If the write went further than its cancel, the box between them kept the cancel. */
    bool was_kept = write && write->message.protocol > last->message.protocol;

    details.box = pws_box_between(&last->message, was_kept ? &write->message : NULL);
    details.advice = was_kept ? "Pass that on" : NULL;
    if (replaced)
        details.clause = event->rat == PWS_RAT_NR ? "TS 38.413 8.9.1.2" : "TS 36.413 8.12.1.2";
    pws_raise(check, details, "Still on the air in %s %.1f s after the %s %s in %s",
              pws_cell_name(timeline, event->cell), pws_seconds(event->stamp.when - stop->stamp.when),
              hop_of(stop->request), replaced ? "request that replaced it" : "cancel",
              pws_frame_of(check, stop));
}
