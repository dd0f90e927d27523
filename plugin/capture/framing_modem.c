/* The headers of the tools that record at a modem. They have no specification: the layouts are
 * those that SCAT and QCSuper write.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/framing_private.h"

#define GSMTAP_V2_WORDS 4
#define GSMTAP_V2_ARFCN 0x3FFF
#define GSMTAP_V2_LTE_RRC 0x0D
#define GSMTAP_LTE_RRC 0x0403
#define GSMTAP_NR_RRC 0x0503
#define GSMTAP_TAG_CHANNEL 2
#define GSMTAP_TAG_PCI 5
#define GSMTAP_TAG_END 0xFFFE

/* Ranges of types and subtypes. The first row that matches wins, and what none matches is unknown. */
typedef struct {
    uint16_t type, last_type, subtype, last_subtype;
    pws_payload payload;
    pws_pdu_kind kind;
} gsmtap_row;

#define ONE(type, subtype, kind)                                                                             \
    {                                                                                                        \
        type, type, subtype, subtype, PWS_PAYLOAD_PDU, kind                                                  \
    }
#define SUBTYPES(type, first, last, payload)                                                                 \
    {                                                                                                        \
        type, type, first, last, payload, PWS_PDU_OTHER                                                      \
    }
#define TYPES(first, last, payload)                                                                          \
    {                                                                                                        \
        first, last, 0, UINT16_MAX, payload, PWS_PDU_OTHER                                                   \
    }

/* Types 0x0F, framed LTE MAC, and 0x11, a modem's raw log, are left out: they may hold anything. */
static const gsmtap_row gsmtap_v2[] = {
    ONE(GSMTAP_V2_LTE_RRC, 5, PWS_PDU_LTE_BCCH),
    ONE(GSMTAP_V2_LTE_RRC, 6, PWS_PDU_LTE_PCCH),
    ONE(GSMTAP_V2_LTE_RRC, 9, PWS_PDU_LTE_BCCH_BR),
    ONE(GSMTAP_V2_LTE_RRC, 10, PWS_PDU_UNREAD), /* MBMS */
    ONE(GSMTAP_V2_LTE_RRC, 20, PWS_PDU_NB_BCCH),
    ONE(GSMTAP_V2_LTE_RRC, 21, PWS_PDU_NB_PCCH),
    SUBTYPES(GSMTAP_V2_LTE_RRC, 0, 22, PWS_PAYLOAD_OTHER),
    TYPES(0x01, 0x0C, PWS_PAYLOAD_OTHER), /* GSM, UMTS and others */
    TYPES(0x0E, 0x0E, PWS_PAYLOAD_OTHER), /* LTE MAC, of which modems log only headers */
    TYPES(0x10, 0x10, PWS_PAYLOAD_OTHER), /* text */
    TYPES(0x12, 0x14, PWS_PAYLOAD_OTHER), /* NAS, E1 and RLP */
};

