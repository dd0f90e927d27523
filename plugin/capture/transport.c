/* Locates the IP and transport headers of a frame, by the addresses and ports that Wireshark found.
 *
 * Asking for a field of IP, UDP or TCP would make Wireshark build their trees for all traffic.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/transport.h"

#include <wiretap/wtap.h>
#include <wsutil/str_util.h>

/* Headers start within this many octets, tunnels included. */
#define MAX_DEPTH 256
#define TCP_HEADER 20
#define TCP_HEADER_LENGTH_AT 12

/* RFC 791 3.1 */
#define IPV4_HEADER 20
#define IPV4_ADDRESSES_AT 12
#define IPV4_MORE 0x2000
#define IPV4_OFFSET 0x1FFF
/* RFC 8200 3 and 4.5 */
#define IPV6_HEADER 40
#define IPV6_ADDRESSES_AT 8
#define IPV6_FRAGMENT 44
#define IPV6_FRAGMENT_HEADER 8
#define IPV6_OFFSET 0xFFF8

static bool read_ipv4(pws_slice octets, pws_ip *ip)
{
    size_t header = (size_t)(octets.bytes.data[0] & 0x0F) * 4;
    size_t length = pws_number_at(octets.bytes, 2, 2);
    uint32_t fragment = pws_number_at(octets.bytes, 6, 2);

    /* A sender that leaves segmentation to its hardware writes no length. */
    *ip = (pws_ip){pws_slice_part(octets, header, length >= header ? length - header : SIZE_MAX),
                   octets.bytes.data[9], fragment & (IPV4_MORE | IPV4_OFFSET), (fragment & IPV4_OFFSET) * 8,
                   pws_number_at(octets.bytes, 4, 2)};
    return header >= IPV4_HEADER;
}

static bool read_ipv6(pws_slice octets, pws_ip *ip)
{
    size_t length = pws_number_at(octets.bytes, 4, 2);
    pws_slice payload = pws_slice_part(octets, IPV6_HEADER, length ? length : SIZE_MAX);

    *ip = (pws_ip){payload, .protocol = octets.bytes.data[6]};
    if (ip->protocol == IPV6_FRAGMENT && payload.bytes.length >= IPV6_FRAGMENT_HEADER)
        *ip = (pws_ip){pws_slice_part(payload, IPV6_FRAGMENT_HEADER, SIZE_MAX), payload.bytes.data[0], true,
                       pws_number_at(payload.bytes, 2, 2) & IPV6_OFFSET, pws_number_at(payload.bytes, 4, 4)};
    return true;
}

bool pws_transport_read_ip(pws_slice octets, pws_ip *ip)
{
    unsigned version = octets.bytes.length >= IPV4_HEADER ? octets.bytes.data[0] >> 4 : 0;

    return (version == 4 && read_ipv4(octets, ip)) ||
           (version == 6 && octets.bytes.length >= IPV6_HEADER && read_ipv6(octets, ip));
}

/* The first offset, from `from` on, at which `text` starts; or MAX_DEPTH. */
static size_t search(pws_bytes bytes, size_t from, const uint8_t *text, size_t length)
{
    size_t end = MIN(bytes.length, MAX_DEPTH + length - 1);
    const uint8_t *found = from < end ? ws_memmem(bytes.data + from, end - from, text, length) : NULL;

    return found ? (size_t)(found - bytes.data) : MAX_DEPTH;
}

bool pws_transport_find_ip(const pws_finder *finder, tvbuff_t *source, pws_ip *ip)
{
    const packet_info *pinfo = finder->pinfo;
    bool is_ipv4 = pinfo->net_src.type == AT_IPv4;
    size_t before = is_ipv4 ? IPV4_ADDRESSES_AT : IPV6_ADDRESSES_AT;
    size_t size = is_ipv4 ? 4 : 16;
    pws_slice all = pws_slice_of(source);
    uint8_t addresses[32];

    if ((!is_ipv4 && pinfo->net_src.type != AT_IPv6) || pinfo->net_dst.type != pinfo->net_src.type)
        return false;
    memcpy(addresses, pinfo->net_src.data, size);
    memcpy(addresses + size, pinfo->net_dst.data, size);
    for (size_t at = before; (at = search(all.bytes, at, addresses, 2 * size)) < MAX_DEPTH; at++) {
        if (pws_transport_read_ip(pws_slice_part(all, at - before, SIZE_MAX), ip))
            return true;
    }
    return false;
}

