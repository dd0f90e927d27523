/* Reads the fields of Wireshark's built-in dissectors.
 *
 * Those cannot be replaced by name, but they mark every PDU that they are given, even one that
 * they then fail on. A "message element" tells the PDU's kind, and the protocol item at the same
 * place holds its octets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/builtin.h"

#define OWNER_SLOTS 512
/* Other dissectors call NR RRC's functions directly, which leaves no layer. Nor does an exception. */
#define WITHOUT_LAYER                                                                                        \
    (PWS_BIT(PWS_FIELD_NR_RRC) | PWS_BIT(PWS_FIELD_NR_DL_DCCH) | PWS_BIT(PWS_FIELD_NR_RECONFIGURATION) |     \
     PWS_BIT(PWS_FIELD_MALFORMED))

static const char *const field_names[PWS_FIELDS] = {
    [PWS_FIELD_GSMTAP] = "gsmtap.version",
    [PWS_FIELD_SCTP] = "sctp.srcport",
    [PWS_FIELD_DCT2000_CONTEXT] = "dct2000.context",
    [PWS_FIELD_DCT2000_CELL] = "dct2000.cellid",
    [PWS_FIELD_LTE_LENGTH] = "mac-lte.length",
    [PWS_FIELD_LTE_RNTI_TYPE] = "mac-lte.rnti-type",
    [PWS_FIELD_LTE_CRC] = "mac-lte.crc-status",
    [PWS_FIELD_LTE_CARRIER] = "mac-lte.carrier-id",
    [PWS_FIELD_LTE_UEID] = "mac-lte.ueid",
    [PWS_FIELD_NR_RNTI_TYPE] = "mac-nr.rnti-type",
    [PWS_FIELD_NR_UEID] = "mac-nr.ueid",
    [PWS_FIELD_NR_CHANNEL] = "mac-nr.dlsch.lcid",
    [PWS_FIELD_HTTP2_STREAM] = "http2.streamid",
    [PWS_FIELD_HTTP2_PATH] = "http2.headers.path",
    [PWS_FIELD_HTTP2_STATUS] = "http2.headers.status",
    [PWS_FIELD_HTTP2_DATA] = "http2.data.data",
    [PWS_FIELD_MALFORMED] = "_ws.malformed",
    [PWS_FIELD_NR_DL_DCCH] = "nr-rrc.DL_DCCH_Message_element",
    [PWS_FIELD_NR_RECONFIGURATION] = "nr-rrc.RRCReconfiguration_element",
    [PWS_FIELD_NR_RRC] = "nr-rrc",
    [PWS_FIELD_LTE_RRC] = "lte_rrc",
    [PWS_FIELD_SBCAP] = "sbcap",
    [PWS_FIELD_S1AP] = "s1ap",
    [PWS_FIELD_NGAP] = "ngap",
    [PWS_FIELD_F1AP] = "f1ap",
};

static const struct {
    const char *name;
    pws_builtin_field protocol;
    pws_pdu_kind kind;
} elements[] = {
    {"nr-rrc.BCCH_DL_SCH_Message_element", PWS_FIELD_NR_RRC, PWS_PDU_NR_BCCH},
    {"nr-rrc.SystemInformation_element", PWS_FIELD_NR_RRC, PWS_PDU_NR_DEDICATED},
    {"nr-rrc.SIB6_element", PWS_FIELD_NR_RRC, PWS_PDU_NR_SIB6},
    {"nr-rrc.SIB7_element", PWS_FIELD_NR_RRC, PWS_PDU_NR_SIB7},
    {"nr-rrc.SIB8_element", PWS_FIELD_NR_RRC, PWS_PDU_NR_SIB8},
    {"lte-rrc.BCCH_DL_SCH_Message_element", PWS_FIELD_LTE_RRC, PWS_PDU_LTE_BCCH},
    {"lte-rrc.BCCH_DL_SCH_Message_BR_element", PWS_FIELD_LTE_RRC, PWS_PDU_LTE_BCCH_BR},
    {"lte-rrc.PCCH_Message_element", PWS_FIELD_LTE_RRC, PWS_PDU_LTE_PCCH},
    {"lte-rrc.BCCH_DL_SCH_Message_MBMS_element", PWS_FIELD_LTE_RRC, PWS_PDU_UNREAD},
    {"lte-rrc.BCCH_DL_SCH_Message_NB_element", PWS_FIELD_LTE_RRC, PWS_PDU_NB_BCCH},
    {"lte-rrc.PCCH_Message_NB_element", PWS_FIELD_LTE_RRC, PWS_PDU_NB_PCCH},
    {"sbc-ap.SBC_AP_PDU", PWS_FIELD_SBCAP, PWS_PDU_SBCAP},
    {"s1ap.S1AP_PDU", PWS_FIELD_S1AP, PWS_PDU_S1AP},
    {"ngap.NGAP_PDU", PWS_FIELD_NGAP, PWS_PDU_NGAP},
    {"f1ap.F1AP_PDU", PWS_FIELD_F1AP, PWS_PDU_F1AP},
};

