/* Signalling in an unusual transport. It is known by its content, because Wireshark goes by ports, and gives
 * a datagram to whichever protocol has the lower one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/tunnels.h"

#include "asn1/network.h"
#include "plugin/capture/builtin.h"
#include "plugin/capture/fragments.h"
#include "plugin/capture/loss.h"
#include "plugin/capture/multipart.h"
#include "plugin/capture/sctp.h"

/* TCP has no message boundaries, so a sender may put a length of two or four octets before each message. */
#define MAX_LENGTH_PREFIX 4
#define MAX_UNFRAGMENTED 16384 /* octets of an open type: X.691 11.9 */

typedef struct {
    bool is_phone;
    uint64_t loss;
} esp_pair;

PWS_TABLE(esp_peers, esp_pair);

/* SCTP over UDP: RFC 6951. */
static void read_sctp(pws_finder *finder, pws_slice packet)
{
    packet_info *outer = finder->pinfo;
    packet_info inner = *outer;

    inner.ptype = PT_SCTP;
    inner.srcport = pws_number_at(packet.bytes, 0, 2);
    inner.destport = pws_number_at(packet.bytes, 2, 2);
    finder->pinfo = &inner;
    finder->sctp_udp_port = outer->destport;
    pws_sctp_find(finder, packet);
    finder->pinfo = outer;
}

static bool is_vxlan_with_signalling(pws_slice payload)
{
    size_t offset = pws_framing_vxlan(payload.bytes);
    pws_ip ip;

    if (!offset || !pws_transport_read_ip(pws_slice_part(payload, offset, SIZE_MAX), &ip))
        return false;
    if (ip.protocol == PWS_IP_TCP)
        return pws_multipart_mention(ip.payload.bytes) != NULL;
    return ip.protocol == PWS_IP_ESP || pws_fragments_may_be_signalling(&ip);
}

bool pws_tunnels_is_tunnel(pws_slice payload)
{
    return pws_framing_is_sctp(payload.bytes, payload.length) || pws_framing_vxlan(payload.bytes);
}

/* SBc-AP's port lies below the ranges from which systems pick a client's port. Those of the others do not. */
static bool is_on_sbcap_port(const packet_info *pinfo)
{
    return (pinfo->srcport == PWS_SBCAP_PORT || pinfo->destport == PWS_SBCAP_PORT) &&
           MIN(pinfo->srcport, pinfo->destport) >= PWS_WELL_KNOWN_PORTS;
}

/* The start of the message that a TCP payload seems to begin with, or no octets. */
static pws_bytes message_in(pws_slice payload, size_t prefix)
{
    pws_bytes start = pws_slice_part(payload, prefix, SIZE_MAX).bytes;

    return pws_framing_is_application_pdu(start, SIZE_MAX, false) ? start : (pws_bytes){0};
}

/* Zeros stand in for the part of a message that later segments hold. Its start must then name a warning. */
static bool is_warning_message(pws_arena *scratch, pws_pdu_kind kind, pws_bytes start)
{
    bool is_whole = pws_framing_is_application_pdu(start, start.length, false);
    uint8_t *filled = is_whole ? NULL : g_malloc0(start.length + MAX_UNFRAGMENTED);
    pws_message message;

    if (filled)
        start = (pws_bytes){memcpy(filled, start.data, start.length), start.length + MAX_UNFRAGMENTED};
    pws_message_decode(scratch, &(pws_pdu){kind, .bytes = start}, &message);
    g_free(filled);
    if (!is_whole)
        return message.identifier != PWS_NONE && message.serial != PWS_NONE;
    return message.type != PWS_MESSAGE_OTHER && !message.problem && !message.invalid;
}

