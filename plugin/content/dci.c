/* DCI format 1_0 with P-RNTI: TS 38.212 7.3.1.2.1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/dci.h"

#include "plugin/base/bits.h"

#include <string.h>

/* From a CORESET 0 of 12 resource blocks to one of 96 in shared spectrum. */
#define MIN_SIZE 35
#define MAX_SIZE 43

/* TS 38.214 5.1.2.2.2 */
static void read_riv(pws_dci *dci, unsigned width)
{
    unsigned count = dci->frequency / width + 1;
    unsigned first = dci->frequency % width;

    dci->first_block = dci->block_count = PWS_NONE;
    if (dci->frequency >= width * (width + 1) / 2)
        return;
    dci->first_block = (int)(first + count <= width ? first : width - 1 - first);
    dci->block_count = (int)(first + count <= width ? count : width - count + 2);
}

bool pws_dci_decode(pws_bytes bytes, unsigned width, pws_dci *dci)
{
    pws_bits bits = pws_bits_over(bytes);

    *dci = (pws_dci){.indicator = pws_bits_read(&bits, PWS_DCI_INDICATOR_BITS)};
    dci->short_message = pws_bits_read(&bits, PWS_DCI_SHORT_MESSAGE_BITS);
    if (bits.failed || width == 0)
        return !bits.failed;
    dci->frequency_bits = g_bit_storage(width * (width + 1) / 2 - 1);
    dci->frequency = pws_bits_read(&bits, dci->frequency_bits);
    dci->time_domain = pws_bits_read(&bits, 4);
    dci->vrb_to_prb = pws_bits_read(&bits, 1);
    dci->mcs = pws_bits_read(&bits, 5);
    dci->tb_scaling = pws_bits_read(&bits, 2);
    dci->tail = pws_bits_read(&bits, PWS_DCI_TAIL_BITS);
    dci->whole = !bits.failed;
    read_riv(dci, width);
    return true;
}

bool pws_dci_from_little_endian(pws_bytes bytes, unsigned size, uint8_t out[8])
{
    uint64_t number = 0;

    if (size == 0 || size > 64 || bytes.length != (size + 7) / 8)
        return false;
    memcpy(&number, bytes.data, bytes.length);
    number = GUINT64_FROM_LE(number);
    if (size < 64 && number >> size)
        return false;
    number = GUINT64_TO_BE(number << (64 - size));
    memcpy(out, &number, bytes.length);
    return true;
}

/* Whether it has a Short Message or scheduling, and zeros in the fields that its indicator reserves. */
static bool makes_sense(pws_bytes bytes)
{
    pws_bits bits = pws_bits_over(bytes);
    unsigned indicator = pws_bits_read(&bits, PWS_DCI_INDICATOR_BITS);
    unsigned message = pws_bits_read(&bits, PWS_DCI_SHORT_MESSAGE_BITS);
    unsigned scheduling_bits = MIN_SIZE - PWS_DCI_TAIL_BITS - (unsigned)bits.position;
    bool schedules = pws_bits_read(&bits, (unsigned)MIN(scheduling_bits, pws_bits_left(&bits))) != 0;

    if (indicator == 0 || message & PWS_SHORT_MESSAGE_UNUSED)
        return false;
    return (message != 0) == ((indicator & PWS_DCI_HAS_SHORT_MESSAGE) != 0) &&
           schedules == ((indicator & PWS_DCI_HAS_SCHEDULING) != 0);
}

static bool makes_sense_reversed(pws_bytes bytes)
{
    uint8_t octets[8];

    for (unsigned size = MIN_SIZE; size <= MAX_SIZE; size++) {
        if (pws_dci_from_little_endian(bytes, size, octets) && makes_sense((pws_bytes){octets, bytes.length}))
            return true;
    }
    return false;
}

/* Read as hex, each binary digit became `width` bits. */
static bool makes_sense_as_digits(pws_bytes bytes, unsigned width)
{
    pws_bits bits = pws_bits_over(bytes);
    uint8_t octets[8] = {0};
    size_t count = 0;

    for (; pws_bits_left(&bits) > 0; count++) {
        uint32_t digit = pws_bits_read(&bits, width);

        if (digit > 1 || count == 8 * sizeof octets)
            return false;
        octets[count / 8] |= (uint8_t)(digit << (7 - count % 8));
    }
    return count >= PWS_DCI_INDICATOR_BITS + PWS_DCI_SHORT_MESSAGE_BITS &&
           makes_sense((pws_bytes){octets, sizeof octets});
}

const char *pws_dci_hint(pws_bytes bytes)
{
    if (makes_sense(bytes))
        return NULL;
    if (makes_sense_as_digits(bytes, 4) || makes_sense_as_digits(bytes, 8))
        return "It makes sense as binary digits: " PWS_DCI_AS_HEX;
    if (makes_sense_reversed(bytes))
        return "It makes sense in OAI's byte order: reverse the octets, and shift the first bit to the top";
    return NULL;
}
