/* What one cell did with one warning, and when it was heard, had to send, paged and sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/rules/findings.h"
#include "plugin/timeline/paging.h"

/* A pause shorter than this part of the window is not shown, which bounds the number of intervals. */
#define WINDOW_STEPS 100

/* The first that holds for any part speaks for the cell, but a warning with an unknown part does not count as
 * sent. */
typedef enum {
    NOT_SENT,
    INCOMPLETE,
    SENT,
    CONFIGURED,
    UNKNOWN,
    SENT_ELSEWHERE,
    ENDED_EARLY,
    NOT_REQUIRED
} outcome;

static const char *const outcomes[] = {"not sent", "incomplete",     "sent",        "configured",
                                       "unknown",  "sent elsewhere", "ended early", "not owed"};

/* What ended the requirement before its count ran out, or came while the cell still sent; or NULL. */
static const pws_event *ending_of(const pws_warning_cell *result)
{
    bool has_text = result->sent[PWS_PART_TEXT] || result->requirements[PWS_PART_TEXT].request;
    const pws_requirement *requirement = &result->requirements[has_text ? PWS_PART_TEXT : PWS_PART_PRIMARY];
    const pws_version *last =
        result->versions.count ? result->versions.items[result->versions.count - 1] : NULL;

    if (requirement->end && (requirement->end->stamp.when <= requirement->until ||
                             (last && requirement->end->sequence < last->latest->sequence)))
        return requirement->stop ? requirement->stop : requirement->end;
    return NULL;
}

static void put_evidence(pws_node *unchecked, const char *what, pws_evidence evidence)
{
    if (evidence.is_missing && evidence.coverage.state == PWS_NOT_RECORDED)
        pws_put_unchecked(unchecked, what, "%s", evidence.coverage.reason);
}

/* The first version of that part that a cell broadcast whole, or NULL. */
static const pws_version *first_complete(const pws_warning_cell *result, pws_part part)
{
    for (uint32_t at = 0; at < result->versions.count; at++) {
        const pws_version *version = result->versions.items[at];

        if (version->completion && !version->broadcast->configured &&
            pws_part_of(version->broadcast->kind) == part)
            return version;
    }
    return NULL;
}

static void record_fault(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault G_GNUC_UNUSED,
                         void *found)
{
    *(bool *)found = true;
}

static bool was_cut_short(const pws_timeline *timeline, const pws_warning_cell *result)
{
    const pws_version *last = result->versions.items[result->versions.count - 1];
    bool is_incomplete = false;

    pws_finding_visit(timeline, last->latest, PWS_INCOMPLETE, record_fault, &is_incomplete);
    return ending_of(result) && !last->completion && !is_incomplete;
}

static outcome judge_part(pws_node *unchecked, const pws_timeline *timeline, const pws_warning_cell *result,
                          pws_part part)
{
    const pws_version *version = first_complete(result, part);
    const pws_requirement *requirement = &result->requirements[part];

    if (version) {
        pws_evidence paging = pws_evidence_of_paging(timeline, version->broadcast);

        put_evidence(unchecked, "paging", paging);
        if (!paging.is_missing && paging.frame && !result->cell->paging.recorder && !result->cell->host &&
            timeline->cells.count > 1)
            pws_put_unchecked(unchecked, "paging", "it names no cell, so it may be another cell's");
        put_evidence(unchecked, "scheduling", pws_evidence_of_schedule(timeline, version->broadcast));
    }
    if (result->sent[part])
        return version ? SENT : was_cut_short(timeline, result) ? ENDED_EARLY : INCOMPLETE;
    if (!requirement->request || requirement->required == PWS_NO)
        return NOT_REQUIRED;

    pws_evidence evidence = pws_evidence_of_delivery(timeline, result->cell, requirement, part);

    put_evidence(unchecked, "broadcast", evidence);
    if (evidence.is_missing)
        return pws_is_proven(evidence) ? NOT_SENT : UNKNOWN;
    return !evidence.frame && requirement->end &&
                   requirement->end->stamp.when <
                       requirement->request->event->stamp.when +
                           pws_time_allowed(timeline, result->cell, requirement->request)
               ? ENDED_EARLY
               : SENT_ELSEWHERE;
}