static bool has_warning_message(pws_slice payload)
{
    static const pws_pdu_kind kinds[] = {PWS_PDU_SBCAP, PWS_PDU_S1AP, PWS_PDU_NGAP, PWS_PDU_F1AP};
    bool is_warning = false;

    for (size_t prefix = 0; prefix <= MAX_LENGTH_PREFIX && !is_warning; prefix += 2) {
        pws_bytes start = message_in(payload, prefix);

        if (!start.length)
            continue;
        /* Most that gets here is other traffic, which must leave nothing in the capture's arena. */
        pws_arena *scratch = pws_arena_new();

        for (size_t i = 0; i < G_N_ELEMENTS(kinds) && !is_warning; i++)
            is_warning = is_warning_message(scratch, kinds[i], start);
        pws_arena_free(scratch);
    }
    return is_warning;
}

bool pws_tunnels_may_carry_signalling(const packet_info *pinfo, pws_slice payload)
{
    if (pinfo->ptype == PT_UDP)
        return pws_tunnels_is_tunnel(payload);
    if (pinfo->ptype != PT_TCP || payload.length == 0)
        return false;
    for (size_t prefix = 0; prefix <= MAX_LENGTH_PREFIX; prefix += 2) {
        if (message_in(payload, prefix).length)
            return true;
    }
    return is_on_sbcap_port(pinfo);
}

/* If the destination port is VXLAN's already, the dissector of a lower source port took the datagram. */
static void report_vxlan(pws_finder *finder)
{
    const packet_info *pinfo = finder->pinfo;
    dissector_handle_t handle = dissector_get_uint_handle(find_dissector_table("udp.port"), pinfo->destport);
    bool is_known =
        handle && dissector_handle_get_protocol_index(handle) == proto_get_id_by_filter_name("vxlan");

    pws_finder_report_unread(finder,
                             wmem_strdup_printf(pinfo->pool, "Name it with Decode As: -d udp.port==%u,vxlan",
                                                is_known ? pinfo->srcport : pinfo->destport),
                             "VXLAN carries what may be signalling, on a port that is not decoded as VXLAN");
}

void pws_tunnels_find(pws_finder *finder, pws_slice payload)
{
    const packet_info *pinfo = finder->pinfo;

    if (pinfo->ptype == PT_TCP) {
        /* TCP inside GTP-U is a phone's own. SABP, which Wireshark reads, has the same header. */
        if (!(finder->protocols & (PWS_BIT(PWS_LAYER_CELLULAR) | PWS_BIT(PWS_LAYER_MULTIPART))) &&
            ((is_on_sbcap_port(pinfo) && pws_transport_without_padding(finder, payload).length > 0) ||
             has_warning_message(payload)))
            pws_finder_report_unread(
                finder, "Capture it over SCTP, or give its messages in hex",
                "TCP carries SBc-AP or other 3GPP signalling, which is read only over SCTP");
    } else if (pws_framing_is_sctp(payload.bytes, payload.length)) {
        read_sctp(finder, payload);
    } else if (is_vxlan_with_signalling(payload)) {
        report_vxlan(finder);
    }
}

/* A phone protects its SIP with IPsec (TS 33.203 6.3), and a capture at the gateway has each such packet both
 * inside GTP-U or PDCP and outside it, in either order. */
void pws_tunnels_report_esp(pws_finder *finder)
{
    const pws_source *source = &finder->pdu.source;
    pws_flow key = pws_transport_flow(finder, memcmp(source->from, source->to, sizeof source->from) > 0, 0);

    key.from_port = key.to_port = 0;

    esp_pair *pair = PWS_AT(finder->arena, esp_peers, PWS_KEY(key));

    pair->is_phone |= (finder->protocols & PWS_BIT(PWS_LAYER_CELLULAR)) != 0;
    if (pair->is_phone)
        pws_loss_clear(finder, &pair->loss);
    else
        pws_loss_report(finder, &pair->loss, PWS_PDU_UNREAD, "IPsec hides what the packet carries",
                        "Capture behind the tunnel's end, give Wireshark its keys, or filter it out");
}
