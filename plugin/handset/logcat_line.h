/* What logcat puts before each line of a message, in these forms:
 *
 *     06-15 18:06:50.520  3360  3360 D Tag: message           threadtime; a user may stand before the process
 *     06-15 18:06:50.520 D/Tag( 3360): message                time
 *     2025-06-15 18:06:50.520 3360-3360 Tag  app  D  message  Android Studio
 *     2025-06-15 18:06:50.520 3360-3360/app D/Tag: message    Android Studio before 2022
 *
 * Each may have the year, a longer fraction and the zone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_LOGCAT_LINE_H
#define PWS_HANDSET_LOGCAT_LINE_H

#include "plugin/base/types.h"

typedef struct {
    unsigned year; /* or 0 */
    unsigned month, day;
    int64_t nanoseconds; /* since midnight: in UTC if the line has a zone, and then perhaps outside the day */
    bool has_zone;
    char level;
    bool is_studio;  /* further lines of the message are only indented */
    const char *tag; /* not terminated */
    size_t tag_length;
    const char *message;
} pws_logcat_line;

bool pws_logcat_line_read(const char *text, pws_logcat_line *line);

#endif
