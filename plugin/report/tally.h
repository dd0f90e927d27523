/* Groups the findings of a capture: one entry for each warning and name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_TALLY_H
#define PWS_REPORT_TALLY_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

/* An entry counts all its frames, and lists this many. */
#define PWS_MAX_LISTED_FRAMES 100

/* Adds at most `limit` entries to the array, and returns how many it left out at least: it stops looking once
 * that is `limit` too. `listed` maps versions and requests to the numbers of their entries. */
uint32_t pws_tally_findings(pws_node *findings, const pws_session *session, GHashTable *listed,
                            uint32_t limit);

/* The same for one event. */
void pws_tally_event(pws_node *findings, const pws_session *session, GHashTable *listed,
                     const pws_event *event, pws_pass pass);

#endif
