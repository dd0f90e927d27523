/* Follows each warning through its broadcasts, versions, segments and repeats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_BROADCAST_H
#define PWS_TIMELINE_BROADCAST_H

#include "plugin/timeline/model.h"

/* Where a SIB stood. */
typedef struct {
    size_t bits;                /* the size of its SI message, for the first SIB in it; else 0 */
    bool twice;                 /* as in pws_sib_context */
    const pws_request *request; /* the F1AP request that holds it, or NULL */
} pws_container;

/* Adds one SIB's event. NULL once the limit of warnings is reached. */
pws_event *pws_broadcast_receive(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell,
                                 const pws_sib *sib, const pws_container *container);

/* A cell's broadcasts of one part of a warning, in order; NULL if there is none. */
const pws_list *pws_broadcasts_of(const pws_timeline *timeline, const pws_cell *cell,
                                  const pws_warning *warning, pws_part part);
/* The position in a list of broadcasts of the first broadcast that starts at or after a time. */
uint32_t pws_broadcasts_from(const pws_list *broadcasts, int64_t when);

/* How a complete version differs from a request; NULL if it does not, or if the request lacks that part. */
const char *pws_version_difference(const pws_timeline *timeline, const pws_version *version,
                                   const pws_request *request);

/* Whether the event shows the whole content: it completes the version, or repeats its last segment. */
bool pws_event_shows_content(const pws_event *event);

#endif
