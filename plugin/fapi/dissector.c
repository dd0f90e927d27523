/* It gives a datagram's PDUs to the postdissector, and shows only the FAPI fields that identify them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/fapi/dissector.h"

#include "plugin/base/arena.h"
#include "plugin/capture/carriers.h"
#include "plugin/capture/shortcut.h"
#include "plugin/fapi/downlink.h"
#include "plugin/fapi/reader.h"

#include <epan/conversation.h>
#include <epan/proto_data.h>
#include <wiretap/wtap.h>

static int proto_fapi = -1;
static dissector_handle_t fapi_handle;
static dissector_handle_t pcch_handle;
static pws_fapi_reader *reader;

typedef struct {
    tvbuff_t *tvb;
    packet_info *pinfo;
} datagram;

static tvbuff_t *child_of(tvbuff_t *tvb, pws_bytes bytes)
{
    return tvb_new_child_real_data(tvb, bytes.data, (unsigned)bytes.length, (int)bytes.length);
}

/* Later passes do not join the slot's messages again, so the frame keeps its paging blocks. */
static void keep_paging_block(packet_info *pinfo, pws_bytes block)
{
    wmem_array_t *blocks = p_get_proto_data(wmem_file_scope(), pinfo, proto_fapi, 0);

    if (!blocks) {
        blocks = wmem_array_new(wmem_file_scope(), sizeof block);
        p_add_proto_data(wmem_file_scope(), pinfo, proto_fapi, 0, blocks);
    }
    block.data = wmem_memdup(wmem_file_scope(), block.data, block.length);
    wmem_array_append_one(blocks, block);
}

static void show_paging_blocks(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    wmem_array_t *blocks = p_get_proto_data(wmem_file_scope(), pinfo, proto_fapi, 0);

    for (unsigned i = 0; blocks && pcch_handle && i < wmem_array_get_count(blocks); i++) {
        tvbuff_t *block = child_of(tvb, *(const pws_bytes *)wmem_array_index(blocks, i));

        add_new_data_source(pinfo, block, "Paging block");
        call_dissector(pcch_handle, block, pinfo, tree);
    }
}

static void add_pdu(const pws_pdu *pdu, void *context)
{
    const datagram *in = context;
    pws_bytes bytes = pdu->bytes;
    pws_found found = {.kind = pdu->kind};

    if (pdu->kind == PWS_PDU_OTHER) {
        if (bytes.length > 0 && !pws_shortcut_is_on())
            keep_paging_block(in->pinfo, bytes);
    } else if (bytes.length > 0) {
        bytes.data = wmem_memdup(in->pinfo->pool, bytes.data, bytes.length);
        found = pws_found_in(child_of(in->tvb, bytes), pdu->kind);
    }
    found.details = pdu;
    pws_carriers_add(in->pinfo, found);
}

static uint32_t link_of(const packet_info *pinfo)
{
    bool has_interface =
        pinfo->rec->rec_type == REC_TYPE_PACKET && pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID;
    uint32_t key[] = {add_address_to_hash(add_address_to_hash(0, &pinfo->src), &pinfo->dst), pinfo->destport,
                      has_interface ? pinfo->rec->rec_header.packet_header.interface_id : 0};

    return pws_hash(PWS_KEY(key), 0);
}

static void show_message(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, const pws_fapi_message *message)
{
    static const value_string names[] = {{PWS_FAPI_DL_TTI, "DL_TTI.request"},
                                         {0x81, "UL_TTI.request"},
                                         {0x82, "SLOT.indication"},
                                         {0x83, "UL_DCI.request"},
                                         {PWS_FAPI_TX_DATA, "TX_Data.request"},
                                         {0x85, "Rx_Data.indication"},
                                         {0x86, "CRC.indication"},
                                         {0x87, "UCI.indication"},
                                         {0x88, "SRS.indication"},
                                         {0x89, "RACH.indication"},
                                         {0, NULL}};
    const char *name = try_val_to_str(message->id, names);
    int64_t slot = name && message->segment == 0 ? pws_fapi_slot_of(message) : PWS_NONE;

    col_set_str(pinfo->cinfo, COL_PROTOCOL, message->dialect == PWS_FAPI_AERIAL ? "nvIPC" : "nFAPI");
    col_add_fstr(pinfo->cinfo, COL_INFO, "%s, cell %u", name ? name : "Other message", message->cell);
    if (slot != PWS_NONE)
        col_append_fstr(pinfo->cinfo, COL_INFO, ", slot %u.%u", (unsigned)(slot >> 16),
                        (unsigned)(slot & 0xFFFF));
    proto_tree_add_item(tree, proto_fapi, tvb, 0, -1, ENC_NA);
    show_paging_blocks(tvb, pinfo, tree);
}

static int dissect_fapi(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    unsigned length = tvb_captured_length(tvb);
    pws_bytes payload = {length ? tvb_get_ptr(tvb, 0, (int)length) : NULL, length};
    pws_fapi_message message = pws_fapi_message_in(payload, tvb_reported_length(tvb));

    if (message.dialect == PWS_FAPI_NONE)
        return 0;
    if (reader && !PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt)
        pws_fapi_read(reader, link_of(pinfo), &message, add_pdu, &(datagram){tvb, pinfo});
    /* Wireshark has a dissector of its own for LTE's. */
    if (message.dialect == PWS_FAPI_LTE)
        return 0;
    show_message(tvb, pinfo, tree, &message);
    return (int)length;
}

static pws_heuristic_result try_fapi(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (dissect_fapi(tvb, pinfo, tree, data) == 0)
        return false;
    /* From here on no other heuristic gets the first try: at some lengths, nFAPI's header passes for STUN's.
     */
    conversation_set_dissector_from_frame_number(find_or_create_conversation(pinfo), pinfo->num, fapi_handle);
    return true;
}

static void open_capture(void)
{
    reader = pws_fapi_reader_new();
}

static void close_capture(void)
{
    g_clear_pointer(&reader, pws_fapi_reader_free);
}

void pws_fapi_register(int proto _U_)
{
    /* A protocol in name only cannot have a heuristic. */
    proto_fapi = proto_register_protocol("FAPI for NR (PWS)", "PWS FAPI", "pws.fapi");
    fapi_handle = register_dissector("pws.fapi", dissect_fapi, proto_fapi);
    register_init_routine(open_capture);
    register_cleanup_routine(close_capture);
}

void pws_fapi_handoff(void)
{
    pcch_handle = find_dissector("nr-rrc.pcch");
    dissector_add_for_decode_as("udp.port", fapi_handle);
    heur_dissector_add("udp", try_fapi, "FAPI for NR over UDP (OAI nFAPI, Aerial nvIPC)", "pws_fapi_udp",
                       proto_fapi, HEURISTIC_ENABLE);
}
