/* The network's messages, as entries of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_NETWORK_NODES_H
#define PWS_REPORT_NETWORK_NODES_H

#include "plugin/report/node.h"
#include "plugin/timeline/model.h"

/* A list of targets counts all, and names this many. */
#define PWS_MAX_NAMED_TARGETS 32

/* Its "responses" are left empty. */
void pws_put_request(pws_node *entry, const pws_timeline *timeline, const pws_request *request);
/* A response or an indication. */
void pws_put_response(pws_node *entry, const pws_timeline *timeline, const pws_response *response);

#endif
