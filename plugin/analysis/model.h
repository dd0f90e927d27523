/* All that is known about one capture.
 *
 * Only the first pass changes it, one PDU at a time (session.h). The view and the reports read it.
 * Everything lives in the session's arena and dies with it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_MODEL_H
#define PWS_ANALYSIS_MODEL_H

#include "asn1/cache.h"
#include "asn1/request.h"
#include "plugin/analysis/findings.h"
#include "plugin/content/content.h"
#include "plugin/content/geo.h"
#include "reassembly/assembly.h"

typedef struct pws_cell pws_cell;
typedef struct pws_event pws_event;
typedef struct pws_request pws_request;
typedef struct pws_version pws_version;

/* One finding on one event. */
typedef struct pws_note {
    struct pws_note *next;
    const char *detail; /* the values seen */
    uint32_t related;   /* a frame that is part of the evidence, or 0 */
    uint8_t finding, severity;
} pws_note;

/* The paging flags. NR has one for both kinds, and uses the first. */
typedef enum { PWS_FLAG_ETWS, PWS_FLAG_CMAS, PWS_FLAGS } pws_flag;

/* Paging, and what followed it. Each cell has one; each RAT has one for paging that names no cell. */
typedef struct {
    bool has_paging;
    bool has_unreadable_paging;
    pws_list flagged[PWS_FLAGS];        /* paging events, in order */
    const pws_event *opener[PWS_FLAGS]; /* the first flagged paging of the latest burst */
    uint32_t latest_warning[PWS_FLAGS]; /* frames */
    uint32_t latest_short_message, latest_cut;
    bool warning_bit; /* in the latest Short Message */
    pws_stamp latest_si;
} pws_air;

typedef enum {
    PWS_MODEL_STANDARD,
    PWS_MODEL_LEGACY,
    PWS_MODEL_NO_EMPTY,
    PWS_MODEL_RELEASE_AREA,
    PWS_MODEL_STOP_ON_ZERO,
    PWS_MODELS
} pws_model;

/* One interface and address pair: the closest that a capture comes to naming one phone. */
typedef struct {
    pws_stamp latest_primary;
    uint32_t cpneru_epoch; /* grows each time the modem's memory clears */
} pws_receiver;

struct pws_cell {
    uint32_t index; /* from 1 */
    pws_rat rat;
    pws_source source;
    bool is_link; /* not a cell but an F1 link, whose requests carry SIBs */
    pws_receiver *receiver;
    const pws_identity *identity; /* NULL until SIB1 */
    uint32_t named_in;
    uint32_t entered_in; /* the SIB1 that last took its source from another cell to this one */
    pws_air air;
    bool has_sib1, has_unreadable_sib1;
    pws_list schedules[PWS_SIB_KINDS]; /* the SIB1 events that list each SIB */
    uint32_t completed_in[PWS_FLAGS];  /* the previous warning */
    const pws_version *latest_primary;
    const pws_event *latest_cmas;
    const pws_event *latest_secondary[PWS_MODELS]; /* the ETWS segment that each phone read last */
};

/* The hops of the network, in the order that a warning passes them. S1AP and NGAP are alternatives. */
#define PWS_PROTOCOLS (PWS_PDU_F1AP - PWS_PDU_SBCAP + 1)
#define PWS_PROTOCOL_INDEX(kind) ((kind)-PWS_PDU_SBCAP)

/* All requests and broadcasts that share an identifier and a serial number. */
typedef struct {
    pws_request *latest[PWS_PROTOCOLS][PWS_PARTS];
    uint32_t carried_in[PWS_RAT_COUNT][PWS_PARTS]; /* the first segment on the air */
    uint32_t requested_in;                         /* the latest write request */
    pws_list cancels;
    uint32_t first_cancel, first_cancel_all; /* earlier ones came before the latest write request */
} pws_topic;

/* A cell, a SIB type, an identifier and a serial number. */
typedef struct {
    pws_cell *cell;
    pws_sib_kind kind;
    uint16_t identifier, serial;
    pws_topic *topic;
    pws_version *version;  /* the current one */
    uint32_t cpneru_epoch; /* in which it was reported, plus 1 */
    const pws_request *cancel;
    uint32_t next_cancel, next_cancel_all; /* the first ones that it has not been compared with */
} pws_warning;

typedef enum { PWS_ALERT, PWS_ALERT_WITHOUT_AREA, PWS_LOST, PWS_DUPLICATE, PWS_OUTSIDE_AREA } pws_result;

typedef struct {
    const pws_event *event; /* at which it holds */
    const char *reason;     /* NULL for an alert */
    uint32_t cause;         /* a frame, or 0 */
    pws_model model;
    pws_result result;
} pws_outcome;

