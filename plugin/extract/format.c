/* Writes and reads the frames of an extract. Each is an exported PDU, so any Wireshark decodes it. What
 * only we need stands in a tag of our own, as numbers in LEB128.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/format.h"

#include "plugin/base/escape.h"

#include <string.h>

/* Those of wsutil/exported_pdu_tlvs.h, and ours. */
enum {
    TAG_END,
    TAG_DISSECTOR = 12,
    TAG_IPV4_FROM = 20,
    TAG_IPV6_FROM = 22,
    TAG_PROTOCOL = 33,
    TAG_OWN = 0x7077
};

#define MAX_TAG 65532
#define MAX_TEXT 255
#define TEXT_DISSECTOR "data-text-lines"
#define DAMAGED "A frame of the extract is damaged"

enum {
    IS_STAND_IN = 1 << 0,
    IS_CUT = 1 << 1,
    IS_UNTIMED = 1 << 2,
    IS_REBUILT = 1 << 3,
    IS_CONFIGURED = 1 << 4,
    FOLLOWS_DROPS = 1 << 5,
    IS_NUMBERED = 1 << 6,
    FOLLOWS_GAP = 1 << 7,
    AWAITS_ACKNOWLEDGEMENT = 1 << 8,
    IS_ACKNOWLEDGED = 1 << 9,
    IS_PAYLOAD = 1 << 10, /* the octets are the exported PDU itself */
    ALL_FLAGS = (1 << 11) - 1
};

/* A kind's position here is its code in the file, so add new ones at the end. Wireshark has no dissector for
 * a part of an NR message, so it is shown behind the bits that make it a BCCH-DL-SCH message. */
static const struct {
    const char *dissector;
    pws_pdu_kind kind;
    uint16_t prefix, prefix_bits;
} kinds[] = {
    {NULL, PWS_PDU_OTHER, 0, 0},
    {NULL, PWS_PDU_LOST, 0, 0},
    {NULL, PWS_PDU_UNREAD, 0, 0},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_BCCH, 0, 0},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_DEDICATED, 0, 2},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_SIB1, 1, 2},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_SIB6, 4, PWS_NR_SI_HEADER_BITS},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_SIB7, 5, PWS_NR_SI_HEADER_BITS},
    {"nr-rrc.bcch.dl.sch", PWS_PDU_NR_SIB8, 6, PWS_NR_SI_HEADER_BITS},
    {NULL, PWS_PDU_NR_DCI, 0, 0},
    {"lte_rrc.bcch_dl_sch", PWS_PDU_LTE_BCCH, 0, 0},
    {"lte_rrc.bcch_dl_sch_br", PWS_PDU_LTE_BCCH_BR, 0, 0},
    {"lte_rrc.pcch", PWS_PDU_LTE_PCCH, 0, 0},
    {NULL, PWS_PDU_LTE_DIRECT, 0, 0},
    {"lte_rrc.bcch_dl_sch.nb", PWS_PDU_NB_BCCH, 0, 0},
    {"lte_rrc.pcch.nb", PWS_PDU_NB_PCCH, 0, 0},
    {"sbcap", PWS_PDU_SBCAP, 0, 0},
    {"s1ap", PWS_PDU_S1AP, 0, 0},
    {"ngap", PWS_PDU_NAMF, 0, 0},
    {"ngap", PWS_PDU_NGAP, 0, 0},
    {"f1ap", PWS_PDU_F1AP, 0, 0},
    {"gsm_cbs", PWS_PDU_CBS_PAGE, 0, 0},
    {TEXT_DISSECTOR, PWS_PDU_AT, 0, 0},
    {TEXT_DISSECTOR, PWS_PDU_LOGCAT, 0, 0},
};

G_STATIC_ASSERT(G_N_ELEMENTS(kinds) == PWS_PDU_KINDS);

static unsigned code_of(pws_pdu_kind kind)
{
    unsigned code = 0;

    while (kinds[code].kind != kind)
        code++;
    return code;
}

bool pws_item_may_repeat(const pws_item *item)
{
    const pws_pdu *pdu = &item->pdu;

    return pdu->bytes.length <= PWS_MAX_DECLARED_OCTETS && !pdu->untimed && !pdu->awaits && !pdu->settles &&
           (pdu->kind < PWS_PDU_SBCAP || (pdu->bytes.length <= 2 && !pdu->http.json.length &&
                                          !pdu->http.status && !pws_pdu_is_from_handset(pdu->kind)));
}

/* Writing */

static void put_number(GByteArray *out, uint64_t number)
{
    uint8_t octets[10];
    guint count = 0;

    do {
        octets[count++] = (uint8_t)((number & 0x7F) | (number > 0x7F ? 0x80 : 0));
        number >>= 7;
    } while (number);
    g_byte_array_append(out, octets, count);
}

