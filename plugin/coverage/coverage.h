/* Would the capture have shown a message of this stream, between two times?
 *
 * Every capture is partial, so a rule that rests on an absence asks this first. A recorder counts as lossless
 * until the capture shows otherwise.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_COVERAGE_COVERAGE_H
#define PWS_COVERAGE_COVERAGE_H

#include "plugin/timeline/model.h"

typedef enum {
    PWS_STREAM_SIB1,    /* a cell's SIB1, often enough to show each change of its schedule */
    PWS_STREAM_PAGING,  /* the paging that reaches a cell's phones */
    PWS_STREAM_WARNING, /* a cell's warning SIBs, of a warning that the recorder does not have yet */
    PWS_STREAM_REPEATS, /* two or more of their repetitions, which a phone does not log */
    PWS_STREAM_LINK,    /* the links of one hop */
    PWS_STREAM_TRAFFIC, /* the same, and only for as long as they show some traffic */
    PWS_STREAM_HANDSET  /* a phone's own log */
} pws_stream;

typedef enum { PWS_COVERED, PWS_GAP, PWS_NOT_RECORDED } pws_coverage_state;

/* All zeros is covered. */
typedef struct {
    pws_coverage_state state;
    const char *reason; /* why it is not covered: a phrase such as "the recorder loses frames" */
    const char *advice; /* what to record next time: a sentence without its full stop */
    int64_t until;      /* if it is covered, the time from which the absence is proven */
} pws_coverage;

/* Call these before and after the timeline receives a PDU. `first` is the first event that it added, or NULL.
 */
void pws_coverage_prepare(pws_timeline *timeline);
void pws_coverage_receive(pws_timeline *timeline, const pws_pdu *pdu, const pws_event *first);

/* With `period` 0, the message may come once, at any moment between the times. Otherwise it comes once in
 * each period, so that a part of the time will do, and a recorder that loses frames needs more periods. */
pws_coverage pws_radio_coverage(const pws_timeline *timeline, pws_stream kind, const pws_cell *cell,
                                int64_t from, int64_t to, int64_t period);
/* Of all links of a hop. */
pws_coverage pws_hop_coverage(const pws_timeline *timeline, pws_stream kind, pws_pdu_kind hop, int64_t from,
                              int64_t to);
/* Of those on the interface that has the request. */
pws_coverage pws_link_coverage(const pws_timeline *timeline, const pws_request *request, int64_t from,
                               int64_t to);
/* Of the way back from its receiver, from the request on. */
pws_coverage pws_response_coverage(const pws_timeline *timeline, const pws_request *request, int64_t to);
/* Of a phone's own log, for the time in which the phone should have received a complete version. */
pws_coverage pws_handset_coverage(const pws_timeline *timeline, const pws_handset_log *log,
                                  const pws_version *version);

/* Would the capture show it, if this SIB were another cell's? */
pws_coverage pws_cell_change_coverage(const pws_timeline *timeline, const pws_event *sib);

/* How often a message must be absent from the cell's recording before that is no chance; at least `least`. */
unsigned pws_absences_needed(const pws_timeline *timeline, const pws_cell *cell, unsigned least);

/* Whether the cell's SIB1 was recorded at a steady beat. */
bool pws_cell_has_beat(const pws_cell *cell);

/* Whether the capture has the Setup procedure of the request's link. */
bool pws_has_link_setup(const pws_request *request);

static inline pws_coverage pws_gap(const char *reason, const char *advice)
{
    return (pws_coverage){PWS_GAP, reason, advice, 0};
}

static inline pws_coverage pws_not_recorded(const char *reason)
{
    return (pws_coverage){PWS_NOT_RECORDED, reason, NULL, 0};
}

/* For a claim that needs both, and for one that needs either. */
static inline pws_coverage pws_both(pws_coverage a, pws_coverage b)
{
    return b.state > a.state ? b : a;
}

static inline pws_coverage pws_either(pws_coverage a, pws_coverage b)
{
    return b.state < a.state ? b : a;
}

#endif
