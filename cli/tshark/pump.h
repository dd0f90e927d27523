/* Copies a stream to its reader, so that we can end it while its writer goes on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PUMP_H
#define PWS_CLI_PUMP_H

#include "plugin/base/types.h"

typedef struct pws_pump pws_pump;

typedef struct {
    const char *path; /* to open, which for a FIFO takes until it has a writer; or NULL */
    int from;         /* without a path. The pump closes it, and `to`. */
    int to;
    int copy;       /* gets the same octets; or -1 */
    uint64_t limit; /* it ends after more octets than this; or 0 */
} pws_pump_ends;

typedef struct {
    bool started;    /* an octet has come */
    bool behind;     /* more was waiting at the last read, and the reader has not taken that yet */
    bool ended;      /* the reader's end is closed */
    int64_t read_at; /* the monotonic time of the last read */
    int read_error, write_error, copy_error; /* as errno, or 0 */
} pws_pump_state;

pws_pump *pws_pump_start(pws_pump_ends ends);
pws_pump_state pws_pump_look(pws_pump *pump);
/* Of the octets that it has passed on. Free it with g_free. */
char *pws_pump_sha256(pws_pump *pump);
/* Closes the reader's end, as soon as it has what was taken from the stream. It does not wait for that. */
void pws_pump_stop(pws_pump *pump);
/* Call it once the reader's end is closed, or the reader is gone. */
void pws_pump_free(pws_pump *pump);

#endif
