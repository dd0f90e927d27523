/* One self-contained page, to attach to a bug report. It has no script, and loads nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_HTML_H
#define PWS_REPORT_HTML_H

#include "plugin/report/node.h"

/* For each input; the page says how many more there are. Those with findings come first. */
#define PWS_HTML_SECTIONS 500

/* `report` is the whole JSON report, with pws-check's verdicts in it. */
void pws_html_report(const pws_node *report, GString *out);

#endif
