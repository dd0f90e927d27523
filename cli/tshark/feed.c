/* Supplies an input, and ends it on a signal, a timeout or a request.
 *
 * tshark reports only when its input ends, so every end is made to look like the end of a file. A thread
 * watches for the moment, while the main thread reads what tshark writes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/feed.h"

#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/system/sha256.h"
#include "cli/tshark/dumpcap.h"
#include "cli/tshark/pump.h"
#include "plugin/base/escape.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define TICK (25 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_PERIOD (500 * G_TIME_SPAN_MILLISECOND)
/* dumpcap gets packets from the kernel up to 250 ms after they came. */
#define CAPTURE_DELAY (300 * G_TIME_SPAN_MILLISECOND)
/* At the end, a pipe's writer gets this long for its last packets, and a backlog this long to be read. */
#define PIPE_DELAY (100 * G_TIME_SPAN_MILLISECOND)
#define BACKLOG_TIME (2 * G_TIME_SPAN_SECOND)
/* A signal to the process group reaches the pipe's writer too, which then writes what it has buffered. */
#define WRITER_EXIT_DELAY (500 * G_TIME_SPAN_MILLISECOND)
/* One Ctrl-C can arrive twice: from the terminal, and from a wrapper that passes it on. */
#define SAME_SIGNAL G_TIME_SPAN_SECOND
#define NEVER G_MAXINT64

struct pws_feed {
    const pws_options *options;
    const char *path, *name;
    pws_node *entry;
    int file; /* a regular file's descriptor, or -1 */
    int copy;
    bool live;
    pws_child dumpcap;
    pws_pump *pump;
    GPid reader;
    GThread *watcher;
    GMutex lock; /* for the next three */
    GCond wake;
    int64_t end_at;
    bool finished;
    /* Only the watching thread uses these. */
    int64_t timeout_at, signal_at, caught_up_at, progress_at;
    int64_t largest_size; /* of a regular file */
    bool shrank;
    bool flowing; /* a pipe's writer was still writing when we stopped */
    bool timed_out, stopped, unread, killed, announced, showed_progress;
};

bool pws_feed_take_signal(void)
{
    static unsigned taken;
    unsigned before = taken;

    taken = pws_platform_signals();
    return taken != before;
}

static pws_feed *new_feed(const char *path, pws_node *entry, const pws_options *options)
{
    pws_feed *feed = g_new(pws_feed, 1);
    int64_t now = g_get_monotonic_time();

    *feed = (pws_feed){
        .options = options,
        .path = path,
        .name = pws_get_string(entry, "file"),
        .entry = entry,
        .file = -1,
        .copy = -1,
        .end_at = NEVER,
        .timeout_at = options->timeout ? now + options->timeout : NEVER,
        .signal_at = NEVER,
        .progress_at = pws_platform_is_terminal(stderr) && !options->follow ? now + PROGRESS_PERIOD : NEVER};
    g_mutex_init(&feed->lock);
    g_cond_init(&feed->wake);
    return feed;
}

static void free_feed(pws_feed *feed)
{
    if (feed->file >= 0)
        g_close(feed->file, NULL);
    g_mutex_clear(&feed->lock);
    g_cond_clear(&feed->wake);
    g_free(feed);
}

pws_feed *pws_feed_open(const char *path, pws_node *entry, const pws_options *options, int copy,
                        GPtrArray *problems)
{
    pws_feed *feed = new_feed(path, entry, options);
    guint before = problems->len;
    bool is_file = path && !pws_is_stream(path);

    feed->copy = copy;
    if (!path) {
        feed->live = pws_dumpcap_start(&feed->dumpcap, options, problems);
    } else if (is_file && strcmp(path, "-") != 0 && g_file_test(path, G_FILE_TEST_IS_DIR)) {
        pws_add_problem(problems, "cannot read it: it is a folder");
    } else if (is_file) {
        feed->file =
            strcmp(path, "-") == 0 ? pws_platform_duplicate(PWS_STDIN) : pws_platform_open(path, false);
        if (feed->file < 0)
            pws_add_problem(problems, "cannot read it: %s", g_strerror(errno));
        else
            feed->largest_size = pws_platform_size(feed->file);
    }
    if (problems->len > before)
        g_clear_pointer(&feed, free_feed);
    return feed;
}

int pws_feed_input(const pws_feed *feed)
{
    return feed->file >= 0 ? feed->file : PWS_CHILD_PIPE;
}

