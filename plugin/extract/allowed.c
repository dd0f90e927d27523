/* The allow-list. An item starts empty, and gets only what is named here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/allowed.h"

#include "asn1/aper.h"
#include "asn1/network_formats.h"
#include "plugin/content/dci.h"
#include "plugin/coverage/recording.h"

#include <string.h>

#define MAX_DCI 6 /* octets */
#define OCTETS(...) keep(list, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

PWS_TABLE(numbers, uint64_t); /* our own for those of `awaits` and `settles` */

static pws_bytes keep(pws_allow_list *list, const uint8_t *data, size_t length)
{
    g_byte_array_append(g_byte_array_set_size(list->octets, 0), data, (guint)length);
    return (pws_bytes){list->octets->data, length};
}

/* The original number is made of a packet's addresses. */
static uint64_t renumber(pws_allow_list *list, uint64_t number)
{
    if (!number)
        return 0;

    uint64_t *own = PWS_AT(list->arena, numbers, PWS_KEY(number));

    if (!*own)
        *own = ++list->awaited;
    return *own;
}

/* A problem may quote the input. */
static const char *without_quotation(pws_arena *arena, const char *text)
{
    const char *open = text ? strchr(text, '"') : NULL;

    if (!open)
        return text;

    const char *close = strrchr(open + 1, '"');
    char *rest = g_strdup_printf("%.*s\"...%s", (int)(open - text), text, close ? close : "\"");

    text = pws_arena_string(arena, rest);
    g_free(rest);
    return text;
}

/* Other traffic may be a subscriber's, and the addresses with it. */
static pws_source recorder_of(const pws_source *source)
{
    pws_source recorder = PWS_NO_SOURCE;

    recorder.section = source->section;
    recorder.interface_id = source->interface_id;
    return recorder;
}

pws_item pws_stand_in_for(const pws_item *item)
{
    /* An SI message whose criticalExtensions is not the first, and a procedure that no protocol has. */
    static const uint8_t si[] = {0x20};
    static const uint8_t dedicated[] = {0x80};
    static const uint8_t procedure[] = {0x00, 0xFF};
    pws_item empty = *item;
    pws_pdu *pdu = &empty.pdu;

    empty.is_stand_in = true;
    pdu->http = (pws_http){0};
    pdu->transport.acknowledged = NULL;
    if (pws_pdu_is_from_handset(pdu->kind)) {
        pdu->kind = PWS_PDU_OTHER;
        pdu->bytes = (pws_bytes){0};
    } else if (pdu->kind >= PWS_PDU_SBCAP) {
        pdu->bytes = PWS_KEY(procedure);
    } else if (pdu->kind == PWS_PDU_NR_DEDICATED) {
        pdu->bytes = PWS_KEY(dedicated);
    } else {
        pdu->kind = pws_rat_of(pdu->kind) == PWS_RAT_NR ? PWS_PDU_NR_BCCH : pdu->kind;
        pdu->bytes = PWS_KEY(si);
    }
    return empty;
}

/* SIB1 and the SI messages with a warning SIB are broadcast to all. Padding may be what a buffer held before.
 */
static void allow_system_information(pws_allow_list *list, pws_bytes bytes, pws_item *item)
{
    pws_pdu *pdu = &item->pdu;
    const pws_rrc *rrc = NULL;
    bool is_valid = pws_cache_decode(&list->cache, list->arena, pdu->kind, bytes, &rrc);

    if (!is_valid) {
        item->is_stand_in = true;
    } else if (rrc->type == PWS_RRC_SIB1) {
        pdu->bytes = bytes;
    } else if (rrc->type == PWS_RRC_OTHER) {
        item->is_stand_in = true;
        pdu->bytes = OCTETS(0x80); /* messageClassExtension */
    } else if (rrc->sib_count == 0) {
        *item = pws_stand_in_for(item);
    } else {
        bool is_bare = pdu->kind >= PWS_PDU_NR_SIB6 && pdu->kind <= PWS_PDU_NR_SIB8;
        size_t bits = MIN(rrc->bits - (is_bare ? PWS_NR_SI_HEADER_BITS : 0), 8 * bytes.length);

        pdu->bytes = keep(list, bytes.data, (bits + 7) / 8);
        list->octets->data[pdu->bytes.length - 1] &= (uint8_t)(0xFF << (7 - (bits - 1) % 8));
    }
}

/* Paging and Paging-NB are encoded anew, with their flags alone: TS 36.331 6.2.2 and 6.7.2. A DCI and a
 * Direct Indication name nobody. */
static void allow_paging(pws_allow_list *list, pws_bytes bytes, const pws_event *event, pws_item *item)
{
    pws_pdu *pdu = &item->pdu;
    bool is_paging = event && event->type == PWS_EVENT_PAGING;
    bool etws = is_paging && event->flags[PWS_FLAG_ETWS];
    bool cmas = is_paging && event->flags[PWS_FLAG_CMAS];

    item->is_stand_in = !etws && !cmas;
    if (pdu->kind == PWS_PDU_LTE_PCCH) {
        pdu->bytes = OCTETS((etws ? 0x10 : 0) | (cmas ? 0x0B : 0), 0);
    } else if (pdu->kind == PWS_PDU_NB_PCCH) {
        pdu->bytes = OCTETS(etws ? 0x0B : cmas ? 0x0A : 0, cmas ? 0x80 : 0);
    } else if (pdu->kind == PWS_PDU_NR_DCI && is_paging && !event->hint &&
               event->indicator == PWS_DCI_HAS_SCHEDULING) {
        pdu->bytes = OCTETS(0x40, 0x20, 0, 0, 0);
    } else if (is_paging) {
        item->is_stand_in = false;
        pdu->bytes = (pws_bytes){bytes.data, event->hint ? bytes.length : MIN(bytes.length, MAX_DCI)};
    }
}

