/* The layouts are those of OAI's nfapi/open-nFAPI and of Aerial's scf_5g_fapi.h. Neither has a port of its
 * own or a signature, so a header is known by a message type and a length that fit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/fapi/message.h"

#define FIRST_P7_ID 0x80
#define LAST_P7_ID 0x93
/* nFAPI's own: node synchronisation and timing. */
#define FIRST_TIMING_ID 0x180
#define LAST_TIMING_ID 0x182

#define MAX_PHY_ID 255
#define MAX_BUNDLED 16
#define FRAMES 1024
#define MAX_SLOTS 640

uint32_t pws_fapi_number(pws_bits *bits, pws_fapi_dialect dialect, unsigned octets)
{
    pws_bytes bytes = pws_bits_octets(bits, octets);
    uint32_t value = 0;

    for (size_t i = 0; i < bytes.length; i++)
        value = value << 8 | bytes.data[dialect == PWS_FAPI_AERIAL ? bytes.length - 1 - i : i];
    return value;
}

static pws_bytes up_to(pws_bits *bits, size_t count)
{
    return pws_bits_octets(bits, MIN(count, pws_bits_left(bits) / 8));
}

/* Where NR has its slot number, LTE has a tag from 0x2000 on. */
static bool is_lte(pws_bytes body)
{
    return body.length >= 4 && body.data[2] == 0x20;
}

/* The length has four octets since September 2024, and had two. */
static bool read_nfapi(pws_bytes payload, size_t length, unsigned length_bits, pws_fapi_message *message)
{
    pws_bits bits = pws_bits_over(payload);

    *message = (pws_fapi_message){.dialect = PWS_FAPI_OAI, .cell = pws_bits_read(&bits, 16)};
    message->id = pws_bits_read(&bits, 16);
    if (pws_bits_read(&bits, length_bits) != length || message->cell > MAX_PHY_ID)
        return false;
    message->more = pws_bits_read(&bits, 1);
    message->segment = pws_bits_read(&bits, 7);
    message->sequence = pws_bits_read(&bits, 8);
    pws_bits_octets(&bits, 8); /* checksum and time */
    message->body = up_to(&bits, length);
    message->cut = payload.length < length;
    message->old_header = length_bits == 16;
    if (message->old_header && message->segment == 0 && is_lte(message->body))
        message->dialect = PWS_FAPI_LTE;
    return !bits.failed && ((message->id >= FIRST_P7_ID && message->id <= LAST_P7_ID) ||
                            (message->id >= FIRST_TIMING_ID && message->id <= LAST_TIMING_ID));
}

static bool starts_with_slot(pws_bytes body)
{
    pws_bits bits = pws_bits_over(body);
    uint32_t frame = pws_fapi_number(&bits, PWS_FAPI_AERIAL, 2);

    return frame < FRAMES && pws_fapi_number(&bits, PWS_FAPI_AERIAL, 2) < MAX_SLOTS;
}

static bool read_nvipc(pws_bytes payload, size_t length, pws_fapi_message *message)
{
    pws_bits bits = pws_bits_over(payload);
    unsigned count = pws_bits_read(&bits, 8);

    *message = (pws_fapi_message){.dialect = PWS_FAPI_AERIAL, .cell = pws_bits_read(&bits, 8)};
    message->id = pws_fapi_number(&bits, PWS_FAPI_AERIAL, 2);
    message->bundled = count > 1;

    size_t body_length = pws_fapi_number(&bits, PWS_FAPI_AERIAL, 4);

    if (bits.failed || count == 0 || count > MAX_BUNDLED || message->id < FIRST_P7_ID ||
        message->id > LAST_P7_ID || body_length < 4 || body_length > length - bits.position / 8)
        return false;
    message->body = up_to(&bits, body_length);
    message->cut = message->body.length < body_length;
    message->data = up_to(&bits, length);
    return starts_with_slot(message->body);
}

pws_fapi_message pws_fapi_message_in(pws_bytes payload, size_t length)
{
    pws_fapi_message message;

    payload.length = MIN(payload.length, length);
    /* Most other traffic ends here: all three headers have the message type in these two octets. */
    if (payload.length < 4 || (payload.data[2] > 1 && payload.data[3] > 0))
        return (pws_fapi_message){.dialect = PWS_FAPI_NONE};
    if (read_nfapi(payload, length, 32, &message) || read_nfapi(payload, length, 16, &message) ||
        read_nvipc(payload, length, &message))
        return message;
    return (pws_fapi_message){.dialect = PWS_FAPI_NONE};
}
