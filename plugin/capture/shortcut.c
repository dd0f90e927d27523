/* Skips the dissection that nobody reads.
 *
 * A built-in dissector cannot be replaced by name, and disabling one would lose what only it can
 * find. So we stand before it in its table, and end the dissection only behind a header that headers.c reads.
 * Every other frame goes on to it, and the result is the same.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/shortcut.h"

#include "plugin/capture/transport.h"
#include "plugin/capture/tunnels.h"

#include <epan/proto_data.h>
#include <wiretap/wtap.h>

#define KEY_HEADER 1 /* of the data that is kept for one dissection of a frame; carriers.c has 0 */
#define HEURISTIC "pws_shortcut"

/* TS 29.281 4.4.2.3, 5.1 and 5.2.1 */
#define GTP_U_PORT 2152
#define GTP_HEADER 8
#define GTP_OPTIONS 4
#define GTP_HAS_OPTIONS 0x07
#define GTP_HAS_EXTENSION 0x04
#define GTP_G_PDU 255

typedef struct {
    const char *table;
    uint32_t value;
    bool keeps_protocol; /* sctp.c goes by the protocol of a chunk's dissector, and a user may disable UDP */
    dissector_t dissect;
    dissector_handle_t handle;
    dissector_handle_t original;
} diversion;

enum { UDP, EXPORTED, GTP_U, SBCAP, S1AP, NGAP, DIVERSIONS };

static int proto_pws = -1;
static pws_pref_bool preferred;
static bool is_on;
static dissector_table_t udp_ports;
static diversion diversions[DIVERSIONS];

bool pws_shortcut_is_on(void)
{
    return is_on;
}

const pws_header *pws_shortcut_header(packet_info *pinfo)
{
    return is_on ? p_get_proto_data(pinfo->pool, pinfo, proto_pws, KEY_HEADER) : NULL;
}

static int end_at(const pws_header *header, tvbuff_t *tvb, packet_info *pinfo)
{
    p_add_proto_data(pinfo->pool, pinfo, proto_pws, KEY_HEADER,
                     wmem_memdup(pinfo->pool, header, sizeof *header));
    return (int)MAX(tvb_captured_length(tvb), 1);
}

static int pass_on(unsigned which, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return call_dissector_only(diversions[which].original, tvb, pinfo, tree, data);
}

static bool read_datagram(const packet_info *pinfo, pws_header *header)
{
    return pinfo->ptype == PT_UDP &&
           pws_header_read_datagram(pws_transport_datagram(pinfo), pinfo->srcport, pinfo->destport, header);
}

/* UDP tries a changed port first. Without us, the other one would have come first if it is lower, or changed.
 */
static int try_other_port(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    uint32_t other = pinfo->srcport == GTP_U_PORT ? pinfo->destport : pinfo->srcport;

    if (pinfo->ptype != PT_UDP || other == 0 || other == GTP_U_PORT ||
        (other > GTP_U_PORT && !dissector_is_uint_changed(udp_ports, other)))
        return 0;
    return dissector_try_uint(udp_ports, other, tvb, pinfo, tree);
}

/* Whether UDP would give a datagram on this port to a dissector, other than GSMTAP's on its own port. */
static bool is_claimed(uint32_t port)
{
    return port == PWS_GSMTAP_PORT ? dissector_is_uint_changed(udp_ports, port)
                                   : dissector_get_uint_handle(udp_ports, port) != NULL;
}

/* UDP's own dissector costs more than all that we do with a recorder's datagram. */
static int dissect_udp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    pws_slice datagram = pws_slice_of(tvb);

    if (datagram.bytes.length <= PWS_UDP_HEADER || pws_number_at(datagram.bytes, 4, 2) != datagram.length)
        return pass_on(UDP, tvb, pinfo, tree, data);

    uint32_t from = pws_number_at(datagram.bytes, 0, 2);
    uint32_t to = pws_number_at(datagram.bytes, 2, 2);
    pws_header header;

    if (!pws_header_read_datagram(pws_slice_part(datagram, PWS_UDP_HEADER, SIZE_MAX), from, to, &header) ||
        header.framing.payload == PWS_PAYLOAD_DEFERRED || is_claimed(from) || is_claimed(to))
        return pass_on(UDP, tvb, pinfo, tree, data);
    pinfo->ptype = PT_UDP;
    pinfo->srcport = from;
    pinfo->destport = to;
    return end_at(&header, tvb, pinfo);
}

static int dissect_exported(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    pws_header header;

    if (pws_header_read(pws_slice_of(tvb), pws_framing_exported, &header))
        return end_at(&header, tvb, pinfo);
    return pass_on(EXPORTED, tvb, pinfo, tree, data);
}

/* The first heuristic to succeed moves to the front. So that we stay there, we call the MAC's for it. */
static pws_heuristic_result dissect_mac(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    pws_header header;

    if (!is_on || !read_datagram(pinfo, &header) || !header.framing.name)
        return false;
    if (header.framing.payload != PWS_PAYLOAD_DEFERRED)
        return end_at(&header, tvb, pinfo) > 0;

    heur_dtbl_entry_t *mac = find_heur_dissector_by_unique_short_name("mac_nr_udp");

    if (header.framing.kind != PWS_PDU_NR_DEDICATED || !mac || !mac->enabled)
        return false;
    call_heur_dissector_direct(mac, tvb, pinfo, tree, data);
    return true;
}

