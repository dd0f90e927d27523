/* Wireshark's reassembly tables: one for text, one for coordinates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REASSEMBLY_TABLES_H
#define PWS_REASSEMBLY_TABLES_H

#include "reassembly/assembly.h"

void pws_tables_register(void);

/* A pws_joiner. `context` points to the packet_info pointer of the frame that is being dissected.
 * The records that it leaves in `joined` are fragment_heads, for show_fragment_seq_tree. */
void pws_tables_join(const pws_assembly *assembly, pws_joined *joined, void *context);

#endif
