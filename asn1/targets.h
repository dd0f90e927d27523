/* The cells or tracking areas that a network request is meant for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_TARGETS_H
#define PWS_ASN1_TARGETS_H

#include "asn1/aper.h"
#include "asn1/rrc.h"

typedef enum {
    PWS_TARGETS_ALL,    /* the request has no list */
    PWS_TARGETS_LISTED, /* `keys` names them */
    PWS_TARGETS_UNKNOWN /* a list that SIB1 cannot be compared with, such as emergency areas */
} pws_targets_kind;

/* A key is a cell identity or tracking area code of one RAT. The PLMN is left out: in a shared cell, the
 * request can name another one than SIB1's first. */
typedef struct {
    pws_targets_kind kind;
    size_t count;
    uint64_t *keys; /* sorted */
} pws_targets;

/* Each reads one IE: the Warning Area List of S1AP and SBc-AP, the List of TAIs of SBc-AP, the Warning Area
 * List of NGAP, and the cell lists of F1AP. */
void pws_targets_read_eps_area(pws_bits *bits, pws_arena *arena, pws_pdu_kind protocol, pws_targets *targets);
void pws_targets_read_eps_tais(pws_bits *bits, pws_arena *arena, pws_targets *targets); /* SBc-AP */
void pws_targets_read_5gs_area(pws_bits *bits, pws_arena *arena, pws_targets *targets); /* NGAP */
void pws_targets_read_f1_cells(pws_bits *bits, pws_arena *arena, pws_targets *targets); /* F1AP */

uint64_t pws_targets_cell_key(pws_rat rat, int64_t cell);
uint64_t pws_targets_area_key(pws_rat rat, int64_t tac);

/* Whether the cell is certainly a target. `identity` is NULL for a cell without SIB1. */
bool pws_targets_include(const pws_targets *targets, pws_rat rat, const pws_identity *identity);

#endif
