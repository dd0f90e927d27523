/* The tree and the summary of a record in a phone's own log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_HANDSET_TREE_H
#define PWS_VIEW_HANDSET_TREE_H

#include "plugin/view/draw.h"

void pws_draw_handset(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event);
/* Links a complete version to its reception in each log. */
void pws_draw_receptions(const pws_view *view, proto_tree *tree, const pws_version *version);
void pws_summarise_handset(const pws_event *event, GString *out);

#endif
