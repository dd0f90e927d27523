/* Dissectors of our own, for exported PDUs, user link types and Decode As on a UDP port.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/carriers.h"

#include <epan/proto_data.h>

#define KEY_PDUS 0 /* of the data that is kept for one dissection of a frame */

typedef struct {
    const char *name, *short_name, *long_name;
    pws_pdu_kind kind;
    int proto;
    dissector_t dissect;
    dissector_handle_t handle;
} carrier;

static int proto_pws = -1;

static int dissect_carrier(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, pws_pdu_kind kind);

/* A dissector is not told under which name it was called, so each name needs a function. */
#define CARRIER_FUNCTION(function, kind)                                                                     \
    static int function(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)                 \
    {                                                                                                        \
        return dissect_carrier(tvb, pinfo, tree, kind);                                                      \
    }

CARRIER_FUNCTION(dissect_nr_bcch, PWS_PDU_NR_BCCH)
CARRIER_FUNCTION(dissect_nr_sib6, PWS_PDU_NR_SIB6)
CARRIER_FUNCTION(dissect_nr_sib7, PWS_PDU_NR_SIB7)
CARRIER_FUNCTION(dissect_nr_sib8, PWS_PDU_NR_SIB8)
CARRIER_FUNCTION(dissect_nr_dci, PWS_PDU_NR_DCI)
CARRIER_FUNCTION(dissect_lte_bcch, PWS_PDU_LTE_BCCH)
CARRIER_FUNCTION(dissect_lte_pcch, PWS_PDU_LTE_PCCH)
CARRIER_FUNCTION(dissect_lte_bcch_br, PWS_PDU_LTE_BCCH_BR)
CARRIER_FUNCTION(dissect_lte_direct, PWS_PDU_LTE_DIRECT)
CARRIER_FUNCTION(dissect_nb_bcch, PWS_PDU_NB_BCCH)
CARRIER_FUNCTION(dissect_nb_pcch, PWS_PDU_NB_PCCH)
CARRIER_FUNCTION(dissect_cbs_page, PWS_PDU_CBS_PAGE)

static carrier carriers[] = {
    {"pws.nr.bcch.dl.sch", "PWS NR BCCH", "NR BCCH-DL-SCH message (PWS)", PWS_PDU_NR_BCCH,
     .dissect = dissect_nr_bcch},
    {"pws.nr.sib6", "PWS NR SIB6", "NR SIB6 (PWS)", PWS_PDU_NR_SIB6, .dissect = dissect_nr_sib6},
    {"pws.nr.sib7", "PWS NR SIB7", "NR SIB7 (PWS)", PWS_PDU_NR_SIB7, .dissect = dissect_nr_sib7},
    {"pws.nr.sib8", "PWS NR SIB8", "NR SIB8 (PWS)", PWS_PDU_NR_SIB8, .dissect = dissect_nr_sib8},
    {"pws.nr.dci", "PWS NR DCI", "NR DCI 1_0 with P-RNTI (PWS)", PWS_PDU_NR_DCI, .dissect = dissect_nr_dci},
    {"pws.lte.bcch.dl.sch", "PWS LTE BCCH", "LTE BCCH-DL-SCH message (PWS)", PWS_PDU_LTE_BCCH,
     .dissect = dissect_lte_bcch},
    {"pws.lte.pcch", "PWS LTE PCCH", "LTE PCCH message (PWS)", PWS_PDU_LTE_PCCH, .dissect = dissect_lte_pcch},
    {"pws.lte.bcch.dl.sch.br", "PWS LTE BCCH-BR", "LTE BCCH-DL-SCH message for eMTC (PWS)",
     PWS_PDU_LTE_BCCH_BR, .dissect = dissect_lte_bcch_br},
    {"pws.lte.direct", "PWS LTE DI", "LTE Direct Indication for eMTC (PWS)", PWS_PDU_LTE_DIRECT,
     .dissect = dissect_lte_direct},
    {"pws.nb.bcch.dl.sch", "PWS NB BCCH", "NB-IoT BCCH-DL-SCH message (PWS)", PWS_PDU_NB_BCCH,
     .dissect = dissect_nb_bcch},
    {"pws.nb.pcch", "PWS NB PCCH", "NB-IoT PCCH message (PWS)", PWS_PDU_NB_PCCH, .dissect = dissect_nb_pcch},
    {"pws.cbs.page", "PWS CBS page", "CBS page from a modem (PWS)", PWS_PDU_CBS_PAGE,
     .dissect = dissect_cbs_page},
};

