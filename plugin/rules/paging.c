/* The rules on what announces a warning: TS 38.331 5.2.2.2.2; TS 36.331 5.2.1.4 and 5.2.1.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/rules/blame.h"
#include "plugin/rules/evidence.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/paging.h"
#include "plugin/timeline/period.h"
#include "plugin/timeline/reach.h"

/* TS 38.212 7.3.1.2.1 */
void pws_rule_dci_reserved(const pws_check *check)
{
    const pws_event *event = check->event;

    if (event->kind == PWS_PDU_NR_DCI && event->indicator == 0)
        pws_raise(check, WITH(.advice = event->hint),
                  "The Short Messages Indicator is 00, which is reserved");
}

/* With the indicator 00, dci_reserved gives the hint. */
void pws_rule_dci_mistyped(const pws_check *check)
{
    const pws_event *event = check->event;

    if (event->hint && event->indicator != 0)
        pws_raise(check, WITH(.advice = event->hint),
                  "The DCI's fields do not fit its Short Messages Indicator");
}

void pws_rule_not_paged(const pws_check *check)
{
    const pws_broadcast *broadcast = check->event->version->broadcast;
    pws_rat rat = broadcast->cell->rat;
    pws_evidence evidence = pws_evidence_of_paging(check->timeline, broadcast);

    if (evidence.is_missing)
        pws_raise(check,
                  WITH(.related = evidence.frame, .box = pws_box_of(check->timeline, check->event, false),
                       .coverage = evidence.coverage),
                  "SIB%u starts in %s, and no paging for it has %s", pws_sib_number(rat, broadcast->kind),
                  pws_cell_name(check->timeline, broadcast->cell),
                  pws_flag_name(rat, pws_flag_of(rat, broadcast->kind)));
}

void pws_rule_not_scheduled(const pws_check *check)
{
    const pws_broadcast *broadcast = check->event->version->broadcast;
    pws_evidence evidence = pws_evidence_of_schedule(check->timeline, broadcast);

    if (evidence.is_missing)
        pws_raise(check, WITH(.related = evidence.frame, .coverage = evidence.coverage),
                  "SIB%u is on the air in %s, and no SIB1 of that time lists it",
                  pws_sib_number(broadcast->cell->rat, broadcast->kind),
                  pws_cell_name(check->timeline, broadcast->cell));
}

/* Phones are spread over the paging occasions of a cycle, and each reads its own: TS 38.304 7.1,
 * TS 36.304 7.1. */
void pws_rule_partly_paged(const pws_check *check)
{
    const pws_event *event = check->event;

    if (event->unflagged_in && (event->cell || check->timeline->cells.count <= 1))
        pws_raise(check, WITH(.related = event->unflagged_in),
                  "The paging in %s lacks the flag that is set before and after it",
                  pws_frame_name(check->timeline, event->unflagged_in));
}

/* What one paging flag was followed by, in the cells that it may be of. */
typedef struct {
    const pws_timeline *timeline;
    const pws_event *paging;
    pws_flag flag;
    bool is_explained;
    const pws_cell *cell; /* the last one that was asked */
    unsigned cells;
    pws_coverage coverage;
} announcement;

