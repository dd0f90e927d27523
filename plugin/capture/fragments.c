/* IP fragments of signalling. Wireshark reassembles them, but is silent about those that it cannot.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/fragments.h"

#include "plugin/capture/headers.h"
#include "plugin/capture/loss.h"
#include "plugin/capture/transport.h"

/* After this, a fragment with the number of a finished packet is no copy, but of a new packet. */
#define COPY_WINDOW PWS_SECOND

static pws_datagram_test is_for_own_dissector;

typedef struct {
    uint64_t loss_id; /* while it is awaited */
    pws_stamp finished;
} packet;

PWS_TABLE(packets, packet);

void pws_fragments_set_test(pws_datagram_test test)
{
    is_for_own_dissector = test;
}

bool pws_fragments_may_be_signalling(const pws_ip *ip)
{
    pws_bytes start = ip->payload.bytes;
    pws_header header;

    if (ip->protocol != PWS_IP_UDP || ip->offset > 0 || start.length < PWS_UDP_HEADER)
        return ip->protocol == PWS_IP_SCTP;

    pws_slice payload = pws_slice_part(ip->payload, PWS_UDP_HEADER, SIZE_MAX);

    if (pws_header_read_datagram(payload, pws_number_at(start, 0, 2), pws_number_at(start, 2, 2), &header))
        return header.framing.payload != PWS_PAYLOAD_OTHER && header.framing.payload != PWS_PAYLOAD_DEFERRED;

    size_t length = MAX(pws_number_at(start, 4, 2), start.length) - PWS_UDP_HEADER;

    return pws_framing_is_sctp(payload.bytes, length) ||
           (is_for_own_dissector && is_for_own_dissector(payload.bytes, length));
}

/* The packet is then the tab after the frame's, and has this fragment in its place. */
static bool is_reassembled(const packet_info *pinfo, const pws_ip *ip)
{
    const GSList *tab = pinfo->data_src->next;
    pws_bytes part = ip->payload.bytes;

    return tab && part.length > 0 &&
           tvb_memeql(get_data_source_tvb(tab->data), (int)ip->offset, part.data, part.length) == 0;
}

void pws_fragments_check(pws_finder *finder)
{
    pws_ip ip;

    if (!pws_transport_find_ip(finder, finder->frame, &ip) || !ip.is_fragment)
        return;

    /* Only some fragments have ports. */
    pws_flow key = pws_transport_flow(finder, false, ip.identification);

    key.from_port = key.to_port = ip.protocol;

    bool matters = pws_fragments_may_be_signalling(&ip);
    packet *known = matters ? PWS_AT(finder->arena, packets, PWS_KEY(key))
                            : PWS_FIND(finder->arena, packets, PWS_KEY(key));

    if (!known)
        return;
    if (is_reassembled(finder->pinfo, &ip)) {
        pws_loss_clear(finder, &known->loss_id);
        known->finished = finder->pdu.stamp;
    } else if (matters && finder->pinfo->ptype == PT_NONE &&
               (!known->finished.frame || ABS(finder->pdu.stamp.when - known->finished.when) > COPY_WINDOW)) {
        pws_loss_report(finder, &known->loss_id, PWS_PDU_LOST,
                        "The capture lacks an IP fragment of a packet with signalling",
                        "Filter by host, not by port: only a first fragment has the ports");
    }
}
