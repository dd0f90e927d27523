/* SIB1: TS 38.331 6.2.2, and TS 36.331 6.2.2 and 6.7.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/sib1.h"

#include "asn1/uper.h"

#include <LteSib1v890.h>
#include <string.h>

/* Where SIB6, SIB10 and SIB10-NB stand in the enumerations of SIB types; the other two kinds follow. */
#define NR_FIRST_WARNING_TYPE 4
#define LTE_FIRST_WARNING_TYPE 7
#define NB_FIRST_WARNING_TYPE 5

/* The first value of si-Periodicity, as a power of two. Each further value doubles it. */
#define RF8 3
#define RF64 6
/* Between LTE's schedule and its extensions: tdd-Config, then si-WindowLength and systemInfoValueTag. */
#define LTE_TDD_BITS 7
#define LTE_WINDOW_AND_TAG_BITS 8

/* What NR's two levels of lists can hold. LTE's hold half as many. */
#define MAX_IDENTITIES (12 * 12)

#define NEXT(extension, name) ((extension) ? (extension)->name : NULL)

typedef struct {
    pws_identity items[MAX_IDENTITIES];
    uint32_t count;
    bool invalid;
} identity_list;

static void append_digits(identity_list *list, char *plmn, long *const *digits, int count)
{
    for (int i = 0; i < count; i++) {
        list->invalid |= *digits[i] > 9;
        plmn[strlen(plmn)] = (char)('0' + *digits[i]);
    }
}

static void add(identity_list *list, const pws_identity *identity)
{
    if (list->count < MAX_IDENTITIES)
        list->items[list->count++] = *identity;
    else
        list->invalid = true;
}

/* A PLMN without MCC has that of the one before it (TS 38.331 6.3.2, TS 36.331 6.3.4: PLMN-Identity). */
static void add_plmn(identity_list *list, const Plmn_t *plmn, int64_t cell, int64_t tac)
{
    pws_identity identity = {.cell = cell, .tac = tac};

    if (plmn->mcc) {
        append_digits(list, identity.plmn, plmn->mcc->list.array, plmn->mcc->list.count);
    } else if (list->count > 0) {
        const char *before = list->items[list->count - 1].plmn;

        memcpy(identity.plmn, before, MIN(strcspn(before, "-"), 3));
    }
    identity.plmn[strlen(identity.plmn)] = '-';
    append_digits(list, identity.plmn, plmn->mnc.list.array, plmn->mnc.list.count);
    add(list, &identity);
}

/* For 5GC, a PLMN may be given by its place among those for EPC, which are the list's first. */
static void add_core_plmn(identity_list *list, const LteCorePlmn_t *plmn, int64_t cell, int64_t tac)
{
    if (plmn->present == LteCorePlmn_PR_value) {
        add_plmn(list, &plmn->choice.value, cell, tac);
    } else if (plmn->choice.index <= (long)list->count) {
        pws_identity identity = list->items[plmn->choice.index - 1];

        identity.cell = cell;
        identity.tac = tac;
        add(list, &identity);
    }
}

static bool keep(pws_arena *arena, const identity_list *list, pws_rrc *rrc)
{
    if (list->invalid)
        return false;
    rrc->identities = pws_arena_intern(arena, list->items, list->count * sizeof *list->items);
    rrc->identity_count = list->count;
    rrc->identity = list->items[0];
    return true;
}

static unsigned scheduled_bit(long type, long first_warning_type)
{
    long kind = type - first_warning_type;

    return kind >= 0 && kind < PWS_SIB_KINDS ? 1U << kind : 0;
}

/* For a field of at most eight bits. */
static long value_of(const BIT_STRING_t *bits)
{
    return bits->size == 1 ? bits->buf[0] >> bits->bits_unused : 0;
}

/* Records one SI message of the schedule, whose si-Periodicity is 2 ^ `exponent` radio frames of 10 ms. */
static void schedule(pws_rrc *rrc, unsigned warning_sibs, long exponent)
{
    uint32_t period = UINT32_C(10) << exponent;

    if (warning_sibs && !rrc->scheduled)
        rrc->si_period = 0;
    if (warning_sibs || !rrc->scheduled)
        rrc->si_period = MAX(rrc->si_period, period);
    rrc->scheduled |= warning_sibs;
}

static long root_type(const SibType_t *type)
{
    return type->present == SibType_PR_root ? type->choice.root : PWS_NONE;
}

bool pws_sib1_read_nr(pws_arena *arena, const NrSib1_t *sib1, pws_rrc *rrc)
{
    identity_list list = {.count = 0};

    for (int entry = 0; entry < sib1->access.networks.list.count; entry++) {
        const NrNetwork_t *network = sib1->access.networks.list.array[entry];

        for (int i = 0; i < network->plmns.list.count; i++)
            add_plmn(&list, network->plmns.list.array[i], (int64_t)network->cellHigh << 18 | network->cellLow,
                     network->tac ? *network->tac : PWS_NONE);
    }
    for (int message = 0; sib1->schedule && message < sib1->schedule->messages.list.count; message++) {
        const NrScheduled_t *scheduled = sib1->schedule->messages.list.array[message];
        unsigned sibs = 0;

        for (int i = 0; i < scheduled->sibs.list.count; i++)
            sibs |= scheduled_bit(root_type(&scheduled->sibs.list.array[i]->type), NR_FIRST_WARNING_TYPE);
        schedule(rrc, sibs, RF8 + (value_of(&scheduled->statusAndPeriod) & 7));
    }
    return keep(arena, &list, rrc);
}