static outcome judge(pws_node *unchecked, const pws_timeline *timeline, const pws_warning_cell *result)
{
    outcome primary = judge_part(unchecked, timeline, result, PWS_PART_PRIMARY);
    outcome text = judge_part(unchecked, timeline, result, PWS_PART_TEXT);
    outcome worst =
        MIN(primary, text) == SENT && (primary == UNKNOWN || text == UNKNOWN) ? UNKNOWN : MIN(primary, text);

    for (uint32_t at = 0; at < result->versions.count; at++) {
        const pws_version *version = result->versions.items[at];

        if (version->broadcast->configured) {
            pws_put_unchecked(unchecked, "broadcast",
                              "the log shows that it was configured, not that it was sent");
            worst = MIN(worst, CONFIGURED);
        }
        if (version->latest->rebuilt)
            pws_put_unchecked(unchecked, "encoding",
                              "the log has the fields but not the octets, so the SIB was rebuilt");
    }
    return worst;
}

static void put_ending(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result)
{
    const pws_event *ending = ending_of(result);

    if (!ending)
        return;

    pws_node *node = pws_put_object(entry, "ended");
    bool is_certain = ending == result->requirements[PWS_PART_TEXT].stop ||
                      ending == result->requirements[PWS_PART_PRIMARY].stop;
    bool is_cancel = ending->type == PWS_EVENT_REQUEST && ending->request->message.type == PWS_MESSAGE_CANCEL;

    pws_put_string(node, "by",
                   is_cancel                           ? "cancel"
                   : ending->type == PWS_EVENT_REQUEST ? "replacement"
                                                       : "outage");
    pws_put_flag(node, "certain", is_certain);
    pws_put_frame(node, "frame", timeline, ending->stamp.frame);
    pws_put_time(node, "time", ending->stamp);
    if (is_certain && (result->sent[PWS_PART_TEXT] || result->sent[PWS_PART_PRIMARY]) &&
        !pws_intervals_from(&result->cell->heard, ending->stamp.when + timeline->settings.cancel_grace))
        pws_put_unchecked(pws_get(entry, "unchecked"), "end",
                          "the cell is not recorded for long enough after it had to stop");
}

/* The delay runs from the first hop that is captured until the cell has sent all that it sends. */
static void put_request(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result)
{
    const pws_requirement *requirement =
        &result->requirements[result->requirements[PWS_PART_TEXT].request ? PWS_PART_TEXT : PWS_PART_PRIMARY];
    const pws_version *text = first_complete(result, PWS_PART_TEXT);
    const pws_version *version = text ? text : first_complete(result, PWS_PART_PRIMARY);
    const pws_request *origin = requirement->request;

    if (!origin)
        return;
    pws_put_flag(entry, "asked_certainly", requirement->reach == PWS_YES);
    pws_put_frame(entry, "request_in", timeline, origin->event->stamp.frame);
    if (version)
        pws_put_delay(entry, "delay", pws_first_request(timeline, origin, result->cell)->event->stamp,
                      version->completion->stamp);
}

void pws_put_outcome(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result)
{
    pws_put_cell(entry, timeline, result->cell);
    put_request(entry, timeline, result);
    pws_put_string(entry, "outcome", outcomes[judge(pws_put_array(entry, "unchecked"), timeline, result)]);
    put_ending(entry, timeline, result);
}

/* Joins intervals that come in order. */
typedef struct {
    pws_node *list;
    pws_window window, open;
    int64_t step;
    bool is_open;
} joiner;

static void close_interval(joiner *joined)
{
    if (joined->is_open)
        pws_put_interval(joined->list, MAX(joined->open.from, joined->window.from),
                         MIN(joined->open.to, joined->window.to));
    joined->is_open = false;
}

