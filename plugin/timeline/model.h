/* All that is known about one capture: the requests, and for each cell, when it was heard and what it sent.
 *
 * Only the first pass changes it, one PDU at a time (timeline.h), and it judges nothing. The rules, the view
 * and the reports read it. Everything lives in the timeline's arena and dies with it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_MODEL_H
#define PWS_TIMELINE_MODEL_H

#include "asn1/cache.h"
#include "asn1/network.h"
#include "plugin/content/content.h"
#include "plugin/content/geo.h"
#include "plugin/handset/handset.h"
#include "plugin/timeline/clock.h"
#include "plugin/timeline/intervals.h"
#include "reassembly/assembly.h"

typedef struct pws_cell pws_cell;
typedef struct pws_event pws_event;
typedef struct pws_request pws_request;
typedef struct pws_version pws_version;
typedef struct pws_broadcast pws_broadcast;

/* Network messages this close together are taken to belong together, such as a request and its copies. */
#define PWS_MATCH_WINDOW (6 * PWS_SECOND)
/* The longest default paging cycle: TS 36.331 6.3.2 and TS 38.331 6.3.2, PCCH-Config. */
#define PWS_PAGING_CYCLE (2560 * PWS_SECOND / 1000)

/* How far the capture shows something. */
typedef enum { PWS_NO, PWS_MAYBE, PWS_YES } pws_certainty;

/* The paging flags. NR has one for both kinds, and uses the first. */
typedef enum { PWS_FLAG_ETWS, PWS_FLAG_CMAS, PWS_FLAGS } pws_flag;

/* Each has a SIB1, a schedule and paging of its own. */
typedef enum { PWS_CHANNEL_NR, PWS_CHANNEL_LTE, PWS_CHANNEL_BR, PWS_CHANNEL_NB, PWS_CHANNELS } pws_channel;

/* One interface of the capture. */
typedef struct {
    pws_stamp first, latest; /* of its cellular traffic */
    int64_t latest_timestamp;
    uint32_t recording; /* as in pws_clock, when it began */
    pws_list failures;  /* events */
    uint32_t cells;
    struct pws_recorder_coverage *coverage; /* the coverage layer's own */
} pws_recorder;

/* The paging of one cell. Each channel has one more, for paging that names no cell. */
typedef struct {
    const pws_recorder *recorder; /* of the latest, or NULL */
    pws_stamp unflagged;          /* the latest without a flag */
    pws_list flagged[PWS_FLAGS];  /* events */
} pws_paging;

struct pws_cell {
    uint32_t ordinal; /* from 1; 0 for a link */
    pws_rat rat;
    pws_channel channel;
    bool is_link; /* not a cell but an F1 link, whose requests carry SIBs */
    pws_source source;
    const pws_recorder *recorder;
    const pws_cell *host;           /* for eMTC: the ordinary cell of the same source, or NULL */
    const pws_identity *identity;   /* from its first SIB1; NULL until then */
    const pws_identity *identities; /* from its latest, one for each PLMN */
    uint32_t identity_count;
    uint32_t named_in;
    uint32_t renamed_in;            /* the latest SIB1 with other identities than the one before, or 0 */
    uint32_t entered_in;            /* the SIB1 that last took its source from another cell to this one */
    uint32_t latest_mark;           /* its position in the channel's index by time, plus 1 */
    int64_t longest_heard;          /* of the intervals in `heard` */
    int64_t si_period;              /* as in pws_rrc, from its latest SIB1; or 0 */
    pws_intervals heard;            /* system information; paging does not count */
    pws_intervals sib1s;            /* the value is `scheduled`, as in pws_rrc */
    pws_intervals listings;         /* the same, but only a new value starts a new interval */
    pws_intervals sent[PWS_FLAGS];  /* warning SIBs; the value is the ordinal of the last one's version */
    pws_list broadcasts[PWS_FLAGS]; /* that each flag announces, in order */
    pws_paging paging;
    struct pws_cell_coverage *coverage;           /* the coverage layer's own */
    pws_list schedules[PWS_SIB_KINDS];            /* the SIB1 events that list each SIB */
    const pws_version *latest_version[PWS_FLAGS]; /* to complete */
    pws_event *latest_cmas;
};

/* The hops of the network, by their PDU kind. A warning passes them in this order, on one side. */
#define PWS_HOPS (PWS_PDU_F1AP - PWS_PDU_SBCAP + 1)
#define PWS_HOP_INDEX(kind) ((kind)-PWS_PDU_SBCAP)

