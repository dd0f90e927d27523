/* A warning's content, as members of its entry in a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_CONTENT_NODES_H
#define PWS_REPORT_CONTENT_NODES_H

#include "plugin/content/content.h"
#include "plugin/content/geo.h"
#include "plugin/report/node.h"

/* Adds the text, coding and area. */
void pws_put_content(pws_node *entry, const pws_content *content, pws_fence fence);
void pws_put_warning_type(pws_node *entry, int field);
void pws_put_area(pws_node *entry, const pws_area *area, pws_fence fence);
void pws_put_point(pws_node *parent, const char *key, pws_point point);

#endif
