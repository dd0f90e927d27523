/* What a rule is given, and how it raises its finding. A rule reads the timeline, and writes nothing back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_RULE_H
#define PWS_RULES_RULE_H

#include "plugin/coverage/coverage.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/origin.h"

/* The events on which a rule is run. */
enum {
    ON_SIB = 1 << 0,     /* every warning SIB, also in an F1AP request */
    ON_CONTEXT = 1 << 1, /* one that has a `context` */
    ON_LATEST = 1 << 2,  /* the latest of a version that is not complete */
    ON_CONTENT = 1 << 3, /* one that completes its version, and a write request that has its content whole */
    ON_FIRST =
        1 << 4, /* this and the next three: only SIBs that a cell broadcast. The first of a broadcast */
    ON_COMPLETION = 1 << 5,
    ON_LINK = 1 << 6,     /* the one at which its version was tied to a request */
    ON_REQUIRED = 1 << 7, /* every one of a broadcast that was requested or cancelled */
    ON_PAGING = 1 << 8,
    ON_WRITE = 1 << 9,
    ON_CANCEL = 1 << 10,
    ON_RESPONSE = 1 << 11,
    ON_FAILURE = 1 << 12,
    ON_HANDSET = 1 << 13,  /* every record of a phone's own log */
    ON_RECEPTION = 1 << 14 /* the first of a reception */
};

enum { AS_NOTE = 1 << PWS_NOTE, AS_WARNING = 1 << PWS_WARNING, AS_ERROR = 1 << PWS_ERROR };

typedef struct {
    const pws_timeline *timeline;
    const pws_event *event;
    pws_pass pass;
    pws_finding finding;
    pws_fault_visitor visit;
    void *context;
    const bool *has_enough;  /* or NULL. Once it is true, a rule with many faults may stop. */
    bool wants_proof;        /* a rule with many faults may leave the inconclusive ones out */
    uint32_t bounds_reached; /* the timeline's count when the rule began */
    unsigned *raised;        /* by the rule so far */
} pws_check;

/* Where a fault departs from its finding's row. All zeros is nowhere. */
typedef struct {
    uint32_t related;
    unsigned severity; /* one of the row's `also` */
    const pws_cell *cell;
    const char *box; /* at fault, if the event does not tell. The advice then reads "The box must ..." */
    const char *advice, *clause;
    pws_coverage coverage; /* of all that the claim needs */
} pws_details;

#define PLAINLY ((pws_details){0})
#define WITH(...) ((pws_details){__VA_ARGS__})

/* A rule raises what would be true if the capture were complete. Where its coverage has a gap, that becomes
 * an inconclusive note, and where the stream was not recorded at all, nothing. The format gives the values
 * seen, without a full stop, and blames no box. */
G_GNUC_PRINTF(3, 4)
void pws_raise(const pws_check *check, pws_details details, const char *format, ...);

/* Is something that came later still the result of this request, and not of one that the capture lacks? */
pws_coverage pws_difference_coverage(const pws_check *check, const pws_request *request, pws_stamp later);

/* For a message: "frame 7", with its line or file where it has one. */
static inline const char *pws_frame_of(const pws_check *check, const pws_event *event)
{
    return pws_frame_name(check->timeline, event->stamp.frame);
}

#define FINDING(constant, name, ...) void pws_rule_##name(const pws_check *check);
#include "plugin/rules/findings.inc"
#undef FINDING

#endif
