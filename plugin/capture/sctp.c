/* The network's messages in an SCTP packet: RFC 9260, and RFC 8260 for I-DATA.
 *
 * We read the chunks ourselves. Wireshark's dissector does not report a fragment that never
 * completes, and it drops a chunk that has the number of an earlier one, whatever its content.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/sctp.h"

#include "plugin/capture/framing.h"
#include "plugin/capture/loss.h"
#include "plugin/capture/sctp_gaps.h"
#include "plugin/capture/transport.h"

#define COMMON_HEADER 12
#define CHUNK_HEADER 4
#define DATA 0
#define DATA_HEADER 16
#define SACK 3
#define SACK_HEADER 16
#define NUMBER_AT 4 /* in all three */
#define I_DATA 64
#define I_DATA_HEADER 20
#define FLAG_END 1
#define FLAG_BEGINNING 2
#define FLAG_UNORDERED 4
#define INITIATING_MESSAGE 0

/* IANA's payload protocol identifiers. */
#define NGAP_OVER_DTLS 66
#define F1AP_OVER_DTLS 68

static const struct {
    const char *protocol;
    pws_pdu_kind kind;
} protocols[] = {
    {"sbcap", PWS_PDU_SBCAP}, {"s1ap", PWS_PDU_S1AP}, {"ngap", PWS_PDU_NGAP}, {"f1ap", PWS_PDU_F1AP}};

/* A chunk's place in its association. I-DATA numbers the fragments of each message from 0. */
typedef struct {
    uint32_t ports, tag, addresses;
    uint32_t stream, message; /* 0 in DATA */
    uint32_t number;
} position;

typedef struct {
    position at;
    uint32_t flags, payload_protocol;
    pws_slice data;
    pws_sequence *sequence;
} chunk;

/* Consecutive fragments form a run, whose first and last fragments point to each other. */
typedef struct fragment {
    pws_bytes data;
    uint32_t flags;
    pws_pdu_kind kind;
    bool is_harmless, is_used;
    uint64_t loss_id; /* while the rest is awaited */
    struct fragment *next, *other_end;
} fragment;

/* The chunks that were seen, and the fragments among them. */
PWS_TABLE(chunks, bool);
PWS_TABLE(fragments, fragment *);

/* A table entry that shortcut.c changed keeps its protocol, and is no Decode As. */
static bool is_decoded_as(const char *table, uint32_t value, dissector_handle_t handle)
{
    dissector_handle_t usual = dissector_get_default_uint_handle(table, value);

    return !usual ||
           dissector_handle_get_protocol_index(usual) != dissector_handle_get_protocol_index(handle);
}

static dissector_handle_t find_handle(const packet_info *pinfo, uint32_t payload_protocol)
{
    static const char *const tables[] = {"sctp.ppi", "sctp.port", "sctp.port"};
    const uint32_t values[] = {payload_protocol, MIN(pinfo->srcport, pinfo->destport),
                               MAX(pinfo->srcport, pinfo->destport)};
    dissector_handle_t first = NULL;

    /* In Wireshark's order: Decode As first. */
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        dissector_handle_t handle = dissector_get_uint_handle(find_dissector_table(tables[i]), values[i]);

        if (handle && is_decoded_as(tables[i], values[i], handle))
            return handle;
        first = first ? first : handle;
    }
    return first;
}

/* PWS_PDU_OTHER for another protocol, and PWS_PDU_UNREAD if Wireshark knows of none. */
static pws_pdu_kind kind_of(const packet_info *pinfo, uint32_t payload_protocol)
{
    dissector_handle_t handle = find_handle(pinfo, payload_protocol);
    int id = handle ? dissector_handle_get_protocol_index(handle) : -1;

    for (size_t i = 0; id >= 0 && i < G_N_ELEMENTS(protocols); i++) {
        if (strcmp(proto_get_protocol_filter_name(id), protocols[i].protocol) == 0)
            return protocols[i].kind;
    }
    return handle ? PWS_PDU_OTHER : PWS_PDU_UNREAD;
}

/* The first octets tell the kind of message and the procedure. */
static bool starts_warning_procedure(const pws_finder *finder, pws_pdu_kind kind, pws_slice message)
{
    pws_bytes start = pws_slice_part(message, 0, 2).bytes;

    return start.length == 2 && start.data[0] == INITIATING_MESSAGE &&
           !pws_finder_is_other_procedure(finder, kind, start);
}

