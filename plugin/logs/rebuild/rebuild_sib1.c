/* Rebuilds SIB1 as far as its schedule: TS 38.331 6.2.2; TS 36.331 6.2.2 and 6.7.2.
 *
 * In NR and LTE every mandatory field is copied, so that Wireshark can show the message. If the text lacks
 * one that the plugin does not read, the message is a stand-in.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/rebuild/rebuild.h"

#define PERIODS "rf8 rf16 rf32 rf64 rf128 rf256 rf512"
#define RESERVED "reserved notReserved"
/* The values of SIB-Type before its extension marker. The later ones are left out. */
#define NR_TYPES                                                                                             \
    "sibType2 sibType3 sibType4 sibType5 sibType6 sibType7 sibType8 sibType9 sibType10 sibType11 sibType12 " \
    "sibType13 sibType14"
#define LTE_TYPES                                                                                            \
    "sibType3 sibType4 sibType5 sibType6 sibType7 sibType8 sibType9 sibType10 sibType11 sibType12 "          \
    "sibType13 sibType14 sibType15 sibType16 sibType17 sibType18"
#define NB_WARNING_TYPES "sibType10-NB sibType11-NB sibType12-NB"
#define NB_SIB10_TYPE 5 /* in SIB-Type-NB-v1530 */

typedef bool (*element_test)(const pws_value *element);
typedef void (*element_encoder)(pws_encoder *out, const pws_value *element);

/* Encodes the elements that pass the test; the others are stray output, or of no interest. */
static void encode_list(pws_encoder *out, const pws_value *list, unsigned least, unsigned most,
                        element_test passes, element_encoder encode)
{
    const pws_value *first = pws_value_element(list, NULL);
    size_t count = 0;

    for (const pws_value *each = first; each; each = pws_value_element(list, each))
        count += passes(each);
    pws_encode_size(out, count, least, most);
    for (const pws_value *each = first; each && !out->failed; each = pws_value_element(list, each)) {
        if (passes(each))
            encode(out, each);
    }
}

/* These two copy a field that the plugin does not read. */
static void copy_word(pws_encoder *out, const pws_value *parent, const char *name, const char *words,
                      unsigned bits)
{
    int position = pws_value_among(pws_value_field(parent, name), words);

    out->has_filler |= position == PWS_NONE;
    pws_encode_bits(out, (uint64_t)MAX(position, 0), bits);
}

static void copy_number(pws_encoder *out, const pws_value *parent, const char *name, int least, int most)
{
    int64_t number = 0;
    bool is_valid =
        pws_value_number(pws_value_field(parent, name), &number) && number >= least && number <= most;

    out->has_filler |= !is_valid;
    pws_encode_size(out, is_valid ? (size_t)(number - least) : 0, 0, (unsigned)(most - least));
}

static bool is_sequence(const pws_value *element)
{
    return element->type == PWS_BRACKETS;
}

static bool is_digit(const pws_value *element)
{
    return element->length == 1 && element->descendants == 0 && g_ascii_isdigit(*element->text);
}

static void encode_digit(pws_encoder *out, const pws_value *digit)
{
    pws_encode_integer(out, digit, 0, 9);
}

static void encode_plmn(pws_encoder *out, const pws_value *plmn)
{
    const pws_value *mcc = pws_value_find(plmn, "mcc");

    pws_encode_bits(out, mcc != NULL, 1);
    if (mcc)
        encode_list(out, mcc, 3, 3, is_digit, encode_digit);
    encode_list(out, pws_value_find(plmn, "mnc"), 2, 3, is_digit, encode_digit);
}

static void encode_reserved(pws_encoder *out, const pws_value *network)
{
    copy_word(out, network, "cellReservedForOperatorUse", RESERVED, 1);
}

/* NR */

static void encode_nr_network(pws_encoder *out, const pws_value *network)
{
    const pws_value *tac = pws_value_field(network, "trackingAreaCode");

    pws_encode_bits(out, tac ? 0x2 : 0, 3);
    encode_list(out, pws_value_find(network, "plmn-IdentityList"), 1, 12, is_sequence, encode_plmn);
    if (tac)
        pws_encode_bit_string(out, tac, 24);
    pws_encode_bit_string(out, pws_value_field(network, "cellIdentity"), 36);
    encode_reserved(out, network);
}

static bool is_nr_mapping(const pws_value *mapping)
{
    return pws_value_among(pws_value_field(mapping, "type"), NR_TYPES) != PWS_NONE;
}

static void encode_nr_mapping(pws_encoder *out, const pws_value *mapping)
{
    pws_encode_bits(out, 0, 2);
    pws_encode_enumerated(out, pws_value_field(mapping, "type"), NR_TYPES, 5);
}

static bool is_nr_message(const pws_value *message)
{
    const pws_value *list = pws_value_find(message, "sib-MappingInfo");
    const pws_value *each = pws_value_element(list, NULL);

    while (each && !is_nr_mapping(each))
        each = pws_value_element(list, each);
    return each != NULL;
}

