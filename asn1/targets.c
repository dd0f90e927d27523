/* The target lists of TS 29.168 4.4, TS 36.413 9.2.1.46, TS 38.413 9.3.1.37 and TS 38.473 9.2.4.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/targets.h"

#include <stdlib.h>

/* One list item: SEQUENCE { PLMN, cell identity or area code, extensions OPTIONAL }. */
typedef struct {
    pws_rat rat;
    unsigned bits;
    bool is_cell, extensible;
} item_format;

static const item_format eutra_cell = {PWS_RAT_LTE, 28, true, true};
static const item_format nr_cell = {PWS_RAT_NR, 36, true, true};
static const item_format s1ap_area = {PWS_RAT_LTE, 16, false, true};
static const item_format sbcap_area = {PWS_RAT_LTE, 16, false, false};
static const item_format ngap_area = {PWS_RAT_NR, 24, false, true};

uint64_t pws_targets_cell_key(pws_rat rat, int64_t cell)
{
    return (uint64_t)cell << 2 | (uint64_t)rat << 1 | 1;
}

uint64_t pws_targets_area_key(pws_rat rat, int64_t tac)
{
    return (uint64_t)tac << 2 | (uint64_t)rat << 1;
}

static int compare_keys(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first;
    uint64_t b = *(const uint64_t *)second;

    return (a > b) - (a < b);
}

static uint64_t read_item(pws_bits *bits, pws_arena *arena, const item_format *format)
{
    /* These types grow by their extension container, never behind their extension marker. */
    if (format->extensible && pws_bits_read(bits, 1))
        bits->failed = true;

    bool has_extensions = pws_bits_read(bits, 1);

    pws_bits_octets(bits, 3);

    int64_t value = (int64_t)pws_bits_read(bits, format->bits - 8) << 8;

    value |= pws_bits_read(bits, 8);
    if (has_extensions)
        pws_aper_skip_extensions(bits, arena);
    return format->is_cell ? pws_targets_cell_key(format->rat, value)
                           : pws_targets_area_key(format->rat, value);
}

/* F1AP wraps each cell in a protocol IE and a SEQUENCE. */
static uint64_t read_wrapped_item(pws_bits *bits, pws_arena *arena, const item_format *format)
{
    pws_bits item;

    pws_aper_field(bits, arena, &item);
    pws_bits_read(&item, 2);

    uint64_t key = read_item(&item, arena, format);

    bits->failed |= item.failed;
    return key;
}

static void read_list(pws_bits *bits, pws_arena *arena, const item_format *format,
                      uint64_t (*read)(pws_bits *, pws_arena *, const item_format *), pws_targets *targets)
{
    size_t count = (size_t)pws_aper_number(bits, 2) + 1;

    /* An item has more than five octets, so a false count allocates nothing. */
    if (count > pws_bits_left(bits) / 8 / 5) {
        bits->failed = true;
        return;
    }
    *targets = (pws_targets){PWS_TARGETS_LISTED, count, pws_arena_alloc(arena, count * sizeof(uint64_t))};
    for (size_t index = 0; index < count; index++)
        targets->keys[index] = read(bits, arena, format);
    qsort(targets->keys, count, sizeof(uint64_t), compare_keys);
}

void pws_targets_read_eps_area(pws_bits *bits, pws_arena *arena, pws_pdu_kind protocol, pws_targets *targets)
{
    uint32_t choice = pws_bits_read(bits, 3);

    *targets = (pws_targets){.kind = PWS_TARGETS_UNKNOWN};
    if (choice == 0)
        read_list(bits, arena, &eutra_cell, read_item, targets);
    else if (choice == 1)
        read_list(bits, arena, protocol == PWS_PDU_SBCAP ? &sbcap_area : &s1ap_area, read_item, targets);
}

void pws_targets_read_eps_tais(pws_bits *bits, pws_arena *arena, pws_targets *targets)
{
    /* A Warning Area List is the narrower of the two, wherever it stands. */
    if (targets->kind == PWS_TARGETS_ALL)
        read_list(bits, arena, &sbcap_area, read_item, targets);
}

void pws_targets_read_5gs_area(pws_bits *bits, pws_arena *arena, pws_targets *targets)
{
    static const item_format *const formats[] = {&eutra_cell, &nr_cell, &ngap_area};
    uint32_t choice = pws_bits_read(bits, 3);

    *targets = (pws_targets){.kind = PWS_TARGETS_UNKNOWN};
    if (choice < G_N_ELEMENTS(formats))
        read_list(bits, arena, formats[choice], read_item, targets);
}

void pws_targets_read_f1_cells(pws_bits *bits, pws_arena *arena, pws_targets *targets)
{
    read_list(bits, arena, &nr_cell, read_wrapped_item, targets);
}

static bool has_key(const pws_targets *targets, uint64_t key)
{
    return bsearch(&key, targets->keys, targets->count, sizeof key, compare_keys) != NULL;
}

bool pws_targets_include(const pws_targets *targets, pws_rat rat, const pws_identity *identity)
{
    if (targets->kind != PWS_TARGETS_LISTED || !identity)
        return targets->kind == PWS_TARGETS_ALL;
    return has_key(targets, pws_targets_cell_key(rat, identity->cell)) ||
           (identity->tac != PWS_NONE && has_key(targets, pws_targets_area_key(rat, identity->tac)));
}