static void put_optional(GByteArray *out, int32_t number)
{
    put_number(out, (uint32_t)number + 1U);
}

static void put_octets(GByteArray *out, const void *data, size_t length)
{
    put_number(out, length);
    if (length)
        g_byte_array_append(out, data, (guint)length);
}

static void put_text(GByteArray *out, const char *text)
{
    put_octets(out, text, text ? strlen(text) : 0);
}

static bool is_decodable(const pws_item *item)
{
    return kinds[code_of(item->pdu.kind)].dissector && !item->is_stand_in && item->pdu.bytes.length > 0;
}

static unsigned flags_of(const pws_item *item)
{
    const pws_pdu *pdu = &item->pdu;
    const bool *acknowledged = pdu->transport.acknowledged;

    return item->is_stand_in * IS_STAND_IN | pdu->cut * IS_CUT | pdu->untimed * IS_UNTIMED |
           pdu->rebuilt * IS_REBUILT | pdu->configured * IS_CONFIGURED | pdu->follows_drops * FOLLOWS_DROPS |
           pdu->transport.is_numbered * IS_NUMBERED | pdu->transport.follows_gap * FOLLOWS_GAP |
           (acknowledged ? AWAITS_ACKNOWLEDGEMENT | *acknowledged * IS_ACKNOWLEDGED : 0);
}

static void put_item(GByteArray *out, const pws_item *item, bool is_payload)
{
    const pws_pdu *pdu = &item->pdu;
    const pws_source *source = &pdu->source;

    put_number(out, code_of(pdu->kind));
    put_number(out, flags_of(item) | is_payload * IS_PAYLOAD);
    put_number(out, pdu->transport.protocol ? code_of((pws_pdu_kind)pdu->transport.protocol) : 0);
    put_number(out, pdu->origin.line);
    put_number(out, source->section);
    put_number(out, source->interface_id);
    put_octets(out, source->from, source->address_length);
    put_octets(out, source->to, source->address_length);
    put_optional(out, source->arfcn);
    put_optional(out, source->pci);
    put_optional(out, source->carrier);
    put_optional(out, source->recorder_cell);
    put_number(out, pdu->awaits);
    put_number(out, pdu->settles);
    put_text(out, pdu->problem);
    put_text(out, pdu->advice);
    put_number(out, pdu->http.stream);
    put_number(out, pdu->http.status);
    put_octets(out, pdu->http.json.data, pdu->http.json.length);
    if (!is_payload)
        put_octets(out, pdu->bytes.data, pdu->bytes.length);
}

void pws_item_write_key(const pws_item *item, GByteArray *out)
{
    put_item(out, item, false);
    put_number(out, (uintptr_t)item->pdu.transport.acknowledged);
}

static void put_runs(GByteArray *out, const pws_extract_frame *frame)
{
    int64_t start = 0;

    put_number(out, (uint64_t)frame->unit);
    put_number(out, frame->runs->len);
    for (guint i = 0; i < frame->runs->len; i++) {
        const pws_run *run = &g_array_index(frame->runs, pws_run, i);

        put_number(out, run->frame);
        put_number(out, run->count);
        put_number(out, (uint64_t)(run->start - start));
        if (run->count > 1)
            put_number(out, (uint64_t)run->span);
        start = run->start;
    }
}

static void put_tag(GByteArray *out, unsigned tag, const void *data, size_t length)
{
    static const uint8_t padding[3];
    size_t padded = (length + 3) / 4 * 4;
    const uint8_t header[] = {(uint8_t)(tag >> 8), (uint8_t)tag, (uint8_t)(padded >> 8), (uint8_t)padded};

    g_byte_array_append(out, header, sizeof header);
    g_byte_array_append(out, data, (guint)length);
    g_byte_array_append(out, padding, (guint)(padded - length));
}

static void put_prefixed(GByteArray *out, uint32_t prefix, unsigned bits, pws_bytes bytes)
{
    if (bits >= 8)
        g_byte_array_append(out, &(uint8_t){(uint8_t)(prefix >> (bits - 8))}, 1);
    bits %= 8;
    for (size_t at = 0; at < bytes.length + (bits > 0); at++) {
        prefix = (prefix & 0xFF) << 8 | (at < bytes.length ? bytes.data[at] : 0);
        g_byte_array_append(out, &(uint8_t){(uint8_t)(prefix >> bits)}, 1);
    }
}

