/* Records the network's messages, and ties each to its hop, its request and the hop before.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_NETWORK_H
#define PWS_TIMELINE_NETWORK_H

#include "plugin/timeline/model.h"

pws_warning *pws_warning_of(pws_timeline *timeline, unsigned identifier, unsigned serial);

/* Counts the link of any message, whatever its procedure. */
void pws_hop_hear(pws_timeline *timeline, const pws_pdu *pdu);

/* Adds the event of a write or cancel. Once the SIBs of an F1AP request have followed it, enter it. */
pws_request *pws_request_add(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message);
void pws_request_enter(pws_timeline *timeline, pws_request *request);

void pws_response_add(pws_timeline *timeline, const pws_pdu *pdu, const pws_message *message);

/* Whether the address that the request was sent to is also an end of a link of that hop. */
bool pws_receiver_is_on(const pws_timeline *timeline, const pws_request *request, pws_pdu_kind hop);
/* Whether `next` is a later hop than `hop` on the side of the network that a message is for. */
bool pws_hop_leads_to(const pws_message *message, pws_pdu_kind next);
/* Whether `later` has the content of `earlier`, in the parts that both have. */
bool pws_requests_agree(const pws_timeline *timeline, const pws_request *earlier, const pws_request *later);
/* How one part of `later` differs from `earlier`; NULL if it does not, or if either lacks it. */
const char *pws_request_difference(const pws_timeline *timeline, const pws_request *earlier,
                                   const pws_request *later, pws_part part);

#endif
