/* A plan as a CSV file: a row for each step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_PLAN_FILE_H
#define PWS_CLI_PLAN_PLAN_FILE_H

#include "cli/plan/report_index.h"
#include "cli/plan/step.h"

#define PWS_MAX_PLAN_SIZE ((size_t)16 << 20)
#define PWS_MAX_PLAN_STEPS 5000

/* Adds the file's steps. CAP files are looked for from `folder`; if that is NULL, a row may name none. */
bool pws_plan_file_read(pws_bytes file, const char *folder, pws_steps *steps, GError **error);
/* Appends a plan with a step for each warning that is complete. Returns false, and the cause, if there is
 * none or there are too many. */
bool pws_plan_file_write(const pws_report_index *all, GString *out, GError **error);

#endif
