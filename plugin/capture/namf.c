/* Warnings on the AMF's service-based interface: NonUeN2MessageTransfer, TS 29.518 5.2.2.4.1.
 *
 * A request is known by its body. Its path is of no use in a capture that began after the
 * connection, whose headers cannot be decompressed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/namf.h"

#include "plugin/capture/builtin.h"
#include "plugin/capture/framing.h"
#include "plugin/capture/loss.h"
#include "plugin/capture/multipart.h"
#include "plugin/capture/tcp.h"
#include "plugin/capture/transport.h"

/* RFC 9113 4.1 and 6. The type and the flags stand before the stream identifier. */
#define TYPE_BEFORE 2
#define FLAGS_BEFORE 1
#define TYPE_DATA 0
#define TYPE_HEADERS 1
#define END_STREAM 1

#define PATH "/non-ue-n2-messages/transfer"

typedef struct {
    uint64_t loss_id; /* of a request or response that has begun */
    uint32_t hash;    /* of the request's body */
    uint32_t status;
    bool awaits_response;
} http2_stream;

/* One frame of HTTP/2. */
typedef struct {
    pws_finder *finder;
    uint32_t stream, status;
    bool has_path, ends;
    const field_info *data;
    unsigned requests; /* so far in the capture's frame */
} http2_frame;

/* The streams, each direction of a connection, and the segments with a mention. */
PWS_TABLE(streams, http2_stream);
PWS_TABLE(directions, pws_list);
PWS_TABLE(segments, bool);

static void await(pws_finder *finder, http2_stream *stream, const char *problem)
{
    if (!stream->loss_id)
        pws_loss_report(finder, &stream->loss_id, PWS_PDU_LOST, problem,
                        "Capture whole packets, without loss");
}

static pws_bytes body_of(const http2_frame *in)
{
    const field_info *data = in->data;

    if (!data || data->length <= 0 || !tvb_bytes_exist(data->ds_tvb, data->start, data->length))
        return (pws_bytes){0};
    return (pws_bytes){tvb_get_ptr(data->ds_tvb, data->start, data->length), (size_t)data->length};
}

static void deliver_request(http2_frame *in, http2_stream *stream, pws_bytes body, const pws_parts *parts)
{
    pws_pdu details = {.http = {parts->json, in->stream, 0}, .source = in->finder->pdu.source};
    unsigned offset = (unsigned)in->data->start + (unsigned)(parts->container.data - body.data);
    uint32_t hash = pws_hash(body, 0) | 1;

    in->requests++;
    /* Wireshark passes a retransmission on if it does not analyse TCP's sequence numbers. */
    if (stream->hash == hash && stream->awaits_response)
        return;
    *stream = (http2_stream){.hash = hash, .awaits_response = true};
    pws_tcp_add_request(in->finder);
    pws_finder_deliver(in->finder, (pws_found){PWS_PDU_NAMF, in->data->ds_tvb, offset,
                                               (unsigned)parts->container.length, &details});
    in->finder->pdu.transport.acknowledged = NULL;
}

static void read_request(http2_frame *in)
{
    pws_flow key = pws_transport_flow(in->finder, false, in->stream);
    pws_bytes body = body_of(in);
    pws_parts parts;
    bool is_warning = pws_multipart_mention(body) && pws_multipart_split(body, &parts) &&
                      (parts.container.length > 0 || in->ends);
    http2_stream *stream = is_warning || in->has_path ? PWS_AT(in->finder->arena, streams, PWS_KEY(key))
                                                      : PWS_FIND(in->finder->arena, streams, PWS_KEY(key));

    if (!stream)
        return;
    if (in->ends || is_warning)
        pws_loss_clear(in->finder, &stream->loss_id);
    else if (in->has_path)
        await(in->finder, stream, "The capture lacks the body of a request to the AMF");
    if (is_warning)
        deliver_request(in, stream, body, &parts);
}

static void read_response(const http2_frame *in, http2_stream *stream)
{
    if (in->status)
        stream->status = in->status;
    if (!in->ends) {
        if (in->status)
            await(in->finder, stream, "The capture lacks the body of the AMF's response");
        return;
    }
    pws_loss_clear(in->finder, &stream->loss_id);
    stream->awaits_response = false;
    if (stream->status)
        pws_finder_report(in->finder,
                          (pws_pdu){PWS_PDU_NAMF, .http = {body_of(in), in->stream, stream->status}});
    else
        pws_finder_report_unread(
            in->finder, "Start the capture before the connection",
            "The status of the AMF's response is compressed against headers that the capture lacks");
}

static void read_http2_frame(http2_frame *in)
{
    pws_flow key = pws_transport_flow(in->finder, true, in->stream);
    http2_stream *asked = in->stream ? PWS_FIND(in->finder->arena, streams, PWS_KEY(key)) : NULL;

    if (asked && asked->awaits_response)
        read_response(in, asked);
    else if (!asked && pws_multipart_mentions_result(body_of(in)))
        pws_finder_report(in->finder,
                          (pws_pdu){PWS_PDU_LOST,
                                    .problem = "The AMF answers a warning request that the capture lacks",
                                    .advice = "Capture without loss, and from before the request"});
    else if (in->stream)
        read_request(in);
}