static void put_own_tags(GByteArray *out, const pws_extract_frame *frame, bool is_payload)
{
    GByteArray *own = g_byte_array_new();

    put_number(own, PWS_EXTRACT_VERSION);
    put_number(own, frame->number);
    put_number(own, frame->type);
    if (frame->type == PWS_FRAME_START) {
        put_optional(own, frame->only.is_set ? frame->only.identifier : PWS_NONE);
        put_optional(own, frame->only.is_set ? frame->only.serial : PWS_NONE);
    } else if (frame->type == PWS_FRAME_ITEM) {
        put_item(own, &frame->item, is_payload);
    } else {
        put_runs(own, frame);
    }
    for (guint at = 0; at < own->len; at += MAX_TAG)
        put_tag(out, TAG_OWN, own->data + at, MIN(own->len - at, MAX_TAG));
    g_byte_array_unref(own);
}

void pws_extract_frame_write(const pws_extract_frame *frame, const char *text, GByteArray *out)
{
    const pws_source *source = &frame->item.pdu.source;
    unsigned code = code_of(frame->item.pdu.kind);
    bool shows_pdu = frame->type == PWS_FRAME_ITEM && is_decodable(&frame->item);
    const char *dissector = shows_pdu ? kinds[code].dissector : TEXT_DISSECTOR;

    put_own_tags(out, frame, shows_pdu && !kinds[code].prefix_bits);
    if (source->address_length) {
        unsigned tag = source->address_length == 4 ? TAG_IPV4_FROM : TAG_IPV6_FROM;

        put_tag(out, tag, source->from, source->address_length);
        put_tag(out, tag + 1, source->to, source->address_length);
    }
    if (!shows_pdu)
        put_tag(out, TAG_PROTOCOL, text, strcspn(text, ":"));
    put_tag(out, TAG_DISSECTOR, dissector, strlen(dissector));
    put_tag(out, TAG_END, "", 0);
    if (shows_pdu)
        put_prefixed(out, kinds[code].prefix, kinds[code].prefix_bits, frame->item.pdu.bytes);
    else
        g_byte_array_append(out, (const uint8_t *)text, (guint)strlen(text));
}

/* Reading. Each function sets `failed` on bad input. */

static uint64_t get_number(pws_bits *in, uint64_t most)
{
    uint64_t number = 0;
    uint32_t octet = 0x80;

    for (unsigned shift = 0; octet & 0x80 && shift < 63; shift += 7) {
        octet = pws_bits_read(in, 8);
        number |= (uint64_t)(octet & 0x7F) << shift;
    }
    in->failed |= octet & 0x80 || number > most;
    return in->failed ? 0 : number;
}

static uint32_t get_word(pws_bits *in)
{
    return (uint32_t)get_number(in, UINT32_MAX);
}

static int32_t get_optional(pws_bits *in)
{
    return (int32_t)(get_word(in) - 1U);
}

static pws_bytes get_octets(pws_bits *in, size_t most)
{
    return pws_bits_octets(in, (size_t)get_number(in, most));
}

static pws_bytes intern(pws_arena *arena, pws_bytes bytes)
{
    return bytes.length ? (pws_bytes){pws_arena_intern(arena, bytes.data, bytes.length), bytes.length}
                        : (pws_bytes){0};
}

/* It ends up in messages, as if it were ours. */
static const char *get_text(pws_bits *in, pws_arena *arena)
{
    pws_bytes bytes = get_octets(in, MAX_TEXT);

    if (bytes.length == 0)
        return NULL;

    char *text = g_utf8_make_valid((const char *)bytes.data, (gssize)bytes.length);
    GString *escaped = g_string_new(NULL);

    pws_escape_line(escaped, text, 0);

    const char *kept = pws_arena_string(arena, escaped->str);

    g_string_free(escaped, TRUE);
    g_free(text);
    return kept;
}

static void get_source(pws_bits *in, pws_source *source)
{
    source->section = get_word(in);
    source->interface_id = get_word(in);

    pws_bytes from = get_octets(in, sizeof source->from);
    pws_bytes to = get_octets(in, sizeof source->to);

    in->failed |= from.length != to.length || (from.length % sizeof source->from != 0 && from.length != 4);
    if (!in->failed && from.length) {
        source->address_length = (uint32_t)from.length;
        memcpy(source->from, from.data, from.length);
        memcpy(source->to, to.data, to.length);
    }
    source->arfcn = get_optional(in);
    source->pci = get_optional(in);
    source->carrier = get_optional(in);
    source->recorder_cell = get_optional(in);
}

