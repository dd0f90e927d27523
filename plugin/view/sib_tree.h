/* The tree of a warning SIB, and the parts of it that other trees share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_SIB_TREE_H
#define PWS_VIEW_SIB_TREE_H

#include "plugin/view/draw.h"

/* Adds the byte-pane tabs even without a tree. */
void pws_draw_sib(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event);
/* One segment of an F1AP request. Its SIB starts `offset` octets into the tvb. */
void pws_draw_segment(proto_tree *tree, tvbuff_t *tvb, size_t offset, const pws_event *event);
/* The radio technology, SIB number and cell. */
void pws_draw_sib_origin(const pws_view *view, proto_tree *tree, const pws_event *event);
void pws_draw_cell(const pws_view *view, proto_tree *tree, const pws_cell *cell, uint32_t frame);
/* How long a broadcast took from a request. */
void pws_draw_delays(const pws_view *view, proto_tree *tree, const pws_request *request,
                     const pws_version *version);

#endif
