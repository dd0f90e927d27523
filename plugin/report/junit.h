/* JUnit XML, for CI servers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_JUNIT_H
#define PWS_REPORT_JUNIT_H

#include "plugin/report/node.h"

/* `report` is the whole JSON report, with pws-check's verdicts in it. */
void pws_junit_report(const pws_node *report, GString *out);

#endif