/* Here the raw log is type 2. */
static const gsmtap_row gsmtap_v3[] = {
    ONE(GSMTAP_LTE_RRC, 0x0003, PWS_PDU_LTE_BCCH),
    ONE(GSMTAP_LTE_RRC, 0x0004, PWS_PDU_LTE_BCCH_BR),
    ONE(GSMTAP_LTE_RRC, 0x0005, PWS_PDU_UNREAD), /* MBMS */
    ONE(GSMTAP_LTE_RRC, 0x0007, PWS_PDU_LTE_PCCH),
    ONE(GSMTAP_LTE_RRC, 0x0203, PWS_PDU_NB_BCCH),
    ONE(GSMTAP_LTE_RRC, 0x0204, PWS_PDU_NB_PCCH),
    SUBTYPES(GSMTAP_LTE_RRC, 0x0001, 0x000C, PWS_PAYLOAD_OTHER),
    SUBTYPES(GSMTAP_LTE_RRC, 0x0101, 0x0102, PWS_PAYLOAD_OTHER),
    SUBTYPES(GSMTAP_LTE_RRC, 0x0201, 0x0209, PWS_PAYLOAD_OTHER),
    ONE(GSMTAP_NR_RRC, 0x0002, PWS_PDU_NR_BCCH),
    ONE(GSMTAP_NR_RRC, 0x0207, PWS_PDU_NR_SIB1),
    ONE(GSMTAP_NR_RRC, 0x020C, PWS_PDU_NR_SIB6),
    ONE(GSMTAP_NR_RRC, 0x020D, PWS_PDU_NR_SIB7),
    ONE(GSMTAP_NR_RRC, 0x020E, PWS_PDU_NR_SIB8),
    SUBTYPES(GSMTAP_NR_RRC, 0x0004, 0x0004, PWS_PAYLOAD_DL_DCCH),
    SUBTYPES(GSMTAP_NR_RRC, 0x0201, 0x0201, PWS_PAYLOAD_RECONFIGURATION),
    SUBTYPES(GSMTAP_NR_RRC, 0x0001, 0x0009, PWS_PAYLOAD_OTHER),
    SUBTYPES(GSMTAP_NR_RRC, 0x0101, 0x0102, PWS_PAYLOAD_OTHER),
    SUBTYPES(GSMTAP_NR_RRC, 0x0202, 0x0220, PWS_PAYLOAD_OTHER),
    TYPES(0x0000, 0x0001, PWS_PAYLOAD_OTHER), /* text, SIM */
    TYPES(0x0003, 0x03FF, PWS_PAYLOAD_OTHER), /* reports, GSM, UMTS and others */
    TYPES(0x0400, 0x0402, PWS_PAYLOAD_OTHER), /* the layers below RRC, of which modems log only headers */
    TYPES(0x0404, 0x0404, PWS_PAYLOAD_OTHER), /* NAS */
    TYPES(0x0500, 0x0502, PWS_PAYLOAD_OTHER),
    TYPES(0x0504, 0x0504, PWS_PAYLOAD_OTHER),
};

static void look_up(const gsmtap_row *rows, size_t count, uint32_t type, uint32_t subtype,
                    pws_framing *framing)
{
    set_unknown(framing, "type", type);
    for (const gsmtap_row *row = rows; row < rows + count; row++) {
        if (type < row->type || type > row->last_type)
            continue;
        if (subtype >= row->subtype && subtype <= row->last_subtype) {
            framing->payload = row->payload;
            framing->kind = row->kind;
            return;
        }
        set_unknown(framing, "RRC subtype", subtype);
    }
}

static void read_gsmtap_v2(pws_bits *bits, uint32_t words, pws_framing *framing)
{
    pws_bytes fixed = pws_bits_octets(bits, GSMTAP_V2_WORDS * 4 - 2);

    if (bits->failed)
        return;
    look_up(gsmtap_v2, G_N_ELEMENTS(gsmtap_v2), fixed.data[0], fixed.data[10], framing);
    framing->arfcn = channel_or_none((fixed.data[2] << 8 | fixed.data[3]) & GSMTAP_V2_ARFCN);
    if (words < GSMTAP_V2_WORDS)
        set_unknown(framing, "header length", words * 4);
    else
        pws_bits_octets(bits, (size_t)(words - GSMTAP_V2_WORDS) * 4);
}

/* From SCAT 2.0 on, an end tag locates the payload, and the length is rounded up without padding. Before,
 * there was only the length. */
static void read_gsmtap_v3(pws_bits *bits, pws_framing *framing)
{
    size_t size = (size_t)pws_bits_read(bits, 16) * 4;
    uint32_t type = pws_bits_read(bits, 16);
    uint32_t subtype = pws_bits_read(bits, 16);
    uint32_t tag = 0;

    if (!bits->failed)
        look_up(gsmtap_v3, G_N_ELEMENTS(gsmtap_v3), type, subtype, framing);
    while (!bits->failed && bits->position / 8 != size && (tag = pws_bits_read(bits, 16)) != GSMTAP_TAG_END) {
        pws_bits value = pws_bits_over(pws_bits_octets(bits, pws_bits_read(bits, 16)));

        if (tag == GSMTAP_TAG_CHANNEL && value.bytes.length == 4)
            framing->arfcn = channel_or_none(pws_bits_read(&value, 32));
        else if (tag == GSMTAP_TAG_PCI && value.bytes.length == 2)
            framing->pci = (int32_t)pws_bits_read(&value, 16);
    }
}

