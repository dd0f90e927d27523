/* Follows the sequence numbers of TCP connections: RFC 9293 3.1 and 3.4.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/tcp.h"

#include "plugin/capture/sequence.h"
#include "plugin/capture/transport.h"

#define SEQUENCE_AT 4
#define ACKNOWLEDGEMENT_AT 8
#define FLAGS_AT 13
#define FLAG_FIN 0x01
#define FLAG_SYN 0x02
#define FLAG_RST 0x04
#define FLAG_ACK 0x10

PWS_TABLE(directions, pws_sequence);
static bool is_following;

void pws_tcp_prepare(void)
{
    is_following = false;
}

bool pws_tcp_is_following(void)
{
    return is_following;
}

uint32_t pws_tcp_sequence_number(const pws_finder *finder)
{
    return pws_number_at(pws_transport_segment(finder->pinfo).bytes, SEQUENCE_AT, 4);
}

static pws_sequence *direction_of(const pws_finder *finder, bool reversed, bool add)
{
    pws_flow key = pws_transport_flow(finder, reversed, finder->pdu.source.section);

    return add ? PWS_AT(finder->arena, directions, PWS_KEY(key))
               : PWS_FIND(finder->arena, directions, PWS_KEY(key));
}

void pws_tcp_read(pws_finder *finder)
{
    pws_sequence *sent = is_following && finder->payload.source ? direction_of(finder, false, false) : NULL;

    if (!sent)
        return;

    pws_bytes header = pws_transport_segment(finder->pinfo).bytes;
    uint8_t flags = header.data[FLAGS_AT];
    size_t count =
        pws_transport_without_padding(finder, finder->payload).length + !!(flags & (FLAG_SYN | FLAG_FIN));

    if (flags & FLAG_RST)
        return;
    /* A new connection may have the ports of an old one. */
    if (flags & FLAG_SYN)
        *sent = (pws_sequence){0};
    finder->pdu.transport = (pws_transport){
        .protocol = PWS_PDU_NAMF,
        .is_numbered = true,
        .follows_gap = pws_sequence_add(sent, pws_number_at(header, SEQUENCE_AT, 4), (uint32_t)count)};
    if (flags & FLAG_ACK) {
        pws_sequence *received = direction_of(finder, true, true);
        uint32_t end = pws_number_at(header, ACKNOWLEDGEMENT_AT, 4);

        if (!received->has_started)
            pws_sequence_add(received, end, 0);
        pws_sequence_acknowledge(received, end);
    }
}

void pws_tcp_add_request(pws_finder *finder)
{
    if (!finder->payload.source)
        return;

    pws_sequence *sent = direction_of(finder, false, true);

    is_following = true;
    if (!sent->has_started)
        pws_tcp_read(finder);
    finder->pdu.transport.acknowledged = pws_sequence_await(finder->arena, sent);
}
