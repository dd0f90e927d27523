/* Finds the recorder's header in a frame, and reads what is behind it.
 *
 * Where we can read the header ourselves, we ignore what Wireshark made of the frame. So its PDU counts once,
 * whatever script is loaded, whatever is disabled, and whichever protocol claimed the port.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/headers.h"

#include "plugin/capture/builtin.h"
#include "plugin/capture/dedicated.h"
#include "plugin/capture/transport.h"

#include <wiretap/wtap.h>

/* Less than a subframe, and than a step of a modem's clock. */
#define COPY_WINDOW (PWS_SECOND / 2000)

typedef struct {
    pws_source source;
    uint32_t hash;
    int64_t when;
} latest_pdu;

PWS_TABLE(latest, latest_pdu); /* the latest PDU that came over IP */

bool pws_header_read(pws_slice octets, pws_framing_reader read, pws_header *header)
{
    if (!octets.source || !read(octets.bytes, &header->framing))
        return false;
    header->payload = pws_slice_part(octets, header->framing.offset, SIZE_MAX);
    return true;
}

/* The snap length left too little to tell. */
static bool is_start_of_signature(pws_slice payload)
{
    size_t length = payload.bytes.length;

    return pws_slice_is_cut(payload) && length > 0 && length < strlen("mac-lte") &&
           memcmp(payload.bytes.data, "mac-", MIN(length, strlen("mac-"))) == 0;
}

bool pws_header_read_datagram(pws_slice payload, uint32_t from, uint32_t to, pws_header *header)
{
    /* A well-known service may answer a client on any port. */
    uint32_t port = from > 0 && from < PWS_WELL_KNOWN_PORTS ? from : to;

    if (port != PWS_GSMTAP_PORT && port != PWS_QCSUPER_PORT && !pws_framing_may_start(payload.bytes))
        return false;
    if (pws_header_read(payload, pws_framing_recognise, header))
        return true;
    if (is_start_of_signature(payload)) {
        *header = (pws_header){{"MAC", .payload = PWS_PAYLOAD_NONE}, payload};
        return true;
    }
    return (port == PWS_GSMTAP_PORT && payload.length > 0 &&
            pws_header_read(payload, pws_framing_gsmtap, header)) ||
           (port == PWS_QCSUPER_PORT && payload.length > 0 &&
            pws_header_read(payload, pws_framing_qcsuper, header));
}

bool pws_header_find(const pws_finder *finder, pws_header *header)
{
    if (pws_link_type(finder->pinfo) == WTAP_ENCAP_WIRESHARK_UPPER_PDU &&
        pws_header_read(pws_slice_of(finder->frame), pws_framing_exported, header))
        return true;

    if (finder->payload.source && finder->pinfo->ptype != PT_TCP &&
        pws_header_read_datagram(finder->payload, finder->pinfo->srcport, finder->pinfo->destport, header))
        return true;
    /* Another carrier, or Decode As, may have called GSMTAP's dissector. A reply from its port is none. */
    return finder->protocols & PWS_BIT(PWS_FIELD_GSMTAP) && finder->pinfo->srcport != PWS_GSMTAP_PORT &&
           pws_header_read(pws_builtin_slice(finder, PWS_FIELD_GSMTAP), pws_framing_gsmtap, header);
}

/* On Linux's interface "any", a packet is captured on each device that it crosses. Only a PDU that directly
 * follows its like is taken for a copy: one after another SIB1 may be another cell's. */
static bool is_copy(pws_finder *finder, const pws_header *header)
{
    const pws_pdu *pdu = &finder->pdu;

    if (!pdu->source.address_length)
        return false;

    latest_pdu *before = PWS_AT(finder->arena, latest, PWS_KEY(latest));
    uint32_t hash = pws_hash(header->payload.bytes, header->framing.kind);
    int64_t gap = pdu->stamp.when - before->when;
    bool is_same = hash == before->hash && memcmp(&before->source, &pdu->source, sizeof pdu->source) == 0;

    before->source = pdu->source;
    before->hash = hash;
    before->when = pdu->stamp.when;
    return is_same && gap > 0 && gap < COPY_WINDOW;
}

static void report_unknown_format(pws_finder *finder, const pws_framing *framing)
{
    pws_finder_report_unread(finder, "Record with another version of the tool, or give its text log",
                             "%s's %s %u is not one that can be read", framing->name, framing->unknown,
                             framing->number);
}

bool pws_header_deliver(pws_finder *finder, const pws_header *header)
{
    const pws_framing *framing = &header->framing;
    pws_source *source = &finder->pdu.source;

    if (framing->payload == PWS_PAYLOAD_NONE) {
        pws_finder_report_truncated(finder, pws_slice_is_cut(header->payload), "%s header", framing->name);
        return true;
    }
    source->arfcn = framing->arfcn;
    source->pci = framing->pci;
    source->carrier = framing->carrier;
    source->recorder_cell = framing->recorder_cell;
    if (framing->payload == PWS_PAYLOAD_PDU && !is_copy(finder, header))
        pws_finder_deliver_slice(finder, framing->kind, header->payload);
    else if (framing->payload == PWS_PAYLOAD_UNKNOWN)
        report_unknown_format(finder, framing);
    else if (framing->payload == PWS_PAYLOAD_DL_DCCH || framing->payload == PWS_PAYLOAD_RECONFIGURATION)
        pws_dedicated_dissect(finder, framing->payload, header->payload);
    return framing->payload != PWS_PAYLOAD_DEFERRED;
}