typedef struct {
    uint32_t links;              /* pairs of addresses */
    const pws_target_item *cell; /* the latest that a response has listed, or NULL */
    /* SBc-AP serves two kinds of core, so each of these is for 5GS and for EPS. */
    uint32_t writes[2];
    uint32_t only_for[2]; /* receivers that get no requests for the other */
} pws_hop;

/* One end of a hop's links. */
typedef struct {
    uint32_t links;
    bool serves[2];              /* it has received a request for 5GS, and for EPS */
    const pws_target_item *cell; /* one that it has answered for, or NULL */
} pws_peer;

/* An identifier with a serial number, and all requests for it. */
typedef struct {
    pws_list writes[PWS_HOPS];             /* events */
    const pws_broadcast *latest_broadcast; /* in any cell, or NULL */
    pws_list completions;                  /* the events at which cells completed a version on the air */
} pws_warning;

/* A response or an indication. */
typedef struct {
    pws_message message;
    const pws_event *event;
    pws_source source;
    const pws_warning *warning; /* or NULL */
    const pws_request *request; /* that it responds to, or NULL */
} pws_response;

/* A Write-Replace Warning or a cancel. */
struct pws_request {
    pws_message message;
    const pws_event *event;
    pws_source source;
    const pws_recorder *recorder;
    pws_warning *warning;     /* NULL if it names no warning */
    const bool *acknowledged; /* as in pws_transport */
    pws_peer *receiver;
    uint32_t *fanout; /* the links that it and its copies for other base stations were sent on */
    pws_content content;
    unsigned parts;                          /* bit n is set if it asks for the pws_part n */
    const pws_version *assembled;            /* F1AP: the version that its SIBs complete */
    const pws_request *repeats;              /* an earlier one that still runs in its area, and so wins */
    pws_request *upstream;                   /* on the hop before */
    const pws_request *downstream;           /* the first on the next hop */
    const pws_response *response;            /* the first refusal, or else the first response */
    const pws_version *broadcast[PWS_PARTS]; /* the first to complete */
};

/* What one request requires of one cell, and until when. */
typedef struct {
    const pws_request *request; /* NULL if only a `stop` is known */
    pws_certainty reach;        /* whether the request is meant for the cell */
    pws_certainty required;     /* whether the cell must send it */
    int64_t until;              /* its count runs out, it lapses or `end` comes; else PWS_FOREVER */
    int64_t lapses;             /* the capture pauses for so long that it may have missed the end */
    const pws_event *end;       /* the first message that may have ended it */
    const pws_event *stop;      /* the first cancel or replacement that certainly did */
    uint32_t since;             /* in a broadcast's list: the sequence number from which this was known */
} pws_requirement;

/* After this much silence, an identifier and serial number are a new warning: TS 23.041 8.2. */
#define PWS_DUPLICATE_TIME (24 * PWS_HOUR)

/* One warning in one SIB of one cell, from its first segment until it ends. */
struct pws_broadcast {
    pws_cell *cell;
    pws_sib_kind kind;
    uint16_t identifier, serial;
    bool configured; /* as in pws_pdu */
    bool lingers;    /* it was asked for again with other content, and the old one still comes */
    pws_warning *warning;
    pws_version *version; /* the current one */
    const pws_event *first, *latest;
    uint32_t sib1;         /* the frame of the latest before `first`, or 0 */
    pws_intervals sent;    /* the value is the sequence number of the last segment */
    pws_list requirements; /* each a pws_requirement, as it became known */
    uint32_t revision;     /* the timeline's, when the last of those was found */
};

/* One content of a broadcast. */
struct pws_version {
    uint32_t ordinal; /* in the timeline's list */
    pws_broadcast *broadcast;
    const pws_version *previous; /* that it contradicts, or NULL */
    pws_assembly assembly;
    bool superseded; /* a contradicting segment replaced it */
    uint32_t receptions;
    uint32_t
        cycles; /* the coverage layer's own: transmissions that were listened to while it was incomplete */
    bool came_in_one; /* no segment was transmitted twice before it was complete */
    pws_stamp first;
    const pws_event *latest;
    const pws_event *completion; /* the fields down to `schedule` are set with it */
    pws_joined joined;
    pws_content content;
    pws_geo_fencing fence;
    pws_event *paging, *schedule;
    const pws_request *request; /* on the nearest hop */
    const pws_event *linked;    /* at which that was found: the completion, unless the request came later */
    pws_list repeats;           /* the first events that show a repetition period */
    struct pws_line *lines;     /* the view's own memory of each repeated segment's Info column */
};

