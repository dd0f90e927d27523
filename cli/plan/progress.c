/* How far the events of a live input have come towards the steps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/progress.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"

/* What has met one step so far. */
typedef struct {
    const pws_step *step;
    bool requested, has_text, broadcast, cancelled;
    bool is_bound; /* a row has its warning, which has this name */
    int identifier, serial;
    GHashTable *cells;    /* the set of the numbers of those that have sent it */
    unsigned named_cells; /* how many of these the step names */
    bool is_over;         /* its `until` has passed */
} step_state;

struct pws_progress {
    step_state *steps;
    unsigned count;
    bool radio;
    unsigned cells;
};

pws_progress *pws_progress_new(const GArray *steps)
{
    pws_progress *progress = g_new0(pws_progress, 1);

    progress->steps = g_new0(step_state, steps->len);
    for (guint i = 0; i < steps->len; i++) {
        const pws_step *step = pws_step_at(steps, i);

        /* Beside options that name warnings, --expect-within holds only for those. */
        if (step->source != PWS_OPTION_WITHIN || i == 0)
            progress->steps[progress->count++] =
                (step_state){.step = step, .cells = g_hash_table_new(NULL, NULL)};
    }
    return progress;
}

void pws_progress_free(pws_progress *progress)
{
    for (unsigned i = 0; i < progress->count; i++)
        g_hash_table_destroy(progress->steps[i].cells);
    g_free(progress->steps);
    g_free(progress);
}

/* A cell has not finished with an ETWS primary notification if a text was asked for too. */
static void note(step_state *seen, const pws_entry *entry)
{
    const pws_node *node = entry->node;

    seen->is_bound = true;
    seen->identifier = entry->identifier;
    seen->serial = entry->serial;
    if (entry->kind == PWS_ENTRY_REQUEST) {
        seen->requested = true;
        seen->has_text |= pws_get(node, "coding") != NULL;
        return;
    }
    seen->broadcast = true;
    if ((pws_get(node, "coding") || !seen->has_text) &&
        g_hash_table_add(seen->cells, GUINT_TO_POINTER(pws_get_unsigned(node, "cell"))))
        seen->named_cells +=
            pws_step_names_cell(seen->step, pws_identity_in_label(pws_get_string(node, "cell_label")));
}

static bool is_bound_to(const step_state *seen, const pws_entry *entry)
{
    return seen->is_bound && seen->identifier == entry->identifier && seen->serial == entry->serial;
}

static bool takes_one(const pws_step *step, pws_expectation kind)
{
    return step->source == PWS_PLAN_ROW && step->expect == kind && kind != PWS_EXPECT_NONE;
}

static bool fits(const pws_step *step, const pws_entry *entry)
{
    return pws_step_matches(step, entry) &&
           pws_step_overlaps(step, entry->input, entry->time, entry->time) != PWS_NO;
}

/* The row that has this warning already, or else the most specific free one. A request after a cancel begins
 * a new warning. */
static void give_to_row(const pws_progress *progress, const pws_entry *entry, pws_expectation kind)
{
    step_state *found = NULL;

    for (step_state *each = progress->steps; each < progress->steps + progress->count; each++) {
        if (!takes_one(each->step, kind) || !fits(each->step, entry))
            continue;
        if (is_bound_to(each, entry) && !each->cancelled) {
            found = each;
            break;
        }
        if (!each->is_bound &&
            (!found || pws_step_specificity(each->step) > pws_step_specificity(found->step)))
            found = each;
    }
    if (found)
        note(found, entry);
}

static void add_cancel(const pws_progress *progress, const pws_entry *cancel)
{
    for (step_state *each = progress->steps; each < progress->steps + progress->count; each++)
        each->cancelled |=
            is_bound_to(each, cancel) || (each->is_bound && pws_get_flag(cancel->node, "cancel_all"));
}