/* What follows the header and its extensions; no source if that is not a user's packet. */
static pws_slice tunnelled(pws_slice packet)
{
    pws_bytes bytes = packet.bytes;

    if (bytes.length < GTP_HEADER + GTP_OPTIONS || bytes.data[0] >> 4 != 3 || bytes.data[1] != GTP_G_PDU)
        return (pws_slice){0};

    size_t offset = GTP_HEADER + (bytes.data[0] & GTP_HAS_OPTIONS ? GTP_OPTIONS : 0);

    while (bytes.data[0] & GTP_HAS_EXTENSION && offset < bytes.length && bytes.data[offset - 1] != 0) {
        if (bytes.data[offset] == 0)
            return (pws_slice){0};
        offset += (size_t)bytes.data[offset] * 4;
    }
    return pws_slice_part(packet, offset, SIZE_MAX);
}

/* No well-known service leads to signalling, but a registered one may be a further tunnel. */
static bool may_lead_on(uint32_t port)
{
    return dissector_get_uint_handle(udp_ports, port) &&
           (port >= PWS_WELL_KNOWN_PORTS || dissector_is_uint_changed(udp_ports, port));
}

/* A tunnel's TCP is never signalling. Its UDP is none unless its header or a port says otherwise. */
static bool is_user_traffic(pws_slice packet)
{
    pws_header header;
    pws_ip ip;

    if (!pws_transport_read_ip(packet, &ip) || ip.is_fragment)
        return false;
    if (ip.protocol != PWS_IP_UDP || ip.payload.bytes.length < PWS_UDP_HEADER)
        return ip.protocol == PWS_IP_TCP;

    uint32_t from = pws_number_at(ip.payload.bytes, 0, 2);
    uint32_t to = pws_number_at(ip.payload.bytes, 2, 2);
    pws_slice payload = pws_slice_part(ip.payload, PWS_UDP_HEADER, SIZE_MAX);

    return !may_lead_on(from) && !may_lead_on(to) && !pws_header_read_datagram(payload, from, to, &header) &&
           !pws_tunnels_is_tunnel(payload);
}

static int dissect_gtp_u(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    static const pws_header other = {{"GTP-U", PWS_PAYLOAD_OTHER, .arfcn = PWS_NONE, .pci = PWS_NONE,
                                      .carrier = PWS_NONE, .recorder_cell = PWS_NONE},
                                     {0}};
    int taken = try_other_port(tvb, pinfo, tree);

    if (taken)
        return taken;
    if (is_user_traffic(tunnelled(pws_slice_of(tvb))))
        return end_at(&other, tvb, pinfo);
    return pass_on(GTP_U, tvb, pinfo, tree, data);
}

/* sctp.c reads these from the packet. An exported PDU may name the same table, and has none. */
static int dissect_chunk(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    unsigned which = SBCAP;

    if (proto_is_frame_protocol(pinfo->layers, "sctp"))
        return (int)tvb_captured_length(tvb);
    while (which < NGAP && diversions[which].value != pinfo->match_uint)
        which++;
    return pass_on(which, tvb, pinfo, tree, data);
}

static diversion diversions[DIVERSIONS] = {
    [UDP] = {"ip.proto", PWS_IP_UDP, .keeps_protocol = true, .dissect = dissect_udp},
    [EXPORTED] = {"wtap_encap", WTAP_ENCAP_WIRESHARK_UPPER_PDU, .dissect = dissect_exported},
    [GTP_U] = {"udp.port", GTP_U_PORT, .dissect = dissect_gtp_u},
    [SBCAP] = {"sctp.ppi", 24, .keeps_protocol = true, .dissect = dissect_chunk},
    [S1AP] = {"sctp.ppi", 18, .keeps_protocol = true, .dissect = dissect_chunk},
    [NGAP] = {"sctp.ppi", 60, .keeps_protocol = true, .dissect = dissect_chunk},
};

/* A place that Decode As has taken is left alone. */
static void divert(diversion *each)
{
    dissector_table_t table = find_dissector_table(each->table);
    dissector_handle_t current = dissector_get_uint_handle(table, each->value);

    if (is_on && current && !dissector_is_uint_changed(table, each->value)) {
        each->original = current;
        if (!each->handle)
            each->handle = create_dissector_handle(
                each->dissect,
                each->keeps_protocol ? dissector_handle_get_protocol_index(current) : proto_pws);
        dissector_change_uint(each->table, each->value, each->handle);
    } else if (!is_on && current && current == each->handle) {
        dissector_reset_uint(each->table, each->value);
    }
}

void pws_shortcut_prepare(bool enabled)
{
    is_on = enabled && preferred;
    udp_ports = find_dissector_table("udp.port");
    for (size_t i = 0; i < DIVERSIONS; i++)
        divert(&diversions[i]);
    if (is_on && !find_heur_dissector_by_unique_short_name(HEURISTIC))
        heur_dissector_add("udp", dissect_mac, "PWS short cut", HEURISTIC, proto_pws, HEURISTIC_ENABLE);
}

void pws_shortcut_register(int proto, module_t *preferences)
{
    proto_pws = proto;
    prefs_register_bool_preference(
        preferences, "shortcut", "Skip other dissection",
        "Do not dissect the RRC, S1AP, NGAP and user traffic that PWS can read or pass over by itself. "
        "The findings are the same, and come sooner. pws-check sets this.",
        &preferred);
}
