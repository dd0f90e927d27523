/* Reads JSON of any layout, since a stored report may have passed through other programs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_JSON_H
#define PWS_CLI_PLAN_JSON_H

#include "plugin/report/node.h"

/* The text is one object, in UTF-8, and is overwritten. Returns a tree for the caller to free, or NULL and
 * the cause. */
pws_node *pws_json_parse(char *text, GError **error);

#endif