static bool tells_of_error(pws_pdu_kind kind, uint32_t identifier)
{
    pws_ie_meaning meaning = pws_ie_format_of(kind, identifier)->meaning;

    return meaning == PWS_IE_CAUSE || meaning == PWS_IE_DIAGNOSTICS || meaning == PWS_IE_TRANSACTION;
}

/* An Error Indication may name a UE, even by its S-TMSI: TS 36.413 9.1.8.3, TS 38.413 9.2.6.13. So it is
 * encoded anew, with the IEs that we read. */
static pws_bytes allow_error(pws_allow_list *list, pws_pdu_kind kind, pws_bytes start, pws_bytes value)
{
    enum { LENGTH_AT = 3, VALUE_AT = 5, COUNT_AT = 7, MAX_UNFRAGMENTED = 16383 };
    pws_bits bits = pws_bits_over(value);
    GByteArray *out = list->octets;

    OCTETS(start.data[0], start.data[1], start.data[2] & 0xC0, 0, 0, 0, 0, 0);
    pws_bits_read(&bits, 1); /* extension marker */
    for (uint32_t count = pws_aper_number(&bits, 2); count > 0 && !bits.failed; count--) {
        size_t from = bits.position / 8;
        pws_bits unused;
        uint32_t identifier = pws_aper_field(&bits, list->arena, &unused);
        size_t length = bits.position / 8 - from;

        if (!bits.failed && tells_of_error(kind, identifier) && out->len + length <= MAX_UNFRAGMENTED &&
            out->data[COUNT_AT] < UINT8_MAX)
            g_byte_array_append(out, value.data + from, (guint)length)->data[COUNT_AT]++;
    }

    guint length = out->len - VALUE_AT;

    /* X.691 11.9.3.6 and 11.9.3.7 */
    out->data[LENGTH_AT] = (uint8_t)(0x80 | length >> 8);
    out->data[LENGTH_AT + 1] = (uint8_t)length;
    if (length < 0x80)
        g_byte_array_remove_index(out, LENGTH_AT);
    return (pws_bytes){out->data, out->len};
}

/* No procedure about warnings is associated with a UE. */
static void allow_network(pws_allow_list *list, const pws_pdu *original, pws_message_type type,
                          pws_item *item)
{
    pws_pdu *pdu = &item->pdu;

    if (type == PWS_MESSAGE_OTHER) {
        *item = pws_stand_in_for(item);
        if (pws_pdu_is_setup(original))
            pdu->bytes = OCTETS(0, original->bytes.data[1]);
        return;
    }

    pws_bits bits = pws_bits_over(original->bytes);

    pws_bits_octets(&bits, 3); /* the type of message, the procedure code and the criticality */

    pws_bytes value = pws_aper_open(&bits, list->arena);

    if (type == PWS_MESSAGE_ERROR && pdu->kind != PWS_PDU_SBCAP && !bits.failed)
        pdu->bytes =
            allow_error(list, pdu->kind == PWS_PDU_NAMF ? PWS_PDU_NGAP : pdu->kind, original->bytes, value);
    else if (!bits.failed)
        pdu->bytes = (pws_bytes){original->bytes.data, bits.position / 8};
    pdu->http = original->http;
    if (type == PWS_MESSAGE_WRITE || type == PWS_MESSAGE_CANCEL)
        pdu->transport.acknowledged = original->transport.acknowledged;
}

/* What cannot be decoded cannot be shown to be free of identities. So only the problem is kept. */
static void allow_failure(pws_allow_list *list, const pws_pdu *original, const pws_failure *failure,
                          pws_item *item)
{
    pws_pdu *pdu = &item->pdu;

    item->is_stand_in = true;
    pdu->cut = original->cut;
    pdu->problem = without_quotation(list->arena, failure->problem);
    pdu->advice = failure->advice;
    if (failure->kind == PWS_FAILURE_UNREAD)
        pdu->kind = PWS_PDU_UNREAD;
    if (pdu->kind > PWS_PDU_OTHER) {
        pdu->source = recorder_of(&original->source);
        pdu->awaits = renumber(list, original->awaits);
    }
}

pws_item pws_allowed_of(pws_allow_list *list, const pws_timeline *timeline, const pws_pdu *pdu,
                        const pws_event *first)
{
    pws_item item = {.pdu = {pdu->kind, .untimed = pdu->untimed, .rebuilt = pdu->rebuilt,
                             .configured = pdu->configured, .settles = renumber(list, pdu->settles),
                             .follows_drops = pdu->follows_drops, .transport = pdu->transport,
                             .source = pdu->source}};

    item.pdu.transport.acknowledged = NULL;
    if (first && first->type == PWS_EVENT_FAILURE && first->failure->kind != PWS_FAILURE_LIMIT) {
        allow_failure(list, pdu, first->failure, &item);
    } else if (pdu->kind >= PWS_PDU_OTHER) {
        item.is_stand_in = true;
        if (!pdu->transport.protocol)
            item.pdu.source = recorder_of(&pdu->source);
    } else if (pws_pdu_is_from_handset(pdu->kind)) {
        /* The readers of a phone's log pass on only its records about cell broadcast. */
        item.pdu.bytes = pdu->bytes;
    } else if (pdu->kind >= PWS_PDU_SBCAP) {
        allow_network(list, pdu, timeline->received.message, &item);
    } else if (pws_pdu_is_paging(pdu->kind)) {
        allow_paging(list, pdu->bytes, first, &item);
    } else {
        allow_system_information(list, pdu->bytes, &item);
    }
    return item;
}