bool pws_framing_gsmtap(pws_bytes bytes, pws_framing *framing)
{
    pws_bits bits = pws_bits_over(bytes);
    uint32_t version = pws_bits_read(&bits, 8);
    uint32_t words = pws_bits_read(&bits, 8);

    *framing = blank("GSMTAP");
    framing->payload = PWS_PAYLOAD_NONE;
    /* The first draft of version 3 was version 2 with a longer header. */
    if (version == 2 || (version == 3 && words >= GSMTAP_V2_WORDS))
        read_gsmtap_v2(&bits, words, framing);
    else if (version == 3)
        read_gsmtap_v3(&bits, framing);
    else if (!bits.failed)
        set_unknown(framing, "version", version);
    end_header(framing, &bits);
    return true;
}

/* The body of Qualcomm's log record 0xB821, by its version. Its numbers are little-endian. */
#define QCSUPER_PCI_AT 7
#define QCSUPER_BCCH_DL_SCH 2
#define QCSUPER_DL_DCCH 4

static const struct {
    uint8_t version, channel_at, type_at, size;
} qcsuper_headers[] = {
    {7, 9, 17, 24},   {8, 9, 17, 24},   {9, 9, 17, 24},   {12, 9, 16, 23},  {14, 9, 16, 23},
    {17, 17, 24, 31}, {19, 17, 24, 32}, {20, 17, 24, 32}, {25, 17, 24, 32}, {23, 17, 24, 35},
    {24, 17, 24, 35}, {26, 17, 24, 35}, {28, 17, 24, 35},
};

static uint32_t little_endian(const uint8_t *octets, size_t count)
{
    uint32_t value = 0;

    while (count > 0)
        value = value << 8 | octets[--count];
    return value;
}

static void read_qcsuper(pws_bytes bytes, size_t row, pws_framing *framing)
{
    if (bytes.length < qcsuper_headers[row].size) {
        framing->payload = PWS_PAYLOAD_NONE;
        return;
    }

    uint8_t type = bytes.data[qcsuper_headers[row].type_at];

    framing->offset = qcsuper_headers[row].size;
    framing->arfcn = channel_or_none(little_endian(bytes.data + qcsuper_headers[row].channel_at, 4));
    framing->pci = (int32_t)little_endian(bytes.data + QCSUPER_PCI_AT, 2);
    framing->payload = type == QCSUPER_DL_DCCH ? PWS_PAYLOAD_DL_DCCH : PWS_PAYLOAD_OTHER;
    if (type == QCSUPER_BCCH_DL_SCH)
        set_pdu(framing, PWS_PDU_NR_BCCH);
}

bool pws_framing_qcsuper(pws_bytes bytes, pws_framing *framing)
{
    uint32_t version = little_endian(bytes.data, MIN(bytes.length, 4));

    /* QCSuper's port is an ephemeral one, which any program may be given. A version is one number, or two
     * small ones. */
    if (version >> 16 && version & 0xFF00FF80)
        return false;
    *framing = blank("QCSuper");
    set_unknown(framing, "NR record version", version);
    if (bytes.length < 4)
        framing->payload = PWS_PAYLOAD_NONE;
    for (size_t row = 0; row < G_N_ELEMENTS(qcsuper_headers); row++) {
        if (version == qcsuper_headers[row].version)
            read_qcsuper(bytes, row, framing);
    }
    return true;
}

bool pws_framing_recognise(pws_bytes bytes, pws_framing *framing)
{
    bool is_v2 = starts_with(bytes, "\2\4\r");
    bool is_v3 = bytes.length > 5 && memcmp(bytes.data, "\3\0\0", 3) == 0 &&
                 (bytes.data[4] == GSMTAP_LTE_RRC >> 8 || bytes.data[4] == GSMTAP_NR_RRC >> 8) &&
                 bytes.data[5] == (GSMTAP_NR_RRC & 0xFF);

    if (!is_v2 && !is_v3)
        return pws_framing_mac(bytes, framing);
    /* Three octets are too few to identify a header, so one of an unknown form is not reported. */
    return pws_framing_gsmtap(bytes, framing) && (is_v3 || framing->payload < PWS_PAYLOAD_DEFERRED);
}
