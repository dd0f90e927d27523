/* The network's messages in an SCTP packet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_SCTP_H
#define PWS_CAPTURE_SCTP_H

#include "plugin/capture/finder.h"

/* Delivers each message of SBc-AP, S1AP, NGAP or F1AP once, and reports those that the capture lacks a part
 * of. */
void pws_sctp_find(pws_finder *finder, pws_slice packet);

#endif
