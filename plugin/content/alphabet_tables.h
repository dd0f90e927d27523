/* The 7-bit alphabets of TS 23.038, by national language identifier (6.2.1.2.4).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CONTENT_ALPHABET_TABLES_H
#define PWS_CONTENT_ALPHABET_TABLES_H

#include <stdint.h>

#define PWS_LANGUAGE_TABLES 14

extern const uint16_t pws_locking_shift[PWS_LANGUAGE_TABLES][128];
extern const uint16_t pws_single_shift[PWS_LANGUAGE_TABLES][128];

#endif
