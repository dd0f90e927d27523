/* The types that every layer shares: radio technologies, PDUs, and where and when they were seen.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_BASE_TYPES_H
#define PWS_BASE_TYPES_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PWS_SECOND INT64_C(1000000000)
#define PWS_HOUR (3600 * PWS_SECOND)

/* The value of an optional number that is absent. */
#define PWS_NONE (-1)

typedef enum { PWS_RAT_NR, PWS_RAT_LTE, PWS_RAT_COUNT } pws_rat;

typedef enum {
    PWS_PDU_NR_BCCH,      /* BCCH-DL-SCH-Message */
    PWS_PDU_NR_DEDICATED, /* SystemInformation from dedicatedSystemInformationDelivery */
    PWS_PDU_NR_SIB1,      /* this and the next three: a bare SIB */
    PWS_PDU_NR_SIB6,
    PWS_PDU_NR_SIB7,
    PWS_PDU_NR_SIB8,
    PWS_PDU_NR_DCI, /* format 1_0 with P-RNTI, without CRC */
    PWS_PDU_LTE_BCCH,
    PWS_PDU_LTE_BCCH_BR, /* the same message, for eMTC */
    PWS_PDU_LTE_PCCH,
    PWS_PDU_LTE_DIRECT, /* eMTC's Direct Indication information: one octet */
    PWS_PDU_NB_BCCH,
    PWS_PDU_NB_PCCH,
    PWS_PDU_SBCAP,
    PWS_PDU_S1AP,
    PWS_PDU_NAMF, /* to an AMF over HTTP/2: the NGAP container, which is empty in a response */
    PWS_PDU_NGAP,
    PWS_PDU_F1AP,
    PWS_PDU_CBS_PAGE, /* this and the next two: a record of a phone's own log, as in plugin/handset */
    PWS_PDU_AT,
    PWS_PDU_LOGCAT,
    PWS_PDU_OTHER,  /* cellular traffic that cannot hold a warning. This and the next two have no octets. */
    PWS_PDU_LOST,   /* signalling of which the recorder kept only a part */
    PWS_PDU_UNREAD, /* it may hold signalling, in a form that we cannot read */
    PWS_PDU_KINDS
} pws_pdu_kind;

/* Octets that someone else owns. */
typedef struct {
    const uint8_t *data;
    size_t length;
} pws_bytes;

/* A frame and its time in nanoseconds. Frame 0 means "never". */
typedef struct {
    uint32_t frame;
    uint32_t clock; /* on the timeline: grows each time the capture's clock is set; 0 without a time */
    int64_t when;
} pws_stamp;

/* What the capture and the framing say of a PDU's sender. It has no padding: it is hashed as octets. */
typedef struct {
    uint32_t section, interface_id;
    uint32_t address_length; /* 0, 4 or 16 */
    uint8_t from[16], to[16];
    int32_t arfcn, pci, carrier; /* each may be PWS_NONE */
    int32_t recorder_cell;       /* the recorder's own number for the cell, or PWS_NONE */
} pws_source;

/* Where the view finds a PDU's octets again: in the frame, or in a copy. */
typedef struct {
    const uint8_t *copy; /* or NULL */
    uint32_t offset, length;
} pws_place;

/* Where a frame stood before it became part of this capture. */
typedef struct {
    const char *file; /* one of several merged inputs, or NULL */
    uint32_t frame;   /* in that file, or 0 */
    uint32_t line;    /* in a log, or 0 */
} pws_origin;

/* What stands beside the container of a PWS_PDU_NAMF. */
typedef struct {
    pws_bytes json;
    uint32_t stream;
    uint32_t status; /* 0 in a request */
} pws_http;

/* What SCTP or TCP says of the network link that a PDU was sent on. All zeros says nothing. */
typedef struct {
    /* For a request: it becomes true once the receiver acknowledges it, and lives as long as the capture. */
    const bool *acknowledged;
    /* For a PWS_PDU_OTHER that only shows the link to be recorded, such as a SACK or a HEARTBEAT: the kind of
     * the link's PDUs. */
    uint8_t protocol;
    bool is_numbered; /* it has a sequence number */
    bool follows_gap; /* the numbers in this direction skip some that the capture has not had */
} pws_transport;

/* Nothing that it points to need outlive the call that it is passed to, except `place.copy` and
 * `transport.acknowledged`. */
typedef struct {
    pws_pdu_kind kind;
    pws_bytes bytes;
    bool cut;        /* by the snap length, or by a log's limit on hex */
    bool untimed;    /* the frame has no timestamp */
    bool rebuilt;    /* encoded by us, from the fields that a log printed */
    bool configured; /* logged when it was set up, which shows nothing of the air */
    /* For PWS_PDU_LOST and PWS_PDU_UNREAD: what was not read and why, and what the user can change. Each is
     * one sentence without its full stop, and they have at most 190 octets together. `advice` may be NULL.
     * Frames with the same `problem` are reported together. */
    const char *problem, *advice;
    /* A PWS_PDU_LOST is withdrawn when a later PDU has its `awaits` as `settles`, as when a fragment comes
     * late. 0 is none. */
    uint64_t awaits, settles;
    bool follows_drops; /* the capture says that packets were dropped on its interface just before it */
    pws_transport transport;
    pws_http http;
    pws_source source;
    pws_origin origin;
    pws_stamp stamp;
    pws_place place;
} pws_pdu;

/* A source that names no cell. */
#define PWS_NO_SOURCE                                                                                        \
    ((pws_source){.arfcn = PWS_NONE, .pci = PWS_NONE, .carrier = PWS_NONE, .recorder_cell = PWS_NONE})

/* For a network protocol, the RAT whose specifications define it. */
static inline pws_rat pws_rat_of(pws_pdu_kind kind)
{
    return kind >= PWS_PDU_LTE_BCCH && kind <= PWS_PDU_S1AP ? PWS_RAT_LTE : PWS_RAT_NR;
}

static inline bool pws_pdu_is_from_handset(pws_pdu_kind kind)
{
    return kind >= PWS_PDU_CBS_PAGE && kind <= PWS_PDU_LOGCAT;
}

static inline const char *pws_rat_name(pws_rat rat)
{
    return rat == PWS_RAT_NR ? "NR" : "LTE";
}

static inline const char *pws_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static inline double pws_seconds(int64_t nanoseconds)
{
    return (double)nanoseconds / (double)PWS_SECOND;
}

#endif
