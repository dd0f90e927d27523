/* Locates the IP and transport headers of a frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_TRANSPORT_H
#define PWS_CAPTURE_TRANSPORT_H

#include "plugin/capture/finder.h"
#include "plugin/capture/framing.h"

#define PWS_IP_TCP 6
#define PWS_IP_UDP 17
#define PWS_IP_ESP 50
#define PWS_IP_SCTP 132
#define PWS_UDP_HEADER 8
#define PWS_WELL_KNOWN_PORTS 1024

typedef struct {
    pws_slice payload;
    uint32_t protocol;
    bool is_fragment;
    uint32_t offset, identification; /* of a fragment */
} pws_ip;

/* Reads the IP packet that `octets` start with. */
bool pws_transport_read_ip(pws_slice octets, pws_ip *ip);
/* The packet in `source` that has the frame's addresses. */
bool pws_transport_find_ip(const pws_finder *finder, tvbuff_t *source, pws_ip *ip);

/* A part of the frame's IP packet, without the link's padding or checksum behind that packet. */
pws_slice pws_transport_without_padding(const pws_finder *finder, pws_slice part);

/* The payload of the frame's UDP datagram, and its TCP segment with the header. Without one, no source. */
pws_slice pws_transport_datagram(const packet_info *pinfo);
pws_slice pws_transport_segment(const packet_info *pinfo);

/* The payload of either. */
pws_slice pws_transport_payload(const packet_info *pinfo);

/* One direction between two addresses and ports, with a number of the caller's, as a key. It has no padding.
 */
typedef struct {
    uint8_t from[16], to[16];
    uint32_t from_port, to_port, number;
} pws_flow;

/* The frame's own, or the one that it answers. */
pws_flow pws_transport_flow(const pws_finder *finder, bool reversed, uint32_t number);

#endif
