/* The verdict on a row of a plan.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_JUDGE_H
#define PWS_CLI_PLAN_JUDGE_H

#include "cli/plan/evidence.h"
#include "cli/plan/step.h"

/* Holds a step against one of a warning's `contents`. */
void pws_judge_served(const pws_evidence_index *all, const pws_step *step, const pws_entry *content,
                      pws_judgement *judgement);
/* For a step that has no warning. `nearest` and the step that it `serves` may be NULL. */
void pws_judge_unserved(const pws_evidence_index *all, const pws_step *step, const pws_entry *nearest,
                        const pws_step *serves, pws_judgement *judgement);
void pws_judge_none(const pws_evidence_index *all, const pws_step *step, pws_judgement *judgement);

/* Whether the content's time, or for a step that expects it its cancel, is in the step's time. */
pws_certainty pws_content_is_in_time(const pws_step *step, const pws_entry *content);
/* Whether the content may be another step's, while the step's own warning was not recorded. */
bool pws_may_be_unrecorded(const pws_evidence_index *all, const pws_step *step, const pws_entry *content);
/* For a step that expects none: whether the warning is a request that it names, and that no cell has sent. */
bool pws_is_held_back(const pws_step *step, const pws_seen_warning *warning);

/* The parts that the functions above share. */
void pws_judge_findings(const pws_step *step, const pws_seen_warning *warning, pws_judgement *judgement);
void pws_judge_provoked(const pws_evidence_index *all, const pws_step *step, const pws_list *warnings,
                        pws_judgement *judgement);
void pws_judge_differences(const pws_step *step, const pws_entry *content, pws_step_verdict verdict,
                           const char *before, pws_judgement *judgement);
/* Whether the step names the cell, or names none. */
bool pws_step_concerns_cell(const pws_step *step, const pws_seen_cell *cell);

#endif
