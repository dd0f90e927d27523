/* The settings that tshark needs for the recorders' framings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_RECORDERS_H
#define PWS_CLI_RECORDERS_H

#include <glib.h>

/* Adds constant strings to a command line that has tshark's name and the user's options. */
void pws_recorders_add_options(GPtrArray *command);

#endif
