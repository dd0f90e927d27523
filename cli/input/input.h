/* Checks one input, a capture or a hex log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_INPUT_H
#define PWS_CLI_INPUT_H

#include "cli/options.h"
#include "cli/system/workspace.h"
#include "plugin/report/node.h"

/* Adds an entry for each input, or one for all that are merged or captured together. With an `obstacle`,
 * tshark is not run, and that is each entry's problem. */
void pws_inputs_check(pws_node *inputs, const pws_options *options, pws_workspace *workspace,
                      const char *obstacle);

#endif
