/* How much a text looks like writing, in any language.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CONTENT_LIKELIHOOD_H
#define PWS_CONTENT_LIKELIHOOD_H

#include "plugin/base/types.h"

/* The bits that carried each character. */
typedef enum { PWS_WIDTH_UTF8, PWS_WIDTH_SEPTET = 7, PWS_WIDTH_OCTET = 8, PWS_WIDTH_UCS2 = 16 } pws_width;

typedef struct {
    /* The binary logarithm of how much likelier the text is as writing than as random bits. Random bits reach
     * n about once in 2^n tries, and writing gains a few with each character. */
    double bits;
    double carried; /* the bits that were judged */
} pws_likelihood;

/* `text` is UTF-8. Its first `skip` octets serve only as context. */
pws_likelihood pws_likelihood_of(const char *text, size_t skip, pws_width width);

#endif
