/* When a cell was heard, owed a warning, paged and sent it, as members of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/span_nodes.h"

#include "plugin/timeline/paging.h"

/* Joins spans that come in order. */
typedef struct {
    pws_node *list;
    pws_window window, open;
    bool is_open;
} joiner;

static int64_t step_of(pws_window window)
{
    return (window.to - window.from) / PWS_SPAN_STEPS + 1;
}

static void close_span(joiner *spans)
{
    pws_node *pair = spans->is_open ? pws_put_array(spans->list, NULL) : NULL;

    if (pair) {
        pws_put_number(pair, NULL, pws_seconds(MAX(spans->open.from, spans->window.from)));
        pws_put_number(pair, NULL, pws_seconds(MIN(spans->open.to, spans->window.to)));
    }
    spans->is_open = false;
}

static void add_span(joiner *spans, int64_t from, int64_t to)
{
    if (spans->is_open && from - spans->open.to > 2 * step_of(spans->window))
        close_span(spans);
    spans->open = (pws_window){spans->is_open ? spans->open.from : from, to};
    spans->is_open = true;
}

static void add_intervals(joiner *spans, const pws_intervals *list)
{
    const pws_interval *each = pws_intervals_from(list, spans->window.from);

    for (; each && each->first.when <= spans->window.to;
         each = pws_intervals_from(list, each->last.when + step_of(spans->window)))
        add_span(spans, each->first.when, each->last.when);
    close_span(spans);
}

static void add_paging(joiner *spans, const pws_timeline *timeline, const pws_cell *cell, pws_flag flag)
{
    const pws_event *each = pws_paging_from(timeline, cell, flag, spans->window.from, 0);

    for (; each && each->stamp.when <= spans->window.to;
         each = pws_paging_from(timeline, cell, flag, each->stamp.when + step_of(spans->window),
                                each->sequence + 1))
        add_span(spans, each->stamp.when, each->stamp.when);
    close_span(spans);
}

void pws_put_spans(pws_node *entry, const pws_timeline *timeline, const pws_share *share, pws_window window)
{
    joiner spans = {pws_put_array(entry, "heard"), window, window, false};
    const pws_broadcast *previous[PWS_PARTS] = {NULL};
    unsigned flags = 0;

    add_intervals(&spans, &share->cell->heard);
    spans.list = pws_put_array(entry, "owed");
    for (const pws_requirement *requirement = share->requirements;
         requirement < share->requirements + PWS_PARTS; requirement++) {
        bool is_listed = requirement > share->requirements &&
                         requirement->request == requirement[-1].request &&
                         requirement->until == requirement[-1].until;

        if (requirement->request && requirement->required != PWS_NO && !is_listed)
            add_span(&spans, requirement->request->event->stamp.when, requirement->until);
        close_span(&spans);
    }
    spans.list = pws_put_array(entry, "sent");
    for (uint32_t at = 0; at < share->versions.count; at++) {
        const pws_broadcast *broadcast = ((const pws_version *)share->versions.items[at])->broadcast;

        if (broadcast != previous[pws_part_of(broadcast->kind)])
            add_intervals(&spans, &broadcast->sent);
        previous[pws_part_of(broadcast->kind)] = broadcast;
        flags |= 1U << pws_flag_of(share->cell->rat, broadcast->kind);
    }
    spans.list = pws_put_array(entry, "paged");
    for (unsigned flag = 0; flag < PWS_FLAGS; flag++) {
        if (!flags || flags & 1U << flag)
            add_paging(&spans, timeline, share->cell, (pws_flag)flag);
    }
}

const pws_event *pws_share_ending(const pws_share *share)
{
    bool has_text = share->sent[PWS_PART_TEXT] || share->requirements[PWS_PART_TEXT].request;
    const pws_requirement *requirement = &share->requirements[has_text ? PWS_PART_TEXT : PWS_PART_PRIMARY];
    const pws_version *last = share->versions.count ? share->versions.items[share->versions.count - 1] : NULL;

    if (requirement->end && (requirement->end->stamp.when <= requirement->until ||
                             (last && requirement->end->sequence < last->latest->sequence)))
        return requirement->stop ? requirement->stop : requirement->end;
    return NULL;
}

/* It goes on for as long as a cell owes the warning, or may take to stop it, and is heard. */
pws_window pws_window_of(const pws_timeline *timeline, const pws_group *group)
{
    pws_window window = {MIN(group->first.when, group->last.when), MAX(group->first.when, group->last.when)};

    for (uint32_t at = 0; at < group->shares.count; at++) {
        const pws_share *share = group->shares.items[at];
        const pws_interval *heard = pws_intervals_previous(&share->cell->heard, NULL);
        const pws_event *ending = pws_share_ending(share);

        if (ending)
            window.to = MAX(window.to, ending->stamp.when);
        if (ending && heard)
            window.to =
                MAX(window.to, MIN(ending->stamp.when + timeline->settings.cancel_grace, heard->last.when));
        for (const pws_requirement *requirement = share->requirements;
             heard && requirement < share->requirements + PWS_PARTS; requirement++) {
            if (requirement->request)
                window.to = MAX(window.to, MIN(requirement->until, heard->last.when));
        }
    }
    return window;
}
