/* The files in which container runtimes keep a program's output: docker's JSON lines, and CRI's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_CONTAINER_H
#define PWS_LOGS_CONTAINER_H

#include "plugin/logs/text/lines.h"

/* All zeros is the start of a file. */
typedef struct {
    GString *parts[2]; /* the start of a line that was split, for standard output and for standard error */
    bool was_wrapped;  /* some line was docker's or CRI's */
} pws_container_log;

/* Gives the next line as the program wrote it. Lines of other files pass unchanged. */
bool pws_container_log_next(pws_container_log *log, pws_lines *lines, pws_line *line);
void pws_container_log_clear(pws_container_log *log);

#endif
