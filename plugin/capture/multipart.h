/* The body of an HTTP/2 message that carries a warning's NGAP container: TS 29.518 6.1.2.4.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_MULTIPART_H
#define PWS_CAPTURE_MULTIPART_H

#include "plugin/base/types.h"

typedef struct {
    pws_bytes json, container;
} pws_parts;

/* Where the octets name the member that refers to such a container (TS 29.518 6.1.6.2.33), or NULL. */
const uint8_t *pws_multipart_mention(pws_bytes bytes);

/* Whether they name the member with the AMF's result for such a container. */
bool pws_multipart_mentions_result(pws_bytes bytes);

/* False unless the body is whole and has the JSON. Both parts point into it. The container is empty if the
 * sender left it out, or sent the JSON alone. */
bool pws_multipart_split(pws_bytes body, pws_parts *parts);

#endif
