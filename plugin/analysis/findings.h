/* The one table of findings. Expert items, reports and pws-check's options are all made from it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_FINDINGS_H
#define PWS_ANALYSIS_FINDINGS_H

#include "plugin/base/types.h"

typedef enum { PWS_NOTE, PWS_WARNING, PWS_ERROR, PWS_SEVERITIES } pws_severity;

typedef enum {
    PWS_EMPTY_MESSAGE_SEGMENT,
    PWS_EMPTY_AREA_SEGMENT,
    PWS_AREA_RELEASE_RISK,
    PWS_DCS_MISSING,
    PWS_DCS_UNEXPECTED,
    PWS_SEGMENT_CHANGED,
    PWS_LAST_SEGMENT_CONFLICT,
    PWS_INTERLEAVED,
    PWS_INCOMPLETE,
    PWS_CB_DATA_MALFORMED,
    PWS_CB_DATA_TRAILING,
    PWS_AREA_MALFORMED,
    PWS_WRONG_SIB,
    PWS_SI_TOO_LARGE,
    PWS_TRUNCATED,
    PWS_UNDECODABLE,
    PWS_DCI_RESERVED,
    PWS_NOT_PAGED,
    PWS_NOT_SCHEDULED,
    PWS_PAGED_WITHOUT_WARNING,
    PWS_DIFFERS_FROM_REQUEST,
    PWS_CHANGED_IN_NETWORK,
    PWS_NOT_BROADCAST,
    PWS_BROADCAST_AFTER_CANCEL,
    PWS_LIMIT_REACHED,
    PWS_FINDINGS
} pws_finding;

typedef struct {
    const char *name;
    pws_severity severity;
    pws_severity other_severity; /* in the special case that the rule names; else the same */
    const char *summary;
    const char *clause[PWS_RAT_COUNT]; /* the second is NULL if it is the same for LTE */
    const char *advice;
} pws_finding_info;

extern const pws_finding_info pws_findings[PWS_FINDINGS];

const char *pws_severity_name(pws_severity severity);
/* Each returns PWS_NONE for an unknown name. */
int pws_severity_by_name(const char *name);
int pws_finding_by_name(const char *name);

#endif
