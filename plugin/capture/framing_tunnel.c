/* Recognises SCTP and VXLAN in a UDP payload by their headers, whatever the ports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/framing_private.h"

/* RFC 9260 3 and RFC 8260 2.1 */
#define SCTP_HEADER 12
#define CHUNK_HEADER 4
#define DATA_HEADER 16
enum { CHUNK_DATA = 0, CHUNK_SACK = 3, CHUNK_I_DATA = 64 };

/* RFC 7348 5 */
#define VXLAN_HEADER 8
#define VXLAN_HAS_VNI 0x08
#define MAC_ADDRESSES 12
enum { ETHERTYPE_IPV4 = 0x0800, ETHERTYPE_VLAN = 0x8100, ETHERTYPE_IPV6 = 0x86DD };

/* IANA's ports and payload protocol identifiers of SBc-AP, S1AP, NGAP and F1AP. */
static const struct {
    uint32_t port, payload_protocol;
} registered[] = {{PWS_SBCAP_PORT, 24}, {36412, 18}, {38412, 60}, {38472, 62}};

static bool is_registered(uint32_t from, uint32_t to, uint32_t payload_protocol)
{
    for (size_t i = 0; i < G_N_ELEMENTS(registered); i++) {
        if (from == registered[i].port || to == registered[i].port ||
            payload_protocol == registered[i].payload_protocol)
            return true;
    }
    return false;
}

bool pws_framing_is_sctp(pws_bytes start, size_t length)
{
    uint8_t first = start.length >= SCTP_HEADER + DATA_HEADER ? start.data[SCTP_HEADER] : UINT8_MAX;

    if (first != CHUNK_DATA && first != CHUNK_SACK && first != CHUNK_I_DATA)
        return false;

    bool is_signalling = false;
    size_t offset = SCTP_HEADER;

    while (offset + CHUNK_HEADER <= start.length) {
        size_t size = pws_number_at(start, offset + 2, 2);
        bool is_data = start.data[offset] == CHUNK_DATA && offset + DATA_HEADER <= start.length;

        if (size < (offset == SCTP_HEADER ? DATA_HEADER : CHUNK_HEADER) || offset + size > length)
            return false;
        is_signalling |= is_registered(pws_number_at(start, 0, 2), pws_number_at(start, 2, 2),
                                       is_data ? pws_number_at(start, offset + DATA_HEADER - 4, 4) : 0);
        offset += (size + 3) & ~(size_t)3;
    }
    /* Chunks that fill the datagram exactly are proof enough. Where its end was not captured, they are not.
     */
    return offset >= length || (start.length < length && is_signalling);
}

size_t pws_framing_vxlan(pws_bytes start)
{
    size_t offset = VXLAN_HEADER + MAC_ADDRESSES;

    if (start.length < offset + 2 || (start.data[0] & 0x7F) != VXLAN_HAS_VNI ||
        start.data[VXLAN_HEADER - 1] != 0)
        return 0;
    while (pws_number_at(start, offset, 2) == ETHERTYPE_VLAN && offset + 6 <= start.length)
        offset += 4;

    uint32_t type = pws_number_at(start, offset, 2);

    return type == ETHERTYPE_IPV4 || type == ETHERTYPE_IPV6 ? offset + 2 : 0;
}