/* What the rules need to know of the segments before a SIB, and of its SI message. Few SIBs have one. */
typedef struct {
    pws_fit fit;
    pws_held_segment other;    /* the held segment that it contradicts */
    const pws_event *intruder; /* another CMAS warning's segment, since this one's previous segment */
    bool twice;                /* its SI message had this SIB type before */
    uint32_t bits;             /* the size of its SI message, if that is above the smallest limit */
} pws_sib_context;

typedef enum {
    PWS_FAILURE_CUT,       /* by the recorder */
    PWS_FAILURE_MALFORMED, /* whole, and not valid */
    PWS_FAILURE_UNREAD,
    PWS_FAILURE_LIMIT /* of the plugin */
} pws_failure_kind;

/* Why a PDU was not read. */
typedef struct {
    const char *problem, *advice; /* the advice may be NULL */
    const char *group;            /* the same for failures that are reported together */
    uint32_t kind;
    uint32_t awaiting; /* frames that may yet prove whole; they have if `settled` */
    uint64_t settled;
} pws_failure;

/* One phone's own log. */
typedef struct {
    uint32_t ordinal; /* from 1 */
    const pws_recorder *recorder;
    pws_stamp first, latest;
    pws_intervals recorded; /* in which it would have shown a reception */
    bool is_recording;
    bool is_local; /* its times are in an unknown time zone */
    pws_handset handset;
} pws_handset_log;

typedef enum {
    PWS_EVENT_SIB,
    PWS_EVENT_SCHEDULE, /* a SIB1 that lists a warning SIB; after a request, any SIB1 */
    PWS_EVENT_PAGING,   /* LTE Paging with a flag, or any paging DCI or Direct Indication */
    PWS_EVENT_REQUEST,  /* on F1AP, its SIBs follow as events of their own */
    PWS_EVENT_RESPONSE,
    PWS_EVENT_HANDSET, /* a record of a phone's own log */
    PWS_EVENT_FAILURE
} pws_event_type;

/* Something in a frame that concerns warnings. There is one for each repeat, so it is kept small. */
struct pws_event {
    pws_event *next;
    pws_place place;
    pws_cell *cell; /* NULL for a network message, and for paging that names no cell */
    pws_stamp stamp;
    uint32_t sequence; /* from 1; it orders the events of one frame too */
    uint8_t type, rat;
    uint8_t kind; /* of its PDU */
    bool is_repeat : 1;
    bool rebuilt : 1;
    bool continues : 1;                    /* paging whose flags were all set a moment before too */
    bool is_kept : 1;                      /* a repeat that something points to for good */
    bool is_forgotten : 1, has_weight : 1; /* see event.h */
    union {
        struct {
            const pws_sib *sib;
            pws_version *version;
            int64_t period;                 /* since this segment's previous transmission, or 0 */
            const pws_sib_context *context; /* or NULL */
        };
        struct {
            unsigned scheduled; /* as in pws_rrc */
            bool flags[PWS_FLAGS];
            uint32_t answered_in;  /* the completion that it announced */
            uint32_t unflagged_in; /* paging without a flag since the cell's flag of a cycle before, or 0 */
            uint8_t indicator;     /* a DCI's */
            const char *hint;      /* why a DCI looks mistyped, or NULL */
        };
        struct {
            const pws_handset_log *log;
            const pws_handset_record *record;
            const pws_reception *reception; /* that the record tells of, or NULL */
            const pws_warning *warning;     /* of that reception */
        };
        pws_request *request;
        const pws_response *response;
        const pws_failure *failure;
    };
};

/* One warning, or all with one identifier. All zeros is every warning. */
typedef struct {
    bool is_set;
    int32_t identifier;
    int32_t serial; /* or PWS_NONE */
} pws_only;

typedef struct {
    bool cell_from_sib1;
    bool has_location;
    pws_point location;
    pws_sim sim;                       /* of the phones, if the user names it */
    int64_t start_grace, cancel_grace; /* the time allowed to start a warning or pass it on, and to stop it */
    int64_t clock_tolerance;           /* between two interfaces */
    int64_t max_gap;                   /* between two frames of a cell that is still being recorded */
    bool complete;                     /* the user vouches that the capture lacks nothing */
    uint32_t dropped;                  /* packets that the capture's statistics count as dropped */
    pws_only only;                     /* the capture is an extract of this warning, and lacks the others */
    uint32_t max_cells, max_versions;
} pws_settings;

/* Messages by kind, whether they concern warnings or not. */
typedef struct {
    uint32_t si, sib1, paging, network, handset, other, unreadable, dropped, untimed;
    uint32_t configured; /* of `si` and `sib1`: as in pws_pdu */
} pws_counts;

