/* When a capture ran and when each cell was heard, as members of a document. A test plan needs them to tell
 * a warning that was not sent from one that was not recorded.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_CAPTURE_NODES_H
#define PWS_REPORT_CAPTURE_NODES_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

/* Adds `start_time` and `duration`, where the frames tell them. */
void pws_put_capture_times(pws_node *input, const pws_session *session);
void pws_put_cells_heard(pws_node *input, const pws_timeline *timeline);

#endif
