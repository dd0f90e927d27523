/* A few rules of aligned PER (X.691).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/aper.h"

#define FRAGMENT_OCTETS 16384

uint32_t pws_aper_number(pws_bits *bits, unsigned octets)
{
    pws_bits_align(bits);
    return pws_bits_read(bits, 8 * octets);
}

uint32_t pws_aper_wide_number(pws_bits *bits)
{
    unsigned octets = pws_bits_read(bits, 2) + 1;

    if (octets > 3)
        bits->failed = true;
    return pws_aper_number(bits, octets);
}

static pws_bytes read_fragment(pws_bits *bits, bool *more)
{
    size_t length = pws_aper_number(bits, 1);

    *more = length >= 0xC0;
    if (*more && (length < 0xC1 || length > 0xC4))
        bits->failed = true;
    else if (*more)
        length = (length & 0x07) * FRAGMENT_OCTETS;
    else if (length >= 0x80)
        length = (length & 0x3F) << 8 | pws_aper_number(bits, 1);
    return pws_bits_octets(bits, length);
}

pws_bytes pws_aper_open(pws_bits *bits, pws_arena *arena)
{
    bool more = false;
    pws_bytes part = read_fragment(bits, &more);

    if (!more)
        return part;

    GByteArray *joined = g_byte_array_new();

    g_byte_array_append(joined, part.data, (guint)part.length);
    while (more && !bits->failed) {
        part = read_fragment(bits, &more);
        g_byte_array_append(joined, part.data, (guint)part.length);
    }
    part = (pws_bytes){pws_arena_copy(arena, joined->data, joined->len), joined->len};
    g_byte_array_free(joined, TRUE);
    return part;
}

pws_bytes pws_aper_bounded(pws_bits *bits, size_t limit)
{
    size_t length = (size_t)pws_aper_number(bits, 2) + 1;

    if (length > limit)
        bits->failed = true;
    return pws_bits_octets(bits, length);
}

uint32_t pws_aper_field(pws_bits *bits, pws_arena *arena, pws_bits *value)
{
    uint32_t identifier = pws_aper_number(bits, 2);

    pws_bits_read(bits, 2); /* criticality */
    *value = pws_bits_over(pws_aper_open(bits, arena));
    return identifier;
}

void pws_aper_skip_extensions(pws_bits *bits, pws_arena *arena)
{
    pws_bits value;

    for (uint32_t count = pws_aper_number(bits, 2) + 1; count > 0 && !bits->failed; count--)
        pws_aper_field(bits, arena, &value);
}
