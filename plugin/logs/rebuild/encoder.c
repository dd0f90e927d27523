/* The few forms of unaligned PER that rebuilt messages need.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/rebuild/encoder.h"

#define SHORT_LENGTHS 128
#define LONG_LENGTHS 16384

void pws_encode_bits(pws_encoder *out, uint64_t value, unsigned count)
{
    for (; count > 0; count--, out->bits++) {
        if (out->bits % 8 == 0)
            g_byte_array_append(out->octets, &(uint8_t){0}, 1);
        out->octets->data[out->bits / 8] |= (uint8_t)((value >> (count - 1) & 1) << (7 - out->bits % 8));
    }
}

/* X.691 11.5.6 */
static void encode_constrained(pws_encoder *out, int64_t value, int64_t least, int64_t most)
{
    out->failed |= value < least || value > most;
    pws_encode_bits(out, (uint64_t)value - (uint64_t)least,
                    most > least ? g_bit_storage((gulong)(most - least)) : 0);
}

void pws_encode_size(pws_encoder *out, size_t size, unsigned least, unsigned most)
{
    encode_constrained(out, (int64_t)size, least, most);
}

void pws_encode_integer(pws_encoder *out, const pws_value *value, int least, int most)
{
    int64_t number = 0;

    out->failed |= !pws_value_number(value, &number);
    encode_constrained(out, number, least, most);
}

void pws_encode_enumerated(pws_encoder *out, const pws_value *value, const char *words, unsigned bits)
{
    int position = pws_value_among(value, words);

    out->failed |= position == PWS_NONE;
    pws_encode_bits(out, (uint64_t)position, bits);
}

void pws_encode_bit_string(pws_encoder *out, const pws_value *value, unsigned bits)
{
    uint64_t string = 0;

    out->failed |= !pws_value_bits(value, bits, &string);
    pws_encode_bits(out, string, bits);
}

/* X.691 11.9.3.6 and 11.9.3.7. No SIB has room for the fragments of a longer string. */
static void encode_octets(pws_encoder *out, const GByteArray *octets, bool with_length)
{
    out->failed |= octets->len >= LONG_LENGTHS;
    if (with_length && octets->len < SHORT_LENGTHS)
        pws_encode_bits(out, octets->len, 8);
    else if (with_length)
        pws_encode_bits(out, 0x8000 | octets->len, 16);
    for (guint i = 0; i < octets->len && !out->failed; i++)
        pws_encode_bits(out, octets->data[i], 8);
}

void pws_encode_octet_string(pws_encoder *out, const pws_value *value, unsigned size)
{
    GByteArray *octets = g_byte_array_new();

    out->failed |= !pws_value_octets(value, octets) || (size && octets->len != size);
    encode_octets(out, octets, size == 0);
    g_byte_array_unref(octets);
}

pws_encoder pws_encode_open(void)
{
    return (pws_encoder){.octets = g_byte_array_new()};
}

void pws_encode_close(pws_encoder *out, pws_encoder *inner)
{
    out->failed |= inner->failed;
    encode_octets(out, inner->octets, true);
    g_byte_array_unref(inner->octets);
}
