/* What the capture shows of its own recorders. recording.c fills this in, and coverage.c reads it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_COVERAGE_RECORDING_H
#define PWS_COVERAGE_RECORDING_H

#include "plugin/coverage/coverage.h"

/* Frames that are known to have been sent, and those of them that the capture lacks. */
typedef struct {
    uint32_t sent, lost;
} pws_loss;

/* The usual time between the frames of a stream, found by a running majority vote. */
typedef struct {
    pws_stamp latest;
    int64_t period;
    uint32_t votes;
} pws_beat;

typedef struct pws_cell_coverage {
    pws_beat sib1;
    uint32_t fast_beats,
        slow_beats; /* SIB1s on a beat within a paging cycle, and those after a longer pause */
    pws_loss loss;
    pws_stamp latest;         /* of any system information */
    const pws_event *segment; /* the latest */
    pws_intervals holes;      /* in which the cell was not being recorded */
    pws_intervals sib1_holes; /* in which a change of SIB1 may have come and gone */
} pws_cell_coverage;

/* One direction of one link. */
typedef struct {
    pws_beat beat; /* of what has no number, such as heartbeats */
    pws_stamp latest, first_numbered, latest_numbered;
    pws_intervals holes;
    bool is_way_back; /* it has carried a response */
} pws_direction;

/* The links of one hop, as one recorder has them. */
typedef struct {
    const pws_recorder *recorder;
    pws_stamp first, latest;
    int64_t longest_silence;
    bool has_setup, has_warnings, has_responses;
    bool has_traffic; /* other messages go on after its first second, so that it shows when it ends */
    pws_list directions;
    pws_intervals holes; /* of any of them */
} pws_tap;

typedef struct pws_recorder_coverage {
    pws_loss loss;      /* on the radio */
    bool loses_packets; /* on a link */
    bool has_si;        /* other than SIB1 */
    bool has_repeats;   /* of a whole warning, one period after another */
    pws_stamp latest;
    pws_intervals drops;
    pws_tap *taps[PWS_HOPS];
} pws_recorder_coverage;

typedef struct pws_capture_coverage {
    pws_list taps[PWS_HOPS];
    pws_intervals holes; /* where the clock was set, or the first pass reached a bound */
    pws_stamp latest;
    uint32_t bounds_reached;
} pws_capture_coverage;

#define PWS_STEADY_VOTES 3

/* A phone reads SIB1 again every few seconds, and logs a warning once. */
static inline bool pws_is_reread(const pws_cell_coverage *cell)
{
    return cell->slow_beats >= PWS_STEADY_VOTES && cell->slow_beats > cell->fast_beats;
}

/* Whether it is of S1 Setup, NG Setup or F1 Setup. */
bool pws_pdu_is_setup(const pws_pdu *pdu);

/* The direction of the request, or the way back; NULL if the capture has nothing in it. */
const pws_direction *pws_direction_of(const pws_timeline *timeline, const pws_request *request, bool back);

#endif
