/* Signalling in an unusual transport: SCTP over UDP, VXLAN, TCP and IPsec.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_TUNNELS_H
#define PWS_CAPTURE_TUNNELS_H

#include "plugin/capture/finder.h"

/* A quick test of a UDP or TCP payload: whether pws_tunnels_find may have something to do. */
bool pws_tunnels_may_carry_signalling(const packet_info *pinfo, pws_slice payload);
/* The same for a UDP payload that Wireshark has not dissected. */
bool pws_tunnels_is_tunnel(pws_slice payload);

/* Reads the signalling in the frame's UDP or TCP payload, or reports it as unread. */
void pws_tunnels_find(pws_finder *finder, pws_slice payload);

/* For a frame that ends in ESP. Reports it as unread, unless it is a phone's own. */
void pws_tunnels_report_esp(pws_finder *finder);

#endif
