/* Compares an expected area with a broadcast one. Each is an `area` of a report, or NULL for none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_AREA_H
#define PWS_CLI_PLAN_AREA_H

#include "plugin/report/node.h"

/* 0 if they have the same shapes, to within the coding's grid. Otherwise a rough measure of how unlike they
 * are, which serves only to find the nearest. */
double pws_area_gap(const pws_node *expected, const pws_node *sent);

/* For areas with a gap: appends the first difference to `out`, and adds to `entry` the `distance` in metres
 * if two shapes can be compared. */
void pws_area_explain(const pws_node *expected, const pws_node *sent, GString *out, pws_node *entry);

#endif