/* Whether the network ended a warning about then, or replaced one before it was due. */
static bool network_ends_warning(const pws_timeline *timeline, const pws_cell *cell, const pws_event *paging,
                                 int64_t due)
{
    int64_t from = paging->stamp.when - timeline->settings.cancel_grace - PWS_MATCH_WINDOW;
    uint32_t first = pws_events_from_time(&timeline->responses, paging->stamp.when - PWS_PAGING_CYCLE);
    const pws_event *event = NULL;
    bool ends = false;

    for (uint32_t i = 0; (event = pws_event_at(&timeline->responses, first + i)) &&
                         event->stamp.when <= due && pws_may_look(timeline, i);
         i++) {
        const pws_message *message = &event->response->message;

        if (message->type >= PWS_MESSAGE_FAILURE && pws_list_names(&message->cells, cell) != PWS_NO)
            return true;
    }
    first = pws_events_from_time(&timeline->requests, from);
    for (uint32_t i = 0; (event = pws_event_at(&timeline->requests, first + i)) && event->stamp.when <= due &&
                         pws_may_look(timeline, i);
         i++) {
        const pws_request *request = event->request;
        bool is_write = request->message.type == PWS_MESSAGE_WRITE;

        if (request->repeats || pws_request_reaches(timeline, request, cell, false) == PWS_NO)
            continue;
        /* A cancel before the latest write belongs to another step. */
        if (!is_write || event->sequence < paging->sequence)
            ends = !is_write;
        else
            ends |= !request->message.concurrent;
    }
    return ends;
}

/* Whether a warning that the cell sent before may still run, or has just ended. */
static bool is_running(const pws_timeline *timeline, const pws_cell *cell, pws_flag flag,
                       const pws_event *paging)
{
    const pws_list *broadcasts = &cell->broadcasts[flag];
    int64_t lately = paging->stamp.when - timeline->settings.cancel_grace;
    uint32_t count = pws_broadcasts_from(broadcasts, paging->stamp.when + 1);

    for (uint32_t i = 0; i < count && pws_may_look(timeline, i); i++) {
        const pws_broadcast *broadcast = broadcasts->items[count - 1 - i];
        const pws_request *request = pws_broadcast_request(broadcast);
        int64_t period =
            MAX(pws_version_period(broadcast->version), pws_version_burst_period(broadcast->version));
        int64_t end = broadcast->latest->stamp.when + period;

        if (request && request->message.period * PWS_SECOND > PWS_MATCH_WINDOW)
            end = MAX(end, pws_requirement_of_broadcast(timeline, broadcast, request).until);
        if (end >= lately)
            return true;
    }
    return false;
}

/* A later warning is the announced one unless it has paging of its own. */
static bool comes_later(const pws_timeline *timeline, const pws_cell *cell, pws_flag flag,
                        const pws_event *paging, int64_t due)
{
    const pws_interval *sent = pws_intervals_from(&cell->sent[flag], paging->stamp.when);
    const pws_event *own =
        sent ? pws_paging_from(timeline, cell, flag, sent->first.when - PWS_MATCH_WINDOW, 0) : NULL;

    if (!sent || sent->first.when > MAX(due, paging->stamp.when + PWS_PAGING_MEMORY))
        return false;
    return sent->first.when <= due + PWS_MATCH_WINDOW || !own ||
           own->stamp.when > sent->first.when + PWS_MATCH_WINDOW;
}