static void encode_nr_message(pws_encoder *out, const pws_value *message)
{
    copy_word(out, message, "si-BroadcastStatus", "broadcasting notBroadcasting", 1);
    copy_word(out, message, "si-Periodicity", PERIODS, 3);
    encode_list(out, pws_value_find(message, "sib-MappingInfo"), 1, 32, is_nr_mapping, encode_nr_mapping);
}

void pws_rebuild_nr_sib1(pws_encoder *out, const pws_value *sib1)
{
    const pws_value *access = pws_value_find(sib1, "cellAccessRelatedInfo");
    const pws_value *networks = pws_value_find(access, "plmn-IdentityInfoList");
    const pws_value *messages = pws_value_find(sib1, "schedulingInfoList");
    const pws_value *scheduled = pws_value_element(messages, NULL);

    while (scheduled && !is_nr_message(scheduled))
        scheduled = pws_value_element(messages, scheduled);
    pws_encode_bits(out, scheduled ? 0x100 : 0, 11);
    pws_encode_bits(out, 0, 2);
    /* Its name in Release 15. */
    networks = networks ? networks : pws_value_find(access, "plmn-IdentityList");
    encode_list(out, networks, 1, 12, is_sequence, encode_nr_network);
    if (!scheduled)
        return;
    pws_encode_bits(out, 0, 4);
    encode_list(out, messages, 1, 32, is_nr_message, encode_nr_message);
    copy_word(out, sib1, "si-WindowLength", "s5 s10 s20 s40 s80 s160 s320 s640 s1280 s2560 s5120", 4);
}

/* LTE */

static void encode_lte_network(pws_encoder *out, const pws_value *network)
{
    encode_plmn(out, network);
    encode_reserved(out, network);
}

static void encode_lte_identity(pws_encoder *out, const pws_value *sib1, element_encoder encode_network)
{
    const pws_value *access = pws_value_find(sib1, "cellAccessRelatedInfo");

    encode_list(out, pws_value_find(access, "plmn-IdentityList"), 1, 6, is_sequence, encode_network);
    pws_encode_bit_string(out, pws_value_field(access, "trackingAreaCode"), 16);
    pws_encode_bit_string(out, pws_value_field(access, "cellIdentity"), 28);
    copy_word(out, access, "cellBarred", "barred notBarred", 1);
    copy_word(out, access, "intraFreqReselection", "allowed notAllowed", 1);
}

static bool is_lte_type(const pws_value *type)
{
    return pws_value_among(type, LTE_TYPES) != PWS_NONE;
}

static void encode_lte_type(pws_encoder *out, const pws_value *type)
{
    pws_encode_enumerated(out, type, LTE_TYPES, 5);
}

static void encode_lte_message(pws_encoder *out, const pws_value *message)
{
    copy_word(out, message, "si-Periodicity", PERIODS, 3);
    encode_list(out, pws_value_find(message, "sib-MappingInfo"), 0, 31, is_lte_type, encode_lte_type);
}

void pws_rebuild_lte_sib1(pws_encoder *out, const pws_value *sib1)
{
    pws_encode_bits(out, 0, 4);
    encode_lte_identity(out, sib1, encode_lte_network);
    pws_encode_bits(out, pws_value_among(pws_value_field(sib1, "csg-Indication"), "TRUE true") != PWS_NONE,
                    1);
    pws_encode_bits(out, 0, 1);
    copy_number(out, sib1, "q-RxLevMin", -70, -22);
    copy_number(out, sib1, "freqBandIndicator", 1, 64);
    encode_list(out, pws_value_find(sib1, "schedulingInfoList"), 1, 32, is_sequence, encode_lte_message);
    copy_word(out, sib1, "si-WindowLength", "ms1 ms2 ms5 ms10 ms15 ms20 ms40", 3);
    copy_number(out, sib1, "systemInfoValueTag", 0, 31);
}

/* NB-IoT. Its warning SIBs are listed four extensions deep, so the fields between are zeros. */

static void encode_nb_network(pws_encoder *out, const pws_value *network)
{
    pws_encode_bits(out, 0, 1);
    encode_lte_network(out, network);
}

void pws_rebuild_nb_sib1(pws_encoder *out, const pws_value *sib1)
{
    unsigned listed = 0;
    size_t count = 0;

    for (uint32_t i = 1; i <= sib1->descendants; i++) {
        int kind = pws_value_among(sib1 + i, NB_WARNING_TYPES);

        if (kind != PWS_NONE && !(listed & 1U << kind)) {
            listed |= 1U << kind;
            count++;
        }
    }
    pws_encode_bits(out, listed != 0, 10);
    pws_encode_bits(out, 0, 8);
    encode_lte_identity(out, sib1, encode_nb_network);
    pws_encode_bits(out, 0, 11 + 8 + 3 + 13 + 3); /* levels, band, one SI message, window */
    if (!listed)
        return;
    pws_encode_bits(out, 0x15, 6); /* v1350, v1430 and v1450, each with the next alone */
    pws_encode_bits(out, 0x21, 7); /* v1530 with a schedule of one SI message */
    pws_encode_size(out, count, 1, 8);
    for (unsigned kind = 0; listed >> kind; kind++)
        pws_encode_bits(out, NB_SIB10_TYPE + kind, listed >> kind & 1 ? 3 : 0);
}
