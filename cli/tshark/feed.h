/* One input on its way to a reader: a file, a pipe or a live capture. It decides when the input ends.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_FEED_H
#define PWS_CLI_FEED_H

#include "cli/options.h"

typedef struct pws_feed pws_feed;

typedef enum {
    PWS_FEED_WHOLE,   /* the reader had all that was written */
    PWS_FEED_STOPPED, /* we ended it, and half a packet at its end is our doing */
    PWS_FEED_FAILED   /* the problem that was added explains whatever the reader says */
} pws_feed_end;

/* A `path` of NULL is the options' interfaces. `entry` is the input's in the report, which learns what ended
 * it. `copy` is a descriptor that gets a stream's octets too, or -1. Returns NULL after adding a problem. */
pws_feed *pws_feed_open(const char *path, pws_node *entry, const pws_options *options, int copy,
                        GPtrArray *problems);
/* What the reader's standard input must be, for pws_child_start. */
int pws_feed_input(const pws_feed *feed);
/* `to` is the reader's pipe, which the feed closes, or -1. */
void pws_feed_start(pws_feed *feed, int to, GPid reader);
/* Ends a stream at this monotonic time. G_MAXINT64 withdraws that, and 0 abandons it. A file is always read
 * whole. */
void pws_feed_end_at(pws_feed *feed, int64_t when);
/* Call it when the reader has closed its output, or could not be started. It frees the feed. */
pws_feed_end pws_feed_finish(pws_feed *feed, GPtrArray *problems);

/* Copies a stream into a new file, for a reader that needs all of it. `limit` is as for a pump. */
bool pws_feed_store(const char *path, const char *file, uint64_t limit, pws_node *entry,
                    const pws_options *options, GPtrArray *problems);
/* Whether a signal has come that has not ended anything yet. It then counts as used. */
bool pws_feed_take_signal(void);

#endif
