/* What one record of a phone's log says. A record is a CBS page, a modem's report, or a message of logcat.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_RECORD_H
#define PWS_HANDSET_RECORD_H

#include "plugin/content/content.h"

#define PWS_MAX_PAGES 15
#define PWS_SIM_SLOTS 2

/* A log's reader puts these among its records, as PWS_PDU_LOGCAT or PWS_PDU_AT. Between a start and the next
 * stop, the log would have shown a reception. */
#define PWS_MARK_START "The log starts or goes on"
#define PWS_MARK_LOCAL_START PWS_MARK_START ", in an unknown time zone"
#define PWS_MARK_STOP "The log ends or has a gap"

typedef enum {
    PWS_RECORD_START,
    PWS_RECORD_LOCAL_START,
    PWS_RECORD_STOP,
    PWS_RECORD_CHANNELS,   /* identifiers that the modem passes on, or does not */
    PWS_RECORD_PAGE,       /* one page of a message, from the modem */
    PWS_RECORD_MESSAGE,    /* a whole message, from the modem */
    PWS_RECORD_NEW,        /* Android has decoded a message, and it is no duplicate */
    PWS_RECORD_DUPLICATE,  /* it has decoded one, and drops it */
    PWS_RECORD_DISPATCHED, /* it hands a message to the app */
    PWS_RECORD_UNDECODED,  /* it drops what the modem passed on, without naming it */
    PWS_RECORD_OUTSIDE,    /* geo-fencing drops the message that waits for it */
    PWS_RECORD_DROPPED,    /* the app drops a message */
    PWS_RECORD_ACCEPTED,   /* the app will show a message */
    PWS_RECORD_AMENDED,    /* the app does something else than usual with the message that it accepted */
    PWS_RECORD_ON_SCREEN
} pws_handset_record_type;

typedef enum {
    PWS_HANDSET_RECEIVED, /* the log says no more */
    PWS_HANDSET_ALERT,
    PWS_HANDSET_DUPLICATE,
    PWS_HANDSET_OUTSIDE_AREA,
    PWS_HANDSET_IGNORED
} pws_handset_outcome;

/* A message as the phone holds it. Each number but the first two may be PWS_NONE. */
typedef struct {
    uint16_t identifier, serial;
    int warning_type;         /* as in TS 23.041 9.3.24, if it is known to be an ETWS primary notification */
    bool may_be_primary;      /* Android logs a primary notification with a text of its own */
    const pws_cb_data *pages; /* if the log has the octets; else NULL */
    const char *text;         /* or NULL */
    bool is_transcoded;       /* by a modem, into a character set of its own */
    const char *language;     /* or NULL */
    bool tells_area;          /* the log would have the area, if the phone held one */
    const pws_area *area;     /* or NULL */
    const char *plmn;         /* the digits of where the phone was, or NULL */
    int32_t area_code, cell;  /* the same, as far as the geographical scope needs them */
} pws_handset_message;

/* TS 23.041 9.4.1.2. It has `text` if the modem has decoded it, or else `octets`. */
typedef struct {
    uint8_t dcs, number, count;
    pws_bytes octets;
    const char *text;
} pws_cbs_page;

typedef struct {
    uint16_t first, last;
    bool is_on;
} pws_channel_range;

/* Where ranges overlap, the last one counts. A new list starts with a range of all identifiers. */
typedef struct {
    unsigned slot;   /* of the SIM, below PWS_SIM_SLOTS */
    pws_list ranges; /* each a pws_channel_range */
} pws_channel_list;

typedef struct {
    pws_handset_record_type type;
    pws_handset_message message; /* of a page, only its identifier and serial number */
    pws_cbs_page page;
    pws_channel_list channels;
    int identifier;              /* that a line of the app names, or PWS_NONE */
    pws_handset_outcome outcome; /* that the record stands for */
    const char *reason;          /* in the phone's own words; or NULL */
    const char *advice;          /* a sentence without its full stop; or NULL */
    bool blames_switch;          /* a switch in the settings caused it; pws_android_advice names it */
    const char *problem;         /* why the record cannot be read, or NULL */
} pws_handset_record;

/* Each fills a record that is all zeros, with data in the arena. */
void pws_cbs_decode(pws_arena *arena, pws_bytes bytes, pws_handset_record *record);
void pws_at_decode(pws_arena *arena, const char *text, pws_handset_record *record);
void pws_logcat_decode(pws_arena *arena, const char *text, pws_handset_record *record);

/* Joins the pages of one message into `message`. */
void pws_cbs_join(pws_arena *arena, const pws_cbs_page *const *pages, pws_handset_message *message);

/* The record of a PWS_PDU_CBS_PAGE, PWS_PDU_AT or PWS_PDU_LOGCAT. It lives in the arena. */
const pws_handset_record *pws_handset_decode(pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes);

const char *pws_handset_outcome_name(pws_handset_outcome outcome);

#endif
