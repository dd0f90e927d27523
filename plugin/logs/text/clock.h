/* The times of a log. Times that name no zone are taken as UTC.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_CLOCK_H
#define PWS_LOGS_CLOCK_H

#include "plugin/base/types.h"

/* A time as it is written. */
typedef struct {
    unsigned year, month, day; /* 0 without a date */
    int64_t nanoseconds;       /* since midnight, or since whenever the log counts from */
    int64_t zone;              /* its offset from UTC */
    bool is_time_of_day;
} pws_log_time;

/* Each returns what follows the time, or NULL. */
/* "[YYYY-MM-DD{T| }]HH:MM:SS[.FRACTION]" or "SECONDS.FRACTION". A time of day may have a comma for the
 * point. */
const char *pws_time_read(const char *text, pws_log_time *when);
/* Reads "Z", "+HH:MM" or "-HHMM" behind a time of day, if it is there. It never returns NULL. */
const char *pws_time_read_zone(const char *text, pws_log_time *when);
/* "YYYY Mon D HH:MM:SS[.FRACTION]" */
const char *pws_time_read_spelled(const char *text, pws_log_time *when);

/* All zeros is the start of 1970, where a log without a date begins. */
typedef struct {
    pws_log_time dated; /* the last time with a date */
    int64_t midnight, now;
    bool has_turned;     /* a day was added since then */
    bool is_time_of_day; /* the form of the last time */
} pws_log_clock;

void pws_log_clock_set(pws_log_clock *clock, const pws_log_time *when);

#endif