/* Protocols that show a frame without a PDU to be of a cellular network. */
static const char *const cellular[] = {
    "gsmtap",  "mac-lte", "mac-lte-framed", "mac-nr",  "mac-nr-framed", "rlc-lte", "rlc-nr", "pdcp-lte",
    "pdcp-nr", "lte_rrc", "nr-rrc",         "nas-eps", "nas-5gs",       "x2ap",    "xnap",   "e1ap",
    "e2ap",    "gtp",     "gtpv2",          "pfcp",    "rrc",           "ranap",   "sabp",   "cbsp"};

/* -1 for a field that this Wireshark lacks. */
static int field_ids[PWS_FIELDS];
static int element_ids[G_N_ELEMENTS(elements)];

/* The protocols that those fields belong to, each with the bits of its own: a hash table, mostly empty. */
typedef struct {
    int id;
    uint64_t fields;
} owner;

static owner owners[OWNER_SLOTS];

static owner *owner_of(int id)
{
    unsigned slot = (unsigned)id % OWNER_SLOTS;

    while (owners[slot].fields && owners[slot].id != id)
        slot = (slot + 1) % OWNER_SLOTS;
    return &owners[slot];
}

/* Each wanted field costs every frame of every capture a little. */
static int want(GArray *wanted, const char *name)
{
    int id = proto_registrar_get_id_byname(name);

    if (id >= 0)
        g_array_append_val(wanted, id);
    return id;
}

static void add_owner(int id, pws_builtin_field field)
{
    if (id < 0)
        return;
    id = proto_registrar_is_protocol(id) ? id : proto_registrar_get_parent(id);
    *owner_of(id) = (owner){id, owner_of(id)->fields | WITHOUT_LAYER | PWS_BIT(field)};
}

static bool is_bare_sib(pws_pdu_kind kind)
{
    return kind >= PWS_PDU_NR_SIB6 && kind <= PWS_PDU_NR_SIB8;
}

void pws_builtin_want(dissector_handle_t postdissector, bool wanted)
{
    GArray *ids = wanted ? g_array_new(FALSE, FALSE, sizeof(int)) : NULL;
    bool has_bare_sibs = find_dissector("nr-rrc.sib8") != NULL;

    memset(owners, 0, sizeof owners);
    for (int field = 0; ids && field < PWS_FIELDS; field++) {
        field_ids[field] = want(ids, field_names[field]);
        add_owner(field_ids[field], (pws_builtin_field)field);
    }
    if (ids) {
        add_owner(proto_get_id_by_filter_name("gtp"), PWS_LAYER_GTP);
        add_owner(proto_get_id_by_filter_name("mime_multipart"), PWS_LAYER_MULTIPART);
        add_owner(proto_get_id_by_filter_name("icmp"), PWS_LAYER_ICMP);
        add_owner(proto_get_id_by_filter_name("icmpv6"), PWS_LAYER_ICMP);
        add_owner(proto_get_id_by_filter_name("mac-lte-framed"), PWS_FIELD_LTE_LENGTH);
        add_owner(proto_get_id_by_filter_name("mac-nr-framed"), PWS_FIELD_NR_RNTI_TYPE);
    }
    for (size_t i = 0; ids && i < G_N_ELEMENTS(cellular); i++)
        add_owner(proto_get_id_by_filter_name(cellular[i]), PWS_LAYER_CELLULAR);
    for (size_t i = 0; ids && i < G_N_ELEMENTS(elements); i++)
        element_ids[i] = has_bare_sibs || !is_bare_sib(elements[i].kind) ? want(ids, elements[i].name) : -1;
    set_postdissector_wanted_hfids(postdissector, ids);
}

uint64_t pws_builtin_protocols(const packet_info *pinfo)
{
    uint64_t fields = 0;

    for (wmem_list_frame_t *layer = wmem_list_head(pinfo->layers); layer; layer = wmem_list_frame_next(layer))
        fields |= owner_of(GPOINTER_TO_INT(wmem_list_frame_data(layer)))->fields;
    return fields;
}

/* `id` is that of the field, or of an element of its protocol. */
static GPtrArray *items_of(const pws_finder *finder, pws_builtin_field field, int id)
{
    return finder->protocols & PWS_BIT(field) && id >= 0 ? proto_get_finfo_ptr_array(finder->tree, id) : NULL;
}

