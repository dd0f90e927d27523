/* The frames of a logcat that Wireshark's own reader has opened, or that androiddump has captured: a line
 * each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_LOGCAT_FRAMES_H
#define PWS_LOGS_LOGCAT_FRAMES_H

#include "plugin/compat.h"

/* Call it on the first pass. If the frame ends a record of cell broadcast, it leaves that with the frame. */
void pws_logcat_frames_read(tvbuff_t *frame, packet_info *pinfo);
/* Call it when a capture closes. */
void pws_logcat_frames_forget(void);

#endif
