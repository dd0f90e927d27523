/* Follows the sequence numbers of the TCP connections that have carried a warning request to an AMF.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_TCP_H
#define PWS_CAPTURE_TCP_H

#include "plugin/capture/finder.h"

/* Call it when a capture opens. */
void pws_tcp_prepare(void);
/* Whether any connection is followed. */
bool pws_tcp_is_following(void);

/* Sets the finder's `pdu.transport` if the frame's connection is followed. */
void pws_tcp_read(pws_finder *finder);
/* For a request that ends in this frame: follows the connection, and sets `pdu.transport.acknowledged` too.
 */
void pws_tcp_add_request(pws_finder *finder);

/* The sequence number of the first octet of the frame's TCP payload, which the caller knows to be there. */
uint32_t pws_tcp_sequence_number(const pws_finder *finder);

#endif
