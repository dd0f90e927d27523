/* Turns asn1c's structs for NR, LTE and NB-IoT into the plain ones of rrc.h.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/rrc.h"

#include "asn1/sib1.h"
#include "asn1/uper.h"

#include <AreaGroup.h>
#include <LteBcch.h>
#include <LtePcch.h>
#include <LteSib12.h>
#include <NbBcch.h>
#include <NbPcch.h>
#include <NbSib10.h>
#include <NrBcch.h>
#include <string.h>

/* Among the later alternatives of an SI message's SIBs. SIB11-NB and SIB12-NB follow SIB10-NB. */
#define LTE_SIB12_INDEX 0
#define NB_SIB10_INDEX 8

#define PRIMARY_BITS 48 /* the identifier, the serial number and the warning type */
/* The identifier of a message's first SIB begins by this bit. */
#define MAX_FIRST_START 40

PWS_TABLE(sib_octets, pws_sib_octets);

typedef struct {
    pws_arena *arena;
    pws_rat rat;
    pws_rrc *rrc;
    pws_bytes bytes;
} reader;

typedef bool read_function(const reader *in, const void *value);

static const Octets_t *area_of(const AreaGroup_t *group)
{
    return group ? group->area : NULL;
}

static pws_sib *start_sib(const reader *in, pws_sib_kind kind, const Heading_t *heading, const Octets_t *text,
                          const Octets_t *area)
{
    size_t text_length = text ? (size_t)text->value.size : 0;
    size_t area_length = area ? (size_t)area->value.size : 0;
    pws_sib *sib = g_malloc0(sizeof *sib + text_length + area_length);

    sib->rat = in->rat;
    sib->kind = kind;
    sib->identifier = (uint16_t)heading->identifier;
    sib->serial = (uint16_t)heading->serial;
    sib->start_bit = (uint32_t)heading->start;
    sib->warning_type = sib->dcs = PWS_NONE;
    sib->text_length = (uint32_t)text_length;
    sib->text_end_bit = text ? (uint32_t)text->end : 0;
    sib->has_area = area != NULL;
    sib->area_length = (uint32_t)area_length;
    sib->area_end_bit = area ? (uint32_t)area->end : 0;
    if (text_length)
        memcpy(sib->octets, text->value.buf, text_length);
    if (area_length)
        memcpy(sib->octets + text_length, area->value.buf, area_length);
    return sib;
}

/* Any other SIB stays out, since SIB9 of LTE has the name that a subscriber gave to a home eNB. */
static pws_sib_octets cut_out(const reader *in, const pws_sib *sib)
{
    size_t start = sib->start_bit > MAX_FIRST_START ? sib->start_bit : 0;
    size_t end = MAX(sib->area_end_bit, sib->text_end_bit + (sib->dcs == PWS_NONE ? 0 : 8));

    end = MAX(end, sib->kind == PWS_SIB_PRIMARY ? sib->start_bit + PRIMARY_BITS : 0);
    /* An open type is padded to whole octets, and the coordinates of LTE stand in two. */
    end = MIN(end + 16 > in->rrc->bits ? in->rrc->bits : end, 8 * in->bytes.length);

    size_t length = (end + 7) / 8 - start / 8;
    uint8_t *copy = g_memdup2(in->bytes.data + start / 8, length);

    copy[0] &= 0xFF >> start % 8;
    copy[length - 1] &= 0xFF << (8 - end % 8) % 8;

    pws_sib_octets octets = {{pws_arena_intern(in->arena, copy, length), length}, (uint32_t)(start / 8)};

    g_free(copy);
    return octets;
}

const pws_sib_octets *pws_sib_octets_of(const pws_arena *arena, const pws_sib *sib)
{
    return PWS_FIND(arena, sib_octets, PWS_KEY(sib));
}

static void keep_sib(const reader *in, pws_sib *sib)
{
    const pws_sib *kept = pws_arena_intern(in->arena, sib, sizeof *sib + sib->text_length + sib->area_length);
    pws_sib_octets *octets = PWS_AT(in->arena, sib_octets, PWS_KEY(kept));

    if (!octets->bytes.data)
        *octets = cut_out(in, sib);
    in->rrc->sibs[in->rrc->sib_count++] = kept;
    g_free(sib);
}

static void read_primary(const reader *in, const Primary_t *primary, const Octets_t *area)
{
    pws_sib *sib = start_sib(in, PWS_SIB_PRIMARY, &primary->heading, NULL, area);

    sib->last = true;
    sib->warning_type = (int32_t)primary->warningType;
    keep_sib(in, sib);
}

/* One routine for all segmented SIBs. */
static void read_segment(const reader *in, pws_sib_kind kind, const Segment_t *segment, const long *dcs,
                         const Octets_t *area)
{
    pws_sib *sib = start_sib(in, kind, &segment->heading, &segment->text, area);

    sib->last = segment->last != 0;
    sib->number = (uint8_t)segment->number;
    sib->dcs = dcs ? (int32_t)*dcs : PWS_NONE;
    keep_sib(in, sib);
}

