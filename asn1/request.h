/* Write-Replace Warning and its cancel, the same for SBc-AP, S1AP, NGAP and F1AP.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_REQUEST_H
#define PWS_ASN1_REQUEST_H

#include "asn1/rrc.h"
#include "asn1/targets.h"

typedef enum { PWS_PROCEDURE_OTHER, PWS_PROCEDURE_WRITE, PWS_PROCEDURE_CANCEL } pws_procedure;

/* Every number may be PWS_NONE. */
typedef struct {
    pws_pdu_kind protocol;
    pws_procedure procedure;
    int32_t identifier, serial;
    int32_t period, broadcasts;
    int32_t warning_type, dcs;
    pws_bytes contents, area;
    bool concurrent, cancel_all;
    pws_targets targets;
    pws_list sibs;                   /* F1AP: each a pws_request_sib */
    pws_bytes pdu;                   /* the copy that `contents`, `area` and the offsets refer to */
    size_t identifier_at, serial_at; /* offsets in the PDU, or 0 */
    const char *problem;             /* why the request is malformed, or NULL */
} pws_request_message;

typedef struct {
    const pws_sib *sib;
    size_t offset; /* in the PDU, or 0 */
    size_t bits;   /* as in pws_rrc */
} pws_request_sib;

/* Everything that `message` points to lives in `arena`. Other procedures are not read, and cost no memory. */
void pws_request_decode(pws_arena *arena, pws_pdu_kind protocol, pws_bytes bytes,
                        pws_request_message *message);

const char *pws_protocol_name(pws_pdu_kind protocol);
/* The message's name in its specification. */
const char *pws_request_title(const pws_request_message *message);

#endif
