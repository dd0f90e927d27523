/* Writes the fields of decoded text in unaligned PER (X.691).
 *
 * A field that is missing or out of range sets `failed` for good, so an encoder checks once, at its end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_ENCODER_H
#define PWS_LOGS_ENCODER_H

#include "plugin/logs/rebuild/notation.h"

typedef struct {
    GByteArray *octets;
    size_t bits;
    bool failed;
    bool has_filler; /* zeros stand for a field that the text lacks */
} pws_encoder;

/* Up to 64 bits. */
void pws_encode_bits(pws_encoder *out, uint64_t value, unsigned count);
/* The size of a list, which is from `least` to `most`. */
void pws_encode_size(pws_encoder *out, size_t size, unsigned least, unsigned most);
void pws_encode_integer(pws_encoder *out, const pws_value *value, int least, int most);
/* `words` are the enumeration's values, or the first of them. */
void pws_encode_enumerated(pws_encoder *out, const pws_value *value, const char *words, unsigned bits);
void pws_encode_bit_string(pws_encoder *out, const pws_value *value, unsigned bits);
/* `size` is in octets, or 0 if it is not fixed. */
void pws_encode_octet_string(pws_encoder *out, const pws_value *value, unsigned size);

/* X.691 11.2: what is written to the one becomes an open type in `out` when it is closed. */
pws_encoder pws_encode_open(void);
void pws_encode_close(pws_encoder *out, pws_encoder *inner);

#endif