static void deliver(pws_finder *finder, const chunk *in, pws_pdu_kind kind, pws_slice message)
{
    const packet_info *pinfo = finder->pinfo;

    if (kind < PWS_PDU_OTHER && starts_warning_procedure(finder, kind, message))
        finder->pdu.transport.acknowledged = pws_sequence_await(finder->arena, in->sequence);
    /* Only Wireshark's dissectors find system information in an RRC container. */
    if (finder->sctp_udp_port && pws_framing_may_carry_rrc(kind, message.bytes))
        pws_finder_report_unread(finder,
                                 wmem_strdup_printf(pinfo->pool,
                                                    "Name it with Decode As: -d udp.port==%u,sctp",
                                                    finder->sctp_udp_port),
                                 "F1AP carries RRC over UDP, on a port that is not decoded as SCTP");
    else if (kind < PWS_PDU_OTHER)
        pws_finder_deliver_slice(finder, kind, message);
    else if (kind == PWS_PDU_UNREAD && pws_framing_is_application_pdu(message.bytes, message.length, true))
        pws_finder_report_unread(
            finder,
            wmem_strdup_printf(pinfo->pool, "Name it with Decode As, as in -d sctp.port==%u,ngap",
                               MIN(pinfo->srcport, pinfo->destport)),
            "SCTP carries 3GPP signalling that neither its ports nor its payload protocol identifier name");
}

/* A retransmission, or a packet that was captured twice. */
static bool is_copy(pws_finder *finder, const chunk *in)
{
    struct {
        position at;
        uint32_t hash;
    } key = {in->at, pws_hash(in->data.bytes, 0)};
    bool *seen = PWS_AT(finder->arena, chunks, PWS_KEY(key));
    bool was_seen = *seen;

    *seen = true;
    return was_seen;
}

static void reassemble(pws_finder *finder, const chunk *in, fragment *first)
{
    wmem_array_t *octets = wmem_array_new(finder->pinfo->pool, 1);

    for (fragment *each = first; each; each = each->next) {
        if (each->data.length)
            wmem_array_append(octets, each->data.data, (unsigned)each->data.length);
        each->is_used = true;
        pws_loss_clear(finder, &each->loss_id);
    }

    unsigned length = wmem_array_get_count(octets);

    deliver(finder, in, first->kind,
            pws_slice_of(
                tvb_new_child_real_data(finder->frame, wmem_array_get_raw(octets), length, (int)length)));
}

static fragment *neighbour(const pws_finder *finder, position at, int step, uint32_t unless)
{
    at.number += (uint32_t)step;

    fragment *const *found = PWS_FIND(finder->arena, fragments, PWS_KEY(at));

    return found && !(*found)->is_used && (*found)->other_end && !((*found)->flags & unless) ? *found : NULL;
}

/* Returns the first fragment of the run that `added` is now part of. */
static fragment *join(const pws_finder *finder, position at, fragment *added)
{
    fragment *before = added->flags & FLAG_BEGINNING ? NULL : neighbour(finder, at, -1, FLAG_END);
    fragment *after = added->flags & FLAG_END ? NULL : neighbour(finder, at, 1, FLAG_BEGINNING);

    /* A number that came again with other content may stand beside the middle of an older run. */
    before = before && !before->next ? before : NULL;
    after = after && (after->next || after->other_end == after) ? after : NULL;

    fragment *first = before ? before->other_end : added;
    fragment *last = after ? after->other_end : added;

    if (before) {
        before->next = added;
        before->other_end = NULL;
    }
    if (after) {
        added->next = after;
        after->other_end = NULL;
    }
    first->other_end = last;
    last->other_end = first;
    return first;
}

static bool starts_nothing_of_ours(const pws_finder *finder, pws_pdu_kind kind, pws_bytes start)
{
    return pws_finder_is_other_procedure(finder, kind, start) && !pws_framing_may_carry_rrc(kind, start);
}

static void add_fragment(pws_finder *finder, const chunk *in, pws_pdu_kind kind)
{
    fragment *added = PWS_NEW(finder->arena, fragment);
    pws_bytes data = in->data.bytes;

    *added = (fragment){
        {pws_arena_copy(finder->arena, data.data, data.length), data.length}, in->flags, .kind = kind};
    added->is_harmless =
        kind >= PWS_PDU_OTHER || (in->flags & FLAG_BEGINNING && starts_nothing_of_ours(finder, kind, data));
    *PWS_AT(finder->arena, fragments, PWS_KEY(in->at)) = added;

    fragment *first = join(finder, in->at, added);

    if (first->flags & FLAG_BEGINNING && first->other_end->flags & FLAG_END) {
        reassemble(finder, in, first);
    } else if (first->is_harmless) {
        for (fragment *each = added; each && first->kind < PWS_PDU_OTHER; each = each->next)
            pws_loss_clear(finder, &each->loss_id);
    } else {
        pws_loss_report(finder, &added->loss_id, PWS_PDU_LOST,
                        "The capture lacks a fragment of an SCTP message",
                        "Capture without loss, and from before the request");
    }
}