static void ask_cell(const pws_cell *cell, void *context)
{
    announcement *asked = context;
    const pws_timeline *timeline = asked->timeline;
    const pws_event *paging = asked->paging;
    unsigned kinds = cell->rat == PWS_RAT_NR        ? ~0U
                     : asked->flag == PWS_FLAG_CMAS ? 1U << PWS_SIB_CMAS
                                                    : ~(1U << PWS_SIB_CMAS);
    int64_t when = paging->stamp.when;
    int64_t due = when + pws_time_allowed(timeline, cell, NULL);
    const pws_interval *listing =
        pws_cell_sib1s(cell, kinds, true, when - timeline->settings.cancel_grace, due);
    const pws_interval *before = pws_intervals_previous(
        &cell->listings, pws_intervals_from(&cell->listings, when - timeline->settings.cancel_grace));
    /* Paging may mark the end of a warning: the notes of TS 36.331 5.2.1.4 and 5.2.1.5. */
    bool was_listed = listing ? listing->first.when < when - PWS_PAGING_CYCLE
                              : before && before->value & kinds && !pws_cell_has_beat(cell);
    bool is_dropped = pws_cell_sib1s(
        cell, kinds, false, listing ? listing->last.when : when - timeline->settings.cancel_grace, due);

    asked->is_explained = asked->is_explained || (was_listed && is_dropped) ||
                          comes_later(timeline, cell, asked->flag, paging, due) ||
                          is_running(timeline, cell, asked->flag, paging) ||
                          network_ends_warning(timeline, cell, paging, due);
    if (asked->is_explained || cell->channel != pws_channel_of((pws_pdu_kind)paging->kind))
        return;

    pws_coverage coverage = pws_radio_coverage(timeline, listing ? PWS_STREAM_WARNING : PWS_STREAM_SIB1, cell,
                                               when - PWS_PAGING_CYCLE, due, 0);

    if (!listing)
        coverage = pws_either(coverage, pws_radio_coverage(timeline, PWS_STREAM_WARNING, cell,
                                                           when - PWS_PAGING_CYCLE, due, 0));
    else if (is_dropped || was_listed)
        coverage = pws_both(coverage, pws_gap("the warning may have ended, or have a long period",
                                              "Capture the base station's link too"));
    if (coverage.state == PWS_NOT_RECORDED && pws_intervals_from(&cell->heard, due))
        coverage = pws_gap("the cell is heard only later", "Record it without a break");
    asked->coverage = asked->cells++ ? pws_both(asked->coverage, coverage) : coverage;
    asked->cell = cell;
}

static announcement follow_paging(const pws_timeline *timeline, const pws_event *paging, pws_flag flag)
{
    announcement asked = {timeline, paging, flag, .coverage.state = PWS_NOT_RECORDED};
    pws_channel channel = pws_channel_of((pws_pdu_kind)paging->kind);
    int64_t when = paging->stamp.when;

    if (paging->cell)
        ask_cell(paging->cell, &asked);
    else
        pws_cells_heard(timeline, channel, when - timeline->settings.max_gap, when + PWS_MATCH_WINDOW,
                        ask_cell, &asked);
    if (!paging->cell && !asked.cells && !asked.is_explained)
        pws_cells_heard(timeline, channel, when, when + PWS_PAGING_MEMORY, ask_cell, &asked);
    /* An eMTC phone reads the Paging message too. */
    if (channel == PWS_CHANNEL_LTE)
        pws_cells_heard(timeline, PWS_CHANNEL_BR, when, when + PWS_MATCH_WINDOW, ask_cell, &asked);
    return asked;
}

/* Flagged paging goes on for a while, and only its first is judged. */
static bool is_first(const pws_timeline *timeline, const pws_event *paging, pws_flag flag)
{
    const pws_paging *all =
        paging->cell ? &paging->cell->paging : &timeline->paging[pws_channel_of((pws_pdu_kind)paging->kind)];
    const pws_event *before = pws_event_at(
        &all->flagged[flag], pws_events_from_sequence(&all->flagged[flag], paging->sequence) - 1);

    return !before || !pws_within(before->stamp, paging->stamp, PWS_PAGING_MEMORY) ||
           (!pws_within(before->stamp, paging->stamp, PWS_MATCH_WINDOW) &&
            follow_paging(timeline, before, flag).is_explained);
}

void pws_rule_paged_without_warning(const pws_check *check)
{
    static const char *const lte_sibs[PWS_FLAGS] = {"SIB10 or SIB11", "SIB12"};
    const pws_event *paging = check->event;

    for (pws_flag flag = 0; flag < PWS_FLAGS; flag++) {
        if (!paging->flags[flag] || paging->continues || !is_first(check->timeline, paging, flag))
            continue;

        announcement asked = follow_paging(check->timeline, paging, flag);

        if (!asked.is_explained)
            pws_raise(check, WITH(.cell = asked.cells == 1 ? asked.cell : NULL, .coverage = asked.coverage),
                      "%s is set, but no %s follows", pws_flag_name(paging->rat, flag),
                      paging->rat == PWS_RAT_NR ? "SIB6, SIB7 or SIB8" : lte_sibs[flag]);
    }
}
