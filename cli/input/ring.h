/* Tells which of several files are parts of one recording, such as a ring buffer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_RING_H
#define PWS_CLI_RING_H

#include "cli/input/in_file.h"

/* Returns the recordings in the order of their first files in `in_files`. Each is a GPtrArray of its files,
 * in the order in which they were written. */
GPtrArray *pws_ring_group(const GPtrArray *in_files);

#endif
