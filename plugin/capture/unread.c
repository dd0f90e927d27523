/* Reports the frames that may hold signalling and gave no PDU.
 *
 * Each rule takes one way in which Wireshark's dissection can end before the signalling starts.
 * Traffic that it took further, to some other protocol, is no problem.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/unread.h"

#include "plugin/base/escape.h"
#include "plugin/capture/builtin.h"
#include "plugin/capture/dedicated.h"
#include "plugin/capture/transport.h"
#include "plugin/capture/tunnels.h"

#include <wiretap/wtap.h>

#define FIRST_USER_DLT 147
#define MAX_NAME 40
#define ESP_IN_UDP_PORT 4500 /* RFC 3948 */

/* The protocols that only lead to others, and from NEUTRAL on those that tell nothing of a frame. */
static const char *const lower_names[] = {"eth", "ethertype",    "vlan",         "sll",   "null", "raw",
                                          "ip",  "ipv6",         "ipv6.fraghdr", "udp",   "sctp", "tcp",
                                          "esp", "exported_pdu", "user_dlt",     "frame", "data"};
#define NEUTRAL (G_N_ELEMENTS(lower_names) - 2)

static int lower_ids[G_N_ELEMENTS(lower_names)];
static const char *disabled_lower; /* the first of them that the user disabled, or NULL */

void pws_unread_prepare(void)
{
    disabled_lower = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(lower_names); i++) {
        lower_ids[i] = proto_get_id_by_filter_name(lower_names[i]);
        if (!disabled_lower && i < NEUTRAL && pws_is_disabled(lower_names[i]))
            disabled_lower = lower_names[i];
    }
}

/* The name of the frame's last protocol if that only leads to others, else NULL. */
static const char *last_if_lower(const packet_info *pinfo)
{
    for (wmem_list_frame_t *layer = wmem_list_tail(pinfo->layers); layer;
         layer = wmem_list_frame_prev(layer)) {
        size_t i = 0;

        while (i < G_N_ELEMENTS(lower_ids) && lower_ids[i] != GPOINTER_TO_INT(wmem_list_frame_data(layer)))
            i++;
        if (i < NEUTRAL || i == G_N_ELEMENTS(lower_ids))
            return i < NEUTRAL ? lower_names[i] : NULL;
    }
    return "frame";
}

static bool is_cut(const pws_finder *finder)
{
    return tvb_captured_length(finder->frame) < tvb_reported_length(finder->frame);
}

static int user_dlt(const pws_finder *finder)
{
    int link_type = pws_link_type(finder->pinfo);

    return link_type >= WTAP_ENCAP_USER0 && link_type <= WTAP_ENCAP_USER15
               ? link_type - WTAP_ENCAP_USER0 + FIRST_USER_DLT
               : 0;
}

/* srsRAN's other files. Anyone may use these link types, so the frame must look the part. */
static bool is_other_file_of_srsran(int dlt, pws_slice frame)
{
    uint8_t first = frame.bytes.length ? frame.bytes.data[0] : 0;

    switch (dlt) {
    case 148: /* NAS of EPS, by its protocol discriminator: TS 24.007 11.2.3.1.1 */
        return (first & 0x0F) == 0x07 || (first & 0x0F) == 0x02;
    case 151: /* NAS of 5GS: 11.2.3.1.1A */
        return first == 0x7E || first == 0x2E;
    case 153: /* E1AP */
    case 155: /* E2AP */
        return pws_framing_is_application_pdu(frame.bytes, frame.length, true);
    case 156: /* GTP-U: TS 29.281 5.1 */
        return first >> 4 == 3 && frame.bytes.length >= 4 &&
               pws_number_at(frame.bytes, 2, 2) + 8 == frame.length;
    default:
        return false;
    }
}

static bool ends_in_data(const pws_finder *finder, const char *last, const char *protocol)
{
    return g_strcmp0(last, protocol) == 0 && proto_is_frame_protocol(finder->pinfo->layers, "data");
}

