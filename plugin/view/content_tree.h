/* The tree of a warning's content, the same for a broadcast and a request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_CONTENT_TREE_H
#define PWS_VIEW_CONTENT_TREE_H

#include "plugin/view/draw.h"

void pws_draw_identifier(const pws_view *view, proto_tree *tree, pws_field field, pws_span span,
                         unsigned identifier);
void pws_draw_serial(proto_tree *tree, pws_span span, unsigned identifier, unsigned serial);
void pws_draw_warning_type(proto_tree *tree, pws_span span, unsigned warning_type);

/* Adds the byte-pane tabs even without a tree. `joined` gives the fragment subtrees, or is NULL. */
void pws_draw_content(const pws_view *view, proto_tree *tree, const pws_content *content,
                      const pws_joined *joined);

#endif
