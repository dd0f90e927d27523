/* What the files that build a document share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_DOCUMENT_PRIVATE_H
#define PWS_REPORT_DOCUMENT_PRIVATE_H

#include "plugin/report/document.h"
#include "plugin/rules/evidence.h"

#define PWS_MAX_INTERVALS 1000 /* of one cell or log */

/* What one cell did with one warning. */
typedef struct {
    const pws_cell *cell;
    pws_list versions;
    bool sent[PWS_PARTS];
    pws_requirement requirements[PWS_PARTS]; /* without a `request` if none asks the cell for that part */
} pws_warning_cell;

/* The messages of one identifier and serial number, until the warning has ended and is asked for again. */
typedef struct {
    int32_t identifier, serial;
    bool cancel_all;
    pws_list requests, responses, versions, cells, receptions;
    pws_stamp first, last; /* of all its messages */
    bool has_untimed, clock_was_set;
    bool lacks_silent_cells;     /* there are too many to list */
    const pws_request *write;    /* the latest that no hop before had asked for */
    uint32_t settled[PWS_PARTS]; /* how many cells have sent that part, or are required to */
} pws_group;

typedef struct {
    int64_t from, to;
} pws_window;

/* A document in the making. */
typedef struct {
    pws_node *input;
    const pws_timeline *timeline;
    pws_arena *arena;                        /* for all that is not part of the document */
    pws_list versions, requests, receptions; /* those that have an entry */
    pws_list groups, findings;
    const pws_request *latest_request; /* in the search for findings: the one whose SIBs may follow */
    uint32_t shapes, silent_cells, left_out;
    bool has_placeholders;
} pws_builder;

/* The entry of a version, request or reception, or NULL: input.c. */
pws_node *pws_entry_for(const pws_builder *work, const void *subject);

/* common.c */
/* Adds the identifier, its name, and the serial number. Either number may be PWS_NONE. */
void pws_put_name(pws_node *entry, int identifier, int serial);
/* Adds the cell's number and its two names. */
void pws_put_cell(pws_node *entry, const pws_timeline *timeline, const pws_cell *cell);
/* Adds a list with the origin of each of `frames`, unless none has one. */
void pws_put_origins(pws_node *parent, const char *key, const pws_timeline *timeline, const uint32_t *frames,
                     unsigned count);
/* These three leave out a time that the capture does not tell. */
void pws_put_time(pws_node *parent, const char *key, pws_stamp stamp);
void pws_put_delay(pws_node *parent, const char *key, pws_stamp from, pws_stamp to);
void pws_put_intervals(pws_node *parent, const char *key, const pws_intervals *intervals);
void pws_put_interval(pws_node *list, int64_t from, int64_t to);
/* Adds to an array what could not be checked, unless it has that reason already. Returns its member. */
G_GNUC_PRINTF(3, 4) pws_node *pws_put_unchecked(pws_node *list, const char *what, const char *format, ...);

/* content.c */
void pws_put_hex(pws_node *parent, const char *key, pws_bytes bytes);
void pws_put_warning_type(pws_node *entry, int field);
void pws_put_area(pws_node *entry, const pws_area *area, pws_geo_fencing fence);
/* `sib` is NULL for a segment that is missing. */
void pws_put_segment(pws_node *segments, unsigned number, const pws_sib *sib, uint32_t frame);

/* network.c. A request's "responses" are left empty. */
void pws_put_request(pws_node *entry, const pws_timeline *timeline, const pws_request *request);
void pws_put_response(pws_node *entry, const pws_timeline *timeline, const pws_response *response);
void pws_put_targets(pws_node *entry, const char *key, const pws_target_list *list);
/* Of a version, or else of a request. */
void pws_put_path(pws_node *entry, const pws_timeline *timeline, const pws_request *request,
                  const pws_version *version);
/* The request that delays count from: the one on the first hop that led to this one, or an earlier one for
 * the same cell that it repeats and that was never passed on. `cell` may be NULL. */
const pws_request *pws_first_request(const pws_timeline *timeline, const pws_request *request,
                                     const pws_cell *cell);

/* broadcast.c */
void pws_put_version(pws_node *entry, const pws_session *session, const pws_version *version);

/* The event that completes it, or else its last. */
static inline const pws_event *pws_version_end(const pws_version *version)
{
    return version->completion ? version->completion : version->latest;
}

/* handset.c */
void pws_put_reception(pws_node *entry, const pws_timeline *timeline, const pws_event *event);
/* Adds "handset_logs" if there are any, and to `unchecked` the messages of which they have only some pages.
 */
void pws_put_handset_logs(pws_node *input, pws_node *unchecked, const pws_timeline *timeline);

/* grouping.c: fills `groups`, by frame, from all that has an entry. */
void pws_group_warnings(pws_builder *work);
/* warning.c: a member of "by_warning". */
void pws_put_group(pws_node *entry, const pws_builder *work, const pws_group *group);

/* cell.c: whether the cell was asked, what it did and how late, and what could not be checked. */
void pws_put_outcome(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result);
/* The time that a warning's intervals cover. */
pws_window pws_window_of(const pws_timeline *timeline, const pws_group *group);
void pws_put_cell_intervals(pws_node *entry, const pws_timeline *timeline, const pws_warning_cell *result,
                            pws_window window);

/* findings.c: adds "findings", of one event or with NULL of all. */
void pws_put_findings(pws_builder *work, const pws_event *event, pws_pass pass);

#endif
