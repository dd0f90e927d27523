/* Shows a frame's events: tree, Info column, expert items and taps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_VIEW_H
#define PWS_VIEW_VIEW_H

#include "plugin/view/draw.h"

#define PWS_TAP_NAME "pws"

/* What a listener on the tap gets, once for each event. */
typedef struct {
    const pws_session *session;
    const pws_event *event;
    bool whole;
} pws_tap_data;

/* `session` points to the current capture's session, which is NULL between captures. */
void pws_view_register(int proto, pws_session *const *session);

void pws_view_draw(const pws_view *view, proto_tree *tree, const pws_event *first);

#endif