static void set_flags(pws_item *item, uint64_t flags)
{
    static const bool answers[] = {false, true};
    pws_pdu *pdu = &item->pdu;

    item->is_stand_in = flags & IS_STAND_IN;
    pdu->cut = flags & IS_CUT;
    pdu->untimed = flags & IS_UNTIMED;
    pdu->rebuilt = flags & IS_REBUILT;
    pdu->configured = flags & IS_CONFIGURED;
    pdu->follows_drops = flags & FOLLOWS_DROPS;
    pdu->transport.is_numbered = flags & IS_NUMBERED;
    pdu->transport.follows_gap = flags & FOLLOWS_GAP;
    if (flags & AWAITS_ACKNOWLEDGEMENT)
        pdu->transport.acknowledged = &answers[(flags & IS_ACKNOWLEDGED) != 0];
}

/* `exported` has been read as far as its payload. */
static void get_item(pws_bits *in, pws_arena *arena, pws_bits *exported, pws_item *item)
{
    pws_pdu *pdu = &item->pdu;

    pdu->kind = kinds[get_number(in, PWS_PDU_KINDS - 1)].kind;

    uint64_t flags = get_number(in, ALL_FLAGS);
    pws_pdu_kind protocol = kinds[get_number(in, PWS_PDU_KINDS - 1)].kind;

    set_flags(item, flags);
    if (protocol >= PWS_PDU_SBCAP && protocol <= PWS_PDU_F1AP)
        pdu->transport.protocol = (uint8_t)protocol;
    pdu->origin.line = get_word(in);
    get_source(in, &pdu->source);
    pdu->awaits = get_word(in);
    pdu->settles = get_word(in);
    pdu->problem = get_text(in, arena);
    pdu->advice = get_text(in, arena);
    pdu->http.stream = get_word(in);
    pdu->http.status = get_word(in);
    pdu->http.json = intern(arena, get_octets(in, INT32_MAX));
    pdu->place.offset = flags & IS_PAYLOAD ? (uint32_t)(exported->position / 8) : 0;
    pdu->bytes = intern(arena, flags & IS_PAYLOAD ? pws_bits_octets(exported, pws_bits_left(exported) / 8)
                                                  : get_octets(in, INT32_MAX));
    pdu->place.length = (uint32_t)pdu->bytes.length;
    pdu->place.copy = flags & IS_PAYLOAD ? NULL : pdu->bytes.data;
}

static void get_runs(pws_bits *in, pws_extract_frame *frame)
{
    uint32_t left = PWS_MAX_DECLARED;
    pws_run run = {0};

    frame->unit = (int64_t)get_number(in, PWS_SECOND);
    if (frame->unit == 0) {
        in->failed = true;
        return;
    }
    for (uint64_t count = get_number(in, left); count > 0 && !in->failed; count--) {
        int64_t end = PWS_MAX_DECLARED_TIME / frame->unit;

        run.frame = get_word(in);
        run.count = (uint32_t)get_number(in, left);
        run.start += (int64_t)get_number(in, (uint64_t)(end - run.start));
        run.span = run.count > 1 ? (int64_t)get_number(in, (uint64_t)(end - run.start)) : 0;
        in->failed |= run.count == 0;
        left -= run.count;
        g_array_append_val(frame->runs, run);
    }
}

static void get_only(pws_bits *in, pws_only *only)
{
    only->identifier = (int32_t)get_number(in, UINT16_MAX + 1) - 1;
    only->serial = (int32_t)get_number(in, UINT16_MAX + 1) - 1;
    only->is_set = only->identifier != PWS_NONE;
}

bool pws_is_extract_frame(pws_bytes bytes)
{
    return bytes.length >= 2 && (bytes.data[0] << 8 | bytes.data[1]) == TAG_OWN;
}

const char *pws_extract_frame_read(pws_arena *arena, pws_bytes bytes, pws_extract_frame *frame)
{
    pws_bits exported = pws_bits_over(bytes);
    GByteArray *own = g_byte_array_new();

    for (uint32_t tag = TAG_OWN; tag != TAG_END;) {
        tag = pws_bits_read(&exported, 16);

        pws_bytes value = pws_bits_octets(&exported, pws_bits_read(&exported, 16));

        if (tag == TAG_OWN && value.length)
            g_byte_array_append(own, value.data, (guint)value.length);
    }

    pws_bits in = pws_bits_over((pws_bytes){own->data, own->len});
    uint32_t version = get_word(&in);

    in.failed |= exported.failed || version != PWS_EXTRACT_VERSION;
    frame->number = get_word(&in);
    frame->type = (pws_frame_type)get_number(&in, PWS_FRAME_DECLARATION);
    if (frame->type == PWS_FRAME_START)
        get_only(&in, &frame->only);
    else if (frame->type == PWS_FRAME_ITEM)
        get_item(&in, arena, &exported, &frame->item);
    else
        get_runs(&in, frame);
    g_byte_array_unref(own);
    if (version > PWS_EXTRACT_VERSION)
        return "The extract was written by a later version of pws";
    return in.failed ? DAMAGED : NULL;
}
