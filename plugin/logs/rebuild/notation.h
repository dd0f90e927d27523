/* Decoded messages as a tree, from ASN.1 value notation (Amarisoft, QCAT) or from JSON (srsRAN).
 *
 * Both are words and brackets. Each word is the parent of what follows it in its item, so "mcc { 0, 1 }",
 * "sib8: { ... }" and "\"number\": 3" all read alike. No JSON parser would do: srsRAN writes objects without
 * names, and other output can stand between the lines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_NOTATION_H
#define PWS_LOGS_NOTATION_H

#include "plugin/base/types.h"

typedef enum { PWS_WORD, PWS_QUOTED, PWS_HEX_STRING, PWS_BIT_STRING, PWS_BRACKETS } pws_value_type;

/* Values stand in one array in the order of the text, so a value's descendants follow it. */
typedef struct {
    pws_value_type type;
    const char *text; /* without its quotes, and not terminated */
    uint32_t length;
    uint32_t descendants;
} pws_value;

typedef struct {
    GArray *values; /* the first is the root */
    bool is_whole;  /* a message was opened and closed, and no line with a field that we need was damaged */
} pws_notation;

/* Reads the first value of `text`, which must outlive the result. */
pws_notation pws_notation_read(const char *text);
void pws_notation_clear(pws_notation *notation);

/* Each of these takes NULL for a value, and then finds nothing. */

/* Whether it is `name`, or that with a release's suffix such as -r9 or -v920. */
bool pws_value_is(const pws_value *value, const char *name);
/* The first descendant with this name. */
const pws_value *pws_value_find(const pws_value *value, const char *name);
/* The elements of a list: the first if `previous` is NULL, else the next. Brackets around one are kept. */
const pws_value *pws_value_element(const pws_value *list, const pws_value *previous);
/* What the first field with this name is set to. */
const pws_value *pws_value_field(const pws_value *value, const char *name);

bool pws_value_number(const pws_value *value, int64_t *number);
/* The position of its word among `words`, which blanks separate; or PWS_NONE. */
int pws_value_among(const pws_value *value, const char *words);
/* A bit string of exactly `count` bits, at most 64. */
bool pws_value_bits(const pws_value *value, unsigned count, uint64_t *bits);
/* Appends an octet string. */
bool pws_value_octets(const pws_value *value, GByteArray *octets);

#endif
