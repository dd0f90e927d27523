/* Which warning serves which step.
 *
 * This is a bipartite matching. More specific steps choose first. They take a warning with which they pass,
 * or else one that has their content, and an earlier step moves to another warning if that makes room. Only
 * then do the rest take the nearest of what is left, so a bad step costs no other its warning.
 *
 * A cancel is an event of its own. So a step that expects one may have the warning of a step that expects its
 * broadcast, if no other is left.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/judge.h"

#include "cli/plan/match.h"
#include "cli/plan/queues.h"

typedef enum { SAME_CONTENT, PASSES } fit;

typedef struct plan_row plan_row;

typedef struct {
    const pws_entry *content;
    plan_row *holder;
    bool is_cancelled;      /* a step that expects a cancel has it */
    unsigned search;        /* the latest that reached it */
    plan_row *reached_from; /* in that search */
} candidate;

struct plan_row {
    const pws_step *step;
    pws_assignment *result;
    candidate *own;
};

typedef struct {
    const pws_report_index *all;
    candidate *candidates; /* in the order of their warnings */
    unsigned candidate_count;
    plan_row *rows;
    unsigned row_count;
    plan_row **queue;
    unsigned search;
} matching;

/* A warning with several contents offers a step only the first that matches. */
static bool is_offered(const pws_step *step, const pws_entry *content)
{
    PWS_FOR_EACH(const pws_entry, earlier, content->warning->contents) {
        if (earlier == content)
            break;
        if (pws_step_matches(step, earlier))
            return false;
    }
    return true;
}

static bool fits(const matching *work, const pws_step *step, const pws_entry *content, fit least)
{
    pws_judgement judgement = {0};

    if (!pws_step_matches(step, content) || pws_content_is_in_time(step, content) == PWS_NO ||
        !is_offered(step, content))
        return false;
    if (least == PASSES)
        pws_judge_served(work->all, step, content, &judgement);
    return judgement.verdict == PWS_PASS;
}

static void take(plan_row *row, candidate *target)
{
    row->own = target;
    target->holder = row;
}

/* NULL if none is free. */
static candidate *find_free(const matching *work, const pws_step *step, fit least)
{
    candidate *shared = NULL;

    for (candidate *each = work->candidates; each < work->candidates + work->candidate_count; each++) {
        if (each->holder || (each->is_cancelled && shared) || !fits(work, step, each->content, least))
            continue;
        if (!each->is_cancelled)
            return each;
        shared = each;
    }
    return shared;
}

/* For a step that no free candidate fits: a breadth-first search for an augmenting path. Candidates that a
 * failed search has visited cannot be on one, so they stay marked until a search succeeds. */
static void augment(matching *work, plan_row *first, fit least)
{
    unsigned queued = 0;

    work->queue[queued++] = first;
    for (unsigned at = 0; at < queued; at++) {
        for (candidate *each = work->candidates; each < work->candidates + work->candidate_count; each++) {
            if (each->search == work->search || (at == 0 && !each->holder) ||
                !fits(work, work->queue[at]->step, each->content, least))
                continue;
            each->search = work->search;
            each->reached_from = work->queue[at];
            if (each->holder) {
                work->queue[queued++] = each->holder;
                continue;
            }
            for (candidate *left = NULL; each; each = left) {
                left = each->reached_from->own;
                take(each->reached_from, each);
            }
            work->search++;
            return;
        }
    }
}

static void match_exactly(matching *work, unsigned specificity, fit least)
{
    const char *unmatched = NULL; /* the criteria of the last step that found none */

    work->search++;
    for (plan_row *each = work->rows; each < work->rows + work->row_count; each++) {
        if (each->own || pws_step_specificity(each->step) != specificity || each->step->criteria == unmatched)
            continue;

        candidate *vacant = find_free(work, each->step, least);

        if (vacant) {
            take(each, vacant);
            work->search++;
        } else {
            augment(work, each, least);
        }
        unmatched = each->own ? unmatched : each->step->criteria;
    }
}

typedef struct {
    plan_row *row;
    candidate *target;
    pws_match match;
} near_miss;

/* With `takeable`, only among the free warnings in the step's time that share its identifier, serial number
 * or most of its text. */
static near_miss find_nearest(const matching *work, plan_row *row, bool takeable)
{
    near_miss best = {row, NULL, {.gap = G_MAXDOUBLE}};

    for (candidate *each = work->candidates; each < work->candidates + work->candidate_count; each++) {
        if ((takeable && each->holder) || pws_match_least_gap(row->step, each->content) > best.match.gap)
            continue;

        bool in_time = pws_content_is_in_time(row->step, each->content) != PWS_NO;
        pws_match match = pws_match_of(row->step, each->content);

        if (takeable && (!in_time || !match.is_related || !is_offered(row->step, each->content)))
            continue;
        if (pws_match_is_nearer(match, best.match))
            best = (near_miss){row, each, match};
    }
    return best;
}

