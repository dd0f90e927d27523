/* Warning areas as GeoJSON (RFC 7946): one feature for each shape.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_GEOJSON_H
#define PWS_REPORT_GEOJSON_H

#include "plugin/content/content.h"
#include "plugin/report/node.h"

/* `report` is the whole JSON report. */
void pws_geojson_report(const pws_node *report, GString *out);
void pws_geojson_of_content(const pws_content *content, uint32_t frame, unsigned identifier, unsigned serial,
                            GString *out);

#endif
