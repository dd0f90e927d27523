/* Findings as expert items, named pws.finding.NAME.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_EXPERTS_H
#define PWS_VIEW_EXPERTS_H

#include "plugin/view/draw.h"

void pws_experts_register(int proto);

/* Adds the event's findings below `*item`. If that is NULL, the first finding adds it to `tree`. Returns a
 * bit for each finding that it drew, and the bit PWS_FINDINGS in its place if it is inconclusive. */
uint64_t pws_draw_findings(const pws_view *view, proto_tree *tree, proto_item **item, const pws_event *event);

#endif
