/* The trees of what announces a warning: paging and SIB1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_PAGING_TREE_H
#define PWS_VIEW_PAGING_TREE_H

#include "plugin/view/draw.h"

void pws_draw_paging(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event);
void pws_draw_schedule(const pws_view *view, proto_tree *tree, const pws_event *event);

#endif
