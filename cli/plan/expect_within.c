/* The verdict on --expect-within.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_private.h"
#include "plugin/report/frames.h"
#include "plugin/rules/findings.h"

#include <math.h>
#include <string.h>

#define MICROSECOND 1e-6
#define NO_CLOCK "its frames have no timestamps, or the clock was set meanwhile"

typedef struct {
    const pws_candidate *of;
    const char *start_name;
    const pws_node *start; /* has the `frame` that the time counts from */
    const char *unknown;   /* why there is no duration, or NULL */
    double seconds;
} timing;

static timing time_broadcast(const pws_candidate *warning)
{
    static const char *const radio_steps[] = {"paged", "SIB1", "first segment", "complete", NULL};
    const pws_node *request = NULL;
    const pws_node *paging = NULL;
    const pws_node *end = NULL;

    for (const pws_node *step = pws_first(warning->node, "chain"); step; step = step->next) {
        const char *name = pws_get_string(step, "step");

        if (!request && !g_strv_contains(radio_steps, name))
            request = step;
        else if (!paging && strcmp(name, "paged") == 0)
            paging = step;
        else if (strcmp(name, "complete") == 0)
            end = step;
    }

    const pws_node *start = request ? request : paging;
    timing result = {warning, request ? "request" : "paging", start, NULL,
                     pws_get_number(end, "seconds") - pws_get_number(start, "seconds")};

    if (!start && !pws_get(warning->node, "paged_later_in"))
        result.unknown = "neither its request nor its paging was captured";
    else if (start && (!pws_get(start, "seconds") || !pws_get(end, "seconds")))
        result.unknown = NO_CLOCK;
    else if (!start || result.seconds < 0)
        result.unknown = "it was complete before its request or paging";
    return result;
}

/* A request is complete with its response, or where that is not captured, once it has been passed on. */
static timing time_request(const pws_candidate *request)
{
    const pws_node *first = pws_first(pws_get(request->node, "path"), "hops");
    const pws_node *response = pws_first(request->node, "responses");
    timing result = {request, "request", first, NULL,
                     pws_get_number(request->node, "delay") + pws_get_number(response, "delay")};

    if (!pws_get(request->node, "delay") || (response && !pws_get(response, "delay")))
        result.unknown = NO_CLOCK;
    else if (!first || (!first->next && !response))
        result.unknown = "the input has no radio side, no response to it and no other hop";
    return result;
}

/* A later version of a warning says nothing of how soon its cell acted. Nor does a request that comes again
 * need a second response. */
static bool is_first(GHashTable *seen, timing each)
{
    const pws_node *node = each.of->node;
    bool is_first_of_name = g_hash_table_add(
        seen, g_strdup_printf("%u %u %u %u %u %u", each.of->input_index, pws_get_unsigned(node, "cell"),
                              pws_get_unsigned(node, "message_id"), pws_get_unsigned(node, "serial"),
                              pws_get_unsigned(node, "sib"),
                              pws_get(node, "sib") ? pws_get_unsigned(each.start, "frame") : 0));

    return is_first_of_name || (!pws_get(node, "sib") && !each.unknown);
}

static bool is_in_time(const pws_expectations *expectations, double seconds)
{
    return seconds < expectations->within + MICROSECOND / 2;
}

/* The slowest of the expected warnings, or the first that cannot be timed if none is too slow. */
static timing find_worst(const pws_candidates *all, const pws_expectations *expectations)
{
    GHashTable *seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    timing slowest = {0};
    timing untimed = {0};

    for (guint i = 0; i < all->list->len && !pws_candidate_at(all, i)->flaw; i++) {
        timing each = (all->radio ? time_broadcast : time_request)(pws_candidate_at(all, i));

        if (!pws_is_expected(expectations, each.of->node, true) || !is_first(seen, each))
            continue;
        if (each.unknown && !untimed.of)
            untimed = each;
        else if (!each.unknown && (!slowest.of || each.seconds > slowest.seconds))
            slowest = each;
    }
    g_hash_table_destroy(seen);
    return untimed.of && is_in_time(expectations, slowest.seconds) ? untimed : slowest;
}

