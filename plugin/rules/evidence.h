/* Whether a cell paged, scheduled and sent a warning, and how far the capture shows that.
 *
 * Findings, phone models and the reports' list of what was not checked all use these answers, so they agree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_EVIDENCE_H
#define PWS_RULES_EVIDENCE_H

#include "plugin/coverage/coverage.h"
#include "plugin/timeline/requirement.h"

/* All zeros means that nothing is missing. */
typedef struct {
    bool is_missing; /* from the capture */
    pws_coverage coverage;
    uint32_t frame; /* that shows it, or 0 */
} pws_evidence;

static inline bool pws_is_proven(pws_evidence evidence)
{
    return evidence.is_missing && evidence.coverage.state == PWS_COVERED;
}

/* The time that a cell gets to act on a request, which may be NULL, as the capture's clocks show it. */
int64_t pws_time_allowed(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request);

/* Would the capture show a cancel or another request, from this one until a time? `request` may be NULL. */
pws_coverage pws_request_coverage(const pws_timeline *timeline, const pws_request *request, int64_t from,
                                  int64_t to);

/* How the capture shows that a broadcast began when it was first heard. */
typedef struct {
    uint32_t frame; /* of its request, or of a SIB1 that lacked its SIB; 0 if nothing shows it */
    int64_t after;  /* it cannot have begun before this */
    int64_t when;   /* its earliest sign */
    bool by_sib1;
} pws_start;

/* `request` is one that may have caused it, or NULL. */
pws_start pws_start_of(const pws_timeline *timeline, const pws_broadcast *broadcast,
                       const pws_request *request);

pws_evidence pws_evidence_of_paging(const pws_timeline *timeline, const pws_broadcast *broadcast);
pws_evidence pws_evidence_of_schedule(const pws_timeline *timeline, const pws_broadcast *broadcast);

/* The cell's broadcast that meets a requirement, or NULL. */
const pws_broadcast *pws_broadcast_for(const pws_timeline *timeline, const pws_cell *cell,
                                       const pws_requirement *requirement, pws_part part);
/* Whether the cell sent what a requirement with a request asks for. */
pws_evidence pws_evidence_of_delivery(const pws_timeline *timeline, const pws_cell *cell,
                                      const pws_requirement *requirement, pws_part part);
/* False if the capture cannot prove that the cell, or with NULL any cell, lacks that part. This is far
 * quicker than the requirement.
 */
bool pws_may_prove_absence(const pws_timeline *timeline, const pws_cell *cell, const pws_request *request,
                           pws_part part);
/* Is there a SIB1 without that SIB from a time on, while the request has the cell send it every few seconds?
 */
pws_coverage pws_lacking_sib1(const pws_cell *cell, pws_sib_kind kind, const pws_request *request,
                              int64_t from, int64_t until);

/* The cell's requirement if this very request decides it, and not one on a nearer hop or an earlier one that
 * still runs; else one without a `request`. */
pws_requirement pws_requirement_decided_by(const pws_timeline *timeline, const pws_request *request,
                                           const pws_cell *cell, pws_part part);

/* Whether it is only a log's note of its configuration, and the log also shows the broadcast of the same. */
bool pws_version_is_superfluous(const pws_timeline *timeline, const pws_version *version);

#endif
