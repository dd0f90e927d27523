/* How far a phone's clock is from that of the rest of the capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_HANDSET_CLOCK_H
#define PWS_RULES_HANDSET_CLOCK_H

#include "plugin/timeline/model.h"

/* What to add to the log's timestamps, in nanoseconds. */
typedef struct {
    int64_t date_shift; /* whole days, for a log that has no year or no date */
    int64_t shift;      /* and then this */
    const char *basis;  /* a phrase that says what was assumed; NULL if there are no times to compare */
} pws_handset_clock;

pws_handset_clock pws_handset_clock_of(const pws_timeline *timeline, const pws_handset_log *log);

#endif
