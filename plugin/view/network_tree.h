/* The trees of the network's requests, responses and indications.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_NETWORK_TREE_H
#define PWS_VIEW_NETWORK_TREE_H

#include "plugin/view/draw.h"

/* Adds the byte-pane tabs even without a tree. An F1AP request draws its SIBs' events too. */
void pws_draw_request(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event);
void pws_draw_response(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event);

#endif
