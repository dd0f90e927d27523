/* Joins an assembly without Wireshark's tables, for a session that no frame is drawn from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REASSEMBLY_PLAIN_H
#define PWS_REASSEMBLY_PLAIN_H

#include "reassembly/assembly.h"

/* A pws_joiner, whose context is the arena for the octets. */
void pws_plain_join(const pws_assembly *assembly, pws_joined *joined, void *context);

#endif
