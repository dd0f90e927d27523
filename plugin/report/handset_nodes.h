/* A phone's own log and its receptions, as members of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_HANDSET_NODES_H
#define PWS_REPORT_HANDSET_NODES_H

#include "plugin/report/node.h"
#include "plugin/timeline/model.h"

/* `event` is one of the timeline's receptions. */
void pws_put_reception(pws_node *entry, const pws_timeline *timeline, const pws_event *event);

/* Adds "handset_logs" if there are any, and to `unchecked` the messages of which they have only some pages.
 */
void pws_put_handset_logs(pws_node *input, pws_node *unchecked, const pws_timeline *timeline);

#endif
