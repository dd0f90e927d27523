/* Makes a capture of the input of --hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_HEX_H
#define PWS_CLI_HEX_H

#include "plugin/logs/kinds.h"

#define PWS_HEX_MAX_MIB 256 /* of a log from a pipe */
#define PWS_HEX_MAX_FRAMES 2000000
#define PWS_HEX_MAX_PROBLEMS 20 /* that are listed; the rest are counted */

/* PWS_NONE for an unknown name. */
int pws_hex_kind(const char *name);

/* Whether the file starts with what looks like octets in hex. */
bool pws_hex_starts_file(const char *path);

/* Writes a pcapng file with a frame for each PDU, and adds a message for each bad line to `problems`. `kind`
 * is for hex that names none, or PWS_NONE. `bare` frames have no line numbers, but open without the plugin.
 * Returns whether there is a capture to check. */
bool pws_hex_convert(const char *log, int kind, bool bare, const char *capture, GPtrArray *problems);

#endif
