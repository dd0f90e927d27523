/* Shows where a frame stood in its log, hands its PDU to the postdissector, and passes it to the dissector
 * that Wireshark has for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/compat.h"

#include "plugin/capture/carriers.h"
#include "plugin/capture/shortcut.h"
#include "plugin/logs/dissector.h"
#include "plugin/logs/frame.h"
#include "plugin/logs/kinds.h"

static int proto_log = -1;
static int ett_log = -1;
static int hf_line = -1, hf_rebuilt = -1, hf_configured = -1, hf_arfcn = -1, hf_pci = -1, hf_cell = -1;
static int hf_kind = -1, hf_problem = -1, hf_advice = -1, hf_program = -1, hf_octets = -1, hf_text = -1;

static void add_number(proto_tree *tree, int field, tvbuff_t *tvb, int offset, int32_t number)
{
    if (number != PWS_NONE)
        proto_tree_add_item(tree, field, tvb, offset, 4, ENC_BIG_ENDIAN);
}

/* Returns the offset behind it. */
static int add_string(proto_tree *tree, int field, tvbuff_t *tvb, int offset)
{
    int size = (int)tvb_strsize(tvb, offset);

    if (size > 1)
        proto_tree_add_item(tree, field, tvb, offset, size, ENC_UTF_8);
    return offset + size;
}

static proto_tree *add_tree(proto_tree *parent, tvbuff_t *tvb, const pws_log_entry *entry)
{
    const pws_pdu *pdu = &entry->pdu;
    proto_item *item = proto_tree_add_item(parent, proto_log, tvb, 0,
                                           (int)(tvb_captured_length(tvb) - pdu->bytes.length), ENC_NA);
    proto_tree *tree = proto_item_add_subtree(item, ett_log);

    proto_item_append_text(item, ", line %u%s%s", pdu->origin.line, pdu->rebuilt ? ", rebuilt from text" : "",
                           pdu->configured ? ", as configured" : "");
    proto_tree_add_item(tree, hf_line, tvb, PWS_LOG_LINE_AT, 4, ENC_BIG_ENDIAN);
    add_number(tree, hf_arfcn, tvb, PWS_LOG_ARFCN_AT, pdu->source.arfcn);
    add_number(tree, hf_pci, tvb, PWS_LOG_PCI_AT, pdu->source.pci);
    add_number(tree, hf_cell, tvb, PWS_LOG_CELL_AT, pdu->source.recorder_cell);
    proto_tree_add_boolean(tree, hf_rebuilt, tvb, PWS_LOG_FLAGS_AT, 1, pdu->rebuilt);
    proto_tree_add_boolean(tree, hf_configured, tvb, PWS_LOG_FLAGS_AT, 1, pdu->configured);

    int end = add_string(tree, hf_advice, tvb,
                         add_string(tree, hf_problem, tvb, add_string(tree, hf_kind, tvb, PWS_LOG_KIND_AT)));

    if (entry->program)
        add_string(tree, hf_program, tvb, end + 2);
    return tree;
}

static void add_pdu(packet_info *pinfo, tvbuff_t *tvb, const pws_pdu *pdu)
{
    pws_found found = pws_found_in(tvb, pdu->kind);

    found.details = pdu;
    pws_carriers_add(pinfo, found);
}

/* Our own dissectors would add the PDU a second time. */
static dissector_handle_t find_wiresharks(const pws_log_entry *entry)
{
    const char *name = pws_log_kind_of(entry->pdu.kind)->dissector;

    if (!name || entry->is_stand_in || pws_shortcut_is_on() || g_str_has_prefix(name, "pws."))
        return NULL;
    return find_dissector(name);
}

