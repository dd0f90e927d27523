/* The IEs that name cells, areas and nodes: TS 29.168 4.4.5, TS 36.413 9.3.4, TS 38.413 9.4.5 and TS 38.473
 * 9.4.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/network_reader.h"

/* The bounds of lists, which decide how their counts are encoded. */
#define MAX_ITEMS 65535
#define MAX_ENB_CELLS 256
#define MAX_ENBS 256
#define MAX_DU_CELLS 512
#define MAX_FEW_TAIS 2048
#define MAX_GNB_CELLS 16384
#define MAX_5GS_CELLS 16776960

typedef struct {
    pws_message_reader *reader;
    pws_bits *bits;
    pws_list_role role;
    pws_rat rat;  /* of the cells and tracking areas */
    bool counted; /* a cell is followed by its Number of Broadcasts */
} walk;

typedef void item_reader(const walk *at);

static bool is_sbcap(const walk *at)
{
    return at->reader->syntax == PWS_PDU_SBCAP;
}

static walk in_rat(const walk *at, pws_rat rat)
{
    walk other = *at;

    other.rat = rat;
    return other;
}

static void read_list(const walk *at, uint32_t limit, item_reader *read)
{
    for (bool more = true; more && !at->bits->failed;) {
        for (uint32_t count = pws_aper_count(at->bits, limit, &more); count > 0 && !at->bits->failed; count--)
            read(at);
    }
}

/* TS 29.168 4.3.4.2.7 and 4.3.4.2.8: a PWS-IWF fills the mandatory IEs of EPS with zeros. */
static bool is_dummy(const walk *at, const pws_target_item *item)
{
    pws_message_type type = at->reader->message->type;

    return is_sbcap(at) && (type == PWS_MESSAGE_FAILURE || type == PWS_MESSAGE_RESTART) && item->value == 0 &&
           g_str_has_prefix(item->plmn, "000-");
}

static void add(const walk *at, const pws_target_item *item)
{
    if (!at->bits->failed && !is_dummy(at, item))
        pws_reader_add(at->reader, at->role, item);
}

/* Single places */

/* TS 36.413 9.2.3.8: six digits, the low half of each octet first. The fourth is a filler before a short MNC.
 */
static void read_plmn(pws_bits *bits, char *plmn)
{
    pws_bytes octets = pws_bits_octets(bits, 3);

    for (size_t i = 0; i < 2 * octets.length; i++) {
        unsigned digit = octets.data[i / 2] >> (i % 2 * 4) & 0xF;

        if (i == 3)
            *plmn++ = '-';
        if (i != 3 || digit != 0xF)
            *plmn++ = "0123456789ABCDEF"[digit];
    }
}

/* SEQUENCE { PLMN, a number of `size` bits } */
static pws_target_item read_numbered(const walk *at, pws_target_kind kind, unsigned size, bool extensible)
{
    pws_aper_sequence sequence = pws_aper_begin(at->bits, extensible, 0);
    pws_target_item item = {.kind = (uint8_t)kind, .rat = (uint8_t)at->rat};

    read_plmn(at->bits, item.plmn);
    item.value = (uint64_t)pws_bits_read(at->bits, size - 8) << 8;
    item.value |= pws_bits_read(at->bits, 8);
    pws_aper_end(at->bits, at->reader->arena, sequence);
    return item;
}

static void read_cell(const walk *at)
{
    pws_target_item cell = read_numbered(at, PWS_TARGET_CELL, at->rat == PWS_RAT_NR ? 36 : 28, true);

    add(at, &cell);
}

/* NGAP has the tracking areas of 5GS for E-UTRA cells too. */
static pws_target_item take_tai(const walk *at)
{
    walk core = in_rat(at, at->reader->syntax == PWS_PDU_NGAP ? PWS_RAT_NR : at->rat);

    return read_numbered(&core, PWS_TARGET_TRACKING_AREA, core.rat == PWS_RAT_NR ? 24 : 16, !is_sbcap(at));
}

static void read_tai(const walk *at)
{
    pws_target_item tai = take_tai(at);

    add(at, &tai);
}

static void read_emergency_area(const walk *at)
{
    add(at, &(pws_target_item){.value = pws_aper_number(at->bits, 3), .kind = PWS_TARGET_EMERGENCY_AREA});
}

/* Nodes */

/* The size of a node's number, which `*source` then holds next; 0 for a kind of a later release. */
static unsigned read_node_size(const walk *at, pws_bits **source, pws_bits *addition)
{
    static const uint8_t ng_enb_sizes[] = {20, 18, 21, 0};
    pws_bits *bits = at->bits;

    if (at->rat == PWS_RAT_NR)
        return pws_bits_read(bits, 1) ? 0 : 22 + pws_aper_index(bits, 11);
    if (at->reader->syntax == PWS_PDU_NGAP)
        return ng_enb_sizes[pws_bits_read(bits, 2)];
    if (!pws_bits_read(bits, 1))
        return pws_bits_read(bits, 1) ? 28 : 20;

    uint32_t i = pws_bits_read(bits, 7);

    *addition = pws_bits_over(pws_aper_open(bits, at->reader->arena));
    *source = addition;
    return i < 2 ? ng_enb_sizes[i + 1] : 0;
}

