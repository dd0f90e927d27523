/* Finds the PDUs of a frame, and what the frame tells of their cell.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/frame.h"

#include "plugin/capture/carriers.h"
#include "plugin/capture/framing.h"

#include <wiretap/wtap.h>

/* Seconds either side of 1970 that leave room to subtract any two times in nanoseconds. */
#define MAX_SECONDS INT64_C(4500000000)

/* Other tabs than the frame's own come and go between passes, so a PDU from one of those is copied. */
typedef struct {
    const uint8_t *copy; /* or NULL */
    uint32_t offset, length;
} place;

static pws_bytes bytes_of(tvbuff_t *tvb)
{
    unsigned length = tvb_captured_length(tvb);

    return (pws_bytes){length ? tvb_get_ptr(tvb, 0, (int)length) : NULL, length};
}

/* The tvb of a stock protocol item can forget its length on the wire; its data source does not. */
static bool is_cut(tvbuff_t *tvb)
{
    tvbuff_t *source = tvb_get_ds_tvb(tvb);

    return tvb_captured_length(source) < tvb_reported_length(source) &&
           (unsigned)tvb_raw_offset(tvb) + tvb_captured_length(tvb) >= tvb_captured_length(source);
}

static const void *place_of(pws_arena *arena, tvbuff_t *frame, tvbuff_t *tvb, pws_bytes bytes)
{
    place at = {NULL, (uint32_t)tvb_raw_offset(tvb), (uint32_t)bytes.length};

    if (tvb_get_ds_tvb(tvb) != tvb_get_ds_tvb(frame))
        at.copy = pws_arena_intern(arena, bytes.data, bytes.length);
    return pws_arena_intern(arena, &at, sizeof at);
}

tvbuff_t *pws_frame_octets(tvbuff_t *frame, packet_info *pinfo, const void *where)
{
    const place *at = where;

    if (!at->copy)
        return tvb_new_subset_length(frame, (int)at->offset, (int)at->length);

    tvbuff_t *tvb = tvb_new_child_real_data(frame, at->copy, at->length, (int)at->length);

    if (at->length)
        add_new_data_source(pinfo, tvb, "PWS message");
    return tvb;
}

static bool read_header(tvbuff_t *tvb, bool (*read)(pws_bytes, pws_framing *), pws_framing *framing,
                        tvbuff_t **payload)
{
    if (!tvb || !read(bytes_of(tvb), framing))
        return false;
    *payload = tvb_new_subset_remaining(tvb, (int)framing->offset);
    return true;
}

/* A header that we read ourselves decides alone, so its PDU counts once, whatever script is loaded. */
static bool find_behind_header(packet_info *pinfo, proto_tree *tree, wmem_array_t *found, pws_source *source)
{
    pws_framing framing;
    tvbuff_t *payload = NULL;

    if (!read_header(pws_stock_octets_from(tree, PWS_STOCK_GSMTAP), pws_framing_gsmtap_v3, &framing,
                     &payload) &&
        !read_header(pws_stock_octets_from(tree, PWS_STOCK_GSMTAP_LUA), pws_framing_gsmtap_v3, &framing,
                     &payload) &&
        !read_header(pws_stock_octets_from(tree, PWS_STOCK_QCSUPER_LUA), pws_framing_qcsuper, &framing,
                     &payload) &&
        !read_header(pws_carriers_qcsuper(pinfo), pws_framing_qcsuper, &framing, &payload))
        return false;

    pws_found pdu = {framing.kind, payload};
    pws_bytes bytes = bytes_of(payload);

    source->arfcn = framing.arfcn;
    source->pci = framing.pci;
    if (framing.payload == PWS_PAYLOAD_PDU)
        wmem_array_append_one(found, pdu);
    else if (framing.payload == PWS_PAYLOAD_RECONFIGURATION)
        pws_stock_find_inside("nr-rrc.rrc_reconf", payload, pinfo, found);
    /* TS 38.331 6.2.1: five zero bits choose RRCReconfiguration. */
    else if (framing.payload == PWS_PAYLOAD_DL_DCCH && bytes.length > 0 && bytes.data[0] >> 3 == 0)
        pws_stock_find_inside("nr-rrc.dl.dcch", payload, pinfo, found);
    return true;
}

