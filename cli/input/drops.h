/* The packets that a capture file says were dropped while it was made.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_DROPS_H
#define PWS_CLI_DROPS_H

#include "plugin/base/types.h"

/* From pcapng's interface statistics. 0 for a file without them, or one that cannot be read. */
uint64_t pws_drops_in_file(const char *path);

#endif