static long index_of(const LaterChoice_t *later)
{
    return later->index.present == LaterIndex_PR_small ? later->index.choice.small : PWS_NONE;
}

/* A SIB behind the extension marker comes wrapped in octets. */
static void *decode_later(const LaterChoice_t *later, asn_TYPE_descriptor_t *type)
{
    pws_bytes bytes = {later->encoding.value.buf, (size_t)later->encoding.value.size};
    size_t position = (size_t)later->encoding.end - 8 * bytes.length;

    return pws_uper_decode(type, bytes, 0, &position);
}

/* NR */

static bool read_nr_sib6(const reader *in, const void *value)
{
    const NrSib6_t *sib = value;

    read_primary(in, &sib->primary, area_of(sib->r19));
    return true;
}

static bool read_nr_sib7(const reader *in, const void *value)
{
    const NrSib7_t *sib = value;

    read_segment(in, PWS_SIB_SECONDARY, &sib->segment, sib->dcs, area_of(sib->r19));
    return true;
}

static bool read_nr_sib8(const reader *in, const void *value)
{
    const NrSib8_t *sib = value;

    read_segment(in, PWS_SIB_CMAS, &sib->segment, sib->dcs, sib->area);
    return true;
}

static bool read_nr_si(const reader *in, const void *value)
{
    const NrSi_t *si = value;

    for (int i = 0; si->present == NrSi_PR_known && i < si->choice.known.sibs.list.count; i++) {
        const NrSib_t *sib = si->choice.known.sibs.list.array[i];

        if (sib->present != NrSib_PR_root)
            continue;
        if (sib->choice.root.present == NrSib__root_PR_sib6)
            read_nr_sib6(in, &sib->choice.root.choice.sib6);
        else if (sib->choice.root.present == NrSib__root_PR_sib7)
            read_nr_sib7(in, &sib->choice.root.choice.sib7);
        else if (sib->choice.root.present == NrSib__root_PR_sib8)
            read_nr_sib8(in, &sib->choice.root.choice.sib8);
    }
    return true;
}

static bool read_nr_sib1(const reader *in, const void *value)
{
    return pws_sib1_read_nr(in->arena, value, in->rrc);
}

static bool read_nr_bcch(const reader *in, const void *value)
{
    const NrBcch_t *bcch = value;

    if (in->rrc->type == PWS_RRC_SI)
        return read_nr_si(in, &bcch->choice.known.choice.si);
    return in->rrc->type != PWS_RRC_SIB1 || read_nr_sib1(in, &bcch->choice.known.choice.sib1);
}

/* LTE */

static bool read_lte_later_sib(const reader *in, const LaterChoice_t *later)
{
    if (index_of(later) != LTE_SIB12_INDEX)
        return true;

    LteSib12_t *sib = decode_later(later, &asn_DEF_LteSib12);

    if (!sib)
        return false;
    read_segment(in, PWS_SIB_CMAS, &sib->segment, sib->dcs, area_of(sib->r15));
    pws_uper_free(&asn_DEF_LteSib12, sib);
    return true;
}

static bool read_lte_si(const reader *in, const LteSi_t *si)
{
    for (int i = 0; si->present == LteSi_PR_known && i < si->choice.known.sibs.list.count; i++) {
        const LteSib_t *sib = si->choice.known.sibs.list.array[i];
        const LteSib10_t *sib10 = &sib->choice.root.choice.sib10;
        const LteSib11_t *sib11 = &sib->choice.root.choice.sib11;

        if (sib->present == LteSib_PR_later) {
            if (!read_lte_later_sib(in, &sib->choice.later))
                return false;
        } else if (sib->choice.root.present == LteSib__root_PR_sib10) {
            read_primary(in, &sib10->primary, area_of(sib10->r19));
        } else if (sib->choice.root.present == LteSib__root_PR_sib11) {
            read_segment(in, PWS_SIB_SECONDARY, &sib11->segment, sib11->dcs, area_of(sib11->r19));
        }
    }
    return true;
}

static bool read_lte_bcch(const reader *in, const void *value)
{
    const LteBcch_t *bcch = value;

    if (in->rrc->type == PWS_RRC_SI)
        return read_lte_si(in, &bcch->choice.known.choice.si);
    return in->rrc->type != PWS_RRC_SIB1 ||
           pws_sib1_read_lte(in->arena, &bcch->choice.known.choice.sib1, in->bytes, in->rrc);
}

static bool read_lte_pcch(const reader *in, const void *value)
{
    const struct LtePcch__paging *paging = &((const LtePcch_t *)value)->choice.paging;

    if (in->rrc->type == PWS_RRC_PAGING) {
        in->rrc->etws = paging->etws != NULL;
        in->rrc->cmas = paging->v890 && paging->v890->v920 && paging->v890->v920->cmas;
    }
    return true;
}

/* NB-IoT */

