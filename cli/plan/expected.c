/* The verdict on the step of an --expect option, and its member of the report's `expected`.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expected.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"
#include "plugin/base/escape.h"
#include "plugin/report/document.h"

#define QUOTED 60 /* characters */

/* One option's verdict in the making. */
typedef struct {
    const pws_evidence_index *all;
    const GArray *steps;
    const pws_step *step;
    pws_node *record;
    GString *message;
} option;

static bool is_against_receptions(const pws_evidence_index *all)
{
    return all->entries.count > 0 && ((const pws_entry *)all->entries.items[0])->kind == PWS_ENTRY_RECEPTION;
}

static const char *verb_of(const pws_evidence_index *all)
{
    return all->radio ? "broadcast" : is_against_receptions(all) ? "received" : "requested";
}

static bool names_warning(const pws_step *step)
{
    return step->source >= PWS_OPTION_IDENTIFIER && step->source <= PWS_OPTION_CAP;
}

static bool names_any_warning(const option *work)
{
    return names_warning(pws_step_at(work->steps, 0));
}

/* Whether an entry meets some option; where none names a warning, all do. Without `by_name`, --expect does
 * not count. */
static bool is_expected(const option *work, const pws_entry *entry, bool by_name)
{
    for (guint i = 0; i < work->steps->len && names_warning(pws_step_at(work->steps, i)); i++) {
        const pws_step *step = pws_step_at(work->steps, i);

        if ((by_name || step->source != PWS_OPTION_IDENTIFIER) && pws_step_matches(step, entry))
            return true;
    }
    return !names_any_warning(work);
}

/* A request whose content some cell has sent is no other candidate than that broadcast. */
static bool is_candidate(const pws_entry *entry)
{
    return !entry->flaw || entry->kind != PWS_ENTRY_REQUEST || !entry->content || entry->content == entry;
}

/* Returns NULL if there is no entry at all. */
static const pws_entry *find_nearest(const option *work, bool *met)
{
    const pws_entry *nearest = NULL;
    pws_match best = {0};

    PWS_FOR_EACH(const pws_entry, each, work->all->entries)
    {
        pws_match match = pws_match_of(work->step, each);

        if (is_candidate(each) && (!nearest || pws_match_is_nearer(match, best))) {
            nearest = each;
            best = match;
            *met = !each->flaw && pws_match_is_exact(match);
        }
        if (*met)
            break;
    }
    return nearest;
}

/* Each area may have a content of its own (TS 23.041 9.4.1.2.1), so this is no miss. */
static void append_deviant(const option *work, const pws_entry *matched)
{
    PWS_FOR_EACH(const pws_entry, each, work->all->entries)
    {
        if (!each->flaw && each->identifier == matched->identifier && each->serial == matched->serial &&
            pws_get(each->node, "coding") && !is_expected(work, each, false)) {
            pws_name_entry(work->all, each, g_string_append(work->message, ". BUT "), NULL);
            g_string_append(work->message, " has other content");
            return;
        }
    }
}

static void append_remark(const char *cause G_GNUC_UNUSED, const char *text, void *context)
{
    GString *detail = context;

    g_string_append_printf(detail, "%s%s", detail->len ? "; " : ": ", text);
}

static void append_detail(const option *work, const pws_entry *nearest)
{
    GString *detail = g_string_new(NULL);

    if (!pws_step_may_match(work->step, nearest))
        pws_match_explain(work->step, nearest, work->record, append_remark, detail);
    if (nearest->flaw)
        append_remark(NULL, nearest->flaw, detail);
    g_string_append(work->message, detail->str);
    g_string_free(detail, TRUE);
}

static bool judge_warning(const option *work)
{
    static const char *const nouns[] = {
        [PWS_OPTION_IDENTIFIER] = "warning ", [PWS_OPTION_TEXT] = "text \"", [PWS_OPTION_CAP] = "CAP alert "};
    const pws_step *step = work->step;
    const char *no_radio = work->all->radio ? "" : PWS_NO_RADIO;
    bool met = false;

    g_string_append(work->message, nouns[step->source]);
    pws_escape_line(work->message, step->name, step->text ? QUOTED : 0);
    if (step->source == PWS_OPTION_CAP && !step->alert) {
        g_string_append(work->message, " could NOT be read");
        return false;
    }

    const pws_entry *nearest = find_nearest(work, &met);

    pws_match_put_wanted(step, nearest, work->record);
    g_string_append_printf(work->message, "%s was %s%s%s", step->text ? "\"" : "", met ? "" : "NOT ",
                           verb_of(work->all), met ? " as " : no_radio);
    if (!nearest)
        return false;
    pws_name_entry(work->all, nearest, g_string_append(work->message, met ? "" : ". The nearest is "),
                   work->record);
    g_string_append(work->message, met ? no_radio : "");
    append_detail(work, nearest);
    if (met && step->source != PWS_OPTION_IDENTIFIER)
        append_deviant(work, nearest);
    return met;
}

