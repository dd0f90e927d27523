/* The headers that OpenAirInterface's nFAPI and NVIDIA Aerial's nvIPC put in front of a FAPI P7 message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_FAPI_MESSAGE_H
#define PWS_FAPI_MESSAGE_H

#include "plugin/base/bits.h"

#define PWS_FAPI_DL_TTI 0x80
#define PWS_FAPI_TX_DATA 0x84

typedef enum {
    PWS_FAPI_NONE,
    PWS_FAPI_OAI,    /* big-endian numbers */
    PWS_FAPI_AERIAL, /* little-endian numbers */
    PWS_FAPI_LTE     /* nFAPI for LTE, which has OAI's older header and other messages */
} pws_fapi_dialect;

typedef struct {
    pws_fapi_dialect dialect;
    unsigned id, cell;
    unsigned segment, sequence; /* these and `more`: nFAPI cuts long messages up */
    bool more;
    bool old_header; /* nFAPI: the header of before September 2024 */
    bool bundled;    /* nvIPC: further messages follow in the datagram */
    pws_bytes body;
    bool cut;       /* the body lacks its end */
    pws_bytes data; /* nvIPC: the transport blocks behind the message */
} pws_fapi_message;

/* `payload` is what was captured of a UDP payload of `length` octets. */
pws_fapi_message pws_fapi_message_in(pws_bytes payload, size_t length);

static inline pws_fapi_dialect pws_fapi_recognise(pws_bytes payload, size_t length)
{
    return pws_fapi_message_in(payload, length).dialect;
}

/* A number of up to four octets, in the dialect's byte order. */
uint32_t pws_fapi_number(pws_bits *bits, pws_fapi_dialect dialect, unsigned octets);

#endif
