/* Reads the fields of Wireshark's own dissectors. They are there on the first pass only.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_STOCK_H
#define PWS_CAPTURE_STOCK_H

#include "plugin/compat.h"

#include "plugin/base/types.h"

typedef enum {
    PWS_STOCK_GSMTAP,      /* the first field of a header: GSMTAP's, */
    PWS_STOCK_GSMTAP_LUA,  /* the same under SCAT's script, */
    PWS_STOCK_QCSUPER_LUA, /* and QCSuper's under its script */
    PWS_STOCK_ARFCN,
    PWS_STOCK_CARRIER,
    PWS_STOCK_NR_RNTI,
    PWS_STOCK_NR_RNTI_TYPE,
    PWS_STOCK_MAC_NR,
    PWS_STOCK_NR_RRC,
    PWS_STOCK_LTE_RRC,
    PWS_STOCK_SBCAP,
    PWS_STOCK_S1AP,
    PWS_STOCK_NGAP,
    PWS_STOCK_F1AP,
    PWS_STOCK_FIELDS
} pws_stock_field;

typedef struct {
    pws_pdu_kind kind;
    tvbuff_t *tvb;
} pws_found;

/* Asks for the fields, or for none. Call it when a capture opens: scripts register theirs late. */
void pws_stock_want(dissector_handle_t postdissector, bool wanted);

/* Appends a pws_found for every PDU that a stock dissector was given. */
void pws_stock_find(proto_tree *tree, wmem_array_t *found);
/* The same for a PDU that no stock dissector has seen: runs the named one on a tree of its own. */
void pws_stock_find_inside(const char *dissector, tvbuff_t *tvb, packet_info *pinfo, wmem_array_t *found);

/* The field's last value in the frame, or PWS_NONE. */
int32_t pws_stock_number(proto_tree *tree, pws_stock_field field);
/* The octets from the field on; NULL if the frame lacks it. */
tvbuff_t *pws_stock_octets_from(proto_tree *tree, pws_stock_field field);

#endif
