/* Hex dumps with offsets: those of logs, Wireshark, xxd, hexdump -C and od.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_DUMP_H
#define PWS_LOGS_DUMP_H

#include "plugin/base/types.h"

#define PWS_MAX_DUMP 131072 /* octets */
#define PWS_DUMP_LIMITED "was cut by a limit on hex"
#define PWS_HEX_DIGITS "0123456789abcdefABCDEF"

/* All zeros is the empty dump. */
typedef struct {
    GByteArray *octets;  /* those before the first problem; NULL before the first line */
    const char *problem; /* why no more were taken: it continues "the dump ..." */
    unsigned width;      /* of the line before */
    unsigned ruled_out;  /* a bit for each base that the offsets cannot have */
    bool repeats;        /* the line before was "*" */
} pws_dump;

/* Whether the line starts with an offset of zero, and octets. */
bool pws_dump_starts(const char *line);
/* Whether it starts with any offset, and octets. */
bool pws_dump_has_offset(const char *line);

/* Returns false for a line that is no part of a dump. One with an offset of zero belongs to the next. */
bool pws_dump_add(pws_dump *dump, const char *line);
/* Call it after the last line. */
void pws_dump_end(pws_dump *dump);
void pws_dump_clear(pws_dump *dump);

static inline pws_bytes pws_dump_bytes(const pws_dump *dump)
{
    return dump->octets ? (pws_bytes){dump->octets->data, dump->octets->len} : (pws_bytes){NULL, 0};
}

/* Appends the octets that `digits` hex digits stand for; an odd one at the end is left. */
void pws_append_hex(GByteArray *octets, const char *text, size_t digits);

#endif