wmem_array_t *pws_carriers_pdus(packet_info *pinfo)
{
    return p_get_proto_data(pinfo->pool, pinfo, proto_pws, KEY_PDUS);
}

void pws_carriers_add(packet_info *pinfo, pws_found pdu)
{
    if (PINFO_FD_VISITED(pinfo))
        return;
    if (pdu.details)
        pdu.details = wmem_memdup(pinfo->pool, pdu.details, sizeof *pdu.details);
    if (!pws_carriers_pdus(pinfo))
        p_add_proto_data(pinfo->pool, pinfo, proto_pws, KEY_PDUS, wmem_array_new(pinfo->pool, sizeof pdu));
    wmem_array_append_one(pws_carriers_pdus(pinfo), pdu);
}

static int dissect_carrier(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, pws_pdu_kind kind)
{
    const carrier *self = carriers;

    while (self->kind != kind)
        self++;
    pws_carriers_add(pinfo, pws_found_in(tvb, kind));
    col_set_str(pinfo->cinfo, COL_PROTOCOL, self->short_name);
    col_set_str(pinfo->cinfo, COL_INFO, self->long_name);
    proto_tree_add_item(tree, self->proto, tvb, 0, -1, ENC_NA);
    return (int)tvb_captured_length(tvb);
}

/* srsRAN's link type 157 is the UDP framing of MAC-NR, with or without its signature. */
static int dissect_mac_nr_framed(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    static const char signature[] = "mac-nr";
    const unsigned size = sizeof signature - 1;
    const heur_dtbl_entry_t *heuristic = find_heur_dissector_by_unique_short_name("mac_nr_udp");
    unsigned length = tvb_captured_length(tvb);

    if (tvb_strneql(tvb, 0, signature, size) != 0) {
        uint8_t *framed = wmem_alloc(pinfo->pool, size + length);

        memcpy(framed, signature, size);
        tvb_memcpy(tvb, framed + size, 0, length);
        tvb = tvb_new_child_real_data(tvb, framed, size + length,
                                      (int)MIN(size + tvb_reported_length(tvb), (unsigned)G_MAXINT));
        add_new_data_source(pinfo, tvb, "MAC-NR with signature");
    }
    return heuristic && heuristic->dissector(tvb, pinfo, tree, NULL) ? (int)length : 0;
}

void pws_carriers_register(int proto)
{
    proto_pws = proto;
    /* Decode As tells dissectors apart by their protocol, so each has one in name only. */
    for (carrier *each = carriers; each < carriers + G_N_ELEMENTS(carriers); each++) {
        each->proto = proto_register_protocol_in_name_only(each->long_name, each->short_name, each->name,
                                                           proto, FT_PROTOCOL);
        each->handle = register_dissector(each->name, each->dissect, each->proto);
    }
}

void pws_carriers_handoff(void)
{
    int proto_mac_nr = proto_get_id_by_filter_name("mac-nr");

    for (const carrier *each = carriers; each < carriers + G_N_ELEMENTS(carriers); each++)
        dissector_add_for_decode_as("udp.port", each->handle);
    if (!find_dissector("mac-nr-framed") && proto_mac_nr >= 0)
        register_dissector("mac-nr-framed", dissect_mac_nr_framed, proto_mac_nr);
}
