/* Finds the day of each log that has times of day, but no dates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_DAYS_H
#define PWS_CLI_DAYS_H

#include "cli/input/part.h"
#include "plugin/report/node.h"

/* Adds whole days to the shifts of `parts`, which were surveyed, and a remark to `entry` for each. */
void pws_days_assign(const GPtrArray *parts, pws_node *entry);

#endif
