/* Which segments make up one version of a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reassembly/assembly.h"

#include <string.h>

void pws_assembly_init(pws_assembly *assembly)
{
    *assembly = (pws_assembly){.last = PWS_NONE};
}

unsigned pws_assembly_span(const pws_assembly *assembly)
{
    unsigned span = 0;

    for (uint64_t held = assembly->held; held; held >>= 1)
        span++;
    return span;
}

/* The coding scheme counts in segment 0 alone: elsewhere a phone does not read it. */
static bool same_content(const pws_sib *a, const pws_sib *b)
{
    return a == b || (a->text_length == b->text_length && a->area_length == b->area_length &&
                      a->warning_type == b->warning_type && (a->number > 0 || a->dcs == b->dcs) &&
                      memcmp(a->octets, b->octets, (size_t)a->text_length + a->area_length) == 0);
}

bool pws_assembly_holds(const pws_assembly *assembly, const pws_sib *sib)
{
    const pws_held_segment *segment = pws_assembly_segment(assembly, sib->number);

    return segment && segment->sib->last == sib->last && same_content(segment->sib, sib);
}

static uint64_t fresh_segments(const pws_assembly *assembly, int64_t when)
{
    uint64_t fresh = 0;

    for (unsigned number = 0; number < assembly->capacity; number++) {
        const pws_held_segment *segment = pws_assembly_segment(assembly, number);

        if (segment && when - segment->latest.when <= PWS_SEGMENT_LIFETIME)
            fresh |= pws_segment_bit(number);
    }
    return fresh;
}

/* Returns false, and drops nothing, if all segments have expired. */
static bool drop_expired(pws_assembly *assembly, int64_t when)
{
    uint64_t fresh = fresh_segments(assembly, when);

    if (!fresh)
        return false;
    assembly->held = fresh;
    if (assembly->last != PWS_NONE && !(fresh & pws_segment_bit((unsigned)assembly->last)))
        assembly->last = PWS_NONE;
    return true;
}

pws_fit pws_assembly_fit(pws_assembly *assembly, const pws_sib *sib, int64_t when,
                         const pws_held_segment **other)
{
    *other = NULL;
    if (!assembly->complete && assembly->held && !drop_expired(assembly, when))
        return PWS_FIT_EXPIRED;

    const pws_held_segment *same_number = pws_assembly_segment(assembly, sib->number);

    *other = same_number;
    if (same_number && !same_content(same_number->sib, sib))
        return PWS_FIT_CHANGED;
    if (assembly->last != PWS_NONE && sib->number > assembly->last) {
        *other = &assembly->segments[assembly->last];
        return PWS_FIT_LAST_CONFLICT;
    }
    if (sib->last && assembly->held & ~pws_segments_through(sib->number)) {
        *other = &assembly->segments[pws_assembly_span(assembly) - 1];
        return same_number ? PWS_FIT_LAST_CONFLICT : PWS_FIT_EARLY_LAST;
    }
    if (!same_number)
        return PWS_FIT_NEW;
    return same_number->sib->last == sib->last ? PWS_FIT_REPEAT : PWS_FIT_CHANGED;
}

static void make_room(pws_arena *arena, pws_assembly *assembly, unsigned number)
{
    if (assembly->segments && number < assembly->capacity)
        return;

    unsigned capacity = MIN(PWS_MAX_SEGMENTS, MAX(number + 1, 2U * assembly->capacity));
    pws_held_segment *segments = pws_arena_alloc(arena, capacity * sizeof *segments);

    if (assembly->segments)
        memcpy(segments, assembly->segments, assembly->capacity * sizeof *segments);
    assembly->segments = segments;
    assembly->capacity = (uint8_t)capacity;
}

bool pws_assembly_add(pws_arena *arena, pws_assembly *assembly, const pws_sib *sib, pws_stamp stamp)
{
    /* An SI window may repeat a segment, which does not end the run. */
    if (sib->number != assembly->run_end && sib->number + 1 != assembly->run_end)
        assembly->run_start = sib->number;
    assembly->run_end = (uint8_t)(sib->number + 1);

    make_room(arena, assembly, sib->number);
    if (assembly->held & pws_segment_bit(sib->number)) {
        assembly->segments[sib->number].latest = stamp;
        return false;
    }
    assembly->segments[sib->number] = (pws_held_segment){sib, stamp.frame, stamp, stamp};
    assembly->held |= pws_segment_bit(sib->number);
    if (sib->last)
        assembly->last = sib->number;
    assembly->complete =
        assembly->last >= 0 && assembly->held == pws_segments_through((unsigned)assembly->last);
    return assembly->complete;
}

void pws_assembly_inherit(pws_arena *arena, pws_assembly *next, const pws_assembly *previous,
                          const pws_sib *sib, int64_t when)
{
    if (previous->run_end != sib->number)
        return;

    uint64_t fresh = fresh_segments(previous, when);

    for (unsigned number = previous->run_start; number < previous->run_end; number++) {
        if (fresh & pws_segment_bit(number))
            pws_assembly_add(arena, next, previous->segments[number].sib, previous->segments[number].latest);
    }
}