static void add_interval(joiner *joined, int64_t from, int64_t to)
{
    if (joined->is_open && from - joined->open.to > 2 * joined->step)
        close_interval(joined);
    joined->open = (pws_window){joined->is_open ? joined->open.from : from, to};
    joined->is_open = true;
}

static void add_intervals(joiner *joined, const pws_intervals *list)
{
    const pws_interval *each = pws_intervals_from(list, joined->window.from);

    for (; each && each->first.when <= joined->window.to;
         each = pws_intervals_from(list, each->last.when + joined->step))
        add_interval(joined, each->first.when, each->last.when);
    close_interval(joined);
}

/* Of paging that goes on, the timeline keeps only some. */
static void add_paging(joiner *joined, const pws_timeline *timeline, const pws_cell *cell, pws_flag flag)
{
    const pws_event *each = pws_paging_from(timeline, cell, flag, joined->window.from, 0);

    for (; each && each->stamp.when <= joined->window.to;
         each = pws_paging_from(timeline, cell, flag, each->stamp.when + joined->step, each->sequence + 1))
        add_interval(joined, each->continues && joined->is_open ? joined->open.to : each->stamp.when,
                     each->stamp.when);
    close_interval(joined);
}

void pws_put_cell_intervals(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result,
                            pws_window window)
{
    joiner joined = {pws_put_array(entry, "heard"), window, window,
                     (window.to - window.from) / WINDOW_STEPS + 1, false};
    const pws_broadcast *previous[PWS_PARTS] = {NULL};
    unsigned flags = 0;

    add_intervals(&joined, &result->cell->heard);
    joined.list = pws_put_array(entry, "owed");
    for (const pws_requirement *requirement = result->requirements;
         requirement < result->requirements + PWS_PARTS; requirement++) {
        bool is_listed = requirement > result->requirements &&
                         requirement->request == requirement[-1].request &&
                         requirement->until == requirement[-1].until;

        if (requirement->request && requirement->required != PWS_NO && !is_listed)
            add_interval(&joined, requirement->request->event->stamp.when, requirement->until);
        close_interval(&joined);
    }
    joined.list = pws_put_array(entry, "sent");
    for (uint32_t at = 0; at < result->versions.count; at++) {
        const pws_broadcast *broadcast = ((const pws_version *)result->versions.items[at])->broadcast;

        if (broadcast != previous[pws_part_of(broadcast->kind)])
            add_intervals(&joined, &broadcast->sent);
        previous[pws_part_of(broadcast->kind)] = broadcast;
        flags |= 1U << pws_flag_of(result->cell->rat, broadcast->kind);
    }
    joined.list = pws_put_array(entry, "paged");
    for (unsigned flag = 0; flag < PWS_FLAGS; flag++) {
        if (!flags || flags & 1U << flag)
            add_paging(&joined, timeline, result->cell, (pws_flag)flag);
    }
}

/* It goes on for as long as a cell must send the warning, or may take to stop it, and is heard. */
pws_window pws_window_of(const pws_timeline *timeline, const pws_group *group)
{
    pws_window window = {MIN(group->first.when, group->last.when), MAX(group->first.when, group->last.when)};

    for (uint32_t at = 0; at < group->cells.count; at++) {
        const pws_warning_cell *result = group->cells.items[at];
        const pws_interval *heard = pws_intervals_previous(&result->cell->heard, NULL);
        const pws_event *ending = ending_of(result);

        if (ending)
            window.to = MAX(window.to, ending->stamp.when);
        if (ending && heard)
            window.to =
                MAX(window.to, MIN(ending->stamp.when + timeline->settings.cancel_grace, heard->last.when));
        for (const pws_requirement *requirement = result->requirements;
             heard && requirement < result->requirements + PWS_PARTS; requirement++) {
            if (requirement->request)
                window.to = MAX(window.to, MIN(requirement->until, heard->last.when));
        }
    }
    return window;
}
