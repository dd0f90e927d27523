/* The line that a modem reports for an ETWS primary notification: TS 27.007 8.70.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_PHONE_CPNERU_H
#define PWS_PHONE_CPNERU_H

#include "plugin/timeline/model.h"

/* Passes a primary notification to the simulated modem. */
void pws_cpneru_receive(const pws_timeline *timeline, const pws_event *event);
/* Appends the line, and returns true, unless the modem took the notification for a duplicate. */
bool pws_cpneru_format(const pws_timeline *timeline, const pws_event *event, GString *out);

#endif
