/* System information and paging as plain structs, the same for NR, LTE and NB-IoT.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_RRC_H
#define PWS_ASN1_RRC_H

#include "plugin/base/arena.h"

/* What a warning SIB carries: NR SIB6, 7 and 8, or SIB10, 11 and 12 of LTE and NB-IoT. */
typedef enum { PWS_SIB_PRIMARY, PWS_SIB_SECONDARY, PWS_SIB_CMAS, PWS_SIB_KINDS } pws_sib_kind;

#define PWS_MAX_SEGMENTS 64
#define PWS_MAX_SIBS 32 /* maxSIB */
/* The bits of an NR BCCH-DL-SCH message in front of its only SIB. */
#define PWS_NR_SI_HEADER_BITS 14

/* One warning SIB. An ETWS primary notification reads as a last segment 0 without text.
 * SIBs are interned, so a repeat is the same pointer and no second copy. */
typedef struct {
    pws_rat rat;
    pws_sib_kind kind;
    uint16_t identifier, serial;
    uint8_t number;
    bool last, has_area;
    int32_t warning_type, dcs; /* each may be PWS_NONE */
    uint32_t text_length, area_length;
    uint32_t start_bit, text_end_bit, area_end_bit; /* positions in the PDU */
    uint8_t octets[];                               /* the text, then the coordinates */
} pws_sib;

/* What SIB1 says of its cell, for one PLMN. It has no padding: it is hashed as octets. */
typedef struct {
    char plmn[8]; /* "MCC-MNC" */
    int64_t cell;
    int64_t tac; /* or PWS_NONE */
} pws_identity;

typedef enum { PWS_RRC_OTHER, PWS_RRC_SI, PWS_RRC_SIB1, PWS_RRC_PAGING } pws_rrc_type;

typedef struct {
    pws_rrc_type type;

    size_t bits; /* SI: its size without padding; for a bare SIB, that of the smallest SI message with it */
    unsigned sib_count;
    const pws_sib *sibs[PWS_MAX_SIBS];

    /* SIB1: one for each PLMN, and at least one. They are interned, so equal lists are the same pointer. */
    const pws_identity *identities;
    uint32_t identity_count;
    pws_identity identity; /* SIB1: the first of them */
    unsigned scheduled;    /* SIB1: bit n is set if it lists the SIB of kind n */

    uint32_t si_period; /* SIB1: in ms, the longest of the SI messages with a warning SIB, or else of all */
    bool etws, cmas;    /* paging */
} pws_rrc;

/* Decodes an RRC PDU; the SIBs live in `arena`. If it returns false, only `rrc->type` is valid,
 * and is the message type that the PDU starts with. */
bool pws_rrc_decode(pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes, pws_rrc *rrc);

/* A SIB as it stood in the first PDU that had it: from the octet in which it begins, or from the PDU's start
 * if no other SIB is in front, to its last field that we read. The bits of its neighbours are cleared. */
typedef struct {
    pws_bytes bytes;
    uint32_t offset; /* in the PDU */
} pws_sib_octets;

/* `arena` is the one that the SIB lives in. */
const pws_sib_octets *pws_sib_octets_of(const pws_arena *arena, const pws_sib *sib);

static inline unsigned pws_sib_number(pws_rat rat, pws_sib_kind kind)
{
    return (rat == PWS_RAT_NR ? 6U : 10U) + (unsigned)kind;
}

static inline pws_bytes pws_sib_text(const pws_sib *sib)
{
    return (pws_bytes){sib->octets, sib->text_length};
}

static inline pws_bytes pws_sib_area(const pws_sib *sib)
{
    return (pws_bytes){sib->octets + sib->text_length, sib->area_length};
}

#endif
