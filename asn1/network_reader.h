/* What the files behind network.h share while they read one message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_NETWORK_READER_H
#define PWS_ASN1_NETWORK_READER_H

#include "asn1/aper.h"
#include "asn1/network.h"

/* What an IE holds. Protocols that encode it alike share a meaning. */
typedef enum {
    PWS_IE_END,
    PWS_IE_IDENTIFIER,
    PWS_IE_SERIAL,
    PWS_IE_TRANSACTION,
    PWS_IE_PERIOD,
    PWS_IE_EXTENDED_PERIOD,
    PWS_IE_BROADCASTS,
    PWS_IE_WARNING_TYPE,
    PWS_IE_DCS,
    PWS_IE_CONTENTS,
    PWS_IE_COORDINATES,
    PWS_IE_CONCURRENT,
    PWS_IE_CANCEL_ALL,
    PWS_IE_RAT_SELECTOR,
    PWS_IE_TEST,
    PWS_IE_CAUSE,
    PWS_IE_DIAGNOSTICS,
    PWS_IE_SYSTEM_INFORMATION,
    PWS_IE_NOTIFICATION,
    /* From here on they name cells, areas or nodes. */
    PWS_IE_EPS_AREA,
    PWS_IE_5GS_AREA,
    PWS_IE_F1_AREA,
    PWS_IE_EPS_TAIS,
    PWS_IE_5GS_TAIS,
    PWS_IE_EPS_RESTART_TAIS,
    PWS_IE_EPS_UNKNOWN,
    PWS_IE_5GS_UNKNOWN,
    PWS_IE_ENB,
    PWS_IE_GNB,
    PWS_IE_RAN_NODE,
    PWS_IE_EPS_EMPTY,
    PWS_IE_5GS_EMPTY,
    PWS_IE_EPS_COMPLETED,
    PWS_IE_5GS_COMPLETED,
    PWS_IE_EPS_CANCELLED,
    PWS_IE_5GS_CANCELLED,
    PWS_IE_LTE_CELLS,
    PWS_IE_NR_CELLS,
    PWS_IE_EITHER_CELLS,
    PWS_IE_F1_CELLS,
    PWS_IE_MEANINGS
} pws_ie_meaning;

typedef enum {
    PWS_LIST_TARGETS,
    PWS_LIST_TAIS,
    PWS_LIST_NODES,
    PWS_LIST_CELLS,
    PWS_LIST_UNKNOWN,
    PWS_LISTS
} pws_list_role;

typedef struct {
    pws_arena *arena;
    pws_message *message;
    pws_pdu_kind syntax;      /* the protocol, but NGAP for the container of an HTTP/2 request */
    GArray *lists[PWS_LISTS]; /* of pws_target_item; NULL while the message has no such list */
    bool seen[PWS_IE_MEANINGS];
    int32_t procedure; /* the code that the Criticality Diagnostics name, or PWS_NONE */
} pws_message_reader;

/* Each keeps the first reason that it is given. */
#define pws_reader_invalid(reader, ...)                                                                      \
    pws_complain((reader)->arena, &(reader)->message->invalid, __VA_ARGS__)
#define pws_reader_problem(reader, ...)                                                                      \
    pws_complain((reader)->arena, &(reader)->message->problem, __VA_ARGS__)

/* Where `part` starts in the PDU; 0 for octets that were joined from fragments, and so lie outside it. */
static inline size_t pws_reader_offset(const pws_message_reader *reader, pws_bytes part)
{
    uintptr_t offset = (uintptr_t)part.data - (uintptr_t)reader->message->pdu.data;

    return offset < reader->message->pdu.length ? offset : 0;
}

/* network.c calls the functions below, and none of their files calls network.c. */

/* network_ies.c: an IE that names no cell, area or node. */
void pws_reader_value(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value);

/* network_f1.c */
void pws_reader_system_information(pws_message_reader *reader, pws_bits *bits);
void pws_reader_notification(pws_message_reader *reader, pws_bits *bits);
/* When all IEs are read: names the warning, and finds the logical errors. */
void pws_reader_finish_f1(pws_message_reader *reader);

/* network_areas.c: an IE that names cells, areas or nodes. */
void pws_reader_places(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value);

/* network_targets.c. Without an item, it only makes the list present. */
void pws_reader_add(pws_message_reader *reader, pws_list_role role, const pws_target_item *item);
/* Moves the lists into the message. */
void pws_reader_finish_lists(pws_message_reader *reader);

/* network_namf.c: what stands beside the container, which has been read. */
void pws_reader_http(pws_message_reader *reader, const pws_http *http, bool has_container);

#endif