/* SIB11-NB and SIB12-NB are encoded as NR's SIB8 is. */
static bool read_nb_later_sib(const reader *in, const LaterChoice_t *later)
{
    long kind = index_of(later) - NB_SIB10_INDEX;

    if (kind < 0 || kind >= PWS_SIB_KINDS)
        return true;

    asn_TYPE_descriptor_t *type = kind == PWS_SIB_PRIMARY ? &asn_DEF_NbSib10 : &asn_DEF_NrSib8;
    void *value = decode_later(later, type);
    const NbSib10_t *primary = value;
    const NrSib8_t *segmented = value;

    if (!value)
        return false;
    if (kind == PWS_SIB_PRIMARY)
        read_primary(in, &primary->primary, primary->area);
    else
        read_segment(in, (pws_sib_kind)kind, &segmented->segment, segmented->dcs, segmented->area);
    pws_uper_free(type, value);
    return true;
}

static bool read_nb_si(const reader *in, const NbSi_t *si)
{
    for (int i = 0; si->present == NbSi_PR_known && i < si->choice.known.sibs.list.count; i++) {
        const NbSib_t *sib = si->choice.known.sibs.list.array[i];

        if (sib->present == NbSib_PR_later && !read_nb_later_sib(in, &sib->choice.later))
            return false;
    }
    return true;
}

static bool read_nb_bcch(const reader *in, const void *value)
{
    const NbBcch_t *bcch = value;

    if (in->rrc->type == PWS_RRC_SI)
        return read_nb_si(in, &bcch->choice.known.choice.si);
    return in->rrc->type != PWS_RRC_SIB1 ||
           pws_sib1_read_nb(in->arena, &bcch->choice.known.choice.sib1, in->rrc);
}

static bool read_nb_pcch(const reader *in, const void *value)
{
    const struct NbPcch__paging *paging = &((const NbPcch_t *)value)->choice.paging;

    if (in->rrc->type == PWS_RRC_PAGING && paging->v1610 && paging->v1610->v1900) {
        in->rrc->etws = paging->v1610->v1900->etws != NULL;
        in->rrc->cmas = paging->v1610->v1900->cmas != NULL;
    }
    return true;
}

static const struct {
    asn_TYPE_descriptor_t *type;
    read_function *read;
    pws_rrc_type by_first_bits[4]; /* the two outer choices are the first two bits */
    unsigned missing_bits;
} formats[] = {
#define ALWAYS(type)                                                                                         \
    {                                                                                                        \
        type, type, type, type                                                                               \
    }
    [PWS_PDU_NR_BCCH] = {&asn_DEF_NrBcch, read_nr_bcch, {PWS_RRC_SI, PWS_RRC_SIB1}, 0},
    [PWS_PDU_NR_DEDICATED] = {&asn_DEF_NrSi, read_nr_si, ALWAYS(PWS_RRC_SI), 0},
    [PWS_PDU_NR_SIB1] = {&asn_DEF_NrSib1, read_nr_sib1, ALWAYS(PWS_RRC_SIB1), 0},
    [PWS_PDU_NR_SIB6] = {&asn_DEF_NrSib6, read_nr_sib6, ALWAYS(PWS_RRC_SI), PWS_NR_SI_HEADER_BITS},
    [PWS_PDU_NR_SIB7] = {&asn_DEF_NrSib7, read_nr_sib7, ALWAYS(PWS_RRC_SI), PWS_NR_SI_HEADER_BITS},
    [PWS_PDU_NR_SIB8] = {&asn_DEF_NrSib8, read_nr_sib8, ALWAYS(PWS_RRC_SI), PWS_NR_SI_HEADER_BITS},
    [PWS_PDU_LTE_BCCH] = {&asn_DEF_LteBcch, read_lte_bcch, {PWS_RRC_SI, PWS_RRC_SIB1}, 0},
    [PWS_PDU_LTE_BCCH_BR] = {&asn_DEF_LteBcch, read_lte_bcch, {PWS_RRC_SI, PWS_RRC_SIB1}, 0},
    [PWS_PDU_LTE_PCCH] = {&asn_DEF_LtePcch, read_lte_pcch, {PWS_RRC_PAGING, PWS_RRC_PAGING}, 0},
    [PWS_PDU_NB_BCCH] = {&asn_DEF_NbBcch, read_nb_bcch, {PWS_RRC_SI, PWS_RRC_SIB1}, 0},
    [PWS_PDU_NB_PCCH] = {&asn_DEF_NbPcch, read_nb_pcch, {PWS_RRC_PAGING, PWS_RRC_PAGING}, 0},
#undef ALWAYS
};

bool pws_rrc_decode(pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes, pws_rrc *rrc)
{
    g_assert((size_t)kind < G_N_ELEMENTS(formats) && formats[kind].type);

    reader in = {arena, pws_rat_of(kind), rrc, bytes};

    *rrc = (pws_rrc){.type = formats[kind].by_first_bits[bytes.length ? bytes.data[0] >> 6 : 0]};

    void *value = pws_uper_decode(formats[kind].type, bytes, 0, &rrc->bits);
    bool valid = value && formats[kind].read(&in, value);

    rrc->bits += formats[kind].missing_bits;
    pws_uper_free(formats[kind].type, value);
    return valid;
}
