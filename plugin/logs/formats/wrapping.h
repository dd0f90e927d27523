/* Tells lines of hex that are a PDU each from those of one PDU that was wrapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_WRAPPING_H
#define PWS_LOGS_WRAPPING_H

#include "plugin/base/types.h"

/* Consecutive lines without offsets. Only the first can have named its kind. */
typedef struct {
    pws_pdu_kind kind;
    const uint8_t *octets;
    const uint32_t *widths; /* the octets on each line */
    size_t count;
    bool is_headed; /* the first line has a heading, so its width says nothing */
    bool is_named;  /* the lines take their kind from one heading before them */
} pws_hex_run;

typedef struct {
    size_t lines;        /* that belong to the first PDU */
    const char *problem; /* why they are refused, or NULL */
} pws_wrapping;

pws_wrapping pws_find_wrapping(const pws_hex_run *run);

#endif
