/* Puts each phone's log of a merge on the clock of the other inputs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_HANDSET_CLOCK_H
#define PWS_CLI_HANDSET_CLOCK_H

#include "cli/input/merge.h"
#include "cli/options.h"
#include "cli/system/workspace.h"

/* Call it once all inputs are added. `entry` gets a remark for each log, which says what was assumed. */
void pws_handset_clocks_align(pws_merge *merge, const pws_options *options, pws_workspace *workspace,
                              pws_node *entry);

#endif