static void read_chunk(pws_finder *finder, const chunk *in, pws_pdu_kind kind)
{
    bool is_whole = in->flags & FLAG_BEGINNING && in->flags & FLAG_END;

    if (in->payload_protocol == NGAP_OVER_DTLS || in->payload_protocol == F1AP_OVER_DTLS ||
        (kind < PWS_PDU_OTHER && in->flags & FLAG_BEGINNING && pws_framing_is_ciphered(in->data.bytes))) {
        pws_finder_report_unread(finder, "Capture without it, or at one of its ends",
                                 "DTLS hides the signalling in SCTP");
        return;
    }
    if (kind == PWS_PDU_OTHER || is_copy(finder, in))
        return;
    if (is_whole || (pws_slice_is_cut(in->data) && in->flags & FLAG_BEGINNING))
        deliver(finder, in, kind, in->data);
    else if (!pws_slice_is_cut(in->data))
        add_fragment(finder, in, kind);
    else if (kind != PWS_PDU_UNREAD)
        pws_finder_report_truncated(finder, true, "fragment of an SCTP message");
}

static chunk read_data_header(position association, pws_slice octets, size_t header)
{
    pws_bytes bytes = octets.bytes;
    chunk in = {association, bytes.data[1], pws_number_at(bytes, header - 4, 4),
                pws_slice_part(octets, header, SIZE_MAX), NULL};

    in.at.number = pws_number_at(bytes, NUMBER_AT, 4);
    if (header == I_DATA_HEADER) {
        in.at.stream = (pws_number_at(bytes, 8, 2) + 1) << 1 | !!(in.flags & FLAG_UNORDERED);
        in.at.message = pws_number_at(bytes, 12, 4);
        in.at.number = in.flags & FLAG_BEGINNING ? 0 : in.payload_protocol;
        in.payload_protocol = in.flags & FLAG_BEGINNING ? in.payload_protocol : 0;
    }
    return in;
}

/* An association may have many addresses. Only a tool that makes up its packets writes the tag 0. */
static position read_association(const pws_finder *finder, pws_bytes header)
{
    position at = {pws_number_at(header, 0, 4), .tag = pws_number_at(header, 4, 4)};

    if (at.tag == 0)
        at.addresses = pws_hash(PWS_KEY(finder->pdu.source), 0);
    return at;
}

/* Returns the octets that the chunk takes, or 0 if its header is not all there. */
static size_t read_next(pws_finder *finder, position association, pws_slice rest, bool *is_ours)
{
    if (rest.bytes.length < CHUNK_HEADER)
        return 0;

    uint8_t type = rest.bytes.data[0];
    size_t length = pws_number_at(rest.bytes, 2, 2);
    size_t header = type == DATA ? DATA_HEADER : type == I_DATA ? I_DATA_HEADER : CHUNK_HEADER;

    if (length < header || rest.bytes.length < header)
        return 0;
    if (header > CHUNK_HEADER) {
        chunk in = read_data_header(association, pws_slice_part(rest, 0, length), header);
        pws_pdu_kind kind = kind_of(finder->pinfo, in.payload_protocol);

        /* A chunk that is longer than its packet was cut by something that did not say so. */
        in.data.length = length - header;
        *is_ours |= kind < PWS_PDU_OTHER;
        in.sequence =
            pws_sctp_gaps_data(finder, PWS_KEY(association), pws_number_at(rest.bytes, NUMBER_AT, 4), kind);
        read_chunk(finder, &in, kind);
        pws_finder_end_transport(finder, false);
    } else if (type == SACK && MIN(length, rest.bytes.length) >= SACK_HEADER) {
        pws_sctp_gaps_acknowledged(finder, pws_number_at(rest.bytes, NUMBER_AT, 4));
    }
    return (length + 3) & ~(size_t)3;
}

void pws_sctp_find(pws_finder *finder, pws_slice packet)
{
    packet = pws_transport_without_padding(finder, packet);

    pws_slice rest = pws_slice_part(packet, COMMON_HEADER, SIZE_MAX);
    bool is_ours = false;

    if (packet.bytes.length >= COMMON_HEADER) {
        position association = read_association(finder, packet.bytes);

        for (size_t taken = 0; (taken = read_next(finder, association, rest, &is_ours)) > 0;)
            rest = pws_slice_part(rest, taken, SIZE_MAX);
    }
    /* The unread rest of the packet is long enough to hold a DATA chunk. */
    if (rest.length > DATA_HEADER &&
        (is_ours || kind_of(finder->pinfo, 0) < PWS_PDU_OTHER ||
         (pws_slice_is_cut(rest) && kind_of(finder->pinfo, 0) == PWS_PDU_UNREAD)))
        pws_finder_report_truncated(finder, pws_slice_is_cut(rest), "SCTP packet");
    if (finder->delivered)
        return;

    /* An acknowledgement or a heartbeat still shows that the link is being recorded. */
    pws_pdu_kind kind = pws_sctp_gaps_protocol(finder);

    kind = kind < PWS_PDU_OTHER ? kind : kind_of(finder->pinfo, 0);
    finder->pdu.transport.protocol = kind < PWS_PDU_OTHER ? (uint8_t)kind : 0;
    pws_finder_end_transport(finder, true);
}
