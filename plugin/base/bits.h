/* The one checked reader for bit fields, most significant bit first.
 *
 * A read past the end gives zeros and sets `failed` for good, so a parser checks once, at its end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_BASE_BITS_H
#define PWS_BASE_BITS_H

#include "plugin/base/types.h"

typedef struct {
    pws_bytes bytes;
    size_t position; /* in bits */
    bool failed;
} pws_bits;

static inline pws_bits pws_bits_over(pws_bytes bytes)
{
    return (pws_bits){bytes, 0, false};
}

/* Up to 32 bits. */
uint32_t pws_bits_read(pws_bits *bits, unsigned count);
void pws_bits_align(pws_bits *bits);
/* Whole octets from the next octet boundary; none if there are too few. */
pws_bytes pws_bits_octets(pws_bits *bits, size_t count);
size_t pws_bits_left(const pws_bits *bits);

#endif
