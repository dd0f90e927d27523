/* A person chooses the kind of hex and where each PDU ends. PER decodes almost any octets, so a mistake in
 * either would hide a warning without a trace.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/hex_check.h"

#define MIN_SIB1 8 /* octets */

/* The kind as which the octets are a warning or a request, if they are none as the kind that was named. */
static int find_better_kind(pws_pdu_kind kind, pws_bytes bytes, pws_extent extent)
{
    if (extent.has_warning && extent.bits && pws_log_is_zero_from(bytes, extent.bits))
        return PWS_NONE;

    int better = pws_log_kind_of_request(bytes, kind);

    if (better == PWS_NONE && !(pws_is_network_kind(kind) && extent.bits == bytes.length * 8))
        better = pws_log_kind_of_warning(bytes, true);
    return better == (int)kind ? PWS_NONE : better;
}

/* SIB1 and other SIBs can be valid by chance, so this is only advice for a PDU that does not decode. */
static const char *suggest_kind(pws_pdu_kind kind, pws_bytes bytes)
{
    if (kind != PWS_PDU_LTE_BCCH && pws_log_measure(PWS_PDU_LTE_BCCH, bytes).is_whole)
        return "Check the KIND: the octets are valid as lte-bcch";
    if (kind != PWS_PDU_NR_BCCH && pws_log_measure(PWS_PDU_NR_BCCH, bytes).is_whole)
        return "Check the KIND: the octets are valid as nr-bcch";
    return NULL;
}

/* Padding repeats one octet, which need not be zero. */
static bool is_padding(pws_bytes bytes, size_t from)
{
    return from + 1 >= bytes.length ||
           memcmp(bytes.data + from, bytes.data + from + 1, bytes.length - from - 1) == 0;
}

/* Whether more than padding follows the PDU. We do not read SIB1 and paging to their end, so behind those
 * only a warning or the same start can be found. */
static bool has_more(pws_pdu_kind kind, pws_bytes bytes, pws_extent extent)
{
    if (extent.bits)
        return !is_padding(bytes, (extent.bits + 7) / 8);
    for (size_t at = 1; at < bytes.length; at++) {
        pws_bytes rest = {bytes.data + at, bytes.length - at};

        if (at >= MIN_SIB1 && rest.length >= MIN_SIB1 && *bytes.data &&
            memcmp(rest.data, bytes.data, MIN_SIB1) == 0)
            return true;
        if (!pws_log_may_start_warning(rest))
            continue;

        pws_extent next = pws_log_measure(kind, rest);

        if ((next.has_warning && next.bits) || pws_log_kind_of_warning(rest, false) != PWS_NONE)
            return true;
    }
    return false;
}

void pws_hex_check(pws_log *log, pws_log_message *message)
{
    pws_pdu *pdu = &message->entry.pdu;
    pws_bytes bytes = pws_dump_bytes(&message->dump);

    if (bytes.length == 0)
        return;

    pws_extent extent = pws_log_measure(pdu->kind, bytes);
    int better = find_better_kind(pdu->kind, bytes, extent);

    if (better != PWS_NONE) {
        message->problem =
            g_strdup_printf("it is given as %s, but its octets are those of %s; use that KIND",
                            pws_log_kind_of(pdu->kind)->name, pws_log_kind_of((pws_pdu_kind)better)->name);
        pdu->kind = PWS_PDU_UNREAD;
    } else if (!extent.is_whole) {
        pdu->advice = suggest_kind(pdu->kind, bytes);
    } else if (has_more(pdu->kind, bytes, extent)) {
        pws_log_report(log, PWS_PDU_UNREAD,
                       "more octets follow its PDU, and are no padding; put each PDU on a line of its own",
                       NULL)
            ->entry.pdu.origin = pdu->origin;
    }
}
