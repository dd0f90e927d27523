/* Compares a run with its baseline, step by step, or else warning by warning; and finding by finding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/baseline.h"

#include "cli/plan/area.h"
#include "cli/plan/judge.h"
#include "cli/plan/queues.h"
#include "cli/plan/timing.h"

#include <math.h>
#include <string.h>

/* A warning waits for its paging occasion and its SI window, so equal builds differ by about a second. */
#define SLOWER_SECONDS 1.0
#define SLOWER_FACTOR 1.25

typedef enum { NEW_FAULT, FIXED, SLOWER, UNCHANGED, REMOVED, CHANGES } change_kind;

typedef struct {
    const pws_report_index *before, *now;
    bool has_plan;
    pws_node *list; /* the report's `changes` */
    unsigned counts[CHANGES];
} comparison;

static const char *const change_names[CHANGES] = {"new", "fixed", "slower", "unchanged", "removed"};

/* `kind` is step, warning or finding. */
static void put_change(comparison *work, const char *kind, const char *name, change_kind change,
                       const char *detail)
{
    pws_node *record = pws_put_object(work->list, NULL);

    pws_put_string(record, "kind", kind);
    pws_put_string(record, "name", name);
    pws_put_string(record, "change", change_names[change]);
    pws_put_string(record, "detail", detail);
    work->counts[change]++;
}

/* Whether it now takes clearly longer; `detail` then says how much. A time that is not known is NAN. */
static bool is_slower(double before, double now, GString *detail)
{
    if (!(now > before + SLOWER_SECONDS && now > before * SLOWER_FACTOR))
        return false;
    pws_append_duration(g_string_append(detail, "it takes "), now);
    pws_append_duration(g_string_append(detail, ", and took "), before);
    return true;
}

static const char *name_of(const pws_seen_warning *warning, bool with_serial, GString *out)
{
    g_string_printf(out, "%d", warning->identifier);
    if (with_serial && warning->serial != PWS_NONE)
        g_string_append_printf(out, ":0x%04X", (unsigned)warning->serial);
    return out->str;
}

/* NULL if the warning is NULL or was never complete. */
static const pws_entry *first_complete(const pws_seen_warning *warning)
{
    const pws_entry *first = warning && warning->contents.count ? warning->contents.items[0] : NULL;

    return first && !first->why_not_sent ? first : NULL;
}

/* What differs between two contents, or NULL. */
static const char *find_difference(const pws_entry *a, const pws_entry *b)
{
    const pws_node *types[] = {pws_get(a->node, "warning_type"), pws_get(b->node, "warning_type")};

    if (g_strcmp0(a->text, b->text) != 0)
        return "text";
    if (strcmp(a->language, b->language) != 0)
        return "language";
    if (pws_get_number(types[0], "value") != pws_get_number(types[1], "value"))
        return "warning type";
    return pws_area_gap(pws_get(a->node, "area"), pws_get(b->node, "area")) > 0 ? "area" : NULL;
}

/* What a content has that none of another warning's has, or NULL. */
static const char *find_new_content(const pws_entry *content, const pws_seen_warning *other)
{
    PWS_FOR_EACH(const pws_entry, each, other->contents) {
        if (!each->why_not_sent && !find_difference(content, each))
            return NULL;
    }
    return find_difference(content, first_complete(other));
}

static const pws_entry *sent_by(const pws_cell_result *result)
{
    PWS_FOR_EACH(const pws_entry, version, result->versions) {
        if (!version->why_not_sent && version->content)
            return version->content;
    }
    return NULL;
}

/* A cell without an identity has no name that holds from one capture to the next, so any such will do. */
static const pws_entry *sent_by_same_cell(const pws_seen_warning *warning, const pws_seen_cell *cell)
{
    const int64_t *identity = cell->identities.count ? cell->identities.items[0] : NULL;

    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        if (sent_by(result) && (!identity || pws_cell_has_identity(result->cell, (uint64_t)*identity)))
            return sent_by(result);
    }
    return NULL;
}