/* The reader takes the end of a file that was truncated, as by log rotation, for its real end. */
static int64_t watch_size(pws_feed *feed)
{
    int64_t size = pws_platform_size(feed->file);

    feed->shrank |= size < feed->largest_size;
    feed->largest_size = MAX(feed->largest_size, size);
    return size;
}

/* The reader shares the file's position with us. */
static void watch_file(pws_feed *feed, int64_t now)
{
    int64_t position = pws_platform_seek(feed->file, SEEK_CUR);
    int64_t size = watch_size(feed);

    if (now >= feed->signal_at && position < size) {
        feed->stopped = feed->unread = true;
        pws_platform_seek(feed->file, SEEK_END);
    } else if (now >= feed->progress_at && size > 0) {
        GString *line = g_string_new("\rReading ");

        pws_escape_line(line, feed->name, 60);
        g_string_append_printf(line, ": %d%%", (int)(100 * position / size));
        (void)pws_platform_write(PWS_STDERR, line->str, line->len);
        g_string_free(line, TRUE);
        feed->progress_at = now + PROGRESS_PERIOD;
        feed->showed_progress = true;
    }
}

static void watch_capture(pws_feed *feed, int64_t now, int64_t end_at)
{
    /* dumpcap writes its header once the interfaces are open. Scripts wait for this line. */
    if (!feed->announced && pws_pump_look(feed->pump).started) {
        feed->announced = true;
        pws_tell(feed->name, "capturing");
    }
    if (!feed->stopped && now - CAPTURE_DELAY >= MIN(end_at, feed->signal_at)) {
        feed->stopped = true;
        pws_platform_end_child(feed->dumpcap.pid, false);
    }
}

static void watch_pipe(pws_feed *feed, int64_t now, int64_t end_at)
{
    pws_pump_state state = pws_pump_look(feed->pump);
    int64_t due = MIN(end_at, feed->signal_at);
    int64_t delay = due == end_at ? PIPE_DELAY : WRITER_EXIT_DELAY;

    if (state.ended || feed->stopped)
        return;
    if (state.behind)
        feed->caught_up_at = now + 2 * PIPE_DELAY;
    if (now >= due && now - due >= (now < feed->caught_up_at ? BACKLOG_TIME : delay)) {
        feed->unread = now < feed->caught_up_at;
        feed->flowing = feed->unread || now - state.read_at < PIPE_DELAY;
        feed->stopped = true;
        pws_pump_stop(feed->pump);
    }
}

/* A second signal ends a reader that hangs. */
static void watch_signals(pws_feed *feed, int64_t now)
{
    if (!pws_feed_take_signal())
        return;
    if (feed->signal_at == NEVER) {
        feed->signal_at = now;
    } else if (now - feed->signal_at >= SAME_SIGNAL && feed->reader) {
        feed->killed = true;
        pws_platform_end_child(feed->reader, true);
    }
}

static void *watch(void *context)
{
    pws_feed *feed = context;

    g_mutex_lock(&feed->lock);
    while (!feed->finished && (feed->reader || !pws_pump_look(feed->pump).ended)) {
        int64_t now = g_get_monotonic_time();
        int64_t end_at = MIN(feed->end_at, feed->timeout_at);

        if (!feed->stopped)
            feed->timed_out = feed->timeout_at < feed->end_at;
        g_mutex_unlock(&feed->lock);
        watch_signals(feed, now);
        if (!feed->pump)
            watch_file(feed, now);
        else
            (feed->live ? watch_capture : watch_pipe)(feed, now, end_at);
        g_mutex_lock(&feed->lock);
        if (!feed->finished)
            g_cond_wait_until(&feed->wake, &feed->lock, now + TICK);
    }
    g_mutex_unlock(&feed->lock);
    return NULL;
}

static void start_pump(pws_feed *feed, int to, uint64_t limit)
{
    pws_pump_ends ends = {feed->path, -1, to, feed->copy, limit};

    if (feed->live || strcmp(feed->path, "-") == 0) {
        ends.path = NULL;
        ends.from = feed->live ? feed->dumpcap.output : pws_platform_duplicate(PWS_STDIN);
    }
    feed->pump = pws_pump_start(ends);
}

void pws_feed_start(pws_feed *feed, int to, GPid reader)
{
    if (feed->file < 0)
        start_pump(feed, to, 0);
    feed->reader = reader;
    feed->watcher = g_thread_new("watcher", watch, feed);
}

void pws_feed_end_at(pws_feed *feed, int64_t when)
{
    g_mutex_lock(&feed->lock);
    feed->end_at = when;
    g_mutex_unlock(&feed->lock);
}

