/* What a test expects of its input: the options --plan, --expect..., --baseline and --write-plan.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_PLAN_H
#define PWS_CLI_PLAN_PLAN_H

#include "cli/plan/progress.h"
#include "plugin/rules/findings.h"

typedef struct pws_plan pws_plan;

pws_plan *pws_plan_new(void);
void pws_plan_free(pws_plan *plan);

/* Adds the options to the context's main group. Parsing then stores their values in `plan`. */
void pws_plan_add_options(pws_plan *plan, GOptionContext *context);
/* Checks the values and reads the files; call it once, after parsing. An error in G_OPTION_ERROR is wrong
 * usage. Any other is a file that cannot be used, and a report can still be judged. */
bool pws_plan_load(pws_plan *plan, GError **error);

/* Whether a plan or an --expect option was given. */
bool pws_plan_has_steps(const pws_plan *plan);
bool pws_plan_provokes(const pws_plan *plan, pws_finding finding);
/* The files that pws_plan_load has read, which no output may replace. The list ends with NULL. */
const char *const *pws_plan_files(const pws_plan *plan);
/* The file of --write-plan, or NULL. */
const char *pws_plan_output(const pws_plan *plan);

/* What fails a run. With a baseline, only what is new is counted. */
typedef struct {
    unsigned unmet;                /* --expect options */
    unsigned failed, inconclusive; /* other steps; and all that are inconclusive */
    unsigned known;                /* steps that do not pass, as in the baseline */
    unsigned changed;              /* warnings that are worse than in the baseline */
} pws_plan_result;

/* For a report that has its `inputs`, whose findings have `fails` and `ignored`. Adds `expected`, `steps` and
 * what else the options ask for. A finding that is provoked or known then no longer fails. */
pws_plan_result pws_plan_judge(const pws_plan *plan, pws_node *report);
/* Appends how many steps pass, and the changes since the baseline, each with a comma behind it. */
void pws_plan_summarise(const pws_node *report, GString *out);
/* Carries out --write-plan, if it was given. Tells the user of a failure. */
bool pws_plan_write(const pws_plan *plan, const pws_node *report);

/* For an input that goes on; see pws_progress_advance. */
pws_expect_progress pws_plan_advance(pws_plan *plan, const pws_node *event);

#endif