static int dissect_log(tvbuff_t *tvb, packet_info *pinfo, proto_tree *parent, void *data _U_)
{
    pws_bytes bytes = {tvb_get_ptr(tvb, 0, -1), tvb_captured_length(tvb)};
    pws_log_entry entry;

    col_set_str(pinfo->cinfo, COL_PROTOCOL, "PWS log");
    if (!pws_log_frame_read(bytes, &entry)) {
        add_pdu(pinfo, tvb,
                &(pws_pdu){PWS_PDU_UNREAD, .source = PWS_NO_SOURCE,
                           .problem = "A frame of a log is damaged, or was saved by a later version of pws"});
        return (int)bytes.length;
    }

    proto_tree *tree = add_tree(parent, tvb, &entry);
    tvbuff_t *payload = tvb_new_subset_remaining(tvb, (int)(bytes.length - entry.pdu.bytes.length));
    dissector_handle_t next = find_wiresharks(&entry);

    add_pdu(pinfo, payload, &entry.pdu);
    col_set_str(pinfo->cinfo, COL_INFO, pws_log_kind_of(entry.pdu.kind)->title);
    if (next) {
        col_clear(pinfo->cinfo, COL_INFO);
        call_dissector(next, payload, pinfo, parent);
    } else if (entry.pdu.kind == PWS_PDU_AT || entry.pdu.kind == PWS_PDU_LOGCAT) {
        proto_tree_add_item(tree, hf_text, payload, 0, -1, ENC_UTF_8);
    } else if (entry.pdu.bytes.length > 0) {
        proto_tree_add_item(tree, hf_octets, payload, 0, -1, ENC_NA);
    }
    if (entry.pdu.rebuilt || entry.pdu.configured)
        col_append_str(pinfo->cinfo, COL_INFO, entry.pdu.configured ? " (configured)" : " (rebuilt)");
    return (int)bytes.length;
}

#define FIELD(id, name, filter, type, base, about)                                                           \
    {                                                                                                        \
        &(id),                                                                                               \
        {                                                                                                    \
            name, "pws_log." filter, type, base, NULL, 0, about, HFILL                                       \
        }                                                                                                    \
    }

void pws_log_dissector_register(void)
{
    static hf_register_info fields[] = {
        FIELD(hf_line, "Line", "line", FT_UINT32, BASE_DEC, "Where the record starts in the log"),
        FIELD(hf_arfcn, "ARFCN", "arfcn", FT_UINT32, BASE_DEC, NULL),
        FIELD(hf_pci, "Physical cell identity", "pci", FT_UINT32, BASE_DEC, NULL),
        FIELD(hf_cell, "Cell", "cell", FT_UINT32, BASE_DEC, "The log's own number for the cell"),
        FIELD(hf_rebuilt, "Rebuilt from text", "rebuilt", FT_BOOLEAN, BASE_NONE,
              "The log has no hex, so the fields that matter to warnings were encoded again"),
        FIELD(hf_configured, "Logged when configured", "configured", FT_BOOLEAN, BASE_NONE,
              "It does not show that the message was sent, or when"),
        FIELD(hf_kind, "Kind", "kind", FT_STRINGZ, BASE_NONE, NULL),
        FIELD(hf_problem, "Problem", "problem", FT_STRINGZ, BASE_NONE, "Why the record was not read"),
        FIELD(hf_advice, "Advice", "advice", FT_STRINGZ, BASE_NONE, NULL),
        FIELD(hf_program, "Program", "program", FT_STRINGZ, BASE_NONE,
              "The container or process that the line's prefix names"),
        FIELD(hf_text, "Text", "text", FT_STRING, BASE_NONE, "The record of a phone's or a modem's log"),
        FIELD(hf_octets, "Octets", "octets", FT_BYTES, BASE_NONE, NULL),
    };
    static int *subtrees[] = {&ett_log};

    proto_log = proto_register_protocol("Cellular log record", "PWS log", "pws_log");
    proto_register_field_array(proto_log, fields, G_N_ELEMENTS(fields));
    proto_register_subtree_array(subtrees, G_N_ELEMENTS(subtrees));
    proto_set_cant_toggle(proto_log);
    register_dissector(PWS_LOG_DISSECTOR, dissect_log, proto_log);
}