static field_info *last_item(const pws_finder *finder, pws_builtin_field field)
{
    GPtrArray *items = items_of(finder, field, field_ids[field]);

    return items && items->len ? g_ptr_array_index(items, items->len - 1) : NULL;
}

bool pws_builtin_is(const field_info *item, pws_builtin_field field)
{
    return item && item->hfinfo->id == field_ids[field];
}

int32_t pws_builtin_number(const pws_finder *finder, pws_builtin_field field)
{
    field_info *item = last_item(finder, field);

    return item ? (int32_t)fvalue_get_uinteger(PWS_FIELD_VALUE(item)) : PWS_NONE;
}

static const field_info *first_item(const pws_finder *finder, pws_builtin_field field)
{
    GPtrArray *items = items_of(finder, field, field_ids[field]);

    return items && items->len ? g_ptr_array_index(items, 0) : NULL;
}

static pws_slice slice_from(const field_info *item)
{
    return item && item->ds_tvb ? pws_slice_part(pws_slice_of(item->ds_tvb), (size_t)item->start, SIZE_MAX)
                                : (pws_slice){0};
}

pws_slice pws_builtin_slice(const pws_finder *finder, pws_builtin_field field)
{
    return slice_from(first_item(finder, field));
}

pws_bytes pws_builtin_bytes(const pws_finder *finder, pws_builtin_field field)
{
    const field_info *item = first_item(finder, field);

    return pws_slice_part(slice_from(item), 0, item ? (size_t)item->length : 0).bytes;
}

static void deliver(pws_finder *finder, const field_info *protocol, pws_pdu_kind kind)
{
    if (kind == PWS_PDU_UNREAD)
        pws_finder_deliver_slice(finder, kind, (pws_slice){0});
    else
        pws_finder_deliver(finder, (pws_found){kind, protocol->ds_tvb, (unsigned)protocol->start,
                                               (unsigned)protocol->length, NULL});
}

/* Both lists are in the order of dissection. */
static void pair_up(pws_finder *finder, const GPtrArray *marks, const GPtrArray *protocols, pws_pdu_kind kind)
{
    unsigned next = 0;

    for (unsigned i = 0; i < marks->len; i++) {
        const field_info *mark = g_ptr_array_index(marks, i);

        for (unsigned candidate = next; mark->ds_tvb && candidate < protocols->len; candidate++) {
            const field_info *protocol = g_ptr_array_index(protocols, candidate);

            if (protocol->ds_tvb == mark->ds_tvb && protocol->start == mark->start) {
                deliver(finder, protocol, kind);
                next = candidate + 1;
                break;
            }
        }
    }
}

/* What SCTP and HTTP/2 carry is read from their octets. In any other multipart body, NGAP is a container of a
 * PDU session (TS 29.502 6.1.6.4.3), and no PDU. F1AP's bare SIBs are read with their request. The RRC inside
 * S1AP and NGAP is on its way to another cell. */
static bool is_read_elsewhere(const pws_finder *finder, pws_pdu_kind kind)
{
    if (kind >= PWS_PDU_SBCAP && kind <= PWS_PDU_F1AP)
        return finder->protocols &
               (PWS_BIT(PWS_FIELD_SCTP) | PWS_BIT(PWS_FIELD_HTTP2_DATA) | PWS_BIT(PWS_LAYER_MULTIPART));
    if (finder->protocols & PWS_BIT(PWS_FIELD_F1AP))
        return is_bare_sib(kind);
    return finder->protocols & (PWS_BIT(PWS_FIELD_S1AP) | PWS_BIT(PWS_FIELD_NGAP));
}

void pws_builtin_find(pws_finder *finder)
{
    const GPtrArray *protocols = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(elements); i++) {
        pws_builtin_field protocol = elements[i].protocol;

        /* The table is in the order of the bits. */
        if ((finder->protocols & PWS_ALL_PDU_FIELDS) >> protocol == 0)
            break;
        if (i == 0 || protocol != elements[i - 1].protocol)
            protocols = items_of(finder, protocol, field_ids[protocol]);

        const GPtrArray *marks = protocols ? items_of(finder, protocol, element_ids[i]) : NULL;

        if (marks && !is_read_elsewhere(finder, elements[i].kind))
            pair_up(finder, marks, protocols, elements[i].kind);
    }
}

/* Another cellular protocol may have called the dissector for a container, which is no PDU. */
void pws_builtin_find_unmarked(pws_finder *finder)
{
    if (finder->delivered || finder->protocols & PWS_BIT(PWS_LAYER_CELLULAR))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(elements); i++) {
        const field_info *item =
            elements[i].protocol >= PWS_FIELD_SBCAP ? first_item(finder, elements[i].protocol) : NULL;

        if (item && item->ds_tvb && !is_read_elsewhere(finder, elements[i].kind))
            deliver(finder, item, elements[i].kind);
    }
}
