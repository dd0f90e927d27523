/* What is broadcast in a slot: DL_TTI.request has the DCIs and names the transport blocks, and
 * TX_Data.request has their octets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_FAPI_DOWNLINK_H
#define PWS_FAPI_DOWNLINK_H

#include "plugin/fapi/message.h"

/* One for each of 64 beams. */
#define PWS_FAPI_MAX_BROADCASTS 64

typedef enum { PWS_FAPI_WHOLE, PWS_FAPI_CUT, PWS_FAPI_MALFORMED } pws_fapi_outcome;

/* With its first bit at the top of the first octet. */
typedef struct {
    uint8_t octets[8];
    uint8_t length;
} pws_fapi_dci;

/* A PDSCH with SI-RNTI or P-RNTI. */
typedef struct {
    uint16_t ordinal;
    bool paging;
} pws_fapi_broadcast;

typedef struct {
    bool has_blocks; /* for any RNTI */
    unsigned dci_count, broadcast_count;
    pws_fapi_dci dcis[PWS_FAPI_MAX_BROADCASTS]; /* those with P-RNTI */
    pws_fapi_broadcast broadcasts[PWS_FAPI_MAX_BROADCASTS];
} pws_fapi_schedule;

/* The SFN and the slot as one number, or PWS_NONE if the message ends before them. */
int64_t pws_fapi_slot_of(const pws_fapi_message *message);

/* Of a DL_TTI.request that is cut, it gives what stands before the cut; of a malformed one, nothing. */
pws_fapi_outcome pws_fapi_read_schedule(const pws_fapi_message *message, pws_fapi_schedule *schedule);

/* Puts the transport block of a TX_Data.request into `block`, in the order of transmission. PWS_FAPI_CUT says
 * that the message lacks it, or a part of it. */
pws_fapi_outcome pws_fapi_read_block(const pws_fapi_message *message, unsigned position, GByteArray *block);

#endif
