/* The way into the timeline: one for each capture, fed its PDUs in order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_TIMELINE_H
#define PWS_TIMELINE_TIMELINE_H

#include "plugin/timeline/model.h"

#define PWS_MAX_CELLS 100000
#define PWS_MAX_VERSIONS 500000
#define PWS_START_GRACE_SECONDS 6
#define PWS_CANCEL_GRACE_SECONDS 10
#define PWS_CLOCK_TOLERANCE_SECONDS 2
#define PWS_MAX_GAP_SECONDS 6

pws_settings pws_settings_default(void);

/* It lives in the arena. */
pws_timeline *pws_timeline_new(pws_arena *arena, const pws_settings *settings, pws_joiner join,
                               void *join_context);

/* Decodes and records one PDU, whose octets need not outlive the call. Returns the first of the events that
 * it adds to the timeline's list, or NULL if it has nothing to do with warnings. */
pws_event *pws_timeline_receive(pws_timeline *timeline, const pws_pdu *pdu);

#endif
