/* Reads the fields of Wireshark's built-in dissectors. They are there on the first pass only.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_BUILTIN_H
#define PWS_CAPTURE_BUILTIN_H

#include "plugin/capture/finder.h"

typedef enum {
    PWS_FIELD_GSMTAP, /* the first field of its header */
    PWS_FIELD_SCTP,
    PWS_FIELD_DCT2000_CONTEXT,
    PWS_FIELD_DCT2000_CELL,
    PWS_FIELD_LTE_LENGTH, /* this and the next six: of the MAC context */
    PWS_FIELD_LTE_RNTI_TYPE,
    PWS_FIELD_LTE_CRC,
    PWS_FIELD_LTE_CARRIER,
    PWS_FIELD_LTE_UEID,
    PWS_FIELD_NR_RNTI_TYPE,
    PWS_FIELD_NR_UEID,
    PWS_FIELD_NR_CHANNEL, /* of each part of a downlink block */
    PWS_FIELD_HTTP2_STREAM,
    PWS_FIELD_HTTP2_PATH,
    PWS_FIELD_HTTP2_STATUS,
    PWS_FIELD_HTTP2_DATA,
    PWS_FIELD_MALFORMED,
    PWS_FIELD_NR_DL_DCCH,
    PWS_FIELD_NR_RECONFIGURATION,
    PWS_FIELD_NR_RRC,
    PWS_FIELD_LTE_RRC,
    PWS_FIELD_SBCAP,
    PWS_FIELD_S1AP,
    PWS_FIELD_NGAP,
    PWS_FIELD_F1AP,
    PWS_FIELDS,
    /* These are no fields, but bits of pws_builtin_protocols too. */
    PWS_LAYER_CELLULAR = PWS_FIELDS,
    PWS_LAYER_GTP,
    PWS_LAYER_MULTIPART,
    PWS_LAYER_ICMP
} pws_builtin_field;

#define PWS_BIT(field) (UINT64_C(1) << (field))

#define PWS_ALL_PDU_FIELDS (PWS_BIT(PWS_FIELDS) - PWS_BIT(PWS_FIELD_NR_RRC))

/* A bit for each field whose protocol is in the frame: 0 for most traffic. It is far cheaper than looking. */
uint64_t pws_builtin_protocols(const packet_info *pinfo);

/* Asks for the fields, or for none. Call it when a capture opens: scripts register theirs late. */
void pws_builtin_want(dissector_handle_t postdissector, bool wanted);

/* Delivers every PDU that a built-in dissector was given. */
void pws_builtin_find(pws_finder *finder);

/* If the frame has delivered nothing: delivers a network PDU on whose first octet the dissector gave up. */
void pws_builtin_find_unmarked(pws_finder *finder);

bool pws_builtin_is(const field_info *item, pws_builtin_field field);
/* The field's last value in the frame, or PWS_NONE. */
int32_t pws_builtin_number(const pws_finder *finder, pws_builtin_field field);
/* The octets of the field's first item, or all from there on. */
pws_bytes pws_builtin_bytes(const pws_finder *finder, pws_builtin_field field);
pws_slice pws_builtin_slice(const pws_finder *finder, pws_builtin_field field);

#endif
