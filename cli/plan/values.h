/* Numbers and dates as spreadsheets save them. A form that can mean two things is refused.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_VALUES_H
#define PWS_CLI_PLAN_VALUES_H

#include "cli/plan/step.h"

/* Decimal, or hexadecimal after 0x. */
bool pws_value_whole(const char *text, uint64_t most, uint64_t *value, GError **error);
/* The table's `delimiter` tells which of "1.500" and "1,500" is a fraction. */
bool pws_value_seconds(const char *text, char delimiter, double *seconds, GError **error);
/* Seconds, or a date and time. One without a zone is local. */
bool pws_value_moment(const char *text, char delimiter, pws_moment *moment, GError **error);

#endif
