/* The frames of an extract, as docs/extract.md describes them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_FORMAT_H
#define PWS_EXTRACT_FORMAT_H

#include "plugin/base/bits.h"
#include "plugin/timeline/model.h"

#define PWS_EXTRACT_VERSION 1

/* What one frame may declare: so many PDUs, within so long a time, each of at most so many octets. */
#define PWS_MAX_DECLARED 16384
#define PWS_MAX_DECLARED_TIME (24 * PWS_HOUR)
#define PWS_MAX_DECLARED_OCTETS 400

/* A PDU as an extract holds it. Its stamp and place are not set, and of its origin only the line. */
typedef struct {
    pws_pdu pdu;
    bool is_stand_in; /* its octets, if it has any, are ours */
} pws_item;

/* The item of an earlier frame came `count` times more, at equal distances. Times are in the declaration's
 * unit. */
typedef struct {
    uint32_t frame, count;
    int64_t start; /* after the declaration's own timestamp */
    int64_t span;  /* from the first to the last */
} pws_run;

typedef enum { PWS_FRAME_START, PWS_FRAME_ITEM, PWS_FRAME_DECLARATION } pws_frame_type;

typedef struct {
    pws_frame_type type;
    uint32_t number; /* in the extract as it was written */
    pws_only only;   /* of the start */
    pws_item item;
    int64_t unit; /* of a declaration, in nanoseconds */
    GArray *runs; /* of a declaration: each a pws_run, in the order of their starts */
} pws_extract_frame;

/* Appends an exported PDU. A frame without octets that Wireshark could decode shows `text`, with the words
 * before its colon as the protocol. */
void pws_extract_frame_write(const pws_extract_frame *frame, const char *text, GByteArray *out);

/* Appends octets that are the same for equal items alone. */
void pws_item_write_key(const pws_item *item, GByteArray *out);

/* Whether an exported PDU claims to be a frame of an extract. */
bool pws_is_extract_frame(pws_bytes bytes);

/* Returns the problem, or NULL. `frame` is all zeros, but for an empty `runs`. What an item points to lives
 * in the arena, and its place is in `bytes`. */
const char *pws_extract_frame_read(pws_arena *arena, pws_bytes bytes, pws_extract_frame *frame);

/* Whether a declaration may name the item: a request, for one, takes too much work and memory for that. */
bool pws_item_may_repeat(const pws_item *item);

#endif
