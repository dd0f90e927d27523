/* Hands events to Wireshark's taps: statistics, exported objects and tshark's reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TAPS_TAPS_H
#define PWS_TAPS_TAPS_H

#include "plugin/view/draw.h"

#define PWS_TAP_NAME "pws"

/* What a listener on the tap gets, once for each event. */
typedef struct {
    const pws_session *session;
    const pws_event *event;
    pws_pass pass;
} pws_tap_data;

/* `session` points to the current capture's session, which is NULL between captures. */
void pws_taps_register(int proto, pws_session *const *session);

/* Queues the events of one frame. */
void pws_taps_queue(const pws_view *view, const pws_event *first);

#endif
