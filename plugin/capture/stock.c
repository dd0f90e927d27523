/* Reads the fields of Wireshark's own dissectors.
 *
 * Those cannot be replaced by name, but they mark every PDU that they are given, even one that
 * they then fail on. A "message element" tells the PDU's kind, and the protocol item at the same
 * place holds its octets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/stock.h"

#include <epan/column-utils.h>
#include <epan/epan.h>
#include <epan/epan_dissect.h>
#include <epan/exceptions.h>

#define SI_RNTI 0xFFFF
#define C_RNTI_TYPE 3 /* in the MAC framing */

static const char *const field_names[PWS_STOCK_FIELDS] = {
    [PWS_STOCK_GSMTAP] = "gsmtap.version",
    [PWS_STOCK_GSMTAP_LUA] = "gsmtapv3.version",
    [PWS_STOCK_QCSUPER_LUA] = "qcdiag.log.nr_rrc.packet_version",
    [PWS_STOCK_ARFCN] = "gsmtap.arfcn",
    [PWS_STOCK_CARRIER] = "mac-lte.carrier-id",
    [PWS_STOCK_NR_RNTI] = "mac-nr.rnti",
    [PWS_STOCK_NR_RNTI_TYPE] = "mac-nr.rnti-type",
    [PWS_STOCK_MAC_NR] = "mac-nr",
    [PWS_STOCK_NR_RRC] = "nr-rrc",
    [PWS_STOCK_LTE_RRC] = "lte_rrc",
    [PWS_STOCK_SBCAP] = "sbcap",
    [PWS_STOCK_S1AP] = "s1ap",
    [PWS_STOCK_NGAP] = "ngap",
    [PWS_STOCK_F1AP] = "f1ap",
};

static const struct {
    const char *name;
    pws_stock_field protocol;
    pws_pdu_kind kind;
} elements[] = {
    {"nr-rrc.BCCH_DL_SCH_Message_element", PWS_STOCK_NR_RRC, PWS_PDU_NR_BCCH},
    {"nr-rrc.SystemInformation_element", PWS_STOCK_NR_RRC, PWS_PDU_NR_DEDICATED},
    {"nr-rrc.SIB6_element", PWS_STOCK_NR_RRC, PWS_PDU_NR_SIB6},
    {"nr-rrc.SIB7_element", PWS_STOCK_NR_RRC, PWS_PDU_NR_SIB7},
    {"nr-rrc.SIB8_element", PWS_STOCK_NR_RRC, PWS_PDU_NR_SIB8},
    {"lte-rrc.BCCH_DL_SCH_Message_element", PWS_STOCK_LTE_RRC, PWS_PDU_LTE_BCCH},
    {"lte-rrc.BCCH_DL_SCH_Message_BR_element", PWS_STOCK_LTE_RRC, PWS_PDU_LTE_BCCH},
    {"lte-rrc.PCCH_Message_element", PWS_STOCK_LTE_RRC, PWS_PDU_LTE_PCCH},
    {"lte-rrc.BCCH_DL_SCH_Message_MBMS_element", PWS_STOCK_LTE_RRC, PWS_PDU_UNSUPPORTED},
    {"lte-rrc.BCCH_DL_SCH_Message_NB_element", PWS_STOCK_LTE_RRC, PWS_PDU_UNSUPPORTED},
    {"sbc-ap.SBC_AP_PDU", PWS_STOCK_SBCAP, PWS_PDU_SBCAP},
    {"s1ap.S1AP_PDU", PWS_STOCK_S1AP, PWS_PDU_S1AP},
    {"ngap.NGAP_PDU", PWS_STOCK_NGAP, PWS_PDU_NGAP},
    {"f1ap.F1AP_PDU", PWS_STOCK_F1AP, PWS_PDU_F1AP},
};

/* -1 for a field that this Wireshark lacks. */
static int field_ids[PWS_STOCK_FIELDS];
static int element_ids[G_N_ELEMENTS(elements)];

static int want(GArray *wanted, const char *name)
{
    int id = proto_registrar_get_id_byname(name);

    if (id >= 0)
        g_array_append_val(wanted, id);
    return id;
}

void pws_stock_want(dissector_handle_t postdissector, bool wanted)
{
    GArray *ids = wanted ? g_array_new(FALSE, FALSE, sizeof(int)) : NULL;

    for (size_t index = 0; ids && index < PWS_STOCK_FIELDS; index++)
        field_ids[index] = want(ids, field_names[index]);
    for (size_t index = 0; ids && index < G_N_ELEMENTS(elements); index++)
        element_ids[index] = want(ids, elements[index].name);
    set_postdissector_wanted_hfids(postdissector, ids);
}

