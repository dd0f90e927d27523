/* What the readers of the formats share.
 *
 * A record that holds a PDU becomes a message. Messages wait in a queue, in the order of the log, because a
 * later record can complete one or log it again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_RECORD_H
#define PWS_LOGS_RECORD_H

#include "plugin/logs/formats/format.h"
#include "plugin/logs/kinds.h"
#include "plugin/logs/reader.h"
#include "plugin/logs/text/dump.h"

#define PWS_MAX_TEXT (1 << 20) /* octets of one decoded message */

/* What a message waits for. */
typedef enum {
    PWS_AWAITS_NOTHING,
    PWS_AWAITS_TEXT, /* its "Content:" record */
    PWS_AWAITS_RRC,  /* these four: the record of another layer, which replaces it */
    PWS_AWAITS_PHY,
    PWS_AWAITS_PEER,
    PWS_AWAITS_COPY
} pws_awaited;

typedef struct {
    pws_log_entry entry; /* its `advice` names the setting that logs such a message whole */
    char *problem;       /* if it is known that the message cannot be read */
    pws_dump dump;
    int32_t length;  /* in octets, if the log gives it; else PWS_NONE */
    bool may_be_cut; /* without a length, the dump can be cut with no mark */
    bool is_last;    /* the log ends in it */
    GString *text;   /* decoded, or NULL */
    unsigned depth;  /* of the text's braces */
    bool has_text, text_ended;
    bool is_optional; /* it is dropped unless its hex is whole */
    bool is_dropped;
    pws_awaited awaits;
    uint64_t key; /* what the awaited record must have too */
} pws_log_message;

/* The dumps that belong to no message: see stray.c. */
typedef struct {
    bool allows_dump;    /* the current record can still have a dump of its own */
    bool is_interrupted; /* a line that is no part of it came since its heading */
    bool excludes_dci;   /* its format logs each DCI in a record of its own, and it is not one */
    pws_dump dump;       /* the one that is being read */
    uint32_t line;       /* where that starts */
    bool is_attached;    /* it directly follows a heading */
    GHashTable *starts;  /* hashes of the first octets of the warnings that were read */
    bool has_text_only;  /* a message had too little hex to be compared */
} pws_strays;

/* What one program wrote. A file can hold several. */
struct pws_log {
    char *name;     /* of the container or process, or NULL */
    int32_t number; /* PWS_NONE until it has given an entry */
    const pws_log_options *options;

    const pws_log_format *format; /* of the latest lines, or NULL */
    void *state;                  /* that format's */
    void *states[PWS_MAX_LOG_FORMATS];

    pws_log_clock clock;
    bool is_first_record;    /* the latest heading is on line 1 */
    pws_log_time first_time; /* of that heading */
    const char *advice;      /* for a log that has no PDU */

    pws_pdu record;           /* the time, line, cell and advice of the record that is being read */
    pws_log_message *current; /* its message, or NULL */
    void (*read_line)(pws_log *log, const char *text);
    void (*end_record)(pws_log *log);
    pws_strays strays;

    GQueue messages;
};

/* record.c */

pws_log *pws_log_new(const char *name, const pws_log_options *options);
void pws_log_free(pws_log *log);
/* Ends what another format was reading. */
void pws_log_set_format(pws_log *log, const pws_log_format *format);
void pws_log_record_begin(pws_log *log, const pws_log_format *format, const pws_heading *heading);
/* Takes a line that is no heading. */
void pws_log_record_read_line(pws_log *log, pws_line *line);
void pws_log_record_end(pws_log *log);
/* Call it at the end of the file. */
void pws_log_end(pws_log *log);

/* message.c */

/* Queues a message with what is known of the record. */
pws_log_message *pws_log_message_add(pws_log *log, pws_pdu_kind kind);
/* The same, and the record's further lines are its dump and its text. */
pws_log_message *pws_log_message_begin(pws_log *log, pws_pdu_kind kind);
void pws_log_message_free(pws_log_message *message);
/* Queues a PWS_PDU_LOST or PWS_PDU_UNREAD. `advice` must outlive it. */
pws_log_message *pws_log_report(pws_log *log, pws_pdu_kind kind, const char *problem, const char *advice);

/* Queues a message whose octets are this text, which is not empty. */
static inline pws_log_message *pws_log_add_text(pws_log *log, pws_pdu_kind kind, const char *text)
{
    pws_log_message *message = pws_log_message_add(log, kind);

    message->dump.octets =
        g_byte_array_append(g_byte_array_new(), (const uint8_t *)text, (guint)strlen(text));
    return message;
}

/* The two usual readers of a line: one of the current message, and one of a record that has none. */
void pws_log_message_read_line(pws_log *log, const char *text);
void pws_log_record_watch_line(pws_log *log, const char *text);

/* Reports that `what` belongs to a record whose heading was not read, and skips the rest of that record. */
void pws_log_record_report_headless(pws_log *log, const char *what);
/* Unless the record has become a message, reports a channel that may carry warnings. */
void pws_log_record_check_channel(pws_log *log, const char *name, size_t length);

bool pws_log_message_has_whole_hex(const pws_log_message *message);
/* Fills its entry from the hex, else from the text, else with the problem. False if it is dropped. */
bool pws_log_message_settle(pws_log_message *message);

/* stray.c */

/* Returns whether the line is hex that belongs to no message. */
bool pws_strays_read_line(pws_log *log, const char *line);
/* Call it at the end of each record. */
void pws_strays_end_record(pws_log *log);
/* Whether a message that awaits a copy has one: the same warning in a record that was read. */
bool pws_strays_has_copy(const pws_log *log, const pws_log_message *message);

#endif
