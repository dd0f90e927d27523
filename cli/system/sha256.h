/* The SHA-256 of each input, by which the reader of a report knows that a file is the one it is about.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_SHA256_H
#define PWS_CLI_SHA256_H

#include "plugin/report/node.h"

/* Of an open file, from its start. Free it with g_free. NULL after an error or a signal. */
char *pws_sha256_of(int file);
/* Hashes a file while it is being checked. g_thread_join gives the result, as pws_sha256_of does. */
GThread *pws_sha256_start(const char *path);
/* Adds to the "files" of an input's entry, and frees `sha256`. It adds nothing for NULL. */
void pws_add_sha256(pws_node *entry, const char *name, char *sha256);

#endif
