/* Records what each phone's own log says, and finds a broadcast in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_HANDSET_H
#define PWS_TIMELINE_HANDSET_H

#include "plugin/timeline/model.h"

/* For a PDU of which pws_pdu_is_from_handset holds. */
void pws_handset_log_receive(pws_timeline *timeline, const pws_pdu *pdu);

/* Android logs a primary notification like a text, so a reception may be either part. */
bool pws_reception_may_be(const pws_reception *reception, pws_part part);

/* The phone's first reception since the version began; NULL if there is none. */
const pws_reception *pws_reception_of(const pws_timeline *timeline, const pws_handset_log *log,
                                      const pws_version *version);

/* Whether the capture shows when a broadcast began, so that no phone can have had it earlier. */
bool pws_version_start_is_seen(const pws_version *version);

/* The first request for a warning on the hop nearest to the cells, or NULL. */
const pws_event *pws_nearest_write(const pws_warning *warning);

#endif
