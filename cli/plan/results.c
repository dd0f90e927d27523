/* Holds all steps against a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/judge.h"

#include "cli/plan/expect.h"
#include "cli/plan/match.h"
#include "plugin/report/document.h"

#include <math.h>

void pws_excuse_finding(pws_seen_finding *finding, const char *why)
{
    pws_node *fails = pws_get(finding->node, "fails");

    if (fails && fails->type == PWS_FLAG)
        fails->number = 0;
    finding->fails = false;
    if (!pws_get(finding->node, why))
        pws_put_flag(finding->node, why, true);
}

static void excuse_provoked(const pws_step *step, const pws_list *findings)
{
    PWS_FOR_EACH(pws_seen_finding, finding, *findings) {
        if (finding->kind != PWS_NONE && step->provokes[finding->kind]) {
            finding->provoked = true;
            pws_excuse_finding(finding, "provoked");
        }
    }
}

static void claim(const pws_step *step, pws_seen_warning *warning)
{
    excuse_provoked(step, &warning->findings);
    PWS_FOR_EACH(pws_seen_finding, finding, warning->findings) {
        if (!warning->is_planned)
            pws_put_string(finding->node, "step", step->name);
    }
    warning->is_planned = true;
}

static void claim_warnings(const pws_report_index *all, const pws_step *step, const pws_entry *content)
{
    excuse_provoked(step, &all->other_findings);
    if (content)
        claim(step, content->warning);
    if (step->expect != PWS_EXPECT_NONE)
        return;
    PWS_FOR_EACH(pws_seen_warning, warning, all->warnings) {
        if (pws_is_held_back(step, warning))
            claim(step, warning);
    }
}

static unsigned count_senders(const pws_entry *content)
{
    unsigned count = 0;

    PWS_FOR_EACH(const pws_cell_result, result, content->warning->cells) {
        bool has_sent = false;

        PWS_FOR_EACH(const pws_entry, version, result->versions)
            has_sent |= version->content == content && !version->why_not_sent;
        count += has_sent;
    }
    return count;
}

/* Appends "4371:0x4010 in frame 9", and whether it is only requested. */
static void name_content(const pws_report_index *all, const pws_entry *content, GString *out)
{
    pws_seen_input input = *content->input;
    pws_entry named = *content;
    unsigned senders = count_senders(content);

    input.names_cells &= senders < 2;
    named.input = &input;
    pws_name_entry(all, &named, out);
    if (senders > 1)
        g_string_append_printf(out, ", sent by %u cells", senders);
    else if (content->why_not_sent)
        g_string_append_printf(out, "; %s", content->why_not_sent);
    else if (content->kind != PWS_ENTRY_VERSION)
        g_string_append(out, content->kind == PWS_ENTRY_REQUEST ? ", requested" PWS_NO_RADIO
                                                                : ", received by the phone");
}

/* `step` may be NULL. For a CAP alert it says which text the warning has, and what was not compared. */
static void put_warning(const pws_report_index *all, const pws_step *step, const pws_entry *content,
                        pws_node *record)
{
    GString *name = g_string_new(NULL);

    pws_put_optional(record, "message_id", content->identifier);
    pws_put_optional(record, "serial", content->serial);
    pws_refer_to_entry(content, record);
    name_content(all, content, name);
    if (pws_get(record, "seconds")) {
        pws_append_number(g_string_append(name, ", after "),
                          round(pws_get_number(record, "seconds") * 1000) / 1000);
        g_string_append(name, " s");
    }
    if (step && step->alert)
        pws_match_append_remarks(step, content, false, name);
    pws_put_built(record, "warning", name);
}

static void add_pairs(GArray *pairs, const pws_report_index *all, const pws_step *step,
                      pws_judgement *judgement)
{
    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        PWS_FOR_EACH(const pws_entry, content, warning->contents) {
            if (!pws_step_matches(step, content))
                continue;
            g_array_append_vals(pairs, &(pws_pairing){all, step, content, warning, judgement}, 1);
            break;
        }
    }
}

/* --expect-within holds for each warning that another option names. Alone, it matches all warnings itself. */
static void judge_within_option(const pws_report_index *all, const GArray *steps, const pws_step *step,
                                pws_judgement *judgement)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(pws_pairing));

    for (const pws_step *each = pws_step_at(steps, 0); each < step; each++)
        add_pairs(pairs, all, each, judgement);
    if (step == pws_step_at(steps, 0))
        add_pairs(pairs, all, step, judgement);
    pws_judge_within(step, (const pws_pairing *)(void *)pairs->data, pairs->len, judgement);
    g_array_unref(pairs);
}

static void judge_step(const pws_report_index *all, const GArray *steps, const pws_step *step,
                       pws_assignment found, pws_judgement *judgement)
{
    if (step->source == PWS_OPTION_CAP && !step->alert) {
        pws_judgement_add(judgement, PWS_FAIL, "cap", NULL, "Its file could NOT be read");
    } else if (step->source == PWS_OPTION_WITHIN) {
        judge_within_option(all, steps, step, judgement);
    } else if (step->expect == PWS_EXPECT_NONE) {
        pws_judge_none(all, step, judgement);
    } else if (found.content) {
        pws_judge_served(all, step, found.content, judgement);
        put_warning(all, step, found.content, judgement->record);
        judgement->entry = found.content;
    } else {
        pws_judge_unserved(all, step, found, judgement);
        judgement->entry = found.nearest;
    }
}

static void put_unplanned(const pws_report_index *all, pws_node *list)
{
    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        if (!warning->is_planned && warning->contents.count > 0)
            put_warning(all, NULL, warning->contents.items[0], pws_put_object(list, NULL));
    }
}

void pws_put_results(const pws_report_index *all, const GArray *steps, pws_node *out)
{
    const pws_assignment *found = pws_assign(all, steps);
    pws_node *expected = pws_put_array(out, "expected");
    pws_node *records = pws_put_array(out, "steps");
    bool has_rows = false;

    for (guint i = 0; i < steps->len; i++) {
        if (pws_step_at(steps, i)->source == PWS_PLAN_ROW)
            claim_warnings(all, pws_step_at(steps, i), found[i].content);
    }
    for (guint i = 0; i < steps->len; i++) {
        const pws_step *step = pws_step_at(steps, i);
        pws_judgement judgement = pws_judgement_start(step, pws_put_object(records, NULL));

        judge_step(all, steps, step, found[i], &judgement);
        pws_judgement_finish(&judgement);
        if (step->source != PWS_PLAN_ROW)
            pws_put_expectation(all, steps, step, &judgement, pws_put_object(expected, NULL));
        has_rows |= step->source == PWS_PLAN_ROW;
    }
    if (has_rows)
        put_unplanned(all, pws_put_array(out, "unplanned"));
}
