/* Which segments make up one version of a warning.
 *
 * Wireshark's reassembly tables join fragments, but cannot tell a repeat from a new text under an
 * old serial number. An assembly decides that, and hands the finished set to the tables
 * (tables.h).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REASSEMBLY_ASSEMBLY_H
#define PWS_REASSEMBLY_ASSEMBLY_H

#include "asn1/rrc.h"

/* TS 38.331 5.2.2.4.8 and 5.2.2.4.9 */
#define PWS_SEGMENT_LIFETIME (3 * PWS_HOUR)

typedef struct {
    const pws_sib *sib;
    uint32_t frame;   /* of its first copy */
    pws_stamp latest; /* its latest copy */
    pws_stamp began;  /* the first copy of its latest transmission, which the caller updates */
} pws_held_segment;

typedef struct {
    pws_held_segment *segments; /* by segment number; valid where `held` has the bit */
    uint64_t held;
    uint8_t capacity;
    uint8_t run_start, run_end; /* the latest segments to arrive in order, `run_end` not included */
    int16_t last;               /* the last segment's number, or PWS_NONE */
    bool complete;
} pws_assembly;

typedef enum {
    PWS_FIT_NEW,
    PWS_FIT_REPEAT,
    PWS_FIT_CHANGED,       /* it contradicts the held segment of its number: a new version */
    PWS_FIT_EARLY_LAST,    /* it is a last segment that fills a gap below a held one: a new version */
    PWS_FIT_LAST_CONFLICT, /* it lies beyond the last, or ends the warning at a held segment: set aside */
    PWS_FIT_EXPIRED        /* every held segment has expired: a new warning */
} pws_fit;

/* The joined octets of a complete assembly, and the joiner's own records of them. */
typedef struct {
    pws_bytes text, area;
    void *text_fragments, *area_fragments;
} pws_joined;

/* Joins a complete assembly. The octets must live until the capture is closed. */
typedef void (*pws_joiner)(const pws_assembly *assembly, pws_joined *joined, void *context);

static inline uint64_t pws_segment_bit(unsigned number)
{
    return UINT64_C(1) << number;
}

/* The bits of the segments up to and including `number`. */
static inline uint64_t pws_segments_through(unsigned number)
{
    return (pws_segment_bit(number) << 1) - 1;
}

static inline const pws_held_segment *pws_assembly_segment(const pws_assembly *assembly, unsigned number)
{
    return assembly->held & pws_segment_bit(number) ? &assembly->segments[number] : NULL;
}

void pws_assembly_init(pws_assembly *assembly);

/* Drops expired segments, and tells how `sib` relates to the rest. For a contradiction, `*other` is the
 * held segment that it contradicts. */
pws_fit pws_assembly_fit(pws_assembly *assembly, const pws_sib *sib, int64_t when,
                         const pws_held_segment **other);

/* Adds a segment that is new or a repeat. Returns true if it completes the assembly. */
bool pws_assembly_add(pws_arena *arena, pws_assembly *assembly, const pws_sib *sib, pws_stamp stamp);

/* Starts `next` with the segments of `previous` that led up to `sib` in the same transmission. */
void pws_assembly_inherit(pws_arena *arena, pws_assembly *next, const pws_assembly *previous,
                          const pws_sib *sib, int64_t when);

/* How many segments the warning is known to have: exact if the last one is held. */
unsigned pws_assembly_span(const pws_assembly *assembly);
/* Whether `sib` equals the held segment of its number. */
bool pws_assembly_holds(const pws_assembly *assembly, const pws_sib *sib);

#endif