/* What the latest PDU turned out to be. */
typedef struct {
    pws_stamp stamp;
    pws_cell *heard; /* the cell that broadcast it, if it is system information; else NULL */
    bool is_sib1;
    pws_message_type message; /* if it is a network message */
} pws_received;

typedef struct {
    pws_arena *arena;
    pws_settings settings;
    pws_joiner join;
    void *join_context;
    pws_clock clock;
    pws_intervals recorded; /* when the capture has anything, with gaps of up to PWS_DUPLICATE_TIME */
    pws_event *first_event, *last_event;
    pws_event *spare_events;
    pws_event *swept;    /* the last that was considered for forgetting */
    uint32_t next_sweep; /* a sequence number */
    pws_list cells, versions;
    pws_list requests, responses; /* events */
    pws_list handset_logs;
    pws_list receptions; /* events: the first of each reception in those logs */
    pws_list origins;    /* see origin.h */
    uint32_t links;      /* F1 links, which count as cells for the limit */
    pws_paging paging[PWS_CHANNELS];
    pws_list marks[PWS_CHANNELS];          /* which cells were heard when: see cell.c */
    struct pws_capture_coverage *coverage; /* the coverage layer's own */
    uint32_t *bounds_reached;              /* see pws_may_look */
    int64_t longest_heard;                 /* of any cell */
    pws_received received;
    pws_hop hops[PWS_HOPS];
    uint32_t revision; /* grows whenever what is required of some cell may have changed */
    uint32_t pdus, completions;
    pws_counts counts;
    /* Those of the PDU before, to spare a look-up. */
    pws_cell *recent_cell;
    pws_recorder *recent_recorder;
    uint32_t recent_interface[2];
    pws_cache cache;
} pws_timeline;

/* A search that is not binary looks at this many entries at most, so that no capture makes it slow. */
#define PWS_MAX_LOOKS 256

/* Whether a search may look at one more entry. What rests on a search that had to stop is inconclusive. */
static inline bool pws_may_look(const pws_timeline *timeline, uint32_t looks)
{
    *timeline->bounds_reached += looks >= PWS_MAX_LOOKS;
    return looks < PWS_MAX_LOOKS;
}

static inline bool pws_has_system_information(const pws_timeline *timeline)
{
    return timeline->counts.si + timeline->counts.sib1 > timeline->counts.configured;
}

static inline pws_flag pws_flag_of(pws_rat rat, pws_sib_kind kind)
{
    return rat == PWS_RAT_LTE && kind == PWS_SIB_CMAS ? PWS_FLAG_CMAS : PWS_FLAG_ETWS;
}

static inline pws_part pws_part_of(pws_sib_kind kind)
{
    return kind == PWS_SIB_PRIMARY ? PWS_PART_PRIMARY : PWS_PART_TEXT;
}

static inline bool pws_pdu_is_paging(pws_pdu_kind kind)
{
    return kind == PWS_PDU_NR_DCI || kind == PWS_PDU_LTE_PCCH || kind == PWS_PDU_LTE_DIRECT ||
           kind == PWS_PDU_NB_PCCH;
}

static inline bool pws_message_is_request(const pws_message *message)
{
    return message->type == PWS_MESSAGE_WRITE || message->type == PWS_MESSAGE_CANCEL;
}

/* The part that a request's period and count are about, if it has that. */
static inline pws_part pws_request_main_part(const pws_request *request)
{
    return request->parts & 1U << PWS_PART_TEXT ? PWS_PART_TEXT : PWS_PART_PRIMARY;
}

static inline pws_channel pws_channel_of(pws_pdu_kind kind)
{
    if (kind == PWS_PDU_LTE_BCCH_BR || kind == PWS_PDU_LTE_DIRECT)
        return PWS_CHANNEL_BR;
    if (kind == PWS_PDU_NB_BCCH || kind == PWS_PDU_NB_PCCH)
        return PWS_CHANNEL_NB;
    return pws_rat_of(kind) == PWS_RAT_LTE ? PWS_CHANNEL_LTE : PWS_CHANNEL_NR;
}

/* A SIB in an F1AP request. Its event follows the request's, or that of the SIB before it. */
static inline bool pws_event_is_in_request(const pws_event *event)
{
    return event->type == PWS_EVENT_SIB && event->cell->is_link;
}

/* The first record of a reception in a phone's log. */
static inline bool pws_event_is_reception(const pws_event *event)
{
    return event->type == PWS_EVENT_HANDSET && event->reception && event->reception->first == event->record;
}

/* Whether the cell really sent it, and not only was told to. */
static inline bool pws_broadcast_is_on_air(const pws_broadcast *broadcast)
{
    return !broadcast->cell->is_link && !broadcast->configured;
}

#endif
