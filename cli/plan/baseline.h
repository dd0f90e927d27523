/* The report of an earlier run, and what has changed since.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_BASELINE_H
#define PWS_CLI_PLAN_BASELINE_H

#include "cli/plan/report_index.h"

#define PWS_MAX_BASELINE_SIZE ((size_t)256 << 20)

/* Returns the report in today's form, for the caller to free; or NULL and the cause. */
pws_node *pws_baseline_parse(pws_bytes file, GError **error);

/* `now` is of a report that has its `steps`, and `steps` is the list of pws_step behind those. Adds `changes`
 * and `summary` to `out`. Each step and finding that fails as it did before gets `known`, and such a finding
 * no longer fails. Returns how many warnings have changed for the worse. */
unsigned pws_baseline_compare(pws_node *baseline, const pws_report_index *now, const GArray *steps,
                              pws_node *out);

#endif
