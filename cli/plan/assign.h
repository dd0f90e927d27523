/* Which warning serves which step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_ASSIGN_H
#define PWS_CLI_PLAN_ASSIGN_H

#include "cli/plan/evidence.h"
#include "cli/plan/step.h"

/* Each may be NULL. */
typedef struct {
    const pws_entry *content;
    const pws_entry *nearest; /* where there is no content */
    const pws_step *serves;   /* the step that has the nearest */
} pws_assignment;

/* Returns one for each step, in the index's arena. Only rows that expect a warning get any. */
pws_assignment *pws_assign(const pws_evidence_index *all, const GArray *steps);

#endif
