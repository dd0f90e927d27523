/* Finds the day of each log that has times of day, but no dates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_DAYS_H
#define PWS_CLI_DAYS_H

#include "cli/input/in_file.h"
#include "plugin/report/node.h"

/* Adds whole days to the shifts of `in_files`, which were surveyed, and a remark to `entry` for each. */
void pws_days_assign(const GPtrArray *in_files, pws_node *entry);

#endif