/* What one kind of phone holds of one version. */
typedef struct {
    uint64_t segments, areas;
    const char *setback; /* why it last missed or dropped a segment */
    uint32_t setback_in, released_in;
    bool done;
} pws_phone;

/* One content of a warning. */
struct pws_version {
    pws_warning *warning;
    pws_assembly assembly;
    bool superseded; /* a contradicting segment replaced it */
    uint32_t receptions;
    pws_stamp first;
    const pws_event *latest;
    const pws_event *completion; /* the fields down to `difference` are set with it */
    pws_joined joined;
    pws_content content;
    pws_fence fence;
    pws_event *paging, *schedule;
    const pws_request *request;
    const char *difference; /* from `request` */
    pws_list periods;       /* the first events that show a repetition period */
    pws_phone phones[PWS_MODELS];
    pws_list outcomes;      /* each a pws_outcome */
    struct pws_line *lines; /* the view's own memory of each repeated segment's Info column */
};

struct pws_request {
    pws_request_message message;
    const pws_event *event;
    pws_source source;
    pws_topic *topic; /* NULL if it is malformed or names no warning */
    pws_content content;
    const pws_version *assembled;    /* F1AP: the version that its SIBs complete or repeat */
    pws_request *earlier[PWS_PARTS]; /* of the same topic and protocol */
    const pws_request *upstream, *downstream;
    const char *difference; /* from `upstream` */
    const pws_version *broadcast[PWS_PARTS];
    uint32_t first_cancel, first_cancel_all; /* the first ones to follow it */
    uint32_t si_before[PWS_RAT_COUNT];       /* the latest frame of system information before it */
};

typedef enum {
    PWS_EVENT_SIB,
    PWS_EVENT_SCHEDULE, /* a SIB1 that lists a warning SIB */
    PWS_EVENT_PAGING,   /* LTE Paging with a flag, or any NR paging DCI */
    PWS_EVENT_REQUEST,  /* on F1AP, its SIBs follow as events of their own */
    PWS_EVENT_FAULT     /* a PDU that could not be read */
} pws_event_type;

/* Something in a frame that concerns warnings. There is one for each repeat, so it is kept small. */
struct pws_event {
    pws_event *next;
    pws_note *notes;
    pws_place place;
    pws_cell *cell; /* NULL for a request, and for paging that names no cell */
    int64_t time;
    uint32_t frame;
    uint8_t type, rat;
    bool is_repeat : 1;
    bool cpneru : 1;
    bool dedicated : 1;
    union {
        struct {
            const pws_sib *sib;
            pws_version *version;
            int64_t period; /* since this segment last came, or 0 */
        };
        struct {
            unsigned scheduled; /* as in pws_rrc */
            bool flags[PWS_FLAGS];
            bool opens[PWS_FLAGS]; /* it is the first of a burst */
            uint32_t answered_in;  /* the completion that it announced */
        };
        pws_request *request;
    };
};

typedef struct {
    bool cell_from_sib1;
    bool has_location;
    pws_point location;
    int64_t cancel_grace;
    uint32_t max_cells, max_versions;
} pws_settings;

/* Messages by kind, whether they concern warnings or not. */
typedef struct {
    uint32_t si, sib1, paging, network, unreadable, unsupported, cut_sctp, dropped;
} pws_counts;

typedef struct {
    pws_arena *arena;
    pws_settings settings;
    pws_joiner join;
    void *join_context;
    pws_event *first_event, *last_event;
    pws_list cells, versions, requests, cancel_alls;
    pws_air air[PWS_RAT_COUNT];
    uint32_t latest_network[PWS_PROTOCOLS]; /* frames, of any procedure */
    pws_counts counts;
    pws_cell *recent_cell; /* that of the PDU before, to spare a look-up */
    pws_cache cache;
} pws_session;

static inline pws_flag pws_flag_of(pws_rat rat, pws_sib_kind kind)
{
    return rat == PWS_RAT_LTE && kind == PWS_SIB_CMAS ? PWS_FLAG_CMAS : PWS_FLAG_ETWS;
}

static inline pws_part pws_part_of(pws_sib_kind kind)
{
    return kind == PWS_SIB_PRIMARY ? PWS_PART_PRIMARY : PWS_PART_TEXT;
}

/* A SIB in an F1AP request. Its event follows the request's, or that of the SIB before it. */
static inline bool pws_event_is_in_request(const pws_event *event)
{
    return event->type == PWS_EVENT_SIB && event->cell->is_link;
}

static inline pws_stamp pws_event_stamp(const pws_event *event)
{
    return (pws_stamp){event->frame, event->time};
}

#endif