static void add_entry(const pws_progress *progress, const pws_entry *entry)
{
    for (step_state *each = progress->steps; each < progress->steps + progress->count; each++) {
        each->is_over |= entry->time > pws_step_interval_of(each->step, entry->input).until;
        if (!entry->why_not_sent && !takes_one(each->step, each->step->expect) && fits(each->step, entry))
            note(each, entry);
    }
    if (pws_get_flag(entry->node, "cancel")) {
        add_cancel(progress, entry);
    } else if (!entry->why_not_sent) {
        give_to_row(progress, entry, PWS_EXPECT_BROADCAST);
        give_to_row(progress, entry, PWS_EXPECT_CANCELLED);
    }
}

static void add_entries(const pws_progress *progress, const pws_node *event, const char *key,
                        pws_entry_kind kind)
{
    pws_seen_input input = pws_seen_input_of(event);

    for (const pws_node *node = pws_first(event, key); node; node = node->next) {
        pws_entry entry = pws_entry_of(node);

        entry.kind = kind;
        entry.input = &input;
        entry.why_not_sent = pws_get_flag(node, "configured") || pws_get_flag(node, "cancel") ? "" : NULL;
        add_entry(progress, &entry);
    }
}

/* No event comes while nothing is sent. So a row that expects none holds the input open only if it has an
 * `until`, or if no step expects anything. */
static pws_expect_progress progress_of_none(const pws_progress *progress, const step_state *seen,
                                            bool is_alone)
{
    if (progress->radio ? seen->broadcast : seen->requested)
        return progress->radio ? PWS_EXPECT_SETTLED : PWS_EXPECT_PARTLY;
    if (seen->step->until.given)
        return seen->is_over ? PWS_EXPECT_SETTLED : PWS_EXPECT_WAITING;
    if (is_alone)
        return PWS_EXPECT_WAITING;
    return pws_step_provokes_any(seen->step) && !seen->requested ? PWS_EXPECT_WAITING : PWS_EXPECT_OBSERVING;
}

static pws_expect_progress progress_of(const pws_progress *progress, const step_state *seen)
{
    const pws_step *step = seen->step;
    bool provokes = pws_step_provokes_any(step);
    bool has_come = progress->radio && !provokes ? seen->broadcast : seen->is_bound;

    if (!has_come || (step->expect == PWS_EXPECT_CANCELLED && !seen->cancelled))
        return seen->is_over ? PWS_EXPECT_SETTLED : PWS_EXPECT_WAITING;
    if (provokes || step->phone || step->expect == PWS_EXPECT_CANCELLED)
        return PWS_EXPECT_OBSERVING;
    return progress->radio && g_hash_table_size(seen->cells) >= progress->cells &&
                   seen->named_cells >= step->cell_count
               ? PWS_EXPECT_SETTLED
               : PWS_EXPECT_PARTLY;
}

pws_expect_progress pws_progress_advance(pws_progress *progress, const pws_node *event)
{
    pws_expect_progress least = PWS_EXPECT_SETTLED;
    bool only_none = true;

    add_entries(progress, event, "requests", PWS_ENTRY_REQUEST);
    add_entries(progress, event, "warnings", PWS_ENTRY_VERSION);
    progress->radio |= pws_has_radio_side(event);
    if (!progress->radio)
        add_entries(progress, event, "handset", PWS_ENTRY_RECEPTION);
    progress->cells = MAX(progress->cells, pws_get_unsigned(event, "cells"));
    for (unsigned i = 0; i < progress->count; i++)
        only_none &= progress->steps[i].step->expect == PWS_EXPECT_NONE;
    for (const step_state *each = progress->steps; each < progress->steps + progress->count; each++) {
        pws_expect_progress own = each->step->expect == PWS_EXPECT_NONE
                                      ? progress_of_none(progress, each, only_none)
                                      : progress_of(progress, each);

        least = MIN(least, own);
    }
    return least;
}
