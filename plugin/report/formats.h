/* Each format, written from `report`: the whole JSON report, with pws-check's verdicts in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_FORMATS_H
#define PWS_REPORT_FORMATS_H

#include "plugin/content/content.h"
#include "plugin/report/node.h"

/* For a terminal. Its first line and its last are the verdict. */
void pws_text_report(const pws_node *report, bool colour, GString *out);
/* The part of that for one member of "inputs". */
void pws_text_of_input(const pws_node *input, bool colour, GString *out);
/* One page that has no script and loads nothing. */
void pws_html_report(const pws_node *report, GString *out);
void pws_junit_report(const pws_node *report, GString *out);
/* RFC 7946, with a feature for each shape. */
void pws_geojson_report(const pws_node *report, GString *out);
void pws_geojson_of_content(const pws_content *content, uint32_t frame, unsigned identifier, unsigned serial,
                            GString *out);

#endif
