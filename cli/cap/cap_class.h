/* Which message identifiers and languages a CAP alert may go out with.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CAP_CLASS_H
#define PWS_CLI_CAP_CLASS_H

#include "plugin/report/node.h"

/* `alert` is from pws_cap_parse, and `info` one of its `infos`. Unless `why` is NULL, it gets what
 * contradicts the identifier, or a remark on one that is allowed. */
bool pws_cap_allows_identifier(const pws_node *alert, const pws_node *info, int identifier, GString *why);
/* The identifier that the alert's own words lead to, or PWS_NONE. */
int pws_cap_identifier(const pws_node *alert, const pws_node *info);
/* `language` is a broadcast's, and is empty if that names none. */
bool pws_cap_allows_language(const pws_node *info, const char *language);

#endif