/* A Global eNB, ng-eNB or gNB ID. */
static void read_node(const walk *at)
{
    pws_aper_sequence sequence = pws_aper_begin(at->bits, true, 0);
    pws_target_item node = {.kind = PWS_TARGET_NODE, .rat = (uint8_t)at->rat};
    pws_bits *source = at->bits;
    pws_bits addition;

    read_plmn(at->bits, node.plmn);
    node.bits = (uint8_t)read_node_size(at, &source, &addition);
    pws_bits_align(source);
    node.value = pws_bits_read(source, node.bits);
    at->bits->failed |= source->failed || node.bits == 0;
    pws_aper_end(at->bits, at->reader->arena, sequence);
    add(at, &node);
}

/* Both protocols start this choice with two bits, of which 0 is a gNB and 1 an ng-eNB. */
static void read_ran_node(const walk *at)
{
    uint32_t choice = pws_bits_read(at->bits, 2);
    walk node = in_rat(at, choice == 0 ? PWS_RAT_NR : PWS_RAT_LTE);

    at->bits->failed |= choice > 1;
    read_node(&node);
}

/* A request's Warning Area List. An alternative of a later release leaves the list empty. */

static void read_eps_area(const walk *at)
{
    static item_reader *const readers[] = {read_cell, read_tai, read_emergency_area};
    uint32_t choice = pws_bits_read(at->bits, 3);

    at->bits->failed |= choice == 3;
    if (choice < G_N_ELEMENTS(readers))
        read_list(at, MAX_ITEMS, readers[choice]);
}

static void read_5gs_area(const walk *at)
{
    uint32_t choice = pws_bits_read(at->bits, 3);
    walk lte = in_rat(at, PWS_RAT_LTE);

    if (choice == 0)
        read_list(&lte, MAX_ITEMS, read_cell);
    else if (choice == 1)
        read_list(at, is_sbcap(at) ? MAX_GNB_CELLS : MAX_ITEMS, read_cell);
    else if (choice == 2 && is_sbcap(at)) /* its ASN.1 has one TAI where the name promises a list */
        read_tai(at);
    else if (choice == 2)
        read_list(at, MAX_ITEMS, read_tai);
    else if (choice == 3)
        read_list(at, MAX_ITEMS, read_emergency_area);
    /* A sender that encodes a list there must not be taken to mean some other area. */
    at->bits->failed |= choice == 2 && pws_bits_left(at->bits) >= 8;
}

/* F1AP wraps each cell in a protocol IE and a SEQUENCE. */
static void read_f1_cell(const walk *at)
{
    pws_bits value;
    walk inside = *at;

    pws_aper_field(at->bits, at->reader->arena, &value);
    pws_aper_begin(&value, true, 0);
    inside.bits = &value;
    read_cell(&inside);
    at->bits->failed |= value.failed;
}

/* What a response reports: cells, alone or under their tracking or emergency areas. */

static void read_reported_cell(const walk *at)
{
    pws_aper_sequence sequence = pws_aper_begin(at->bits, true, 0);

    read_cell(at);
    if (at->counted)
        pws_aper_number(at->bits, 2);
    pws_aper_end(at->bits, at->reader->arena, sequence);
}

static void read_reported_tai(const walk *at)
{
    pws_aper_sequence sequence = pws_aper_begin(at->bits, true, 0);

    take_tai(at);
    read_list(at, MAX_ITEMS, read_reported_cell);
    pws_aper_end(at->bits, at->reader->arena, sequence);
}

static void read_reported_emergency_area(const walk *at)
{
    pws_aper_sequence sequence = pws_aper_begin(at->bits, true, 0);

    pws_aper_number(at->bits, 3);
    read_list(at, MAX_ITEMS, read_reported_cell);
    pws_aper_end(at->bits, at->reader->arena, sequence);
}

/* SBc-AP may have all three lists. Its emergency areas hold E-UTRA cells, in 5GS too. */
static void read_sbcap_report(const walk *at)
{
    uint32_t present = pws_aper_begin(at->bits, true, 3).optional;
    walk lte = in_rat(at, PWS_RAT_LTE);

    if (present & 4)
        read_list(at, at->rat == PWS_RAT_NR ? MAX_5GS_CELLS : MAX_ITEMS, read_reported_cell);
    if (present & 2)
        read_list(at, at->rat == PWS_RAT_NR ? MAX_FEW_TAIS : MAX_ITEMS, read_reported_tai);
    if (present & 1)
        read_list(&lte, MAX_ITEMS, read_reported_emergency_area);
}