static bool check_user_link_type(pws_finder *finder, const char *last)
{
    int dlt = user_dlt(finder);
    /* The profile says that 149 starts with a UDP header; Wireshark, that it is Apple's PKTAP. */
    bool is_misread = dlt == 149 && finder->pinfo->net_src.type == AT_NONE &&
                      !(finder->protocols & PWS_BIT(PWS_LAYER_CELLULAR));

    if (!is_misread && (!dlt || g_strcmp0(last, "user_dlt") != 0))
        return false;
    if (is_other_file_of_srsran(dlt, pws_slice_of(finder->frame)))
        pws_finder_report(finder, (pws_pdu){.kind = PWS_PDU_OTHER});
    else if (is_cut(finder) && (is_misread || tvb_captured_length(finder->frame) < PWS_UDP_HEADER))
        pws_finder_report_truncated(finder, true, "frame before its protocol could be told");
    else
        pws_finder_report_unread(
            finder,
            "Name one under Preferences > Protocols > DLT_USER, or with -o uat:user_dlts. "
            "The PWS profile has srsRAN's",
            "No dissector reads the frames of user link type %d", dlt);
    return true;
}

/* The dissector that an exported PDU names may be disabled, missing from this Wireshark, or of no use. */
static void check_name(pws_finder *finder, const char *name, const char *last)
{
    dissector_handle_t handle = find_dissector(name);
    int id = handle ? dissector_handle_get_protocol_index(handle) : -1;

    if (id >= 0 && pws_finder_report_if_disabled(finder, proto_get_protocol_filter_name(id)))
        return;

    GString *shown = g_string_new(NULL);
    bool is_refused = ends_in_data(finder, last, "exported_pdu");

    pws_escape_line(shown, g_str_is_ascii(name) ? name : "?", MAX_NAME);
    if (!handle && !find_heur_dissector_by_unique_short_name(name))
        pws_finder_report_unread(finder, "Try a later Wireshark",
                                 "This Wireshark lacks the dissector \"%s\", which an exported PDU names",
                                 shown->str);
    else if (is_refused && is_cut(finder))
        pws_finder_report_truncated(finder, true, "exported PDU");
    else if (is_refused)
        pws_finder_report_unread(finder, "Name the dissector of its channel or protocol",
                                 "An exported PDU names the dissector \"%s\", which does not read it",
                                 shown->str);
    g_string_free(shown, TRUE);
}

static bool check_exported(pws_finder *finder, const char *last)
{
    pws_slice frame = pws_slice_of(finder->frame);
    pws_header header;
    size_t offset = 0;
    unsigned tags = 0;
    pws_bytes name = pws_framing_exported_name(frame.bytes, &offset, &tags);
    char *text = name.length ? wmem_strndup(finder->pinfo->pool, (const char *)name.data, name.length) : NULL;

    if (offset && !tags) {
        pws_finder_report_unread(finder, "Give text2pcap its name with -P",
                                 "An exported PDU names no dissector");
    } else if (offset && !text) {
        /* It names a table, and a dissector that is called from one leaves no layer. */
        finder->protocols |= PWS_ALL_PDU_FIELDS;
        pws_builtin_find(finder);
        pws_builtin_find_unmarked(finder);
    } else if (!last) {
        return false;
    } else if (!offset) {
        pws_finder_report_truncated(finder, is_cut(finder), "exported PDU's header");
    } else if (pws_framing_name(name, &header.framing)) {
        header.payload = pws_slice_part(frame, offset, SIZE_MAX);
        finder->protocols |= PWS_BIT(PWS_LAYER_CELLULAR);
        return pws_header_deliver(finder, &header);
    } else {
        check_name(finder, text, last);
    }
    return finder->delivered > 0;
}

/* A block that failed its CRC was not received, and one without octets was not recorded. */
static bool is_common_channel(const pws_finder *finder, bool is_lte)
{
    int32_t type = pws_builtin_number(finder, is_lte ? PWS_FIELD_LTE_RNTI_TYPE : PWS_FIELD_NR_RNTI_TYPE);
    int32_t crc = pws_builtin_number(finder, PWS_FIELD_LTE_CRC);

    return (type == PWS_MAC_SI_RNTI || (is_lte && type == PWS_MAC_P_RNTI)) &&
           (crc == PWS_NONE || crc == PWS_MAC_CRC_SUCCESS);
}

