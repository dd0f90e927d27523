/* What the readers of one frame share, and how they hand on what they find.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_FINDER_H
#define PWS_CAPTURE_FINDER_H

#include "plugin/capture/frame.h"

/* A PDU, as the captured octets of a data source. */
typedef struct {
    pws_pdu_kind kind;
    tvbuff_t *source;
    unsigned offset, length;
    /* What a framing of our own adds, or NULL: the cell in `source`, `origin.line`, `http`, `problem`,
     * `advice`, `awaits`, `settles` and the flags. */
    const pws_pdu *details;
} pws_found;

static inline pws_found pws_found_in(tvbuff_t *tvb, pws_pdu_kind kind)
{
    return (pws_found){kind, tvb_get_ds_tvb(tvb), (unsigned)tvb_raw_offset(tvb), tvb_captured_length(tvb),
                       NULL};
}

/* A range of octets in a data source. `source` is NULL if there is no such range. */
typedef struct {
    tvbuff_t *source;
    size_t offset;
    size_t length;   /* as it was sent */
    pws_bytes bytes; /* as it was captured */
} pws_slice;

pws_slice pws_slice_of(tvbuff_t *tvb);

/* All that was captured of a tvb. */
static inline pws_bytes pws_bytes_of(tvbuff_t *tvb)
{
    return pws_slice_of(tvb).bytes;
}

/* At most `length` octets, from `offset` on. */
static inline pws_slice pws_slice_part(pws_slice slice, size_t offset, size_t length)
{
    size_t skipped = MIN(offset, slice.bytes.length);

    slice.offset += skipped;
    slice.length = MIN(length, slice.length - MIN(offset, slice.length));
    slice.bytes.length = MIN(slice.length, slice.bytes.length - skipped);
    slice.bytes.data = slice.bytes.length ? slice.bytes.data + skipped : NULL;
    return slice;
}

static inline bool pws_slice_is_cut(pws_slice slice)
{
    return slice.bytes.length < slice.length;
}

typedef struct {
    tvbuff_t *frame;
    packet_info *pinfo;
    proto_tree *tree;
    uint64_t protocols; /* from pws_builtin_protocols */
    pws_arena *arena;
    pws_pdu_visitor visit;
    void *context;
    unsigned delivered;
    pws_slice payload;      /* of the frame's UDP datagram or TCP segment, if it has one */
    uint32_t sctp_udp_port; /* of SCTP over UDP that Wireshark did not dissect, or 0 */
    pws_pdu pdu;            /* with what all PDUs of the frame share */
} pws_finder;

/* Whether the capture's record of the frame counts dropped packets before it: pcapng's epb_dropcount. */
bool pws_follows_drops(const packet_info *pinfo);
/* Fills `pdu` from the capture's record of the frame. */
void pws_finder_read_record(pws_finder *finder);

void pws_finder_deliver(pws_finder *finder, pws_found found);
/* PWS_PDU_UNREAD here means an MBMS cell, the one kind of RRC that we recognise and do not read. */
void pws_finder_deliver_slice(pws_finder *finder, pws_pdu_kind kind, pws_slice slice);
/* Delivers a PDU without octets, such as a loss. `what` has the members that pws_found's `details` has. */
void pws_finder_report(pws_finder *finder, pws_pdu what);
G_GNUC_PRINTF(3, 4)
void pws_finder_report_unread(pws_finder *finder, const char *advice, const char *format, ...);
/* Reports that the thing which `format` names ends early: by the snap length if `cut`, else for no known
 * reason. */
G_GNUC_PRINTF(3, 4) void pws_finder_report_truncated(pws_finder *finder, bool cut, const char *format, ...);

/* Clears `pdu.transport`. Before that it delivers a PWS_PDU_OTHER if no PDU has passed a gap on, or, with
 * `show_link`, if the frame is of a signalling link and has delivered nothing. */
void pws_finder_end_transport(pws_finder *finder, bool show_link);

/* Reports that the protocol is disabled, if it is. */
bool pws_finder_report_if_disabled(pws_finder *finder, const char *protocol);
bool pws_is_disabled(const char *protocol);

/* Whether a network message that starts so is not about warnings. */
bool pws_finder_is_other_procedure(const pws_finder *finder, pws_pdu_kind kind, pws_bytes start);

/* The frame's WTAP_ENCAP value. */
int pws_link_type(const packet_info *pinfo);

#endif
