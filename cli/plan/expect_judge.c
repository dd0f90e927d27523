/* The verdict on each expectation, from the report's document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_private.h"
#include "plugin/base/escape.h"
#include "plugin/report/frames.h"

#define QUOTED 60 /* characters */

/* Returns NULL if there is no candidate at all. */
static const pws_candidate *find_nearest(const pws_candidates *all, const pws_wanted *wanted, bool *met)
{
    const pws_candidate *nearest = NULL;
    pws_match best = {0};

    *met = false;
    if (pws_is_unusable(wanted))
        return NULL;
    for (guint i = 0; !*met && i < all->list->len; i++) {
        const pws_candidate *each = pws_candidate_at(all, i);
        pws_match match = pws_match_of(wanted, each->node);

        if (!nearest || pws_match_is_nearer(match, best)) {
            nearest = each;
            best = match;
            *met = !each->flaw && pws_match_is_exact(match);
        }
    }
    return nearest;
}

static GString *start_message(const pws_candidates *all, const pws_wanted *wanted, bool met)
{
    static const char *const nouns[] = {"warning ", "text \"", "CAP alert "};
    GString *message = g_string_new("Expected ");

    g_string_append(message, nouns[wanted->kind]);
    pws_escape_line(message, wanted->value, wanted->kind == PWS_EXPECT_TEXT ? QUOTED : 0);
    g_string_append(message, wanted->kind == PWS_EXPECT_TEXT ? "\" " : " ");
    if (pws_is_unusable(wanted))
        g_string_append(message, "could NOT be read");
    else
        g_string_append_printf(message, "was %s%s", met ? "" : "NOT ",
                               all->radio ? "broadcast" : "requested");
    return message;
}

/* Each area may have a content of its own (TS 23.041 9.4.1.2.1), so this is no miss. */
static void append_deviant(const pws_candidates *all, const pws_expectations *expectations,
                           const pws_candidate *matched, GString *out)
{
    for (guint i = 0; i < all->list->len; i++) {
        const pws_candidate *each = pws_candidate_at(all, i);

        if (!each->flaw && pws_is_namesake(each->node, matched->node) && pws_get(each->node, "coding") &&
            !pws_is_expected(expectations, each->node, false)) {
            pws_name_candidate(all, each, g_string_append(out, ". BUT "), NULL);
            g_string_append(out, " has other content");
            return;
        }
    }
}

static bool judge_wanted(const pws_candidates *all, const pws_expectations *expectations,
                         const pws_wanted *wanted)
{
    static const char *const kinds[] = {"identifier", "text", "cap"};
    bool met = false;
    const pws_candidate *nearest = find_nearest(all, wanted, &met);
    pws_node *verdict = pws_put_verdict(all, kinds[wanted->kind], wanted->value, met);
    GString *message = start_message(all, wanted, met);
    GString *detail = g_string_new(NULL);

    pws_match_explain(wanted, nearest ? nearest->node : NULL, detail, verdict);
    if (nearest && nearest->flaw)
        g_string_assign(detail, nearest->flaw);
    if (nearest && met)
        g_string_append(message, " as ");
    if (!met && !all->radio && !pws_is_unusable(wanted))
        g_string_append(message, PWS_NO_RADIO);
    if (nearest)
        pws_name_candidate(all, nearest, g_string_append(message, met ? "" : ". The nearest is "), verdict);
    if (met && !all->radio)
        g_string_append(message, PWS_NO_RADIO);
    if (detail->len > 0)
        g_string_append_printf(message, ": %s", detail->str);
    if (nearest && met && wanted->kind != PWS_EXPECT_IDENTIFIER)
        append_deviant(all, expectations, nearest, message);
    g_string_free(detail, TRUE);
    pws_put_built(verdict, "message", message);
    return met;
}

/* The member of some input's `unchecked` that tells of paging for a warning that it cannot show, or NULL. */
static const pws_node *find_announcement(const pws_node *report)
{
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *gap = pws_first(input, "unchecked"); gap; gap = gap->next) {
            if (pws_get(gap, "paged_in"))
                return gap;
        }
    }
    return NULL;
}

static bool judge_none(const pws_candidates *all)
{
    guint count = all->list->len;
    const pws_node *announcement = find_announcement(all->report);
    const char *verb = all->radio ? "broadcast" : "requested" PWS_NO_RADIO;
    bool met = count == 0 && !announcement;
    pws_node *verdict = pws_put_verdict(all, "none", "none", met);
    GString *message = g_string_new("Expected no warning, ");

    if (met) {
        g_string_append_printf(message, "and none was %s", verb);
    } else if (count == 0) {
        pws_append_frame(g_string_append(message, "BUT paging announces one in "), announcement, "paged_in");
        g_string_append(message, ", and no system information was captured");
    } else {
        const pws_candidate *first = pws_candidate_at(all, 0);

        g_string_append_printf(message, "BUT one was %s: ", first->flaw ? "seen" : verb);
        pws_name_candidate(all, first, message, verdict);
        if (first->flaw)
            g_string_append_printf(message, "; %s", first->flaw);
    }
    pws_put_built(verdict, "message", message);
    return met;
}

unsigned pws_expect_judge(const pws_expectations *expectations, pws_node *report)
{
    pws_candidates all = pws_candidates_of(report);
    unsigned unmet = 0;

    pws_put_array(report, "expected");
    for (guint i = 0; i < expectations->wanted->len; i++)
        unmet += !judge_wanted(&all, expectations, &g_array_index(expectations->wanted, pws_wanted, i));
    if (expectations->typed.within)
        unmet += !pws_judge_within(&all, expectations);
    if (expectations->none)
        unmet += !judge_none(&all);
    g_array_unref(all.list);
    return unmet;
}
