/* Writes and reads the frames of a log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/frame.h"

#include "plugin/base/bits.h"
#include "plugin/logs/kinds.h"

#include <wireshark.h>

#include <wsutil/exported_pdu_tlvs.h>

static void put_number(GByteArray *frame, uint32_t number, unsigned size)
{
    uint32_t big = GUINT32_TO_BE(number);

    g_byte_array_append(frame, (const uint8_t *)&big + sizeof big - size, size);
}

static void put_tag(GByteArray *frame, unsigned tag, const void *value, size_t length)
{
    unsigned padding = (4 - length % 4) % 4;

    put_number(frame, tag, 2);
    put_number(frame, (uint32_t)length + padding, 2);
    g_byte_array_append(frame, value, (guint)length);
    put_number(frame, 0, padding);
}

static void put_tags(GByteArray *frame, const char *dissector, const pws_source *source)
{
    bool is_v4 = source->address_length == 4;

    put_tag(frame, EXP_PDU_TAG_DISSECTOR_NAME, dissector, strlen(dissector));
    if (source->address_length) {
        put_tag(frame, is_v4 ? EXP_PDU_TAG_IPV4_SRC : EXP_PDU_TAG_IPV6_SRC, source->from,
                source->address_length);
        put_tag(frame, is_v4 ? EXP_PDU_TAG_IPV4_DST : EXP_PDU_TAG_IPV6_DST, source->to,
                source->address_length);
    }
    put_tag(frame, EXP_PDU_TAG_END_OF_OPT, "", 0);
}

static void put_string(GByteArray *frame, const char *string)
{
    g_byte_array_append(frame, (const uint8_t *)(string ? string : ""),
                        string ? (guint)strlen(string) + 1 : 1);
}

void pws_log_frame_write(const pws_log_entry *entry, GByteArray *frame)
{
    const pws_pdu *pdu = &entry->pdu;

    put_tags(frame, PWS_LOG_DISSECTOR, &pdu->source);
    put_number(frame, entry->program ? PWS_LOG_NAMED_VERSION : PWS_LOG_VERSION, 1);
    put_number(frame,
               (pdu->rebuilt ? PWS_LOG_REBUILT : 0) | (pdu->configured ? PWS_LOG_CONFIGURED : 0) |
                   (pdu->untimed ? PWS_LOG_UNTIMED : 0) | (entry->is_stand_in ? PWS_LOG_STAND_IN : 0),
               1);
    put_number(frame, pdu->origin.line, 4);
    put_number(frame, (uint32_t)pdu->source.arfcn, 4);
    put_number(frame, (uint32_t)pdu->source.pci, 4);
    put_number(frame, (uint32_t)pdu->source.recorder_cell, 4);
    put_string(frame, pws_log_kind_of(pdu->kind)->name);
    put_string(frame, pdu->problem);
    put_string(frame, pdu->advice);
    if (entry->program) {
        put_number(frame, pdu->source.section, 2);
        put_string(frame, entry->program);
    }
    g_byte_array_append(frame, pdu->bytes.data, (guint)pdu->bytes.length);
}

void pws_log_frame_write_bare(const pws_log_entry *entry, GByteArray *frame)
{
    put_tags(frame, pws_log_kind_of(entry->pdu.kind)->dissector, &entry->pdu.source);
    g_byte_array_append(frame, entry->pdu.bytes.data, (guint)entry->pdu.bytes.length);
}

static int32_t read_cell_number(pws_bits *bits)
{
    uint32_t number = pws_bits_read(bits, 32);

    return number <= INT32_MAX ? (int32_t)number : PWS_NONE;
}

/* NULL if it is empty. */
static const char *read_string(pws_bits *bits)
{
    size_t left = pws_bits_left(bits) / 8;
    const char *start = (const char *)bits->bytes.data + bits->position / 8;
    const char *end = left ? memchr(start, '\0', left) : NULL;

    bits->failed |= !end || !g_utf8_validate(start, -1, NULL);
    if (bits->failed)
        return NULL;
    (void)pws_bits_octets(bits, (size_t)(end - start) + 1);
    return *start ? start : NULL;
}

bool pws_log_frame_read(pws_bytes bytes, pws_log_entry *entry)
{
    pws_bits bits = pws_bits_over(bytes);
    unsigned version = pws_bits_read(&bits, 8);
    unsigned flags = pws_bits_read(&bits, 8);
    pws_pdu *pdu = &entry->pdu;

    *entry = (pws_log_entry){.pdu = {.rebuilt = flags & PWS_LOG_REBUILT,
                                     .configured = flags & PWS_LOG_CONFIGURED,
                                     .untimed = flags & PWS_LOG_UNTIMED,
                                     .source = PWS_NO_SOURCE},
                             .is_stand_in = flags & PWS_LOG_STAND_IN};
    pdu->origin.line = pws_bits_read(&bits, 32);
    pdu->source.arfcn = read_cell_number(&bits);
    pdu->source.pci = read_cell_number(&bits);
    pdu->source.recorder_cell = read_cell_number(&bits);
    if (bits.failed || (version != PWS_LOG_VERSION && version != PWS_LOG_NAMED_VERSION))
        return false;

    const char *name = read_string(&bits);
    int kind = name ? pws_log_kind_named(name, strlen(name)) : PWS_NONE;

    pdu->kind = kind == PWS_NONE ? PWS_PDU_UNREAD : (pws_pdu_kind)kind;
    pdu->problem = read_string(&bits);
    pdu->advice = read_string(&bits);
    if (version == PWS_LOG_NAMED_VERSION) {
        pdu->source.section = pws_bits_read(&bits, 16);
        entry->program = read_string(&bits);
    }
    pdu->bytes = pws_bits_octets(&bits, pws_bits_left(&bits) / 8);
    return kind != PWS_NONE && !bits.failed;
}
