/* The --expect options, each of which becomes a step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_EXPECT_H
#define PWS_CLI_PLAN_EXPECT_H

#include "cli/plan/report_index.h"
#include "cli/plan/step.h"

/* As typed. Start with zeros. */
typedef struct {
    char **identifiers, **texts, **files, *within;
    gboolean none;
} pws_expect_options;

void pws_expect_options_add(pws_expect_options *typed, GOptionContext *context);
void pws_expect_options_clear(const pws_expect_options *typed);
/* Errors are as those of pws_plan_load. */
bool pws_expect_options_read(const pws_expect_options *typed, pws_steps *steps, GError **error);

/* Words the verdict on an option's step as a member of the report's `expected`. */
void pws_put_expectation(const pws_report_index *all, const GArray *steps, const pws_step *step,
                         const pws_judgement *judgement, pws_node *record);

#endif
