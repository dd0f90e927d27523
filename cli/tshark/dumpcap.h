/* Live capture. dumpcap runs as the user who started us, since tshark may run as nobody.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_DUMPCAP_H
#define PWS_CLI_DUMPCAP_H

#include "cli/options.h"
#include "cli/system/child.h"

/* The capture is the child's output. Each adds what went wrong to `problems`. */
bool pws_dumpcap_start(pws_child *child, const pws_options *options, GPtrArray *problems);
/* `ended_by_us` excuses an exit status that comes without a message. */
void pws_dumpcap_finish(pws_child *child, bool ended_by_us, GPtrArray *problems);

#endif
