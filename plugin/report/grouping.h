/* Gathers the requests, responses and cells of each warning.
 *
 * A warning is an identifier and a serial number, until it has ended and is asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_GROUPING_H
#define PWS_REPORT_GROUPING_H

#include "plugin/rules/evidence.h"

/* How many times, in a whole capture, a cell that did not send a warning is asked what it owed. Without a
 * limit, that would grow with the product of requests and cells. Findings do not depend on it. */
#define PWS_MAX_SILENT_CELLS 20000

/* One cell's part in one warning. */
typedef struct {
    const pws_cell *cell;
    pws_list versions;
    bool sent[PWS_PARTS];
    pws_requirement requirements[PWS_PARTS]; /* without a `request` if none asks the cell for that part */
} pws_share;

typedef struct {
    int32_t identifier, serial;
    bool cancel_all;
    pws_list requests, responses, shares;
    pws_list receptions;   /* in the phones' own logs */
    pws_stamp first, last; /* of all its messages */
    bool has_untimed, clock_was_set;
    bool lacks_silent_cells;     /* see PWS_MAX_SILENT_CELLS */
    const pws_request *write;    /* the latest that no hop before had asked for */
    uint32_t settled[PWS_PARTS]; /* how many cells have sent that part, or have a duty for it */
} pws_group;

/* A list of pws_group in `arena`, in the order of their first frames. It covers these versions, and that many
 * of the timeline's requests and receptions. */
pws_list pws_group_warnings(pws_arena *arena, const pws_timeline *timeline, const GPtrArray *versions,
                            uint32_t requests, uint32_t receptions);

#endif
