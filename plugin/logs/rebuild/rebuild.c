/* Rebuilds SI messages and paging: TS 38.331 6.2.2 and 6.3.1; TS 36.331 6.2.2, 6.3.1 and 6.7.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/rebuild/rebuild.h"

#include "asn1/rrc.h"
#include "plugin/base/bits.h"

#include <string.h>

typedef enum { NR, LTE, NB } family;

/* How each warning SIB differs from the others. */
typedef struct {
    unsigned position;  /* in sib-TypeAndInfo */
    bool is_later;      /* the position counts from the extension marker */
    bool has_root_area; /* else the coordinates are the last extension addition */
    bool has_root_late; /* lateNonCriticalExtension; else that is the first addition */
} layout;

static const layout layouts[][PWS_SIB_KINDS] = {
    [NR] = {{4, false, false, true}, {5, false, false, true}, {6, false, true, true}},
    [LTE] = {{8, false, false, false}, {9, false, false, false}, {0, true, false, true}},
    [NB] = {{8, true, true, true}, {9, true, true, true}, {10, true, true, true}},
};

static family family_of(pws_pdu_kind kind)
{
    if (kind == PWS_PDU_NB_BCCH || kind == PWS_PDU_NB_PCCH)
        return NB;
    return pws_rat_of(kind) == PWS_RAT_NR ? NR : LTE;
}

static unsigned position_bits(family of, bool is_later)
{
    return is_later ? 7 : of == NR ? 3 : 4;
}

static const pws_value *find_area(const pws_value *sib)
{
    const pws_value *area = pws_value_field(sib, "warningAreaCoordinatesSegment");

    return area ? area : pws_value_field(sib, "warningAreaCoordinates");
}

/* X.691 19.7 to 19.9 */
static void encode_area_addition(pws_encoder *out, const layout *form, const pws_value *area)
{
    unsigned additions = form->has_root_late ? 1 : 2;
    pws_encoder group = pws_encode_open();

    pws_encode_bits(out, additions - 1, 7);
    pws_encode_bits(out, 1, additions);
    pws_encode_bits(&group, 1, 1);
    pws_encode_octet_string(&group, area, 0);
    pws_encode_close(out, &group);
}

static void encode_sib(pws_encoder *out, const layout *form, pws_sib_kind kind, const pws_value *sib)
{
    const pws_value *area = find_area(sib);
    const pws_value *dcs = kind == PWS_SIB_PRIMARY ? NULL : pws_value_field(sib, "dataCodingScheme");

    pws_encode_bits(out, area && !form->has_root_area, 1);
    /* In LTE's SIB10 this is the presence of warningSecurityInfo, which phones ignore. */
    pws_encode_bits(out, dcs != NULL, kind != PWS_SIB_PRIMARY || !form->has_root_late);
    pws_encode_bits(out, area != NULL, form->has_root_area);
    pws_encode_bits(out, 0, form->has_root_late);
    pws_encode_bit_string(out, pws_value_field(sib, "messageIdentifier"), 16);
    pws_encode_bit_string(out, pws_value_field(sib, "serialNumber"), 16);
    if (kind == PWS_SIB_PRIMARY) {
        pws_encode_octet_string(out, pws_value_field(sib, "warningType"), 2);
    } else {
        pws_encode_enumerated(out, pws_value_field(sib, "warningMessageSegmentType"),
                              "notLastSegment lastSegment", 1);
        pws_encode_integer(out, pws_value_field(sib, "warningMessageSegmentNumber"), 0, PWS_MAX_SEGMENTS - 1);
        pws_encode_octet_string(out, pws_value_field(sib, "warningMessageSegment"), 0);
    }
    if (dcs)
        pws_encode_octet_string(out, dcs, 1);
    if (area && form->has_root_area)
        pws_encode_octet_string(out, area, 0);
    else if (area)
        encode_area_addition(out, form, area);
}

static void encode_alternative(pws_encoder *out, family of, pws_sib_kind kind, const pws_value *sib)
{
    const layout *form = &layouts[of][kind];

    pws_encode_bits(out, form->is_later, 1);
    pws_encode_bits(out, form->position, position_bits(of, form->is_later));
    if (form->is_later) {
        pws_encoder inner = pws_encode_open();

        encode_sib(&inner, form, kind, sib);
        pws_encode_close(out, &inner);
    } else {
        encode_sib(out, form, kind, sib);
    }
}

/* PWS_NONE for another SIB. JSON has brackets around each. */
static int kind_of(family of, const pws_value *element)
{
    const pws_value *name = element->type == PWS_BRACKETS && element->descendants ? element + 1 : element;

    return pws_value_among(name, of == NR ? "sib6 sib7 sib8" : "sib10 sib11 sib12");
}

/* Each warning SIB has one messageIdentifier, so a SIB whose name is damaged or unknown is noticed. */
static size_t count_identifiers(const pws_value *list)
{
    size_t count = 0;

    for (uint32_t i = 1; i <= list->descendants; i++)
        count += pws_value_is(list + i, "messageIdentifier");
    return count;
}

