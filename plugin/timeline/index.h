/* Finds the network messages that concern a cell, or the area of a request, without going through all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_INDEX_H
#define PWS_TIMELINE_INDEX_H

#include "plugin/timeline/model.h"

/* What a message is filed as. */
typedef enum {
    PWS_INDEX_WRITES,   /* by warning and hop */
    PWS_INDEX_CANCELS,  /* by warning */
    PWS_INDEX_ENDS_ALL, /* Cancel-All, and a Write-Replace without the concurrent indicator */
    PWS_INDEX_OUTAGES   /* PWS Failure and Restart Indications */
} pws_index_kind;

/* Whom the messages must concern: a cell, or else the area of a request. */
typedef struct {
    const pws_cell *cell;
    const pws_request *area;
} pws_region;

typedef struct pws_search {
    pws_region region;
    pws_index_kind index;
    const pws_warning *warning; /* where the index is by warning */
    pws_pdu_kind hop;           /* where it is by hop */
    uint32_t sequence;          /* the search starts beside this */
    bool forward;
    /* How far the message counts; it is found at `least` or above. */
    pws_certainty (*weigh)(const pws_timeline *timeline, const struct pws_search *search,
                           const pws_event *event);
    pws_certainty least;
    const void *context;
} pws_search;

/* `warning` and `hop` are as in a search, and NULL or 0 where the index does not use them. */
void pws_index_add(pws_timeline *timeline, pws_index_kind index, const pws_warning *warning, pws_pdu_kind hop,
                   const pws_event *event);

/* The nearest such message, or NULL. It looks at a bounded number, so that no capture makes it slow. */
const pws_event *pws_index_find(const pws_timeline *timeline, const pws_search *search);

/* Whether a request concerns the region. */
pws_certainty pws_region_gets(const pws_timeline *timeline, pws_region region, const pws_request *request,
                              bool on_its_side);

#endif
