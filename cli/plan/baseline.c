/* Compares a run with its baseline, step by step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/baseline.h"

#include "cli/plan/changes.h"
#include "cli/plan/judge.h"
#include "cli/plan/timing.h"

#include <math.h>
#include <string.h>

/* A warning waits for its paging occasion and its SI window, so equal builds differ by about a second. */
#define SLOWER_SECONDS 1.0
#define SLOWER_FACTOR 1.25

static const char *const change_names[PWS_CHANGES] = {"new", "fixed", "slower", "unchanged", "removed"};

void pws_put_change(pws_comparison *work, const char *kind, const char *name, pws_change change,
                    const char *detail)
{
    pws_node *record = pws_put_object(work->list, NULL);

    pws_put_string(record, "kind", kind);
    pws_put_string(record, "name", name);
    pws_put_string(record, "change", change_names[change]);
    pws_put_string(record, "detail", detail);
    work->counts[change]++;
}

bool pws_is_slower(double before, double now, GString *detail)
{
    if (!(now > before + SLOWER_SECONDS && now > before * SLOWER_FACTOR))
        return false;
    pws_append_duration(g_string_append(detail, "it takes "), now);
    pws_append_duration(g_string_append(detail, ", and took "), before);
    return true;
}

typedef struct {
    pws_list items;
    uint32_t taken;
} queue;

static queue *queue_of(pws_arena *arena, const void *table, const char *key)
{
    return pws_arena_slot(arena, table, (pws_bytes){(const uint8_t *)key, strlen(key) + 1}, sizeof(queue));
}

void pws_queue_push(pws_arena *arena, const void *table, const char *key, const void *item)
{
    pws_list_append(arena, &queue_of(arena, table, key)->items, (void *)item);
}

const void *pws_queue_pop(pws_arena *arena, const void *table, const char *key)
{
    queue *own = queue_of(arena, table, key);

    return own->taken < own->items.count ? own->items.items[own->taken++] : NULL;
}

/* An older report may not name the cell of a cause. */
static bool had_cause(const pws_node *before, const char *cause)
{
    for (const pws_node *each = pws_first(before, "causes"); each; each = each->next) {
        const char *rest = g_str_has_prefix(cause, each->string) ? cause + strlen(each->string) : NULL;

        if (rest && (!*rest || g_str_has_prefix(rest, " in ")))
            return true;
    }
    return false;
}

/* The first reason of a step that it did not have before, or NULL. `before` may be NULL. */
static const char *find_new_reason(const pws_node *before, const pws_node *now)
{
    const pws_node *reason = pws_first(now, "reasons");

    for (const pws_node *cause = pws_first(now, "causes"); cause && reason; cause = cause->next) {
        if (!had_cause(before, cause->string))
            return reason->string;
        reason = reason->next;
    }
    return NULL;
}

static double seconds_of(const pws_node *step)
{
    return pws_get(step, "seconds") ? pws_get_number(step, "seconds") : NAN;
}

static void compare_step(pws_comparison *work, const pws_node *before, pws_node *now)
{
    const char *verdict = pws_get_string(now, "verdict");
    const char *reason = find_new_reason(before, now);
    bool passes = strcmp(verdict, "pass") == 0;
    GString *detail = g_string_new(reason);
    pws_change change = PWS_UNCHANGED;

    if (reason)
        change = PWS_NEW_FAULT;
    else if (passes && pws_first(before, "causes"))
        change = PWS_FIXED;
    else if (pws_is_slower(seconds_of(before), seconds_of(now), detail))
        change = PWS_SLOWER;
    else if (!before)
        g_string_append(detail, "it passes, and is not in the baseline");
    if (!passes && !reason) {
        pws_put_flag(now, "known", true);
        g_string_append_printf(detail, "%sstill %s", detail->len ? "; " : "",
                               strcmp(verdict, "fail") == 0 ? "fails" : verdict);
    }
    pws_put_string(now, "change", change_names[change]);
    pws_put_change(work, "step", pws_get_string(now, "name"), change, detail->str);
    g_string_free(detail, TRUE);
}