static void check_mac(pws_finder *finder, bool is_lte, bool has_header)
{
    const char *name = is_lte ? "MAC-LTE" : "MAC-NR";
    const char *mac = is_lte ? "mac-lte" : "mac-nr";
    const char *rrc = is_lte ? "lte_rrc" : "nr-rrc";
    bool has_context =
        pws_builtin_number(finder, is_lte ? PWS_FIELD_LTE_LENGTH : PWS_FIELD_NR_RNTI_TYPE) != PWS_NONE;

    if (has_context && !is_common_channel(finder, is_lte)) {
        if (!has_header)
            return;
        /* The header said otherwise before its unknown tag. After one, Wireshark 4.6 reads on at random. */
        has_context = false;
    }
    if (pws_finder_report_if_disabled(finder, mac) ||
        (has_context && pws_finder_report_if_disabled(finder, rrc)))
        return;
    if (is_cut(finder))
        pws_finder_report_truncated(finder, true, "%s frame", name);
    else if (has_context)
        pws_finder_report_unread(
            finder, "Turn its preference attempt_rrc_decode on, and check the frame's RNTI",
            "Wireshark's %s dissector did not pass a block of a common channel to RRC", name);
    else
        pws_finder_report_unread(finder, "Check the link type's dissector, or try a later Wireshark",
                                 "The %s header has a form that cannot be read", name);
}

static bool names_mac(const pws_header *header, const char *name)
{
    return header && g_strcmp0(header->framing.name, name) == 0;
}

static void check_cellular(pws_finder *finder, const pws_header *header)
{
    /* A block for one phone holds a warning only by way of RLC and PDCP, which are mostly ciphered. */
    bool is_for_one_phone = header && header->framing.kind == PWS_PDU_NR_DEDICATED;
    bool is_lte = names_mac(header, "MAC-LTE") || finder->protocols & PWS_BIT(PWS_FIELD_LTE_LENGTH);
    bool is_nr = names_mac(header, "MAC-NR") || finder->protocols & PWS_BIT(PWS_FIELD_NR_RNTI_TYPE);

    if (!is_for_one_phone && (is_lte || is_nr))
        check_mac(finder, is_lte, names_mac(header, is_lte ? "MAC-LTE" : "MAC-NR"));
    if (!finder->delivered)
        pws_dedicated_check(finder);
}

/* A datagram tells its protocol by its port, or by its first octets. */
static bool is_cut_too_early(const pws_finder *finder, const char *last)
{
    if (!is_cut(finder) || !last)
        return false;
    /* Inside a tunnel, the ports are still the tunnel's. */
    if (finder->pinfo->ptype == PT_NONE || (strcmp(last, "udp") != 0 && strcmp(last, "sctp") != 0))
        return !proto_is_frame_protocol(finder->pinfo->layers, "data") && strcmp(last, "tcp") != 0;
    if (strcmp(last, "sctp") == 0)
        return !pws_builtin_slice(finder, PWS_FIELD_SCTP).source;
    return pws_transport_datagram(finder->pinfo).bytes.length == 0;
}

bool pws_unread_may_apply(const pws_finder *finder)
{
    const packet_info *pinfo = finder->pinfo;

    return pinfo->ptype == PT_NONE || is_cut(finder) || pinfo->net_src.type == AT_NONE ||
           pinfo->srcport == ESP_IN_UDP_PORT || pinfo->destport == ESP_IN_UDP_PORT;
}

void pws_unread_check(pws_finder *finder, const pws_header *header)
{
    const char *last = last_if_lower(finder->pinfo);

    pws_builtin_find_unmarked(finder);
    if (finder->delivered || (!header && check_user_link_type(finder, last)))
        return;
    if (!header && pws_link_type(finder->pinfo) == WTAP_ENCAP_WIRESHARK_UPPER_PDU &&
        check_exported(finder, last))
        return;
    if (!header && g_strcmp0(last, "esp") == 0)
        pws_tunnels_report_esp(finder);
    else if (header || finder->protocols & PWS_BIT(PWS_LAYER_CELLULAR))
        check_cellular(finder, header);
    else if (ends_in_data(finder, last, "frame") && !disabled_lower)
        pws_finder_report_unread(finder, "Correct it with editcap -T, or try a later Wireshark",
                                 "No dissector reads the link type of interface %u",
                                 finder->pdu.source.interface_id);
    else if (last && disabled_lower && finder->pinfo->ptype == PT_NONE)
        pws_finder_report_if_disabled(finder, disabled_lower);
    else if (is_cut_too_early(finder, last))
        pws_finder_report_truncated(finder, true, "frame before its protocol could be told");
}