static void start_http2_frame(http2_frame *in, field_info *stream)
{
    uint8_t header[TYPE_BEFORE];

    tvb_memcpy(stream->ds_tvb, header, stream->start - TYPE_BEFORE, sizeof header);
    *in = (http2_frame){in->finder, fvalue_get_uinteger(PWS_FIELD_VALUE(stream)),
                        .ends = header[0] <= TYPE_HEADERS && header[TYPE_BEFORE - FLAGS_BEFORE] & END_STREAM,
                        .requests = in->requests};
}

/* Only the order of the tree tells which stream a field belongs to. */
static void read_node(proto_node *node, void *context)
{
    http2_frame *in = context;
    field_info *item = PNODE_FINFO(node);

    if (pws_builtin_is(item, PWS_FIELD_HTTP2_STREAM)) {
        read_http2_frame(in);
        start_http2_frame(in, item);
    } else if (pws_builtin_is(item, PWS_FIELD_HTTP2_STATUS)) {
        in->status = fvalue_get_uinteger(PWS_FIELD_VALUE(item));
    } else if (pws_builtin_is(item, PWS_FIELD_HTTP2_PATH)) {
        in->has_path = g_str_has_suffix(fvalue_get_string(PWS_FIELD_VALUE(item)), PATH);
    } else if (pws_builtin_is(item, PWS_FIELD_HTTP2_DATA)) {
        in->data = item;
    }
    proto_tree_children_foreach(node, read_node, context);
}

static bool is_decoded_as_http2(uint32_t port)
{
    static dissector_table_t ports;

    if (!ports)
        ports = find_dissector_table("tcp.port");

    dissector_handle_t handle = dissector_get_uint_handle(ports, port);

    return handle && dissector_is_uint_changed(ports, port) && handle == find_dissector("http2");
}

/* The AMF has no port of its own, so only Decode As tells that a connection is meant to be read. */
static bool is_ciphered(const pws_finder *finder)
{
    return pws_framing_is_ciphered(finder->payload.bytes) && is_decoded_as_http2(finder->pinfo->destport);
}

/* What a phone's user sends through the core is no signalling. */
bool pws_namf_may_apply(const pws_finder *finder)
{
    return finder->pinfo->ptype == PT_TCP && !(finder->protocols & PWS_BIT(PWS_LAYER_GTP)) &&
           (pws_tcp_is_following() || pws_multipart_mention(finder->payload.bytes) || is_ciphered(finder));
}

/* Counts each "pwsContainer" in the segment, unless it is a retransmission. */
static unsigned count_mentions(pws_finder *finder)
{
    pws_slice segment = finder->payload;
    unsigned count = 0;

    for (const uint8_t *at = NULL; (at = pws_multipart_mention(segment.bytes));) {
        /* The mention's own sequence number is the same however the sender cuts its segments. */
        pws_flow key = pws_transport_flow(
            finder, false, pws_tcp_sequence_number(finder) + (uint32_t)(at - finder->payload.bytes.data));
        bool *seen = PWS_AT(finder->arena, segments, PWS_KEY(key));

        count += !*seen;
        *seen = true;
        segment = pws_slice_part(segment, (size_t)(at - segment.bytes.data) + 1, SIZE_MAX);
    }
    return count;
}

/* Each mention must become a request. One that does not is on a port that Wireshark does not take for HTTP/2,
 * or in a message that it could not reassemble. */
static void match_mentions(pws_finder *finder, unsigned requests)
{
    unsigned mentions = count_mentions(finder);
    pws_flow key = pws_transport_flow(finder, false, 0);

    if (mentions == requests)
        return;

    pws_list *open = PWS_AT(finder->arena, directions, PWS_KEY(key));
    const char *advice = wmem_strdup_printf(
        finder->pinfo->pool,
        "Capture whole packets, and name the AMF's port with Decode As: -d tcp.port==%u,http2",
        MIN(finder->pinfo->srcport, finder->pinfo->destport));

    for (; requests > mentions && open->count > 0; requests--)
        pws_loss_clear(finder, open->items[--open->count]);
    for (; mentions > requests; mentions--) {
        uint64_t *loss_id = PWS_NEW(finder->arena, uint64_t);
        bool is_lost = finder->protocols & PWS_BIT(PWS_FIELD_HTTP2_DATA) ||
                       pws_slice_is_cut(pws_slice_of(finder->frame));

        pws_list_append(finder->arena, open, loss_id);
        pws_loss_report(finder, loss_id, is_lost ? PWS_PDU_LOST : PWS_PDU_UNREAD,
                        "TCP carries a warning for the AMF that was not read as a whole HTTP/2 request",
                        advice);
    }
}

void pws_namf_find(pws_finder *finder)
{
    http2_frame in = {.finder = finder};
    bool has_http2 = finder->tree && finder->protocols & PWS_BIT(PWS_FIELD_HTTP2_DATA);

    if (finder->protocols & PWS_BIT(PWS_LAYER_GTP))
        return;
    if (is_ciphered(finder)) {
        pws_finder_report_unread(finder, "Decode the port as tls, and give its keys with -o tls.keylog_file",
                                 "TLS hides what is sent to port %u, which is decoded as HTTP/2",
                                 finder->pinfo->destport);
        return;
    }
    pws_tcp_read(finder);
    if (has_http2) {
        proto_tree_children_foreach(finder->tree, read_node, &in);
        read_http2_frame(&in);
    }
    match_mentions(finder, in.requests);
    if (has_http2 && !finder->delivered && pws_slice_is_cut(pws_slice_of(finder->frame)))
        pws_finder_report_truncated(finder, true, "HTTP/2 frame, which may be for the AMF");
    pws_finder_end_transport(finder, true);
}
