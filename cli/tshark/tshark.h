/* Runs tshark with the plugin on one input.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_TSHARK_H
#define PWS_CLI_TSHARK_H

#include "cli/system/workspace.h"
#include "cli/tshark/feed.h"
#include "plugin/report/node.h"

/* Adds the plugin's document to `input`, and each reason why it is not whole to `problems`, which frees them
 * with g_free. It finishes the feed. `dropped` counts the packets that the recorder lost, which tshark does
 * not tell the plugin. */
void pws_tshark_check(const pws_workspace *workspace, const pws_options *options, pws_feed *feed,
                      uint64_t dropped, pws_node *input, GPtrArray *problems);

#endif
