/* --merge: makes one capture of several inputs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_MERGE_H
#define PWS_CLI_MERGE_H

#include "plugin/report/node.h"

typedef struct pws_merge pws_merge;

/* It gives up once `interrupted` returns true. `entry` is the report's, and gets `merged` and remarks.
 * Problems are added to the array, which frees them with g_free. */
pws_merge *pws_merge_new(bool (*interrupted)(void), pws_node *entry, GPtrArray *problems);
/* `path` is a regular file with the input that the user calls `name`. Both must outlive the merge. */
void pws_merge_add(pws_merge *merge, const char *name, const char *path, int64_t shift);

/* Whether the inputs are a phone's own log and something else. */
bool pws_merge_compares_handset(const pws_merge *merge);
/* Writes the capture with the shifts so far. Returns false if there is none. */
bool pws_merge_write_draft(pws_merge *merge, const char *path);
/* Then adds to the shift of the recording that starts with this input. Returns false if that is no phone's
 * log. */
bool pws_merge_shift_handset(pws_merge *merge, const char *name, int64_t shift);

/* Writes the capture, and frees the merge. Returns false if there is no capture to check. */
bool pws_merge_finish(pws_merge *merge, const char *path);

bool pws_merge_is_pcap(const char *path);

#endif
