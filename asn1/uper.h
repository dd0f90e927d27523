/* The only caller of asn1c's unaligned PER decoder. README.md lists the faults that it works around.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ASN1_UPER_H
#define PWS_ASN1_UPER_H

#include "plugin/base/types.h"

struct asn_TYPE_descriptor_s;

/* Decodes `bytes`, without their first `skip` bits, as `type`. `*position` comes in as the bit position of
 * the first octet in its PDU, and goes out as the position behind the value. Returns NULL on failure; free a
 * value with pws_uper_free. */
void *pws_uper_decode(struct asn_TYPE_descriptor_s *type, pws_bytes bytes, size_t skip, size_t *position);
void pws_uper_free(struct asn_TYPE_descriptor_s *type, void *value);

#endif
