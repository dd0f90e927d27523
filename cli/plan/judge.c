/* The verdict on a step that has a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/judge.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"

#include <string.h>

bool pws_step_concerns_cell(const pws_step *step, const pws_seen_cell *cell)
{
    PWS_FOR_EACH(const int64_t, identity, cell->identities) {
        if (pws_step_names_cell(step, *identity))
            return true;
    }
    return step->cell_count == 0;
}

pws_certainty pws_content_is_in_time(const pws_step *step, const pws_entry *content)
{
    const pws_entry *cancel = step->expect == PWS_EXPECT_CANCELLED ? content->warning->cancel : NULL;
    pws_certainty own = pws_step_overlaps(step, content->input, content->begun, content->time);

    return cancel && own == PWS_NO ? pws_step_overlaps(step, cancel->input, cancel->time, cancel->time) : own;
}

void pws_judge_differences(const pws_step *step, const pws_entry *content, const char *before,
                           pws_judgement *judgement)
{
    if (pws_step_matches(step, content))
        return;

    pws_node *explained = pws_match_explain(step, content);

    for (const pws_node *each = pws_first(explained, "remarks"); each; each = each->next) {
        const char *text = pws_get_string(each, "text");

        if (pws_get(each, "cause"))
            pws_judgement_add(judgement, PWS_FAIL, pws_get_string(each, "cause"), NULL, "%s%c%s", before,
                              *before ? *text : g_ascii_toupper(*text), text + 1);
    }
    pws_node_free(explained);
}

void pws_judge_findings(const pws_step *step, const pws_seen_warning *warning, pws_judgement *judgement)
{
    PWS_FOR_EACH(const pws_seen_finding, finding, warning->findings) {
        if (step->source != PWS_PLAN_ROW || !finding->fails || finding->provoked ||
            (finding->kind != PWS_NONE && step->provokes[finding->kind]))
            continue;

        const char *name = pws_get_string(finding->node, "name");
        const char *label = finding->cell ? finding->cell->label : "";

        pws_judgement_add(judgement, finding->inconclusive ? PWS_INCONCLUSIVE : PWS_FAIL, name, label,
                          "Finding %s%s%s: %s", name, *label ? " in " : "", label,
                          pws_get_string(finding->node, "detail"));
    }
}

/* PWS_MAYBE if it is only inconclusive. */
static pws_certainty is_raised(const pws_list *findings, int kind)
{
    pws_certainty raised = PWS_NO;

    PWS_FOR_EACH(const pws_seen_finding, finding, *findings) {
        if (finding->kind == kind && !finding->inconclusive)
            return PWS_YES;
        if (finding->kind == kind)
            raised = PWS_MAYBE;
    }
    return raised;
}

/* A finding that concerns no warning, such as paging without one, counts for any step. */
void pws_judge_provoked(const pws_report_index *all, const pws_step *step, const pws_list *warnings,
                        pws_judgement *judgement)
{
    bool is_unknown = judgement->verdict == PWS_INCONCLUSIVE;

    for (int kind = 0; kind < PWS_FINDINGS; kind++) {
        if (!step->provokes[kind])
            continue;

        pws_certainty raised = is_raised(&all->other_findings, kind);
        const char *name = pws_findings[kind].name;

        PWS_FOR_EACH(const pws_seen_warning, warning, *warnings) {
            pws_certainty own = is_raised(&warning->findings, kind);

            raised = MAX(raised, own);
        }
        if (raised == PWS_MAYBE || (raised == PWS_NO && is_unknown))
            pws_judgement_add(judgement, PWS_INCONCLUSIVE, "not raised", name,
                              "It should provoke %s, which the capture does not prove", name);
        else if (raised == PWS_NO)
            pws_judgement_add(judgement, PWS_FAIL, "not raised", name,
                              "It should provoke %s, which is not raised", name);
    }
}

/* The reception by which a warning is judged: the one with the wanted outcome, unless the phone also showed
 * what it should not. A repeat of an alert is a duplicate, so those two go together. */
static const pws_entry *find_reception(const pws_pairing *pair)
{
    const pws_entry *found = NULL;
    int best = 0;

    PWS_FOR_EACH(const pws_entry, reception, pair->warning->receptions) {
        const char *outcome = pws_get_string(reception->node, "outcome");
        int rank = strcmp(outcome, "received") == 0 ? 1 : strcmp(outcome, "alert") == 0 ? 4 : 2;

        if (strcmp(outcome, pair->step->phone) == 0)
            rank = strcmp(outcome, "duplicate") == 0 ? 5 : MAX(rank, 3);
        if (rank > best) {
            best = rank;
            found = reception;
        }
    }
    return found;
}

static void judge_phone(const pws_pairing *pair)
{
    const pws_entry *reception = find_reception(pair);
    const char *wanted = pair->step->phone;
    const char *outcome = reception ? pws_get_string(reception->node, "outcome") : "";
    const char *reason = reception ? pws_get_string(reception->node, "reason") : "";

    if (!reception && is_raised(&pair->warning->findings, PWS_NOT_RECEIVED) == PWS_YES)
        pws_judgement_add(pair->judgement, PWS_FAIL, "phone", NULL, "The phone has not received it");
    else if (!reception)
        pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "phone", NULL,
                          "No phone's log shows what became of it; merge one that covers that time");
    else if (strcmp(outcome, wanted) == 0 || strcmp(wanted, "received") == 0)
        return;
    else if (strcmp(outcome, "received") == 0)
        pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "phone", NULL,
                          "The phone received it, and its log does not say what it did then");
    else
        pws_judgement_add(pair->judgement, PWS_FAIL, "phone", NULL, "The phone's outcome is %s, not %s%s%s",
                          outcome, wanted, *reason ? ": " : "", reason);
}

void pws_judge_served(const pws_report_index *all, const pws_step *step, const pws_entry *content,
                      pws_judgement *judgement)
{
    pws_pairing pair = {all, step, content, content->warning, judgement};
    void *own[] = {content->warning};

    pws_judge_differences(step, content, "", judgement);
    if (pws_content_is_in_time(step, content) == PWS_MAYBE)
        pws_judgement_add(judgement, PWS_INCONCLUSIVE, "time", NULL,
                          "Its time is not known: the frames have no timestamps, or the clock was set");
    pws_judge_sending(&pair);
    pws_judge_provoked(all, step, &(pws_list){own, 1, 1}, judgement);
    pws_judge_within(step, &pair, 1, judgement);
    if (step->expect == PWS_EXPECT_CANCELLED)
        pws_judge_cancel(&pair);
    if (step->phone)
        judge_phone(&pair);
    pws_judge_findings(step, content->warning, judgement);
}