static pws_step_verdict judge_none(const option *work)
{
    const pws_evidence_index *all = work->all;
    const pws_node *announcement = pws_find_announcement(all);
    const pws_entry *first = all->entries.count ? all->entries.items[0] : NULL;
    const char *no_radio = all->radio ? "" : PWS_NO_RADIO;

    g_string_append(work->message, "no warning, ");
    if (first && !(first->flaw && first->kind == PWS_ENTRY_REQUEST)) {
        g_string_append_printf(work->message, "BUT one was %s%s: ", first->flaw ? "seen" : verb_of(all),
                               no_radio);
        pws_name_entry(all, first, work->message, work->record);
        if (first->flaw)
            g_string_append_printf(work->message, "; %s", first->flaw);
        return PWS_FAIL;
    }
    if (announcement) {
        pws_append_frame(g_string_append(work->message, "BUT paging announces one in "), announcement,
                         "paged_in");
        g_string_append(work->message, ", and no system information was captured");
        return PWS_FAIL;
    }
    if (!all->has_traffic) {
        g_string_append(work->message, "BUT " PWS_NO_TRAFFIC);
        return PWS_INCONCLUSIVE;
    }
    g_string_append_printf(work->message, "and none was %s%s", verb_of(all), no_radio);
    return PWS_PASS;
}

static bool concerns_expected(const option *work, const pws_seen_finding *finding)
{
    if (!finding->warning)
        return !names_any_warning(work);
    PWS_FOR_EACH(const pws_entry, content, finding->warning->contents)
    {
        if (is_expected(work, content, true))
            return true;
    }
    return false;
}

/* The first finding by which an expected warning never completes somewhere; or else the first that leaves
 * that open; or NULL. */
static const pws_seen_finding *find_never(const option *work)
{
    const pws_seen_finding *open = NULL;

    PWS_FOR_EACH(const pws_seen_finding, finding, work->all->findings)
    {
        if (!pws_says_never_complete(work->all, finding) || !concerns_expected(work, finding))
            continue;
        if (!finding->inconclusive)
            return finding;
        open = open ? open : finding;
    }
    return open;
}

static void explain_never(const option *work, const pws_seen_finding *never)
{
    pws_entry entry = pws_entry_of(never->node);

    entry.input = never->warning ? never->warning->input : work->all->inputs.items[0];
    pws_name_entry(work->all, &entry, work->message, work->record);
    g_string_append_printf(work->message, " %s; see %s",
                           never->inconclusive ? "is not seen to complete" : "never completes",
                           pws_get_string(never->node, "name"));
}

static pws_step_verdict judge_within(const option *work)
{
    const pws_seen_finding *never = find_never(work);
    pws_slowest found = {0};

    PWS_FOR_EACH(const pws_entry, each, work->all->entries)
    {
        if (each->is_timed && is_expected(work, each, true))
            pws_slowest_add(&found, each);
    }

    const pws_entry *worst = pws_slowest_decisive(found, work->step->within);
    bool is_in_time =
        worst && !worst->timing.unknown && pws_is_in_time(worst->timing.seconds, work->step->within);

    if (never && never->inconclusive && worst && !is_in_time)
        never = NULL;
    g_string_append_printf(work->message, "completion %s was %s", work->step->name,
                           is_in_time && !never ? "met: at the slowest, " : "NOT met: ");
    if (never) {
        explain_never(work, never);
        return never->inconclusive && worst ? PWS_INCONCLUSIVE : PWS_FAIL;
    }
    if (worst) {
        pws_name_entry(work->all, worst, work->message, work->record);
        pws_explain_timing(worst, g_string_append_c(work->message, ' '));
        if (!worst->timing.unknown)
            pws_put_number(work->record, "seconds", worst->timing.seconds);
    } else {
        g_string_append(work->message, "no expected warning completed");
    }
    return is_in_time ? PWS_PASS : PWS_FAIL;
}

void pws_judge_option(const pws_evidence_index *all, const GArray *steps, const pws_step *step,
                      pws_node *expected, pws_judgement *judgement)
{
    static const char *const kinds[] = {NULL, "identifier", "text", "cap", "within", "none"};
    option work = {all, steps, step, pws_put_object(expected, NULL), g_string_new("Expected ")};

    pws_put_string(work.record, "expect", step->name);
    pws_put_string(work.record, "kind", kinds[step->source]);
    pws_put_string(work.record, "against",
                   all->radio                   ? "broadcasts"
                   : is_against_receptions(all) ? "receptions"
                                                : "requests");

    pws_step_verdict verdict = PWS_PASS;

    if (names_warning(step))
        verdict = judge_warning(&work) ? PWS_PASS : PWS_FAIL;
    else
        verdict = step->source == PWS_OPTION_NONE ? judge_none(&work) : judge_within(&work);
    if (verdict != PWS_PASS)
        pws_judgement_add(judgement, verdict, kinds[step->source], NULL, "%s", work.message->str);
    pws_put_flag(work.record, "met", verdict == PWS_PASS);
    pws_put_built(work.record, "message", work.message);
}