/* A finding on a cell concerns a warning's name, and one on a hop a single request. */
static gpointer key_of(const pws_candidates *all, const pws_candidate *each)
{
    if (!all->radio)
        return GUINT_TO_POINTER(each->input_index << 20 | pws_get_unsigned(each->node, "entry"));
    return GUINT_TO_POINTER(pws_get_unsigned(each->node, "message_id") << 16 |
                            pws_get_unsigned(each->node, "serial"));
}

static bool says_never(const pws_candidates *all, const pws_expectations *expectations,
                       const pws_node *finding)
{
    int kind = pws_finding_by_name(pws_get_string(finding, "name"));
    bool is_never =
        all->radio ? kind == PWS_NOT_BROADCAST || kind == PWS_INCOMPLETE : kind == PWS_NOT_FORWARDED;

    return is_never && !expectations->ignored[kind];
}

/* The first finding by which an expected warning never completes somewhere. Its `node` is NULL if none is. */
static pws_candidate find_never(const pws_candidates *all, const pws_expectations *expectations)
{
    GHashTable *expected = g_hash_table_new(NULL, NULL);
    pws_candidate each = {.input = pws_first(all->report, "inputs")};
    pws_candidate found = {0};

    for (guint i = 0; i < all->list->len; i++) {
        if (pws_is_expected(expectations, pws_candidate_at(all, i)->node, true))
            g_hash_table_add(expected, key_of(all, pws_candidate_at(all, i)));
    }
    for (; each.input; each.input = each.input->next, each.input_index++) {
        for (each.node = pws_first(each.input, "findings"); each.node && !found.node;
             each.node = each.node->next) {
            if (says_never(all, expectations, each.node) &&
                (g_hash_table_contains(expected, key_of(all, &each)) ||
                 (all->radio && expectations->wanted->len == 0)))
                found = each;
        }
    }
    g_hash_table_destroy(expected);
    return found;
}

static void append_seconds(GString *out, double seconds)
{
    pws_append_number(out, round(seconds / MICROSECOND) * MICROSECOND);
    g_string_append(out, " s");
}

static void explain_timing(const pws_candidates *all, timing worst, GString *out, pws_node *verdict)
{
    pws_name_candidate(all, worst.of, out, verdict);
    if (worst.unknown) {
        g_string_append_printf(out, " cannot be timed, as %s", worst.unknown);
        return;
    }
    if (all->radio)
        g_string_append(out, " took ");
    else
        g_string_append_printf(out, " was %s on %s ",
                               pws_first(worst.of->node, "responses") ? "answered" : "forwarded",
                               pws_get_string(worst.of->node, "protocol"));
    append_seconds(out, worst.seconds);
    g_string_append_printf(out, " %s its %s in ", all->radio ? "from" : "after", worst.start_name);
    pws_append_frame(out, worst.start, "frame");
    g_string_append(out, all->radio ? "" : PWS_NO_RADIO);
    pws_put_number(verdict, "seconds", worst.seconds);
}

bool pws_judge_within(const pws_candidates *all, const pws_expectations *expectations)
{
    timing worst = find_worst(all, expectations);
    pws_candidate never = find_never(all, expectations);
    bool met = !never.node && worst.of && !worst.unknown && is_in_time(expectations, worst.seconds);
    GString *message = g_string_new("within ");

    append_seconds(message, expectations->within);

    pws_node *verdict = pws_put_verdict(all, "within", message->str, met);

    g_string_prepend(message, "Expected completion ");
    g_string_append(message, met ? " was met: at the slowest, " : " was NOT met: ");
    if (never.node) {
        pws_name_candidate(all, &never, message, verdict);
        g_string_append_printf(message, " never completes; see %s", pws_get_string(never.node, "name"));
    } else if (worst.of) {
        explain_timing(all, worst, message, verdict);
    } else {
        g_string_append(message, "no expected warning completed");
    }
    pws_put_built(verdict, "message", message);
    return met;
}