/* Names a cell that sends the first warning and not the second, if there is one. */
static bool append_lost_cell(const pws_seen_warning *first, const pws_seen_warning *second, const char *says,
                             GString *detail)
{
    PWS_FOR_EACH(const pws_cell_result, result, first->cells) {
        if (sent_by(result) && !sent_by_same_cell(second, result->cell)) {
            g_string_append_printf(detail, "%s %s", result->cell->label, says);
            return true;
        }
    }
    return false;
}

static bool append_other_content(const pws_seen_warning *before, const pws_seen_warning *now, GString *detail)
{
    const char *what = NULL;

    PWS_FOR_EACH(const pws_entry, content, now->contents)
        what = what || content->why_not_sent ? what : find_new_content(content, before);
    PWS_FOR_EACH(const pws_cell_result, result, now->cells) {
        const pws_entry *earlier =
            result->cell->identities.count ? sent_by_same_cell(before, result->cell) : NULL;

        if (!what && earlier && sent_by(result))
            what = find_difference(earlier, sent_by(result));
    }
    if (what)
        g_string_append_printf(detail, "it has another %s", what);
    return what != NULL;
}

static bool is_fault(const pws_seen_finding *finding)
{
    return !finding->inconclusive && strcmp(pws_get_string(finding->node, "severity"), "note") != 0;
}

/* Another content is a repair where a finding on the old content has gone. */
static bool had_bad_content(const pws_seen_warning *before, const pws_seen_warning *now)
{
    static const pws_finding kinds[] = {PWS_TEXT_GARBLED,         PWS_CB_DATA_MALFORMED,  PWS_AREA_MALFORMED,
                                        PWS_DIFFERS_FROM_REQUEST, PWS_CHANGED_IN_NETWORK, PWS_DCS_MISSING,
                                        PWS_WARNING_TYPE_MISMATCH};
    bool is_raised[2] = {false};

    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        PWS_FOR_EACH(const pws_seen_finding, finding, before->findings)
            is_raised[0] |= finding->kind == (int)kinds[i] && is_fault(finding);
        PWS_FOR_EACH(const pws_seen_finding, finding, now->findings)
            is_raised[1] |= finding->kind == (int)kinds[i] && is_fault(finding);
    }
    return is_raised[0] && !is_raised[1];
}

static double slowest_seconds(const pws_seen_warning *warning)
{
    pws_slowest found = {0};

    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        PWS_FOR_EACH(const pws_entry, version, result->versions)
            pws_slowest_add(&found, version);
    }
    PWS_FOR_EACH(const pws_entry, request, warning->requests)
        pws_slowest_add(&found, request);
    return found.slowest ? found.slowest->timing.seconds : NAN;
}

/* Either may be NULL. */
static change_kind compare_warning(const pws_seen_warning *before, const pws_seen_warning *now,
                                   GString *detail)
{
    if (first_complete(before) && !first_complete(now)) {
        g_string_append(detail, now ? "it is no longer complete in any cell" : "it is missing");
        return NEW_FAULT;
    }
    if (!first_complete(now)) {
        g_string_append(detail, now ? "it is not complete in any cell" : "it was not complete, and is gone");
        return now ? UNCHANGED : REMOVED;
    }
    if (!first_complete(before)) {
        g_string_append(detail, before ? "it is now complete" : "the baseline has no such warning");
        return before ? FIXED : NEW_FAULT;
    }
    if (append_lost_cell(before, now, "no longer sends it", detail))
        return NEW_FAULT;
    if (append_other_content(before, now, detail))
        return had_bad_content(before, now) ? FIXED : NEW_FAULT;
    if (append_lost_cell(now, before, "now sends it", detail))
        return FIXED;
    return is_slower(slowest_seconds(before), slowest_seconds(now), detail) ? SLOWER : UNCHANGED;
}