pws_slice pws_transport_without_padding(const pws_finder *finder, pws_slice part)
{
    pws_ip ip;

    if (!pws_transport_find_ip(finder, part.source, &ip) || ip.is_fragment ||
        ip.payload.offset > part.offset || ip.payload.offset + ip.payload.length < part.offset)
        return part;
    return pws_slice_part(part, 0, ip.payload.offset + ip.payload.length - part.offset);
}

/* The datagram that `octets` start with. It counts as cut if its length does not fit. */
static pws_slice as_datagram(pws_slice octets, bool must_fit)
{
    size_t length = octets.bytes.length >= PWS_UDP_HEADER ? pws_number_at(octets.bytes, 4, 2) : 0;

    if (length < PWS_UDP_HEADER || (must_fit && length > octets.length))
        return (pws_slice){0};
    octets = pws_slice_part(octets, 0, length);
    octets.length = length;
    return octets;
}

static pws_slice find_in(const packet_info *pinfo, tvbuff_t *source, bool must_fit)
{
    const uint8_t ports[] = {(uint8_t)(pinfo->srcport >> 8), (uint8_t)pinfo->srcport,
                             (uint8_t)(pinfo->destport >> 8), (uint8_t)pinfo->destport};
    pws_slice all = pws_slice_of(source);
    pws_slice found = {0};

    for (size_t at = 0; !found.source && (at = search(all.bytes, at, ports, sizeof ports)) < MAX_DEPTH;
         at++) {
        pws_slice rest = pws_slice_part(all, at, SIZE_MAX);

        if (pinfo->ptype == PT_UDP)
            found = as_datagram(rest, must_fit);
        else if (rest.bytes.length >= TCP_HEADER)
            found = rest;
    }
    return found;
}

/* What IP reassembled, or ESP deciphered, is in a tab of its own. */
static pws_slice find_header(const packet_info *pinfo)
{
    pws_slice found = {0};

    for (int must_fit = 1; must_fit >= 0; must_fit--) {
        for (const GSList *tab = pinfo->data_src; tab && !found.source; tab = tab->next)
            found = find_in(pinfo, get_data_source_tvb(tab->data), must_fit);
    }
    return found;
}

pws_slice pws_transport_datagram(const packet_info *pinfo)
{
    pws_slice datagram = {0};

    if (pinfo->ptype == PT_UDP)
        datagram = find_header(pinfo);
    /* srsRAN's link type 149 starts with a UDP header, though Wireshark takes it for Apple's. */
    else if (pws_link_type(pinfo) == WTAP_ENCAP_USER2 && pinfo->data_src)
        datagram = as_datagram(pws_slice_of(get_data_source_tvb(pinfo->data_src->data)), true);
    return datagram.source ? pws_slice_part(datagram, PWS_UDP_HEADER, SIZE_MAX) : datagram;
}

pws_slice pws_transport_segment(const packet_info *pinfo)
{
    return pinfo->ptype == PT_TCP ? find_header(pinfo) : (pws_slice){0};
}

pws_slice pws_transport_payload(const packet_info *pinfo)
{
    pws_slice segment = pws_transport_segment(pinfo);

    if (!segment.source)
        return pws_transport_datagram(pinfo);
    return pws_slice_part(segment, (size_t)(segment.bytes.data[TCP_HEADER_LENGTH_AT] >> 4) * 4, SIZE_MAX);
}

pws_flow pws_transport_flow(const pws_finder *finder, bool reversed, uint32_t number)
{
    const pws_source *source = &finder->pdu.source;
    const packet_info *pinfo = finder->pinfo;
    pws_flow flow = {.from_port = reversed ? pinfo->destport : pinfo->srcport,
                     .to_port = reversed ? pinfo->srcport : pinfo->destport,
                     .number = number};

    memcpy(flow.from, reversed ? source->to : source->from, sizeof flow.from);
    memcpy(flow.to, reversed ? source->from : source->to, sizeof flow.to);
    return flow;
}
