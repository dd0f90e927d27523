/* Frees the events of old repeats, so that a monitor's memory does not grow with them.
 *
 * An event goes only if a later one is like it and has the same findings. That one then counts for both, and
 * nothing that points to the latest event of some kind is left dangling.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/taps/repeats.h"

#include "plugin/report/document.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/paging.h"

/* The rules look no further back for a SIB1 or for paging. */
#define AGE (2 * PWS_PAGING_MEMORY)
#define BATCH 8192

/* The latest event of one kind in this batch. */
typedef struct {
    pws_event *event;
    uint64_t findings[2]; /* a bit for each proven one, and for each inconclusive one */
    uint32_t count;       /* of those before it with the same findings */
    uint32_t forgotten;   /* of those just before it */
} latest;

static void record_finding(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault, void *findings)
{
    ((uint64_t *)findings)[fault->inconclusive] |= UINT64_C(1) << fault->finding;
}

static bool may_go(const pws_event *event)
{
    if (event->type == PWS_EVENT_SIB)
        return event->is_repeat && !event->is_kept && event->version->linked != event &&
               !event->cell->is_link;
    return !event->answered_in &&
           (event->continues || (!event->flags[PWS_FLAG_ETWS] && !event->flags[PWS_FLAG_CMAS]));
}

static void compare(pws_timeline *timeline, pws_arena *batch, pws_list *kinds, pws_event *event)
{
    bool is_sib = event->type == PWS_EVENT_SIB;
    uintptr_t key[] = {(uintptr_t)event->cell, event->kind,
                       is_sib ? (uintptr_t)event->version : event->scheduled,
                       is_sib ? (uintptr_t)event->sib
                              : (uintptr_t)(event->indicator << 2 | event->flags[0] << 1 | event->flags[1])};
    latest *before = pws_arena_slot(batch, timeline, PWS_KEY(key), sizeof *before);
    latest now = {event, {0}, 0, 0};

    pws_faults_visit(timeline, event, PWS_SECOND_PASS, record_finding, now.findings);

    bool has_findings = now.findings[0] || now.findings[1];

    if (before->event && before->findings[0] == now.findings[0] && before->findings[1] == now.findings[1]) {
        now.count = before->count + 1;
        /* Flagged paging keeps the last of each burst. */
        before->event->is_forgotten = may_go(before->event) &&
                                      (!has_findings || now.count > PWS_MAX_LISTED_FRAMES) &&
                                      before->event->continues <= event->continues;
    }
    if (before->event && before->event->is_forgotten && has_findings)
        now.forgotten = before->forgotten + 1;
    else if (before->forgotten)
        pws_event_set_weight(timeline, before->event, before->forgotten + 1);
    if (!before->event)
        pws_list_append(batch, kinds, before);
    *before = now;
}

void pws_repeats_forget(pws_timeline *timeline)
{
    pws_event *start = timeline->swept ? timeline->swept : timeline->first_event;
    int64_t old = timeline->clock.when - AGE;

    if (!start || timeline->last_event->sequence < timeline->next_sweep)
        return;
    timeline->next_sweep = timeline->last_event->sequence + MAX(BATCH, 64 * timeline->cells.count);

    pws_arena *batch = pws_arena_new();
    pws_list kinds = {0};

    for (pws_event *event = start->next; event && event->stamp.when < old; event = event->next) {
        if (event->type <= PWS_EVENT_PAGING)
            compare(timeline, batch, &kinds, event);
        timeline->swept = event;
    }
    for (uint32_t i = 0; i < kinds.count; i++) {
        const latest *each = kinds.items[i];

        if (each->forgotten)
            pws_event_set_weight(timeline, each->event, each->forgotten + 1);
    }
    pws_arena_free(batch);
    pws_events_free_forgotten(timeline, start);
}
