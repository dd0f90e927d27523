/* Names the true cause where a file gave no frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_REFUSAL_H
#define PWS_CLI_REFUSAL_H

#include <stdbool.h>

/* Why the regular file at `path` cannot be read, and what to do about it. NULL if it is a capture or a log
 * that Wireshark or the plugin reads, or if no cause is known. With `is_hex`, text of no known format is no
 * cause. */
const char *pws_refusal_of(const char *path, bool is_hex);

#endif
