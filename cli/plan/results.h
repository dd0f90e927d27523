/* Holds all steps against a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_RESULTS_H
#define PWS_CLI_PLAN_RESULTS_H

#include "cli/plan/evidence.h"
#include "cli/plan/step.h"

/* Adds `expected`, `steps`, and for a plan `unplanned` to `out`. In the index's report, each finding that a
 * step provokes gets `provoked` and no longer fails, and each on a step's warning gets that `step`. */
void pws_put_results(const pws_evidence_index *all, const GArray *steps, pws_node *out);

/* The finding no longer fails. `why` is the name of the flag that says so. */
void pws_excuse_finding(pws_seen_finding *finding, const char *why);
/* Appends "4371:0x4010 in frame 9", and whether it is only requested. */
void pws_name_content(const pws_evidence_index *all, const pws_entry *content, GString *out,
                      pws_node *record);

#endif
