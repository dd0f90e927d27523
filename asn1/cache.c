/* Remembers recent system information. A PDU has two slots to choose from, so a few that take
 * turns do not keep pushing each other out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/cache.h"

#include <string.h>

/* Above the largest SI message. Longer PDUs are decoded each time. */
#define MAX_OCTETS 400

typedef struct pws_cache_slot {
    pws_pdu_kind kind;
    size_t length; /* 0 while it holds nothing to find again */
    uint8_t octets[MAX_OCTETS];
    bool valid;
    pws_rrc rrc;
} slot;

static bool holds(const slot *candidate, pws_pdu_kind kind, pws_bytes bytes)
{
    return candidate && candidate->length > 0 && candidate->length == bytes.length &&
           candidate->kind == kind && memcmp(candidate->octets, bytes.data, bytes.length) == 0;
}

bool pws_cache_decode(pws_cache *cache, pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes,
                      const pws_rrc **rrc)
{
    slot **pair = &cache->slots[(size_t)2 * (pws_hash(bytes, 0) % (PWS_CACHE_SLOTS / 2))];

    /* The first of a pair is the one used last. */
    if (!holds(pair[0], kind, bytes)) {
        slot *other = pair[1] ? pair[1] : PWS_NEW(arena, slot);

        pair[1] = pair[0];
        pair[0] = other;
        if (!holds(other, kind, bytes)) {
            other->valid = pws_rrc_decode(arena, kind, bytes, &other->rrc);
            other->kind = kind;
            other->length = bytes.length <= MAX_OCTETS ? bytes.length : 0;
            if (other->length > 0)
                memcpy(other->octets, bytes.data, other->length);
        }
    }
    *rrc = &pair[0]->rrc;
    return pair[0]->valid;
}
