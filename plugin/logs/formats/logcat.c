/* Android's logcat and bug reports. plugin/handset/logcat.c picks their records; this gives them their times.
 *
 * A line has the local time, and seldom the year. A reception also has the phone's clock in UTC, which gives
 * both. So the records wait for the first reception.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/logcat.h"

#include "plugin/handset/record.h"
#include "plugin/logs/record.h"

#define ZONE_STEP (PWS_HOUR / 4)
#define MAX_WAITING 65536
#define MAX_DISORDER (2 * PWS_SECOND) /* between the lines of different buffers and threads */

typedef struct {
    pws_logcat *logcat;
    GArray *waiting; /* of pws_logcat_record, which own their texts */
    int64_t offset;  /* from a line's time to UTC */
    int64_t latest;  /* of the records that were passed on, in UTC */
    bool has_offset, is_passing;
} logcat_state;

/* Avoids steps back in time, which would count as a setting of the clock. Marks step back whenever adb prints
 * a buffer again. */
static void add_message(pws_log *log, const pws_logcat_record *record)
{
    logcat_state *state = log->state;
    int64_t when = MAX(record->when + state->offset, 0);
    bool is_local = !state->has_offset && !record->has_zone && g_str_equal(record->text, PWS_MARK_START);

    if (when > state->latest || (!record->is_mark && when < state->latest - MAX_DISORDER))
        state->latest = when;
    log->record.stamp.when = state->latest;
    log->record.untimed = false;
    pws_log_add_text(log, PWS_PDU_LOGCAT, is_local ? PWS_MARK_LOCAL_START : record->text)
        ->entry.pdu.origin.line = record->line;
}

static int by_time(gconstpointer first, gconstpointer second)
{
    const pws_logcat_record *a = first;
    const pws_logcat_record *b = second;

    return (a->when > b->when) - (a->when < b->when);
}

static void pass_waiting(pws_log *log)
{
    logcat_state *state = log->state;

    if (pws_logcat_is_bug_report(state->logcat))
        g_array_sort(state->waiting, by_time);
    for (guint i = 0; i < state->waiting->len; i++)
        add_message(log, &g_array_index(state->waiting, pws_logcat_record, i));
    g_array_set_size(state->waiting, 0);
    state->is_passing = true;
}

static void take_record(void *context, const pws_logcat_record *record)
{
    pws_log *log = context;
    logcat_state *state = log->state;

    /* A message can be dispatched hours after it was received. */
    if (record->received && (!state->has_offset || !strstr(record->text, ": Dispatching "))) {
        int64_t offset = record->received - record->when;

        state->offset = (offset + (offset < 0 ? -ZONE_STEP : ZONE_STEP) / 2) / ZONE_STEP * ZONE_STEP;
        state->has_offset = true;
    }
    if (!state->is_passing && !pws_logcat_is_bug_report(state->logcat) &&
        (state->has_offset || state->waiting->len == MAX_WAITING))
        pass_waiting(log);
    if (state->is_passing) {
        add_message(log, record);
        return;
    }

    pws_logcat_record copy = *record;

    copy.text = g_strdup(record->text);
    g_array_append_val(state->waiting, copy);
}

static void free_text(void *record)
{
    g_free((char *)((pws_logcat_record *)record)->text);
}

static pws_logcat *logcat_of(pws_log *log)
{
    logcat_state *state = log->state;

    if (!state->logcat) {
        state->logcat = pws_logcat_new(take_record, log);
        state->waiting = g_array_new(FALSE, FALSE, sizeof(pws_logcat_record));
        g_array_set_clear_func(state->waiting, free_text);
    }
    return state->logcat;
}

static bool read_own_line(pws_log *log, pws_line *line)
{
    return pws_logcat_read_own_line(logcat_of(log), line->text, line->trailing_blanks, line->number);
}

static void read_line(pws_log *log, pws_line *line)
{
    pws_logcat_read_line(logcat_of(log), line->text, line->number);
}

static void end(pws_log *log)
{
    pws_logcat_end(logcat_of(log));
    pass_waiting(log);
    log->advice = "Record the main buffer at the debug level, with adb logcat -b main -b radio";
}

static void clear_state(void *context)
{
    logcat_state *state = context;

    g_clear_pointer(&state->logcat, pws_logcat_free);
    g_clear_pointer(&state->waiting, g_array_unref);
}

const pws_log_format pws_logcat_format = {.recognises = pws_logcat_knows,
                                          .read_line = read_line,
                                          .read_own_line = read_own_line,
                                          .end = end,
                                          .state_size = sizeof(logcat_state),
                                          .clear_state = clear_state};