static void add_lte_cell(identity_list *list, const LteCell_t *cell)
{
    for (int i = 0; i < cell->networks.list.count; i++)
        add_plmn(list, &cell->networks.list.array[i]->plmn, cell->identity, cell->tac);
}

/* cellId-Index counts the cell identities for EPC: the first, then those of `shared`. */
static void add_lte_core_cell(identity_list *list, const LteCoreCell_t *core, const LteSib1v1430_t *shared)
{
    int64_t cell = core->identity.choice.value;

    if (core->identity.present == LteCoreCell__identity_PR_index) {
        long further = core->identity.choice.index - 1;

        if (further > (shared->cells ? shared->cells->list.count : 0))
            return;
        cell = further > 0 ? shared->cells->list.array[further - 1]->identity : list->items[0].cell;
    }
    for (int i = 0; i < core->networks.list.count; i++)
        add_core_plmn(list, &core->networks.list.array[i]->plmn, cell, core->tac);
}

/* The identities that other operators and 5GC give the cell. They stand at SIB1's far end, which a log may
 * have cut off, so a SIB1 counts without them. */
static void add_lte_extensions(identity_list *list, pws_bytes message, size_t start)
{
    size_t position = 0;
    LteSib1v890_t *v890 = pws_uper_decode(&asn_DEF_LteSib1v890, message, start, &position);
    const LteSib1v1130_t *v1130 = NEXT(NEXT(v890, v920), v1130);
    const LteSib1v1310_t *v1310 = NEXT(NEXT(v1130, v1250), v1310);
    const LteSib1v1350_t *v1350 = NEXT(NEXT(v1310, v1320), v1350);
    const LteSib1v1430_t *v1430 = NEXT(NEXT(v1350, v1360), v1430);
    const LteSib1v1530_t *v1530 = NEXT(NEXT(v1430, v1450), v1530);

    for (int i = 0; v1430 && v1430->cells && i < v1430->cells->list.count; i++)
        add_lte_cell(list, v1430->cells->list.array[i]);
    for (int i = 0; v1530 && v1530->core && i < v1530->core->cells.list.count; i++)
        add_lte_core_cell(list, v1530->core->cells.list.array[i], v1430);
    pws_uper_free(&asn_DEF_LteSib1v890, v890);
}

/* SIB1-BR maps SIBs to SI messages in the same list: schedulingInfoList-BR only adds their radio resources.
 */
bool pws_sib1_read_lte(pws_arena *arena, const LteSib1_t *sib1, pws_bytes message, pws_rrc *rrc)
{
    identity_list list = {.count = 0};

    add_lte_cell(&list, &sib1->access.cell);
    if (sib1->extension)
        add_lte_extensions(&list, message,
                           (size_t)*sib1->extension + (sib1->tdd ? LTE_TDD_BITS : 0) +
                               LTE_WINDOW_AND_TAG_BITS);
    for (int entry = 0; entry < sib1->messages.list.count; entry++) {
        const LteScheduled_t *scheduled = sib1->messages.list.array[entry];
        unsigned sibs = 0;

        for (int i = 0; i < scheduled->sibs.list.count; i++)
            sibs |= scheduled_bit(root_type(scheduled->sibs.list.array[i]), LTE_FIRST_WARNING_TYPE);
        schedule(rrc, sibs, RF8 + value_of(&scheduled->period));
    }
    return keep(arena, &list, rrc);
}

bool pws_sib1_read_nb(pws_arena *arena, const NbSib1_t *sib1, pws_rrc *rrc)
{
    const NbSib1v1450_t *v1450 = NEXT(NEXT(sib1->v1350, v1430), v1450);
    const NbSib1v1530_t *v1530 = NEXT(v1450, v1530);
    const NbCore_t *core = NEXT(NEXT(v1530, v1610), core);
    identity_list list = {.count = 0};

    for (int i = 0; i < sib1->networks.list.count; i++)
        add_plmn(&list, &sib1->networks.list.array[i]->plmn, sib1->cell, sib1->tac);
    for (int i = 0; core && i < core->networks.list.count; i++)
        add_core_plmn(&list, &core->networks.list.array[i]->plmn, core->cell ? *core->cell : sib1->cell,
                      core->tac);
    /* The list of v1530 has the same entries as the first, in the same order. */
    int later_count = v1530 && v1530->messages ? v1530->messages->list.count : 0;

    for (int message = 0; message < MAX(sib1->messages.list.count, later_count); message++) {
        const NbScheduled_t *scheduled =
            sib1->messages.list.array[MIN(message, sib1->messages.list.count - 1)];
        const NbLaterScheduled_t *later = message < later_count ? v1530->messages->list.array[message] : NULL;
        unsigned sibs = 0;

        for (int i = 0; later && later->sibs && i < later->sibs->list.count; i++)
            sibs |= scheduled_bit(*later->sibs->list.array[i], NB_FIRST_WARNING_TYPE);
        schedule(rrc, sibs, RF64 + (value_of(&scheduled->periodAndPattern) >> 2));
    }
    return keep(arena, &list, rrc);
}
