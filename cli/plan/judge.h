/* The verdict on each step, whether it is a row of a plan or an --expect option.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_JUDGE_H
#define PWS_CLI_PLAN_JUDGE_H

#include "cli/plan/report_index.h"
#include "cli/plan/step.h"

/* results.c */

/* Adds `expected`, `steps`, and for a plan `unplanned` to `out`. In the index's report, each finding that a
 * step provokes gets `provoked` and no longer fails, and each on a row's warning gets that `step`. */
void pws_put_results(const pws_report_index *all, const GArray *steps, pws_node *out);
/* The finding no longer fails. `why` is the name of the flag that says so. */
void pws_excuse_finding(pws_seen_finding *finding, const char *why);

/* assign.c */

/* Each may be NULL. */
typedef struct {
    const pws_entry *content; /* one of a warning's `contents` */
    const pws_entry *nearest; /* where there is no content */
    const pws_step *serves;   /* the step that has the nearest */
} pws_assignment;

/* Returns one for each step, in the index's arena. */
pws_assignment *pws_assign(const pws_report_index *all, const GArray *steps);

/* judge.c: a step that has a warning */

typedef struct {
    const pws_report_index *all;
    const pws_step *step;
    const pws_entry *content;
    const pws_seen_warning *warning;
    pws_judgement *judgement;
} pws_pairing;

void pws_judge_served(const pws_report_index *all, const pws_step *step, const pws_entry *content,
                      pws_judgement *judgement);
void pws_judge_findings(const pws_step *step, const pws_seen_warning *warning, pws_judgement *judgement);
void pws_judge_provoked(const pws_report_index *all, const pws_step *step, const pws_list *warnings,
                        pws_judgement *judgement);
/* Each difference fails the step. Its reason starts with `before`. */
void pws_judge_differences(const pws_step *step, const pws_entry *content, const char *before,
                           pws_judgement *judgement);
/* Whether the content's time, or for a step that expects it its cancel, is in the step's time. */
pws_certainty pws_content_is_in_time(const pws_step *step, const pws_entry *content);
/* Whether the step names the cell, or names none. */
bool pws_step_concerns_cell(const pws_step *step, const pws_seen_cell *cell);

/* judge_cells.c: what the cells did with that warning */

void pws_judge_sending(const pws_pairing *pair);
/* Applies the limit of `step` to all the pairs. A row has one; --expect-within has one for each warning. */
void pws_judge_within(const pws_step *step, const pws_pairing *pairs, unsigned count,
                      pws_judgement *judgement);
void pws_judge_cancel(const pws_pairing *pair);

/* judge_absence.c: a step that has no warning, or expects none */

void pws_judge_unserved(const pws_report_index *all, const pws_step *step, pws_assignment found,
                        pws_judgement *judgement);
void pws_judge_none(const pws_report_index *all, const pws_step *step, pws_judgement *judgement);
/* Whether the content may be another step's, while the step's own warning was not recorded. */
bool pws_may_be_unrecorded(const pws_report_index *all, const pws_step *step, const pws_entry *content);
/* For a step that expects none: whether the warning is a request that it names, and that no cell has sent. */
bool pws_is_held_back(const pws_step *step, const pws_seen_warning *warning);

#endif
