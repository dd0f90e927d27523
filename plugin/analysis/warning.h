/* Follows each warning through its segments, versions and repeats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_WARNING_H
#define PWS_ANALYSIS_WARNING_H

#include "plugin/analysis/model.h"

/* Adds one SIB's event. NULL once the limit of warnings is reached. */
pws_event *pws_warning_receive(pws_session *session, const pws_pdu *pdu, pws_cell *cell, const pws_sib *sib);

/* The median time between two transmissions of a segment, or 0 if no repeat was seen. */
int64_t pws_version_period(const pws_version *version);

/* Whether the event shows the whole content: it completes the version, or repeats its last segment. */
bool pws_event_shows_content(const pws_event *event);

#endif
