/* One cell's part in one warning, as a member of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/share_nodes.h"

#include "plugin/report/entry_nodes.h"
#include "plugin/report/frames.h"
#include "plugin/report/span_nodes.h"
#include "plugin/rules/findings.h"

/* The first that holds for any part speaks for the cell. */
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

/* The two parts of an ETWS warning mostly lack the same. */
static void put_gap(pws_node *unchecked, const char *what, const char *why)
{
    for (const pws_node *each = unchecked->first; each; each = each->next) {
        if (g_str_equal(pws_get_string(each, "why"), why))
            return;
    }
    pws_put_unchecked(unchecked, what, why);
}

static void put_evidence(pws_node *unchecked, const char *what, pws_evidence evidence)
{
    if (evidence.is_missing && evidence.coverage.state == PWS_NOT_RECORDED)
        put_gap(unchecked, what, evidence.coverage.reason);
}

/* The first version of that part that a cell broadcast whole, or NULL. */
static const pws_version *first_complete(const pws_share *share, pws_part part)
{
    for (uint32_t at = 0; at < share->versions.count; at++) {
        const pws_version *version = share->versions.items[at];

        if (version->completion && !version->broadcast->configured &&
            pws_part_of(version->broadcast->kind) == part)
            return version;
    }
    return NULL;
}

static bool has_only_common_paging(const pws_timeline *timeline, const pws_cell *cell)
{
    return !cell->paging.recorder && !cell->host && timeline->cells.count > 1;
}

static void record_fault(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault G_GNUC_UNUSED,
                         void *found)
{
    *(bool *)found = true;
}

static bool was_cut_short(const pws_timeline *timeline, const pws_share *share)
{
    const pws_version *last = share->versions.items[share->versions.count - 1];
    bool is_incomplete = false;

    pws_finding_visit(timeline, last->latest, PWS_INCOMPLETE, record_fault, &is_incomplete);
    return pws_share_ending(share) && !last->completion && !is_incomplete;
}

static outcome judge_part(pws_node *unchecked, const pws_timeline *timeline, const pws_share *share,
                          pws_part part)
{
    const pws_version *version = first_complete(share, part);
    const pws_requirement *requirement = &share->requirements[part];

    if (version) {
        pws_evidence paging = pws_evidence_of_paging(timeline, version->broadcast);

        put_evidence(unchecked, "paging", paging);
        if (!paging.is_missing && paging.frame && has_only_common_paging(timeline, share->cell))
            put_gap(unchecked, "paging", "it names no cell, so it may be another cell's");
        put_evidence(unchecked, "scheduling", pws_evidence_of_schedule(timeline, version->broadcast));
    }
    if (share->sent[part])
        return version ? SENT : was_cut_short(timeline, share) ? ENDED_EARLY : INCOMPLETE;
    if (!requirement->request || requirement->required == PWS_NO)
        return NOT_REQUIRED;

    pws_evidence evidence = pws_evidence_of_delivery(timeline, share->cell, requirement, part);

    put_evidence(unchecked, "broadcast", evidence);
    if (evidence.is_missing)
        return pws_is_proven(evidence) ? NOT_SENT : UNKNOWN;
    return !evidence.frame && requirement->end &&
                   requirement->end->stamp.when <
                       requirement->request->event->stamp.when +
                           pws_time_allowed(timeline, share->cell, requirement->request)
               ? ENDED_EARLY
               : SENT_ELSEWHERE;
}

static outcome judge(pws_node *unchecked, const pws_timeline *timeline, const pws_share *share)
{
    outcome primary = judge_part(unchecked, timeline, share, PWS_PART_PRIMARY);
    outcome text = judge_part(unchecked, timeline, share, PWS_PART_TEXT);
    outcome worst = MIN(primary, text);

    for (uint32_t at = 0; at < share->versions.count; at++) {
        const pws_version *version = share->versions.items[at];

        if (version->broadcast->configured) {
            put_gap(unchecked, "broadcast", "the log shows that it was configured, not that it was sent");
            worst = MIN(worst, CONFIGURED);
        }
        if (version->latest->rebuilt)
            put_gap(unchecked, "encoding",
                    "the log has the fields but not the octets, so the SIB was rebuilt");
    }
    return worst;
}

static void put_ending(pws_node *entry, const pws_timeline *timeline, const pws_share *share)
{
    const pws_event *ending = pws_share_ending(share);

    if (!ending)
        return;

    pws_node *node = pws_put_object(entry, "ended");
    bool is_certain = ending == share->requirements[PWS_PART_TEXT].stop ||
                      ending == share->requirements[PWS_PART_PRIMARY].stop;

    if (ending->type == PWS_EVENT_REQUEST)
        pws_put_string(node, "by",
                       ending->request->message.type == PWS_MESSAGE_CANCEL ? "cancel" : "replacement");
    else
        pws_put_string(node, "by", "outage");
    pws_put_flag(node, "certain", is_certain);
    pws_put_frame(node, "frame", timeline, ending->stamp.frame);
    pws_put_time(node, "time", ending->stamp);
    if (is_certain && (share->sent[PWS_PART_TEXT] || share->sent[PWS_PART_PRIMARY]) &&
        !pws_intervals_from(&share->cell->heard, ending->stamp.when + timeline->settings.cancel_grace))
        put_gap(pws_get(entry, "unchecked"), "end",
                "the cell is not heard for long enough after it had to stop");
}

/* The delay runs from the first hop that is captured until the cell has sent all that it sends. */
static void put_request(pws_node *entry, const pws_timeline *timeline, const pws_share *share)
{
    const pws_requirement *requirement =
        &share->requirements[share->requirements[PWS_PART_TEXT].request ? PWS_PART_TEXT : PWS_PART_PRIMARY];
    const pws_version *text = first_complete(share, PWS_PART_TEXT);
    const pws_version *version = text ? text : first_complete(share, PWS_PART_PRIMARY);
    const pws_request *origin = requirement->request;

    if (!origin)
        return;
    pws_put_flag(entry, "asked_certainly", requirement->reach == PWS_YES);
    pws_put_frame(entry, "request_in", timeline, origin->event->stamp.frame);
    if (version)
        pws_put_delay(entry, "delay", pws_first_request(timeline, origin, share->cell)->event->stamp,
                      version->completion->stamp);
}

void pws_put_share(pws_node *entry, const pws_timeline *timeline, const pws_share *share)
{
    pws_put_cell(entry, timeline, share->cell);
    put_request(entry, timeline, share);

    outcome result = judge(pws_put_array(entry, "unchecked"), timeline, share);

    pws_put_string(entry, "outcome", outcomes[result]);
    put_ending(entry, timeline, share);
}