static void read_source(const packet_info *pinfo, pws_source *source)
{
    const address *from = &pinfo->net_src;
    const address *to = &pinfo->net_dst;

    if (pinfo->rec->rec_type == REC_TYPE_PACKET && pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID)
        source->interface_id = pinfo->rec->rec_header.packet_header.interface_id;
    if ((from->type == AT_IPv4 || from->type == AT_IPv6) && to->type == from->type) {
        source->address_length = (uint32_t)MIN((size_t)from->len, sizeof source->from);
        memcpy(source->from, from->data, source->address_length);
        memcpy(source->to, to->data, source->address_length);
    }
}

/* A recorder that sends to a closed port gets the start of each packet back. That is no broadcast. */
static bool is_quoted_in_error(const packet_info *pinfo)
{
    return pinfo->net_src.type != AT_NONE && (proto_is_frame_protocol(pinfo->layers, "icmp") ||
                                              proto_is_frame_protocol(pinfo->layers, "icmpv6"));
}

/* Wireshark's SCTP dissector gives up on a cut chunk, and calls no other. */
static bool is_cut_network_packet(const packet_info *pinfo)
{
    static const uint32_t ports[] = {29168, 36412, 38412, 38472}; /* SBc-AP, S1AP, NGAP, F1AP */

    if (pinfo->ptype != PT_SCTP || pinfo->fd->cap_len >= pinfo->fd->pkt_len)
        return false;
    for (size_t index = 0; index < G_N_ELEMENTS(ports); index++) {
        if (pinfo->srcport == ports[index] || pinfo->destport == ports[index])
            return true;
    }
    return false;
}

void pws_frame_find(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree, pws_arena *arena,
                    pws_pdu_visitor visit, void *context)
{
    wmem_array_t *found = pws_carriers_pdus(pinfo);

    if (is_cut_network_packet(pinfo))
        visit(&(pws_pdu){.kind = PWS_PDU_CUT_SCTP}, context);
    if (!found && !proto_tracking_interesting_fields(tree) && !pws_carriers_qcsuper(pinfo))
        return;

    pws_pdu pdu = {.source = {.arfcn = PWS_NONE, .pci = PWS_NONE, .carrier = PWS_NONE}};

    if (!found)
        found = wmem_array_new(pinfo->pool, sizeof(pws_found));
    if (!find_behind_header(pinfo, tree, found, &pdu.source)) {
        int32_t arfcn = pws_stock_number(tree, PWS_STOCK_ARFCN);

        pws_stock_find(tree, found);
        pdu.source.arfcn = arfcn > 0 ? arfcn : PWS_NONE;
        pdu.source.carrier = pws_stock_number(tree, PWS_STOCK_CARRIER);
    }
    if (wmem_array_get_count(found) == 0 || is_quoted_in_error(pinfo))
        return;
    read_source(pinfo, &pdu.source);
    pdu.stamp.frame = pinfo->num;
    pdu.stamp.time =
        CLAMP((int64_t)pinfo->abs_ts.secs, -MAX_SECONDS, MAX_SECONDS) * PWS_SECOND + pinfo->abs_ts.nsecs;
    for (unsigned index = 0; index < wmem_array_get_count(found); index++) {
        const pws_found *each = wmem_array_index(found, index);

        pdu.kind = each->kind;
        pdu.bytes = bytes_of(each->tvb);
        pdu.cut = is_cut(each->tvb);
        pdu.place = place_of(arena, frame, each->tvb, pdu.bytes);
        visit(&pdu, context);
    }
}