/* An SI message without a warning SIB is written as criticalExtensionsFuture, which has no fields. */
static pws_rebuilding encode_si(pws_encoder *out, family of, const pws_value *list)
{
    const pws_value *first = pws_value_element(list, NULL);
    size_t count = 0;

    for (const pws_value *each = first; each; each = pws_value_element(list, each))
        count += kind_of(of, each) != PWS_NONE;
    out->failed |= !first || count != count_identifiers(list);
    pws_encode_bits(out, count == 0, 1);
    if (count == 0)
        return PWS_REBUILT_AS_STAND_IN;
    pws_encode_bits(out, 0, of == LTE ? 1 : 2);
    pws_encode_size(out, count, 1, PWS_MAX_SIBS);
    for (const pws_value *each = first; each && !out->failed; each = pws_value_element(list, each)) {
        if (kind_of(of, each) != PWS_NONE)
            encode_alternative(out, of, (pws_sib_kind)kind_of(of, each), each);
    }
    return PWS_REBUILT;
}

static pws_rebuilding encode_bcch(pws_encoder *out, family of, const pws_value *message)
{
    const pws_value *list = pws_value_find(message, "sib-TypeAndInfo");

    if (!list)
        list = pws_value_find(message, "posSIB-TypeAndInfo");
    pws_encode_bits(out, !list, 2);
    if (list)
        return encode_si(out, of, list);
    if (of == NR)
        pws_rebuild_nr_sib1(out, message);
    else if (of == LTE)
        pws_rebuild_lte_sib1(out, message);
    else
        pws_rebuild_nb_sib1(out, message);
    return of == NB || out->has_filler ? PWS_REBUILT_AS_STAND_IN : PWS_REBUILT;
}

/* The paging records are left out. */
static pws_rebuilding encode_pcch(pws_encoder *out, family of, const pws_value *message)
{
    const pws_value *paging = pws_value_find(message, "paging");
    bool etws = pws_value_find(paging, "etws-Indication") != NULL;
    bool cmas = pws_value_find(paging, "cmas-Indication") != NULL;

    out->failed |= !paging;
    pws_encode_bits(out, pws_value_find(paging, "systemInfoModification") != NULL, 3);
    if (of == LTE) {
        pws_encode_bits(out, (unsigned)etws << 1 | cmas, 2);
        pws_encode_bits(out, 0x6, cmas ? 4 : 0); /* v890 with v920 alone, and that with the flag alone */
    } else {
        pws_encode_bits(out, etws || cmas, 2);
        pws_encode_bits(out, 0x8U | (unsigned)etws << 2 | (unsigned)cmas << 1, etws || cmas ? 5 : 0);
    }
    return PWS_REBUILT;
}

static pws_rebuilding encode_message(pws_encoder *out, pws_pdu_kind kind, const pws_value *message)
{
    switch (kind) {
    case PWS_PDU_NR_BCCH:
    case PWS_PDU_LTE_BCCH:
    case PWS_PDU_LTE_BCCH_BR:
    case PWS_PDU_NB_BCCH:
        return encode_bcch(out, family_of(kind), message);
    case PWS_PDU_LTE_PCCH:
    case PWS_PDU_NB_PCCH:
        return encode_pcch(out, family_of(kind), message);
    case PWS_PDU_NR_DEDICATED:
        if (pws_value_octets(pws_value_field(message, PWS_DEDICATED_FIELD), out->octets))
            return PWS_COPIED;
        return encode_si(out, NR, pws_value_find(message, "sib-TypeAndInfo"));
    default:
        return PWS_TEXT_UNKNOWN;
    }
}

/* The kind of the warning SIB that an LTE SI message begins with, or PWS_NONE. */
static int first_lte_kind(pws_bytes message)
{
    pws_bits bits = pws_bits_over(message);
    bool is_si = pws_bits_read(&bits, 3) == 0;

    (void)pws_bits_read(&bits, 1 + 5); /* nonCriticalExtension's presence, and the number of SIBs */

    bool is_later = pws_bits_read(&bits, 1);
    unsigned position = pws_bits_read(&bits, position_bits(LTE, is_later));

    for (int kind = 0; is_si && !bits.failed && kind < PWS_SIB_KINDS; kind++) {
        if (layouts[LTE][kind].is_later == is_later && layouts[LTE][kind].position == position)
            return kind;
    }
    return PWS_NONE;
}

/* With a SIB11 or SIB12, srsENB prints the other SIBs that are mapped to its SI message, which it does not
 * send. */
static bool contradicts(pws_pdu_kind kind, pws_bytes start, const GByteArray *octets)
{
    int logged = kind == PWS_PDU_LTE_BCCH ? first_lte_kind(start) : PWS_NONE;

    return logged != PWS_NONE && logged != first_lte_kind((pws_bytes){octets->data, octets->len});
}

pws_rebuilding pws_rebuild(pws_pdu_kind kind, const char *text, pws_bytes start, GByteArray *octets)
{
    pws_notation notation = pws_notation_read(text);
    pws_encoder out = {.octets = octets};
    pws_rebuilding result = notation.is_whole
                                ? encode_message(&out, kind, &g_array_index(notation.values, pws_value, 0))
                                : PWS_TEXT_CUT;

    pws_notation_clear(&notation);
    if (result == PWS_TEXT_CUT)
        return result;
    return out.failed || contradicts(kind, start, octets) ? PWS_TEXT_UNKNOWN : result;
}
