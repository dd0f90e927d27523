/* --only: takes the other warnings out of a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_NARROW_H
#define PWS_CLI_NARROW_H

#include "plugin/report/node.h"
#include "plugin/timeline/only.h"

/* Whether an input's entry has anything of that warning. */
bool pws_input_has_warning(const pws_node *input, const pws_only *only);

/* Narrows each input to `only`; where that is not set, to the warning that the input is an extract of. */
void pws_report_narrow(pws_node *report, const pws_only *only);
/* Appends a clause to the summary if an input was narrowed. */
void pws_narrowing_summarise(const pws_node *report, GString *out);

/* Takes a member out of an object, and returns it or NULL. */
const pws_node *pws_take_member(pws_node *object, const char *key);

#endif