static unsigned put_warning(comparison *work, const char *name, const pws_seen_warning *before,
                            const pws_seen_warning *now)
{
    GString *detail = g_string_new(NULL);
    change_kind change = compare_warning(before, now, detail);

    put_change(work, "warning", name, change, detail->str);
    g_string_free(detail, TRUE);
    return change == NEW_FAULT;
}

/* Returns how many have changed for the worse. */
static unsigned compare_warnings(comparison *work)
{
    GHashTable *by_name = pws_queues_new();
    GString *name = g_string_new(NULL);
    unsigned worse = 0;

    PWS_FOR_EACH(const pws_seen_warning, warning, work->before->warnings)
        pws_queue_push(by_name, name_of(warning, true, name), warning);
    PWS_FOR_EACH(const pws_seen_warning, warning, work->now->warnings) {
        const pws_seen_warning *before = pws_queue_pop(by_name, name_of(warning, true, name));

        worse += put_warning(work, name->str, before, warning);
    }
    PWS_FOR_EACH(const pws_seen_warning, warning, work->before->warnings) {
        const pws_seen_warning *left = pws_queue_pop(by_name, name_of(warning, true, name));

        if (left)
            worse += put_warning(work, name->str, left, NULL);
    }
    g_string_free(name, TRUE);
    g_hash_table_destroy(by_name);
    return worse;
}

/* The key by which findings of two runs are paired. With `with_cell`, that has the cell's identity if it is
 * known. */
static const char *key_of(const comparison *work, const pws_seen_finding *finding, bool with_cell,
                          GString *out)
{
    g_string_truncate(out, 0);
    if (work->has_plan && pws_get(finding->node, "step"))
        g_string_append_printf(out, "step \"%s\"", pws_get_string(finding->node, "step"));
    else if (finding->warning)
        name_of(finding->warning, !work->has_plan, out);
    g_string_append_printf(out, "%s%s%s", out->len ? ": " : "", finding->inconclusive ? "inconclusive " : "",
                           pws_get_string(finding->node, "name"));
    if (with_cell && finding->cell && finding->cell->identities.count)
        g_string_append_printf(out, " in %s", finding->cell->label);
    return out->str;
}

/* A finding on a step's warning is not listed, as the step has it for a reason. */
static bool is_listed(const comparison *work, const pws_seen_finding *finding)
{
    return (finding->fails || is_fault(finding)) && !(work->has_plan && pws_get(finding->node, "step")) &&
           !pws_get_flag(finding->node, "provoked");
}

