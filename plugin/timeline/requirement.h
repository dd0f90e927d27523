/* What the requests require of a cell: which warning, from when until when, and by which request.
 *
 * Requirements are worked out when they are asked for. To store one for each request and cell would take
 * memory that grows with their product.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_REQUIREMENT_H
#define PWS_TIMELINE_REQUIREMENT_H

#include "plugin/timeline/cell.h"
#include "plugin/timeline/index.h"

/* Why period, count and indicator forbid a request's text, as a phrase; NULL if they do not. */
const char *pws_request_void_reason(const pws_message *message);
/* Whether the request's receiver refused it. */
bool pws_request_is_refused(const pws_request *request);
/* Whether its receiver may discard it. */
bool pws_request_is_invalid(const pws_request *request);
/* Count times period; PWS_FOREVER for a request that runs until it is cancelled. */
int64_t pws_request_length(const pws_request *request);

/* What one write request asks of a region, by all that has been read. */
pws_requirement pws_requirement_from(const pws_timeline *timeline, pws_region region,
                                     const pws_request *request, pws_part part);

/* The requirement that wins on one hop, just before a sequence number; without a `request` if there is none.
 */
pws_requirement pws_requirement_on_hop(const pws_timeline *timeline, pws_region region,
                                       const pws_warning *warning, pws_part part, pws_pdu_kind hop,
                                       uint32_t sequence, pws_certainty least);
/* The same over all hops, of which the nearest decides. */
pws_requirement pws_requirement_of(const pws_timeline *timeline, const pws_cell *cell,
                                   const pws_warning *warning, pws_part part, uint32_t sequence);

/* Whether the requirement certainly still holds at an event, so that another request for its warning changes
 * nothing.
 */
bool pws_requirement_holds_at(const pws_requirement *requirement, const pws_event *event);

/* A broadcast's requirement, by all that has been read. A broadcast that nobody asked for may still have a
 * `stop`. */
pws_requirement pws_requirement_of_broadcast(const pws_timeline *timeline, const pws_broadcast *broadcast,
                                             const pws_request *request);
/* What was known of it at one of its events; NULL if nothing. */
const pws_requirement *pws_requirement_known_at(const pws_broadcast *broadcast, const pws_event *event);
/* The request that the broadcast began for, or NULL. */
const pws_request *pws_broadcast_request(const pws_broadcast *broadcast);

/* Visits, once each, the cells that a write request may be meant for and that are heard while it may
 * run, or just before. */
void pws_request_cells(const pws_timeline *timeline, const pws_request *request, pws_cell_visitor visit,
                       void *context);

#endif
