/* Picks the records of cell broadcast out of the lines of a logcat or a bug report, and marks the times in
 * which the log would have shown a reception.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_LOGCAT_H
#define PWS_HANDSET_LOGCAT_H

#include "plugin/base/types.h"

/* A log without years starts in this one, so that it may also step back. */
#define PWS_LOGCAT_YEAR 1971
/* A running phone logs more often. After a longer silence it has slept, or lines are missing. */
#define PWS_LOGCAT_MAX_SILENCE (10 * PWS_SECOND)

typedef struct {
    const char *text; /* for a PWS_PDU_LOGCAT */
    bool is_mark;
    bool has_zone; /* of a mark: its line names the time zone */
    uint32_t line;
    int64_t when;     /* as the line has it, taken as UTC */
    int64_t received; /* the phone's own clock, if the record has it; else 0 */
} pws_logcat_record;

typedef void (*pws_logcat_sink)(void *context, const pws_logcat_record *record);

typedef struct pws_logcat pws_logcat;

/* Whether a line shows that its file is a logcat or a bug report. */
bool pws_logcat_knows(const char *text);

pws_logcat *pws_logcat_new(pws_logcat_sink sink, void *context);
void pws_logcat_free(pws_logcat *logcat);

/* `text` has no line end. */
void pws_logcat_read_line(pws_logcat *logcat, const char *text, uint32_t number);
/* The same for a line that can only be a logcat's; for any other it returns false. The line has lost this
 * many blanks at its end. */
bool pws_logcat_read_own_line(pws_logcat *logcat, const char *text, size_t trailing_blanks, uint32_t number);
void pws_logcat_end(pws_logcat *logcat);

/* A bug report has one buffer after the other, so its records are not in the order of time. */
bool pws_logcat_is_bug_report(const pws_logcat *logcat);

#endif
