/* Remembers recent system information, so that a repeat is not decoded again. Its size is fixed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_CACHE_H
#define PWS_ASN1_CACHE_H

#include "asn1/rrc.h"

#define PWS_CACHE_SLOTS 4096

/* All zeros is the empty cache. */
typedef struct {
    struct pws_cache_slot *slots[PWS_CACHE_SLOTS];
} pws_cache;

/* As pws_rrc_decode. `*rrc` is valid until the next call. */
bool pws_cache_decode(pws_cache *cache, pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes,
                      const pws_rrc **rrc);

#endif
