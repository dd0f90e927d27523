/* A thread that copies a stream.
 *
 * No portable call cancels a read or an open. So a stopped pump may stay blocked in one, and shares its
 * state by reference count.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/pump.h"

#include "cli/system/platform.h"

#include <errno.h>
#include <glib/gstdio.h>

#define BLOCK_SIZE 16384 /* a pipe holds more, so that a full block shows a backlog */

struct pws_pump {
    pws_pump_ends ends;
    char *path;
    GThread *thread;
    GMutex lock; /* for all below */
    GCond written;
    pws_pump_state state;
    GChecksum *sha256;
    bool writing, stopping, finished;
};

static void clear(void *context)
{
    pws_pump *pump = context;

    g_free(pump->path);
    g_checksum_free(pump->sha256);
    g_mutex_clear(&pump->lock);
    g_cond_clear(&pump->written);
}

static void close_if_due(pws_pump *pump)
{
    if (pump->stopping && !pump->writing && !pump->state.ended) {
        g_close(pump->ends.to, NULL);
        pump->state.ended = true;
    }
}

/* Returns whether to go on. */
static bool pass_on(pws_pump *pump, const char *block, size_t size)
{
    g_mutex_lock(&pump->lock);
    if (!pump->stopping) {
        int copy = pump->state.copy_error ? -1 : pump->ends.copy;

        pump->writing = pump->state.started = true;
        pump->state.read_at = g_get_monotonic_time();
        pump->state.behind = size == BLOCK_SIZE;
        g_checksum_update(pump->sha256, (const guchar *)block, (gssize)size);
        g_mutex_unlock(&pump->lock);

        int copy_error = copy >= 0 && pws_platform_write(copy, block, size) < 0 ? errno : 0;
        int write_error = pws_platform_write(pump->ends.to, block, size) < 0 ? errno : 0;

        g_mutex_lock(&pump->lock);
        pump->writing = pump->state.behind = false;
        pump->state.copy_error = MAX(pump->state.copy_error, copy_error);
        pump->state.write_error = write_error;
        pump->stopping |= write_error != 0;
        g_cond_signal(&pump->written);
    }

    bool go_on = !pump->stopping;

    g_mutex_unlock(&pump->lock);
    return go_on;
}

static void *run(void *context)
{
    pws_pump *pump = context;
    int from = pump->ends.from;
    uint64_t left = pump->ends.limit ? pump->ends.limit : UINT64_MAX;
    char block[BLOCK_SIZE];
    gssize count = -1;

    while (pump->path && (from = pws_platform_open(pump->path, false)) < 0 && errno == EINTR)
        continue;
    while (from >= 0 && (count = pws_platform_read(from, block, sizeof block)) > 0 &&
           pass_on(pump, block, (size_t)count) && (uint64_t)count <= left)
        left -= (uint64_t)count;

    int read_error = count < 0 ? errno : 0;

    if (from >= 0)
        g_close(from, NULL);
    g_mutex_lock(&pump->lock);
    pump->state.read_error = read_error;
    pump->stopping = pump->finished = true;
    close_if_due(pump);
    g_mutex_unlock(&pump->lock);
    g_atomic_rc_box_release_full(pump, clear);
    return NULL;
}

pws_pump *pws_pump_start(pws_pump_ends ends)
{
    pws_pump *pump = g_atomic_rc_box_new0(pws_pump);

    pump->ends = ends;
    pump->path = g_strdup(ends.path);
    pump->sha256 = g_checksum_new(G_CHECKSUM_SHA256);
    g_mutex_init(&pump->lock);
    g_cond_init(&pump->written);
    pump->thread = g_thread_new("pump", run, g_atomic_rc_box_acquire(pump));
    return pump;
}

pws_pump_state pws_pump_look(pws_pump *pump)
{
    g_mutex_lock(&pump->lock);

    pws_pump_state state = pump->state;

    g_mutex_unlock(&pump->lock);
    return state;
}

char *pws_pump_sha256(pws_pump *pump)
{
    g_mutex_lock(&pump->lock);

    GChecksum *sum = g_checksum_copy(pump->sha256);

    g_mutex_unlock(&pump->lock);

    char *sha256 = g_strdup(g_checksum_get_string(sum));

    g_checksum_free(sum);
    return sha256;
}

void pws_pump_stop(pws_pump *pump)
{
    g_mutex_lock(&pump->lock);
    pump->stopping = true;
    close_if_due(pump);
    g_mutex_unlock(&pump->lock);
}

void pws_pump_free(pws_pump *pump)
{
    pws_pump_stop(pump);
    g_mutex_lock(&pump->lock);
    while (pump->writing)
        g_cond_wait(&pump->written, &pump->lock);

    bool finished = pump->finished;

    g_mutex_unlock(&pump->lock);
    if (finished)
        g_thread_join(pump->thread);
    else
        g_thread_unref(pump->thread);
    g_atomic_rc_box_release_full(pump, clear);
}
