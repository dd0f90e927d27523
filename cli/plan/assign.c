/* Which warning serves which step.
 *
 * This is a bipartite matching. Steps that say more choose first. They take a warning with which they pass,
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

typedef enum { SAME_CONTENT, PASSES } fit;

typedef struct seeker seeker;

typedef struct {
    const pws_entry *content;
    seeker *holder;
    bool is_cancelled;    /* a step that expects a cancel has it */
    unsigned search;      /* the latest that reached it */
    seeker *reached_from; /* in that search */
} place;

struct seeker {
    const pws_step *step;
    pws_assignment *result;
    place *own;
};

typedef struct {
    const pws_evidence_index *all;
    place *places; /* in the order of their warnings */
    unsigned place_count;
    seeker *seekers;
    unsigned seeker_count;
    seeker **queue;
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

static void take(seeker *who, place *where)
{
    who->own = where;
    where->holder = who;
}

/* NULL if none is free. */
static place *find_free(const matching *work, const pws_step *step, fit least)
{
    place *shared = NULL;

    for (place *each = work->places; each < work->places + work->place_count; each++) {
        if (each->holder || (each->is_cancelled && shared) || !fits(work, step, each->content, least))
            continue;
        if (!each->is_cancelled)
            return each;
        shared = each;
    }
    return shared;
}

/* For a step that no free place fits: a breadth-first search for a chain of steps that can each move on. What
 * a failed search has reached leads nowhere, so its marks stay until one succeeds. */
static void make_room(matching *work, seeker *first, fit least)
{
    unsigned queued = 0;

    work->queue[queued++] = first;
    for (unsigned at = 0; at < queued; at++) {
        for (place *each = work->places; each < work->places + work->place_count; each++) {
            if (each->search == work->search || (at == 0 && !each->holder) ||
                !fits(work, work->queue[at]->step, each->content, least))
                continue;
            each->search = work->search;
            each->reached_from = work->queue[at];
            if (each->holder) {
                work->queue[queued++] = each->holder;
                continue;
            }
            for (place *left = NULL; each; each = left) {
                left = each->reached_from->own;
                take(each->reached_from, each);
            }
            work->search++;
            return;
        }
    }
}

static void match_exactly(matching *work, unsigned precision, fit least)
{
    const char *hopeless = NULL; /* what the last step without a place has asked */

    work->search++;
    for (seeker *each = work->seekers; each < work->seekers + work->seeker_count; each++) {
        if (each->own || pws_step_precision(each->step) != precision || each->step->request == hopeless)
            continue;

        place *vacant = find_free(work, each->step, least);

        if (vacant) {
            take(each, vacant);
            work->search++;
        } else {
            make_room(work, each, least);
        }
        hopeless = each->own ? hopeless : each->step->request;
    }
}

typedef struct {
    seeker *who;
    place *where;
    pws_match match;
} near_miss;

/* With `takeable`, only among the free warnings that are the step's own gone wrong. */
static near_miss find_nearest(const matching *work, seeker *who, bool takeable)
{
    near_miss best = {who, NULL, {.gap = G_MAXDOUBLE}};

    for (place *each = work->places; each < work->places + work->place_count; each++) {
        if ((takeable && each->holder) || pws_match_least_gap(who->step, each->content) > best.match.gap)
            continue;

        bool in_time = pws_content_is_in_time(who->step, each->content) != PWS_NO;
        pws_match match = pws_match_of(who->step, each->content);

        if (takeable && (!in_time || !match.is_related || !is_offered(who->step, each->content)))
            continue;
        if (pws_match_is_nearer(match, best.match))
            best = (near_miss){who, each, match};
    }
    return best;
}

static int by_nearness(gconstpointer first, gconstpointer second)
{
    const near_miss *a = first;
    const near_miss *b = second;

    return pws_match_is_nearer(b->match, a->match) - pws_match_is_nearer(a->match, b->match);
}

/* A step that says little may have taken the warning that went wrong for another. It moves if it can. */
static void free_nearest(const matching *work, near_miss miss)
{
    seeker *holder = miss.where->holder;

    if (!holder || !miss.match.is_related ||
        pws_step_precision(holder->step) >= pws_step_precision(miss.who->step))
        return;

    place *other = find_free(work, holder->step,
                             fits(work, holder->step, miss.where->content, PASSES) ? PASSES : SAME_CONTENT);

    if (other) {
        miss.where->holder = NULL;
        take(holder, other);
    }
}

static void settle_miss(const matching *work, near_miss miss)
{
    const pws_step *step = miss.who->step;

    free_nearest(work, miss);

    bool is_takeable = !miss.where->holder && miss.match.is_related &&
                       is_offered(step, miss.where->content) &&
                       pws_content_is_in_time(step, miss.where->content) != PWS_NO;
    place *own = is_takeable ? miss.where : find_nearest(work, miss.who, true).where;

    if (own && !pws_may_be_unrecorded(work->all, step, own->content))
        take(miss.who, own);
    miss.who->result->nearest = miss.where->content;
    miss.who->result->serves = miss.where->holder ? miss.where->holder->step : NULL;
}

static void match_misses(const matching *work)
{
    GArray *misses = g_array_new(FALSE, FALSE, sizeof(near_miss));

    for (seeker *each = work->seekers; each < work->seekers + work->seeker_count; each++) {
        near_miss miss = each->own ? (near_miss){0} : find_nearest(work, each, false);

        if (miss.where)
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
    GHashTable *waiting = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_queue_free);

    for (seeker *each = work->seekers; each < work->seekers + work->seeker_count; each++) {
        if (!g_hash_table_contains(waiting, each->step->request))
            g_hash_table_insert(waiting, (void *)each->step->request, g_queue_new());
        g_queue_push_tail(g_hash_table_lookup(waiting, each->step->request), each);
    }
    for (place *each = work->places; each < work->places + work->place_count; each++) {
        const seeker *next =
            each->holder ? g_queue_pop_head(g_hash_table_lookup(waiting, each->holder->step->request)) : NULL;

        if (next)
            next->result->content = each->content;
    }
    g_hash_table_destroy(waiting);
}

static void assign_kind(matching *work, const GArray *steps, pws_assignment *results, pws_expectation kind)
{
    work->seeker_count = 0;
    for (guint i = 0; i < steps->len; i++) {
        if (pws_step_at(steps, i)->source == PWS_PLAN_ROW && pws_step_at(steps, i)->expect == kind)
            work->seekers[work->seeker_count++] = (seeker){pws_step_at(steps, i), &results[i], NULL};
    }
    for (unsigned precision = PWS_MAX_PRECISION + 1; precision-- > 0;) {
        match_exactly(work, precision, PASSES);
        match_exactly(work, precision, SAME_CONTENT);
    }
    match_misses(work);
    keep_order(work);
    for (place *each = work->places; each < work->places + work->place_count; each++) {
        each->is_cancelled = each->holder != NULL;
        each->holder = NULL;
    }
}

/* An option uses no warning up, so it takes the first with which it passes. */
static void assign_option(const matching *work, const pws_step *step, pws_assignment *result)
{
    const place *found = find_free(work, step, PASSES);
    const place *nearest = found ? NULL : find_nearest(work, &(seeker){.step = step}, false).where;

    result->content = found ? found->content : NULL;
    result->nearest = nearest ? nearest->content : NULL;
}

pws_assignment *pws_assign(const pws_evidence_index *all, const GArray *steps)
{
    pws_assignment *results = pws_arena_alloc(all->arena, (steps->len + 1) * sizeof *results);
    GArray *places = g_array_sized_new(FALSE, FALSE, sizeof(place), 1);

    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        PWS_FOR_EACH(const pws_entry, content, warning->contents)
            g_array_append_vals(places, &(place){.content = content}, 1);
    }

    matching work = {.all = all,
                     .places = &g_array_index(places, place, 0),
                     .place_count = places->len,
                     .seekers = g_new(seeker, steps->len + 1),
                     .queue = g_new(seeker *, steps->len + 1)};

    for (guint i = 0; i < steps->len && pws_option_names_warning(pws_step_at(steps, i)); i++)
        assign_option(&work, pws_step_at(steps, i), &results[i]);
    assign_kind(&work, steps, results, PWS_EXPECT_CANCELLED);
    assign_kind(&work, steps, results, PWS_EXPECT_BROADCAST);
    g_free(work.queue);
    g_free(work.seekers);
    g_array_unref(places);
    return results;
}