static int by_nearness(gconstpointer first, gconstpointer second)
{
    const near_miss *a = first;
    const near_miss *b = second;

    return pws_match_is_nearer(b->match, a->match) - pws_match_is_nearer(a->match, b->match);
}

/* If a less specific step holds the warning that is nearest to this one, moves it to another that fits. */
static void free_nearest(const matching *work, near_miss miss)
{
    plan_row *holder = miss.target->holder;

    if (!holder || !miss.match.is_related ||
        pws_step_specificity(holder->step) >= pws_step_specificity(miss.row->step))
        return;

    candidate *other = find_free(
        work, holder->step, fits(work, holder->step, miss.target->content, PASSES) ? PASSES : SAME_CONTENT);

    if (other) {
        miss.target->holder = NULL;
        take(holder, other);
    }
}

static void settle_miss(const matching *work, near_miss miss)
{
    const pws_step *step = miss.row->step;

    free_nearest(work, miss);

    bool is_takeable = !miss.target->holder && miss.match.is_related &&
                       is_offered(step, miss.target->content) &&
                       pws_content_is_in_time(step, miss.target->content) != PWS_NO;
    candidate *own = is_takeable ? miss.target : find_nearest(work, miss.row, true).target;

    if (own && !pws_may_be_unrecorded(work->all, step, own->content))
        take(miss.row, own);
    miss.row->result->nearest = miss.target->content;
    miss.row->result->serves = miss.target->holder ? miss.target->holder->step : NULL;
}

static void match_misses(const matching *work)
{
    GArray *misses = g_array_new(FALSE, FALSE, sizeof(near_miss));

    for (plan_row *each = work->rows; each < work->rows + work->row_count; each++) {
        near_miss miss = each->own ? (near_miss){0} : find_nearest(work, each, false);

        if (miss.target)
            g_array_append_val(misses, miss);
    }
    g_array_sort(misses, by_nearness);
    for (guint i = 0; i < misses->len; i++)
        settle_miss(work, g_array_index(misses, near_miss, i));
    g_array_unref(misses);
}

/* Steps that ask the same get their warnings in the order of the plan. */
static void keep_order(const matching *work)
{
    GHashTable *waiting = pws_queues_new();

    for (plan_row *each = work->rows; each < work->rows + work->row_count; each++)
        pws_queue_push(waiting, each->step->criteria, each->result);
    for (candidate *each = work->candidates; each < work->candidates + work->candidate_count; each++) {
        if (each->holder)
            ((pws_assignment *)pws_queue_pop(waiting, each->holder->step->criteria))->content = each->content;
    }
    g_hash_table_destroy(waiting);
}

static void assign_kind(matching *work, const GArray *steps, pws_assignment *results, pws_expectation kind)
{
    work->row_count = 0;
    for (guint i = 0; i < steps->len; i++) {
        if (pws_step_at(steps, i)->source == PWS_PLAN_ROW && pws_step_at(steps, i)->expect == kind)
            work->rows[work->row_count++] = (plan_row){pws_step_at(steps, i), &results[i], NULL};
    }
    for (unsigned specificity = PWS_MAX_SPECIFICITY + 1; specificity-- > 0;) {
        match_exactly(work, specificity, PASSES);
        match_exactly(work, specificity, SAME_CONTENT);
    }
    match_misses(work);
    keep_order(work);
    for (candidate *each = work->candidates; each < work->candidates + work->candidate_count; each++) {
        each->is_cancelled = each->holder != NULL;
        each->holder = NULL;
    }
}

/* An option uses no warning up, so it takes the first with which it passes. */
static void assign_option(const matching *work, const pws_step *step, pws_assignment *result)
{
    const candidate *found = find_free(work, step, PASSES);
    const candidate *nearest = found ? NULL : find_nearest(work, &(plan_row){.step = step}, false).target;

    result->content = found ? found->content : NULL;
    result->nearest = nearest ? nearest->content : NULL;
}

pws_assignment *pws_assign(const pws_report_index *all, const GArray *steps)
{
    pws_assignment *results = pws_arena_alloc(all->arena, (steps->len + 1) * sizeof *results);
    GArray *candidates = g_array_sized_new(FALSE, FALSE, sizeof(candidate), 1);

    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        PWS_FOR_EACH(const pws_entry, content, warning->contents)
            g_array_append_vals(candidates, &(candidate){.content = content}, 1);
    }

    matching work = {.all = all,
                     .candidates = &g_array_index(candidates, candidate, 0),
                     .candidate_count = candidates->len,
                     .rows = g_new(plan_row, steps->len + 1),
                     .queue = g_new(plan_row *, steps->len + 1)};

    for (guint i = 0; i < steps->len && pws_option_names_warning(pws_step_at(steps, i)); i++)
        assign_option(&work, pws_step_at(steps, i), &results[i]);
    assign_kind(&work, steps, results, PWS_EXPECT_CANCELLED);
    assign_kind(&work, steps, results, PWS_EXPECT_BROADCAST);
    g_free(work.queue);
    g_free(work.rows);
    g_array_unref(candidates);
    return results;
}