static void compare_steps(pws_comparison *work, const pws_node *earlier)
{
    static char by_name;
    pws_arena *arena = work->now->arena;

    for (const pws_node *step = pws_first(earlier, "steps"); step; step = step->next)
        pws_queue_push(arena, &by_name, pws_get_string(step, "name"), step);
    for (pws_node *step = pws_first(work->now->report, "steps"); step; step = step->next)
        compare_step(work, pws_queue_pop(arena, &by_name, pws_get_string(step, "name")), step);
    for (const pws_node *step = pws_first(earlier, "steps"); step && work->has_plan; step = step->next) {
        const pws_node *left = pws_queue_pop(arena, &by_name, pws_get_string(step, "name"));

        if (left)
            pws_put_change(work, "step", pws_get_string(left, "name"), PWS_REMOVED,
                           "the plan no longer has it");
    }
}

/* A finding counts against the earlier run if it would fail today, whatever that run's options were. */
static void weigh_as_today(const pws_comparison *work)
{
    bool fails[PWS_FINDINGS] = {false};
    bool is_raised[PWS_FINDINGS] = {false};

    PWS_FOR_EACH(const pws_seen_finding, finding, work->now->findings) {
        if (finding->kind != PWS_NONE && !finding->inconclusive) {
            is_raised[finding->kind] = true;
            fails[finding->kind] |= finding->fails;
        }
    }
    PWS_FOR_EACH(pws_seen_finding, finding, work->before->findings) {
        if (finding->kind != PWS_NONE && is_raised[finding->kind] && !finding->inconclusive)
            finding->fails = fails[finding->kind];
    }
}

/* For a baseline that was made without a plan. Its serial numbers and its dates were others. */
static void judge_again(const pws_comparison *work, const GArray *steps, pws_node *out)
{
    GArray *loose = g_array_copy((GArray *)steps);

    for (guint i = 0; i < loose->len; i++) {
        pws_step *step = pws_step_at(loose, i);

        if (step->source != PWS_PLAN_ROW)
            continue;
        if (step->expect != PWS_EXPECT_NONE)
            step->serial = PWS_NONE;
        step->from.given &= !step->from.is_date;
        step->until.given &= !step->until.is_date;
    }
    weigh_as_today(work);
    pws_put_results(work->before, loose, out);
    g_array_unref(loose);
}

static void put_summary(const pws_comparison *work, pws_node *out)
{
    GString *summary = g_string_new(NULL);

    for (int change = 0; change < PWS_CHANGES; change++) {
        pws_put_number(out, change_names[change], work->counts[change]);
        if (change != PWS_REMOVED || work->counts[change])
            g_string_append_printf(summary, "%s%u %s", change ? ", " : "", work->counts[change],
                                   change_names[change]);
    }
    pws_put_built(out, "summary", summary);
}

unsigned pws_baseline_compare(pws_node *baseline, const pws_evidence_index *now, const GArray *steps,
                              pws_node *out)
{
    pws_evidence_index before = pws_evidence_index_of(baseline);
    bool has_plan = steps->len > 0 && pws_step_at(steps, steps->len - 1)->source == PWS_PLAN_ROW;
    pws_comparison work = {&before, now, has_plan, pws_put_array(out, "changes"), {0}};
    bool has_steps = has_plan && pws_get(baseline, "plan") && pws_first(baseline, "steps");
    pws_node *again = pws_node_new();

    if (!has_steps)
        judge_again(&work, steps, again);
    compare_steps(&work, has_steps ? baseline : again);

    unsigned worse = has_plan ? 0 : pws_compare_warnings(&work);

    pws_compare_findings(&work);
    put_summary(&work, out);
    pws_node_free(again);
    pws_evidence_index_free(&before);
    return worse;
}
