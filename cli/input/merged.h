/* The capture that a merge writes. Each packet says where it came from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_MERGED_H
#define PWS_CLI_MERGED_H

#include "cli/input/in_file.h"

typedef struct pws_merged pws_merged;

/* A failure here or in a write ends all writing, and is told at the close. */
pws_merged *pws_merged_open(const char *path, const GArray *secrets);
/* Takes the packet that `from` has read. Packets of different recordings never share an interface. */
bool pws_merged_write(pws_merged *out, pws_in_file_reader *from, unsigned recording);
/* Frees it. Returns whether all was written. */
bool pws_merged_close(pws_merged *out, GPtrArray *problems);

#endif
