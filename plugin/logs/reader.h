/* Reads the PDUs of a text file, as a stream. formats/table.c lists the formats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_READER_H
#define PWS_LOGS_READER_H

#include "plugin/logs/text/lines.h"

#define PWS_LOG_SEARCH (1 << 20) /* octets in which a file must have its first record */
/* The same for the output of containers or of the journal, where other programs may come first. */
#define PWS_LOG_SHARED_SEARCH (64 << 20)

typedef struct {
    /* A PWS_PDU_LOST has the octets that were logged. `source.section` numbers the programs in one file. */
    pws_pdu pdu;
    const char *program; /* the container or process that the lines' prefix names, or NULL */
    bool is_stand_in;    /* it was rebuilt with fields that were not sent, so no dissector may show them */
    bool is_hex;         /* it comes from a hex log */
} pws_log_entry;

typedef struct {
    size_t search; /* octets in which the first record must begin */
    bool is_hex;   /* what has no record is hex, with dumps */
    int hex_kind;  /* for hex that names none, or PWS_NONE */
    bool takes_logcat;
} pws_log_options;

typedef struct pws_log_reader pws_log_reader;

/* NULL if it is no log. */
pws_log_reader *pws_log_open(pws_log_source source, void *context, const pws_log_options *options);
void pws_log_close(pws_log_reader *reader);

/* The entry lasts until the next call. NULL at the end. */
const pws_log_entry *pws_log_next(pws_log_reader *reader);

/* Why a file that is no capture is not read as a log either, and what to do about it. NULL if the file is no
 * text and no archive. `is_specific` tells whether the cause is more than that no record was found. */
const char *pws_log_explain_refusal(pws_log_source source, void *context, bool *is_specific);

#endif
