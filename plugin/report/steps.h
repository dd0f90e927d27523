/* A plan's steps and the comparison with a baseline, at the start of the text report and of the page. Each
 * function appends nothing if the report has neither.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_STEPS_H
#define PWS_REPORT_STEPS_H

#include "plugin/report/node.h"

void pws_steps_text(const pws_node *report, GString *out);
void pws_steps_html(const pws_node *report, GString *out);

/* Whether the steps stand for the whole verdict. Those of the --expect options alone do not. */
bool pws_steps_are_shown(const pws_node *report);

#endif
