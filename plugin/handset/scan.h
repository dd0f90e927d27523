/* Reads the words and numbers of a line. Each function takes NULL for a text that has failed already, and
 * returns what follows, or NULL.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_SCAN_H
#define PWS_HANDSET_SCAN_H

#include "plugin/base/types.h"

#include <string.h>

#define PWS_SCAN_MAX_DIGITS 18

static inline const char *pws_scan_word(const char *text, const char *word)
{
    size_t length = strlen(word);

    return text && *text == *word && strncmp(text, word, length) == 0 ? text + length : NULL;
}

static inline const char *pws_scan_blanks(const char *text)
{
    while (text && (*text == ' ' || *text == '\t'))
        text++;
    return text;
}

/* A decimal number from 0 to `most`. If there is none, `number` is 0. */
static inline const char *pws_scan_number(const char *text, int64_t most, int64_t *number)
{
    size_t digits = 0;
    int64_t value = 0;

    for (; text && digits < PWS_SCAN_MAX_DIGITS && g_ascii_isdigit(text[digits]); digits++)
        value = value * 10 + (text[digits] - '0');
    *number = value <= most ? value : 0;
    return digits && value <= most ? text + digits : NULL;
}

/* Appends the octets of a text that is nothing but pairs of hex digits. Otherwise it appends none. */
static inline bool pws_scan_hex(const char *text, size_t length, GByteArray *octets)
{
    if (length == 0 || length % 2 || strspn(text, "0123456789ABCDEFabcdef") < length)
        return false;
    for (size_t i = 0; i < length; i += 2) {
        uint8_t octet = (uint8_t)(g_ascii_xdigit_value(text[i]) * 16 + g_ascii_xdigit_value(text[i + 1]));

        g_byte_array_append(octets, &octet, 1);
    }
    return true;
}

#endif
