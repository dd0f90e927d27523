/* How often a cell repeats a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_PERIOD_H
#define PWS_TIMELINE_PERIOD_H

#include "plugin/timeline/model.h"

/* For a segment that its version holds already, before the assembly is told of it. */
void pws_period_record(pws_timeline *timeline, pws_event *event);

/* Whether a segment came in the same transmission as a lower one. */
bool pws_segment_follows(pws_stamp earlier, const pws_event *later);

/* The median time between two transmissions of a segment, or 0 if no repeat was seen. */
int64_t pws_version_period(const pws_version *version);
/* Where the transmissions come in bursts, the median time from the start of one to the next; else 0. */
int64_t pws_version_burst_period(const pws_version *version);

#endif