static void compare_findings(comparison *work)
{
    GHashTable *by_key = pws_queues_new();
    GString *key = g_string_new(NULL);

    PWS_FOR_EACH(const pws_seen_finding, finding, work->before->findings)
        pws_queue_push(by_key, key_of(work, finding, true, key), finding);
    PWS_FOR_EACH(pws_seen_finding, finding, work->now->findings) {
        bool is_known = pws_queue_pop(by_key, key_of(work, finding, true, key)) ||
                        pws_queue_pop(by_key, key_of(work, finding, false, key));

        if (is_listed(work, finding))
            put_change(work, "finding", key_of(work, finding, true, key), is_known ? UNCHANGED : NEW_FAULT,
                       is_known ? "still raised" : pws_get_string(finding->node, "detail"));
        if (is_known && finding->fails)
            pws_excuse_finding(finding, "known");
    }
    PWS_FOR_EACH(const pws_seen_finding, finding, work->before->findings) {
        const pws_seen_finding *left = pws_queue_pop(by_key, key_of(work, finding, true, key));

        if (left && is_listed(work, left))
            put_change(work, "finding", key->str, FIXED, "");
    }
    g_string_free(key, TRUE);
    g_hash_table_destroy(by_key);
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

static void compare_step(comparison *work, const pws_node *before, pws_node *now)
{
    const char *verdict = pws_get_string(now, "verdict");
    const char *reason = find_new_reason(before, now);
    bool passes = strcmp(verdict, "pass") == 0;
    GString *detail = g_string_new(reason);
    change_kind change = UNCHANGED;

    if (reason)
        change = NEW_FAULT;
    else if (passes && pws_first(before, "causes"))
        change = FIXED;
    else if (is_slower(seconds_of(before), seconds_of(now), detail))
        change = SLOWER;
    else if (!before)
        g_string_append(detail, "it passes, and is not in the baseline");
    if (!passes && !reason) {
        pws_put_flag(now, "known", true);
        g_string_append_printf(detail, "%sstill %s", detail->len ? "; " : "",
                               strcmp(verdict, "fail") == 0 ? "fails" : verdict);
    }
    pws_put_string(now, "change", change_names[change]);
    put_change(work, "step", pws_get_string(now, "name"), change, detail->str);
    g_string_free(detail, TRUE);
}

static void compare_steps(comparison *work, const pws_node *earlier)
{
    GHashTable *by_name = pws_queues_new();

    for (const pws_node *step = pws_first(earlier, "steps"); step; step = step->next)
        pws_queue_push(by_name, pws_get_string(step, "name"), step);
    for (pws_node *step = pws_first(work->now->report, "steps"); step; step = step->next)
        compare_step(work, pws_queue_pop(by_name, pws_get_string(step, "name")), step);
    for (const pws_node *step = pws_first(earlier, "steps"); step && work->has_plan; step = step->next) {
        const pws_node *left = pws_queue_pop(by_name, pws_get_string(step, "name"));

        if (left)
            put_change(work, "step", pws_get_string(left, "name"), REMOVED, "the plan no longer has it");
    }
    g_hash_table_destroy(by_name);
}

/* A finding counts against the earlier run if it would fail under the current options, whatever that run's
 * options were. */
static void apply_current_options(const comparison *work)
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
static void judge_again(const comparison *work, const GArray *steps, pws_node *out)
{
    GArray *relaxed = g_array_copy((GArray *)steps);

    for (guint i = 0; i < relaxed->len; i++) {
        pws_step *step = pws_step_at(relaxed, i);

        if (step->source != PWS_PLAN_ROW)
            continue;
        if (step->expect != PWS_EXPECT_NONE)
            step->serial = PWS_NONE;
        step->from.given &= !step->from.is_date;
        step->until.given &= !step->until.is_date;
    }
    apply_current_options(work);
    pws_put_results(work->before, relaxed, out);
    g_array_unref(relaxed);
}

static void put_summary(const comparison *work, pws_node *out)
{
    GString *summary = g_string_new(NULL);

    for (int change = 0; change < CHANGES; change++) {
        pws_put_number(out, change_names[change], work->counts[change]);
        if (change != REMOVED || work->counts[change])
            g_string_append_printf(summary, "%s%u %s", change ? ", " : "", work->counts[change],
                                   change_names[change]);
    }
    pws_put_built(out, "summary", summary);
}

unsigned pws_baseline_compare(pws_node *baseline, const pws_report_index *now, const GArray *steps,
                              pws_node *out)
{
    pws_report_index before = pws_report_index_of(baseline);
    bool has_plan = steps->len > 0 && pws_step_at(steps, steps->len - 1)->source == PWS_PLAN_ROW;
    comparison work = {&before, now, has_plan, pws_put_array(out, "changes"), {0}};
    bool has_steps = has_plan && pws_get(baseline, "plan") && pws_first(baseline, "steps");
    pws_node *again = pws_node_new();

    if (!has_steps)
        judge_again(&work, steps, again);
    compare_steps(&work, has_steps ? baseline : again);

    unsigned worse = has_plan ? 0 : compare_warnings(&work);

    compare_findings(&work);
    put_summary(&work, out);
    pws_node_free(again);
    pws_report_index_free(&before);
    return worse;
}
