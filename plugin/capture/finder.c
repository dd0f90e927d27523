/* Makes a pws_pdu of what a reader found, and of what the capture says of the frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/finder.h"

#include "asn1/network.h"
#include "plugin/capture/framing.h"

#include <wiretap/wtap.h>
#include <wsutil/strtoi.h>

/* Seconds either side of 1970 that leave room to subtract any two times in nanoseconds. */
#define MAX_SECONDS INT64_C(4500000000)

pws_slice pws_slice_of(tvbuff_t *tvb)
{
    unsigned length = tvb_captured_length(tvb);

    return (pws_slice){tvb_get_ds_tvb(tvb),
                       (size_t)tvb_raw_offset(tvb),
                       MAX(tvb_reported_length(tvb), length),
                       {length ? tvb_get_ptr(tvb, 0, (int)length) : NULL, length}};
}

int pws_link_type(const packet_info *pinfo)
{
    const wtap_rec *record = pinfo->rec;

    return record->rec_type == REC_TYPE_PACKET ? record->rec_header.packet_header.pkt_encap
                                               : WTAP_ENCAP_UNKNOWN;
}

static pws_origin read_origin(wtap_block_t block)
{
    for (unsigned i = block ? wtap_block_count_option(block, OPT_COMMENT) : 0; i > 0; i--) {
        char *comment = NULL;
        const char *end = NULL;
        uint32_t frame = 0;

        if (wtap_block_get_nth_string_option_value(block, OPT_COMMENT, i - 1, &comment) ==
                WTAP_OPTTYPE_SUCCESS &&
            g_str_has_prefix(comment, PWS_ORIGIN_COMMENT) &&
            ws_strtou32(comment + strlen(PWS_ORIGIN_COMMENT), &end, &frame) && end[0] == ' ' && end[1])
            return (pws_origin){end + 1, frame, 0};
    }
    return (pws_origin){0};
}

static void read_addresses(const packet_info *pinfo, pws_source *source)
{
    const address *from = &pinfo->net_src;
    const address *to = &pinfo->net_dst;

    if ((from->type == AT_IPv4 || from->type == AT_IPv6) && to->type == from->type) {
        source->address_length = (uint32_t)MIN((size_t)from->len, sizeof source->from);
        memcpy(source->from, from->data, source->address_length);
        memcpy(source->to, to->data, source->address_length);
    }
}

bool pws_follows_drops(const packet_info *pinfo)
{
    uint64_t count = 0;

    return pinfo->rec->rec_type == REC_TYPE_PACKET && pinfo->rec->block &&
           wtap_block_get_uint64_option_value(pinfo->rec->block, OPT_PKT_DROPCOUNT, &count) ==
               WTAP_OPTTYPE_SUCCESS &&
           count > 0;
}

void pws_finder_read_record(pws_finder *finder)
{
    const packet_info *pinfo = finder->pinfo;
    const wtap_rec *record = pinfo->rec;
    pws_pdu *pdu = &finder->pdu;

    pdu->stamp.frame = pinfo->num;
    pdu->origin = read_origin(record->block);
    pdu->untimed = !(record->presence_flags & WTAP_HAS_TS);
    if (!pdu->untimed)
        pdu->stamp.when =
            CLAMP((int64_t)pinfo->abs_ts.secs, -MAX_SECONDS, MAX_SECONDS) * PWS_SECOND + pinfo->abs_ts.nsecs;
    pdu->source = PWS_NO_SOURCE;
    if (record->presence_flags & WTAP_HAS_SECTION_NUMBER)
        pdu->source.section = record->section_number;
    if (record->rec_type == REC_TYPE_PACKET && record->presence_flags & WTAP_HAS_INTERFACE_ID)
        pdu->source.interface_id = record->rec_header.packet_header.interface_id;
    read_addresses(pinfo, &pdu->source);
}

static void add_details(pws_pdu *pdu, const pws_pdu *details)
{
    if (details->origin.line) /* each program in a log is a recorder of its own */
        pdu->source.section += details->source.section;
    pdu->source.arfcn = details->source.arfcn;
    pdu->source.pci = details->source.pci;
    pdu->source.carrier = details->source.carrier;
    pdu->source.recorder_cell = details->source.recorder_cell;
    pdu->origin.line = details->origin.line;
    pdu->http = details->http;
    pdu->problem = details->problem;
    pdu->advice = details->advice;
    pdu->awaits = details->awaits;
    pdu->settles = details->settles;
    pdu->cut |= details->cut;
    pdu->untimed |= details->untimed;
    pdu->rebuilt = details->rebuilt;
    pdu->configured = details->configured;
}

static void visit(pws_finder *finder, pws_pdu *pdu)
{
    /* A writer that has no time, but must give one, writes 0. Only a first frame can mean it, or a log. */
    if (pdu->stamp.when == 0 && !pdu->origin.line && (pdu->stamp.frame > 1 || pdu->origin.file))
        pdu->untimed = true;
    finder->delivered++;
    /* Only the first PDU behind a loss follows it. */
    finder->pdu.follows_drops = false;
    if (pdu->kind >= PWS_PDU_SBCAP && pdu->kind <= PWS_PDU_OTHER)
        finder->pdu.transport.follows_gap = false;
    finder->visit(pdu, finder->context);
}

