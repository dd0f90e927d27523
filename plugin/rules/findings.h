/* The findings, as findings.inc lists them, and the faults that an event has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_FINDINGS_H
#define PWS_RULES_FINDINGS_H

#include "plugin/timeline/model.h"

typedef enum { PWS_NOTE, PWS_WARNING, PWS_ERROR, PWS_SEVERITIES } pws_severity;

typedef enum {
#define FINDING(constant, ...) PWS_##constant,
#include "plugin/rules/findings.inc"
#undef FINDING
    PWS_FINDINGS
} pws_finding;

typedef struct {
    const char *name;
    pws_severity severity;
    unsigned triggers; /* see rule.h */
    const char *summary, *advice;
    const char *nr, *lte, *sbcap, *f1ap; /* the clause; the first stands for any that is NULL */
    const char *box;                     /* at fault, if that is the same for every event */
    unsigned also;                       /* bit n is set if its rule may give it severity n instead */
    bool whole;                          /* it needs the whole capture */
} pws_finding_info;

extern const pws_finding_info pws_findings[PWS_FINDINGS];

/* One finding on one event. Its strings are valid while it is visited. */
typedef struct {
    pws_finding finding;
    pws_severity severity;
    bool inconclusive;  /* the capture cannot prove it, so it is a note */
    const char *box;    /* at fault, or NULL */
    const char *detail; /* the values seen */
    const char *advice; /* what to change */
    const char *clause;
    uint32_t related;     /* a frame that is part of the evidence, or 0 */
    const pws_cell *cell; /* that it concerns, or NULL */
} pws_fault;

typedef void (*pws_fault_visitor)(const pws_event *event, const pws_fault *fault, void *context);

/* How much of the capture the rules may use. */
typedef enum {
    PWS_FIRST_PASS, /* what was known at the event */
    PWS_SECOND_PASS /* all that has been read */
} pws_pass;

/* Runs the rules on an event. Nothing is stored, because Wireshark does not tell a dissector where a reloaded
 * or live capture ends. */
void pws_faults_visit(const pws_timeline *timeline, const pws_event *event, pws_pass pass,
                      pws_fault_visitor visit, void *context);
/* The same for one finding. */
void pws_finding_visit(const pws_timeline *timeline, const pws_event *event, pws_finding finding,
                       pws_fault_visitor visit, void *context);
/* Whether the event has that finding, and the capture proves it. With PWS_FINDINGS, whether it has any at
 * all. */
bool pws_event_has(const pws_timeline *timeline, const pws_event *event, pws_pass pass, pws_finding finding);

/* Appends the values seen, what to change, and the clause. */
void pws_fault_format(const pws_fault *fault, GString *out);

const char *pws_severity_name(pws_severity severity);
/* Each returns PWS_NONE for an unknown name. */
int pws_severity_by_name(const char *name);
int pws_finding_by_name(const char *name);

#endif
