/* --extract: saves the extract that the plugin has made.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_SAVE_H
#define PWS_CLI_SAVE_H

#include "cli/options.h"
#include "plugin/report/node.h"

/* Takes the extract out of the input's entry, and writes it unless the input has problems. The entry then
 * says what was written. Returns why it was not written, to free with g_free; or NULL. */
char *pws_extract_save(pws_node *input, const pws_options *options, bool has_problems);

#endif