bool pws_finder_is_other_procedure(const pws_finder *finder, pws_pdu_kind kind, pws_bytes start)
{
    pws_message message;

    pws_message_decode(finder->arena, &(pws_pdu){kind, start, .cut = true}, &message);
    return message.type == PWS_MESSAGE_OTHER && !message.problem;
}

/* A message of another procedure is not decoded, so only its header shows that it is one. */
static bool is_foreign(const pws_finder *finder, pws_pdu_kind kind, pws_slice slice)
{
    return kind >= PWS_PDU_SBCAP && kind <= PWS_PDU_F1AP && !pws_slice_is_cut(slice) &&
           !pws_framing_is_application_pdu(slice.bytes, slice.length, false) &&
           pws_finder_is_other_procedure(finder, kind, slice.bytes);
}

static void deliver(pws_finder *finder, pws_pdu_kind kind, pws_slice slice, const pws_pdu *details)
{
    pws_pdu pdu = finder->pdu;

    pdu.kind = kind;
    if (!details && is_foreign(finder, kind, slice)) {
        pdu.kind = PWS_PDU_UNREAD;
        pdu.problem = wmem_strdup_printf(
            finder->pinfo->pool, "What was taken for %s does not have its header", pws_hop_name(kind));
        pdu.advice = "Check which dissector the link type or port is given";
    } else if (!details && pws_slice_is_cut(slice) && pws_framing_may_carry_rrc(kind, slice.bytes)) {
        pdu.kind = PWS_PDU_LOST;
        pdu.problem = "The snap length cut an F1AP message whose RRC may deliver a warning";
    } else if (kind < PWS_PDU_OTHER && slice.source) {
        pdu.bytes = slice.bytes;
        pdu.cut = pws_slice_is_cut(slice);
        pdu.place = (pws_place){NULL, (uint32_t)slice.offset, (uint32_t)slice.bytes.length};
        /* Other tabs than the frame's own come and go between passes, so a PDU from one of those is copied.
         */
        if (slice.source != finder->frame)
            pdu.place.copy = pws_arena_intern(finder->arena, slice.bytes.data, slice.bytes.length);
    }
    if (details)
        add_details(&pdu, details);
    visit(finder, &pdu);
}

void pws_finder_deliver(pws_finder *finder, pws_found found)
{
    pws_slice slice =
        found.source ? pws_slice_part(pws_slice_of(found.source), found.offset, SIZE_MAX) : (pws_slice){0};

    /* A PDU that reaches the end of what was captured is taken to reach the end of what was sent. */
    deliver(finder, found.kind,
            found.length < slice.bytes.length ? pws_slice_part(slice, 0, found.length) : slice,
            found.details);
}

void pws_finder_deliver_slice(pws_finder *finder, pws_pdu_kind kind, pws_slice slice)
{
    if (kind == PWS_PDU_UNREAD)
        pws_finder_report_unread(finder, NULL,
                                 "The system information of an MBMS-dedicated cell is not read");
    else
        deliver(finder, kind, slice, NULL);
}

void pws_finder_report(pws_finder *finder, pws_pdu what)
{
    what.source = finder->pdu.source;
    deliver(finder, what.kind, (pws_slice){0}, &what);
}

void pws_finder_end_transport(pws_finder *finder, bool show_link)
{
    const pws_transport *transport = &finder->pdu.transport;

    if (transport->follows_gap || (show_link && transport->protocol && !finder->delivered))
        pws_finder_report(finder, (pws_pdu){.kind = PWS_PDU_OTHER});
    finder->pdu.transport = (pws_transport){0};
}

void pws_finder_report_unread(pws_finder *finder, const char *advice, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pws_finder_report(finder,
                      (pws_pdu){PWS_PDU_UNREAD,
                                .problem = wmem_strdup_vprintf(finder->pinfo->pool, format, arguments),
                                .advice = advice});
    va_end(arguments);
}

void pws_finder_report_truncated(pws_finder *finder, bool cut, const char *format, ...)
{
    wmem_allocator_t *pool = finder->pinfo->pool;
    va_list arguments;

    va_start(arguments, format);

    const char *what = wmem_strdup_vprintf(pool, format, arguments);

    va_end(arguments);
    if (cut)
        pws_finder_report(finder, (pws_pdu){PWS_PDU_LOST, .problem = wmem_strdup_printf(
                                                              pool, "The snap length cut the %s", what)});
    else
        pws_finder_report_unread(finder, "Check the recorder", "The %s is damaged, or of an unknown form",
                                 what);
}

bool pws_is_disabled(const char *protocol)
{
    int id = proto_get_id_by_filter_name(protocol);

    return id >= 0 && !proto_is_protocol_enabled(find_protocol_by_id(id));
}

bool pws_finder_report_if_disabled(pws_finder *finder, const char *protocol)
{
    bool is_disabled = pws_is_disabled(protocol);

    if (is_disabled)
        pws_finder_report_unread(finder, "Enable it under Analyze > Enabled Protocols",
                                 "Wireshark's dissector for %s is disabled", protocol);
    return is_disabled;
}
