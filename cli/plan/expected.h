/* The verdict on the step of an --expect option.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_EXPECTED_H
#define PWS_CLI_PLAN_EXPECTED_H

#include "cli/plan/evidence.h"
#include "cli/plan/step.h"

/* `steps` has all steps, since --expect-within holds for the warnings that the other options name. Adds a
 * member to the list `expected`. */
void pws_judge_option(const pws_evidence_index *all, const GArray *steps, const pws_step *step,
                      pws_node *expected, pws_judgement *judgement);

#endif