/* S1AP chooses one of the three, and NGAP one of the three for either RAT. */
static void read_report(const walk *at)
{
    static item_reader *const readers[] = {read_reported_cell, read_reported_tai,
                                           read_reported_emergency_area};

    if (is_sbcap(at)) {
        read_sbcap_report(at);
        return;
    }

    uint32_t choice = pws_bits_read(at->bits, 3);
    walk cells = in_rat(at, choice < 3 ? PWS_RAT_LTE : PWS_RAT_NR);

    if (choice < (at->rat == PWS_RAT_NR ? 6 : 3))
        read_list(&cells, MAX_ITEMS, readers[choice % 3]);
}

static void read_either_cells(const walk *at)
{
    uint32_t choice = pws_aper_index(at->bits, 3);
    walk cells = in_rat(at, choice == 0 ? PWS_RAT_LTE : PWS_RAT_NR);

    if (choice < 2)
        read_list(&cells, choice == 0 ? MAX_ENB_CELLS : MAX_GNB_CELLS, read_cell);
}

static const struct {
    item_reader *read;
    pws_list_role role;
    pws_rat rat;
    uint32_t limit; /* 0 if the IE is one item, and no list of them */
    bool counted;
} formats[PWS_IE_MEANINGS] = {
    [PWS_IE_EPS_AREA] = {read_eps_area, PWS_LIST_TARGETS, PWS_RAT_LTE, 0, false},
    [PWS_IE_5GS_AREA] = {read_5gs_area, PWS_LIST_TARGETS, PWS_RAT_NR, 0, false},
    [PWS_IE_F1_AREA] = {read_f1_cell, PWS_LIST_TARGETS, PWS_RAT_NR, MAX_DU_CELLS, false},
    [PWS_IE_EPS_TAIS] = {read_tai, PWS_LIST_TAIS, PWS_RAT_LTE, MAX_ITEMS, false},
    [PWS_IE_5GS_TAIS] = {read_tai, PWS_LIST_TAIS, PWS_RAT_NR, MAX_FEW_TAIS, false},
    [PWS_IE_EPS_RESTART_TAIS] = {read_tai, PWS_LIST_TAIS, PWS_RAT_LTE, MAX_FEW_TAIS, false},
    [PWS_IE_EPS_UNKNOWN] = {read_tai, PWS_LIST_UNKNOWN, PWS_RAT_LTE, MAX_ITEMS, false},
    [PWS_IE_5GS_UNKNOWN] = {read_tai, PWS_LIST_UNKNOWN, PWS_RAT_NR, MAX_FEW_TAIS, false},
    [PWS_IE_ENB] = {read_node, PWS_LIST_NODES, PWS_RAT_LTE, 0, false},
    [PWS_IE_GNB] = {read_node, PWS_LIST_NODES, PWS_RAT_NR, 0, false},
    [PWS_IE_RAN_NODE] = {read_ran_node, PWS_LIST_NODES, PWS_RAT_NR, 0, false},
    [PWS_IE_EPS_EMPTY] = {read_node, PWS_LIST_NODES, PWS_RAT_LTE, MAX_ENBS, false},
    [PWS_IE_5GS_EMPTY] = {read_ran_node, PWS_LIST_NODES, PWS_RAT_NR, MAX_ITEMS, false},
    [PWS_IE_EPS_COMPLETED] = {read_report, PWS_LIST_CELLS, PWS_RAT_LTE, 0, false},
    [PWS_IE_5GS_COMPLETED] = {read_report, PWS_LIST_CELLS, PWS_RAT_NR, 0, false},
    [PWS_IE_EPS_CANCELLED] = {read_report, PWS_LIST_CELLS, PWS_RAT_LTE, 0, true},
    [PWS_IE_5GS_CANCELLED] = {read_report, PWS_LIST_CELLS, PWS_RAT_NR, 0, true},
    [PWS_IE_LTE_CELLS] = {read_cell, PWS_LIST_CELLS, PWS_RAT_LTE, MAX_ENB_CELLS, false},
    [PWS_IE_NR_CELLS] = {read_cell, PWS_LIST_CELLS, PWS_RAT_NR, MAX_GNB_CELLS, false},
    [PWS_IE_EITHER_CELLS] = {read_either_cells, PWS_LIST_CELLS, PWS_RAT_NR, 0, false},
    [PWS_IE_F1_CELLS] = {read_f1_cell, PWS_LIST_CELLS, PWS_RAT_NR, MAX_DU_CELLS, false},
};

void pws_reader_places(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value)
{
    walk at = {reader, value, formats[meaning].role, formats[meaning].rat, formats[meaning].counted};

    /* SBc-AP's report may have none of its lists, and then names no cell. */
    if (formats[meaning].read != read_report || !is_sbcap(&at))
        pws_reader_add(reader, at.role, NULL);
    if (formats[meaning].limit)
        read_list(&at, formats[meaning].limit, formats[meaning].read);
    else
        formats[meaning].read(&at);
}
