/* What the readers of the recorders' headers share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_FRAMING_PRIVATE_H
#define PWS_CAPTURE_FRAMING_PRIVATE_H

#include "plugin/base/bits.h"
#include "plugin/capture/framing.h"

#include <string.h>

static inline pws_framing blank(const char *name)
{
    return (pws_framing){name, .arfcn = PWS_NONE, .pci = PWS_NONE, .carrier = PWS_NONE,
                         .recorder_cell = PWS_NONE};
}

static inline void set_pdu(pws_framing *framing, pws_pdu_kind kind)
{
    framing->payload = PWS_PAYLOAD_PDU;
    framing->kind = kind;
}

static inline void set_unknown(pws_framing *framing, const char *what, uint32_t number)
{
    framing->payload = PWS_PAYLOAD_UNKNOWN;
    framing->unknown = what;
    framing->number = number;
}

/* A payload of no interest is not reported, even if its header is cut short. */
static inline void end_header(pws_framing *framing, const pws_bits *bits)
{
    framing->offset = bits->failed ? bits->bytes.length : bits->position / 8;
    if (bits->failed && framing->payload != PWS_PAYLOAD_OTHER && framing->payload != PWS_PAYLOAD_UNKNOWN)
        framing->payload = PWS_PAYLOAD_NONE;
}

static inline bool starts_with(pws_bytes bytes, const char *text)
{
    size_t length = strlen(text);

    return bytes.data && bytes.length >= length && memcmp(bytes.data, text, length) == 0;
}

/* Recorders write channel 0 when they do not know it. */
static inline int32_t channel_or_none(uint32_t channel)
{
    return channel & INT32_MAX ? (int32_t)(channel & INT32_MAX) : PWS_NONE;
}

#endif