static void stop_watching(pws_feed *feed)
{
    g_mutex_lock(&feed->lock);
    feed->finished = true;
    g_cond_signal(&feed->wake);
    g_mutex_unlock(&feed->lock);
    if (feed->watcher)
        g_thread_join(feed->watcher);
    if (feed->showed_progress)
        (void)fputs("\r\033[K", stderr);
}

static void finish_stream(pws_feed *feed, GPtrArray *problems)
{
    pws_pump_state state = feed->pump ? pws_pump_look(feed->pump) : (pws_pump_state){0};
    guint before = problems->len;
    bool abandoned = !state.ended || state.write_error;

    if (feed->live) {
        if (abandoned)
            pws_platform_end_child(feed->dumpcap.pid, true);
        if (!feed->pump)
            g_close(feed->dumpcap.output, NULL);
        pws_dumpcap_finish(&feed->dumpcap, abandoned || feed->stopped || pws_platform_signals(), problems);
    }
    if (state.read_error)
        pws_add_problem(problems, "cannot read it: %s", g_strerror(state.read_error));
    else if (state.copy_error || (state.write_error && !feed->reader))
        pws_add_problem(problems, "cannot write a temporary file: %s",
                        g_strerror(MAX(state.copy_error, state.write_error)));
    else if (state.ended && !state.started && problems->len == before)
        pws_add_problem(problems, "nothing arrived");
    if (state.started)
        pws_add_sha256(feed->entry, feed->path ? feed->path : feed->name, pws_pump_sha256(feed->pump));
    g_clear_pointer(&feed->pump, pws_pump_free);
}

static void finish_file(pws_feed *feed, GPtrArray *problems)
{
    watch_size(feed);
    if (feed->shrank)
        pws_add_problem(problems, PWS_FILE_SHRANK);
    if (strcmp(feed->path, "-") == 0)
        pws_add_sha256(feed->entry, feed->path, pws_sha256_of(feed->file));
}

static void tell_end(const pws_feed *feed)
{
    bool by_signal = feed->signal_at != NEVER;

    pws_put_string(feed->entry, "ended_by",
                   by_signal         ? "signal"
                   : feed->timed_out ? "timeout"
                                     : "expectations");
    pws_add_remark(feed->entry, "Reading was ended by %s%s.",
                   by_signal         ? "a signal"
                   : feed->timed_out ? "--timeout"
                                     : "--until-expected",
                   feed->unread ? ", while more was waiting to be read" : "");
}

/* As when ssh loses its connection: the lab was watched for less time than was asked. */
static void tell_early_end(const pws_feed *feed)
{
    int64_t left = feed->timeout_at - g_get_monotonic_time();

    if (feed->file < 0 && feed->timeout_at != NEVER && left > 0 && feed->signal_at == NEVER &&
        feed->end_at == NEVER)
        pws_add_remark(feed->entry, "The input ended by itself, %.1f s before --timeout.",
                       (double)left / G_TIME_SPAN_SECOND);
}

pws_feed_end pws_feed_finish(pws_feed *feed, GPtrArray *problems)
{
    guint before = problems->len;

    stop_watching(feed);
    if (feed->file < 0)
        finish_stream(feed, problems);
    else
        finish_file(feed, problems);
    if (feed->stopped && feed->end_at != 0 && !pws_get(feed->entry, "ended_by"))
        tell_end(feed);
    else if (problems->len == before)
        tell_early_end(feed);
    /* A signal is the normal end of a live pipe, but not of one that carries a file faster than it is read.
     */
    if (feed->killed || (feed->unread && feed->signal_at != NEVER && problems->len == before))
        pws_add_problem(problems, "interrupted before all of it was read");

    /* A writer that has fallen silent in the middle of a packet holds back the rest. That matters unless the
     * expectations are already met. */
    bool is_settled = feed->signal_at == NEVER && !feed->timed_out;
    pws_feed_end end = feed->stopped && (feed->flowing || is_settled) ? PWS_FEED_STOPPED : PWS_FEED_WHOLE;

    free_feed(feed);
    return problems->len > before ? PWS_FEED_FAILED : end;
}

bool pws_feed_store(const char *path, const char *file, uint64_t limit, pws_node *entry,
                    const pws_options *options, GPtrArray *problems)
{
    int to = pws_platform_open(file, true);

    if (to < 0) {
        pws_add_problem(problems, "cannot write a temporary file: %s", g_strerror(errno));
        return false;
    }

    pws_feed *feed = new_feed(path, entry, options);

    start_pump(feed, to, limit);
    watch(feed);

    bool has_octets = pws_pump_look(feed->pump).started;

    pws_feed_finish(feed, problems);
    return has_octets;
}
