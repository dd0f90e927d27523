/* System information that an NR RRCReconfiguration delivers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_DEDICATED_H
#define PWS_CAPTURE_DEDICATED_H

#include "plugin/capture/finder.h"
#include "plugin/capture/framing.h"

/* Has Wireshark's dissector look for it in a message that no dissector has seen. */
void pws_dedicated_dissect(pws_finder *finder, pws_payload payload, pws_slice message);

/* For a frame that delivered no PDU: reports a message on which Wireshark's dissector failed. */
void pws_dedicated_check(pws_finder *finder);

#endif