static GPtrArray *items_of(proto_tree *tree, int id)
{
    return id >= 0 ? proto_get_finfo_ptr_array(tree, id) : NULL;
}

static field_info *last_item(proto_tree *tree, pws_stock_field field)
{
    GPtrArray *items = items_of(tree, field_ids[field]);

    return items && items->len ? g_ptr_array_index(items, items->len - 1) : NULL;
}

int32_t pws_stock_number(proto_tree *tree, pws_stock_field field)
{
    field_info *item = last_item(tree, field);

    return item ? (int32_t)fvalue_get_uinteger(PWS_FIELD_VALUE(item)) : PWS_NONE;
}

tvbuff_t *pws_stock_octets_from(proto_tree *tree, pws_stock_field field)
{
    const field_info *item = last_item(tree, field);

    return item && item->ds_tvb ? tvb_new_subset_remaining(item->ds_tvb, item->start) : NULL;
}

static void add_found(field_info *protocol, pws_pdu_kind kind, wmem_array_t *found)
{
    pws_found pdu = {kind, fvalue_get_protocol(PWS_FIELD_VALUE(protocol))};

    if (pdu.tvb)
        wmem_array_append_one(found, pdu);
}

/* Both lists are in the order of dissection. */
static void pair_up(const GPtrArray *marks, const GPtrArray *protocols, pws_pdu_kind kind,
                    wmem_array_t *found)
{
    unsigned next = 0;

    for (unsigned index = 0; marks && index < marks->len; index++) {
        const field_info *mark = g_ptr_array_index(marks, index);

        for (unsigned candidate = next; candidate < protocols->len; candidate++) {
            field_info *protocol = g_ptr_array_index(protocols, candidate);

            if (protocol->ds_tvb == mark->ds_tvb && protocol->start == mark->start) {
                add_found(protocol, kind, found);
                next = candidate + 1;
                break;
            }
        }
    }
}

void pws_stock_find(proto_tree *tree, wmem_array_t *found)
{
    const GPtrArray *protocols = NULL;
    bool has_f1ap = last_item(tree, PWS_STOCK_F1AP) != NULL;

    for (size_t index = 0; index < G_N_ELEMENTS(elements); index++) {
        pws_pdu_kind kind = elements[index].kind;

        if (index == 0 || elements[index].protocol != elements[index - 1].protocol)
            protocols = items_of(tree, field_ids[elements[index].protocol]);
        /* The bare SIBs of an F1AP request are read with the request. */
        if (protocols && !(has_f1ap && kind >= PWS_PDU_NR_SIB6 && kind <= PWS_PDU_NR_SIB8))
            pair_up(items_of(tree, element_ids[index]), protocols, kind, found);
    }

    /* srsUE gives NR system information the type C-RNTI, so the MAC dissector does not pass it on. */
    if (wmem_array_get_count(found) == 0 && pws_stock_number(tree, PWS_STOCK_NR_RNTI) == SI_RNTI &&
        pws_stock_number(tree, PWS_STOCK_NR_RNTI_TYPE) == C_RNTI_TYPE && last_item(tree, PWS_STOCK_MAC_NR))
        add_found(last_item(tree, PWS_STOCK_MAC_NR), PWS_PDU_NR_BCCH, found);
}

/* The frame must look as it does without us, so the dissector gets no columns and not the frame's tree. */
void pws_stock_find_inside(const char *dissector, tvbuff_t *tvb, packet_info *pinfo, wmem_array_t *found)
{
    dissector_handle_t handle = find_dissector(dissector);

    if (!handle)
        return;

    epan_dissect_t *scratch = epan_dissect_new((epan_t *)pinfo->epan, TRUE, FALSE);
    column_info *columns = pinfo->cinfo;
    const char *protocol = pinfo->current_proto;

    pinfo->cinfo = NULL;
    TRY
    {
        call_dissector_only(handle, tvb, pinfo, scratch->tree, NULL);
    }
    CATCH_NONFATAL_ERRORS
    {
        /* What it marked before it failed is still there. */
    }
    ENDTRY;
    pinfo->cinfo = columns;
    pinfo->current_proto = protocol;
    pws_stock_find(scratch->tree, found);
    epan_dissect_free(scratch);
}
