/* A phone's clock is set by the warnings that both it and the capture have. Without any, only its time zone
 * is guessed. All times here are the capture's own timestamps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/handset_clock.h"

#include "plugin/handset/logcat.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/handset.h"

#define DAY (24 * PWS_HOUR)
#define YEAR (365 * DAY)
#define ZONE_STEP (PWS_HOUR / 4)
#define MAX_ZONE (14 * PWS_HOUR)
/* Where the log seems to cover a broadcast, one reception this long before it is of an earlier test. */
#define EARLIER_TEST (60 * PWS_SECOND)

typedef struct {
    int64_t from, to;
} span;

/* A reception, and the broadcast or request of the same warning. */
typedef struct {
    const pws_warning *warning;
    int64_t received;
    span sent; /* from its completion */
    bool start_is_seen, is_request;
} match;

typedef struct {
    const pws_timeline *timeline;
    span log;
    match matches[PWS_MAX_LOOKS];
    unsigned count;
} comparison;

/* How many warnings were received while they were sent, and how many of those at once. */
typedef struct {
    unsigned in_time, at_once;
} score;

static int64_t timestamp(const pws_timeline *timeline, pws_stamp stamp)
{
    return pws_clock_timestamp(&timeline->clock, stamp);
}

static void widen(const pws_timeline *timeline, span *times, pws_stamp stamp)
{
    if (stamp.clock)
        *times =
            (span){MIN(times->from, timestamp(timeline, stamp)), MAX(times->to, timestamp(timeline, stamp))};
}

static span span_of_others(const pws_timeline *timeline)
{
    span times = {INT64_MAX, INT64_MIN};

    for (uint32_t at = 0; at < timeline->cells.count; at++) {
        const pws_recorder *recorder = ((const pws_cell *)timeline->cells.items[at])->recorder;

        widen(timeline, &times, recorder->first);
        widen(timeline, &times, recorder->latest);
    }
    for (uint32_t at = 0; at < timeline->requests.count; at++)
        widen(timeline, &times, pws_event_at(&timeline->requests, at)->stamp);
    return times;
}

static void add_match(comparison *all, const pws_event *event)
{
    const pws_list *completions = &event->warning->completions;
    const pws_event *first = completions->count ? completions->items[0] : pws_nearest_write(event->warning);

    if (!first || !first->stamp.clock || !event->stamp.clock)
        return;

    match *found = &all->matches[all->count++];

    *found = (match){event->warning,
                     timestamp(all->timeline, event->stamp),
                     {INT64_MAX, INT64_MIN},
                     !completions->count || pws_version_start_is_seen(first->version),
                     !completions->count};
    widen(all->timeline, &found->sent, first->stamp);
    for (uint32_t at = 0; at < MIN(completions->count, PWS_MAX_LOOKS); at++)
        widen(all->timeline, &found->sent, pws_event_at(completions, at)->version->latest->stamp);
}

static bool is_counted(const comparison *all, const bool *counted, unsigned at)
{
    for (unsigned before = 0; before < at; before++) {
        if (counted[before] && all->matches[before].warning == all->matches[at].warning)
            return true;
    }
    return false;
}

/* A clock that shows the log running at the time has the benefit of the doubt. */
static score score_of(const comparison *all, int64_t shift)
{
    int64_t tolerance = all->timeline->settings.clock_tolerance;
    bool counted[PWS_MAX_LOOKS] = {false};
    score sum = {0};

    for (unsigned at = 0; at < all->count; at++) {
        const match *each = &all->matches[at];
        int64_t delay = each->received + shift - each->sent.from;
        bool is_running = shift == 0 && all->log.from <= each->sent.from && each->sent.from <= all->log.to;
        bool fits = delay < -tolerance ? is_running && (!each->start_is_seen || delay < -EARLIER_TEST)
                                       : each->received + shift <= each->sent.to + PWS_MATCH_WINDOW ||
                                             (is_running && each->is_request);

        counted[at] = fits && !is_counted(all, counted, at);
        sum.in_time += counted[at];
        sum.at_once += counted[at] && delay >= -tolerance && delay <= PWS_MATCH_WINDOW;
    }
    return sum;
}

static int64_t nearest_multiple(int64_t time, int64_t step)
{
    return (time + (time < 0 ? -step : step) / 2) / step * step;
}

/* One late reception may be the phone's doing. Two that are late alike are the clock's. */
static void follow_receptions(const comparison *all, pws_handset_clock *clock)
{
    score best = score_of(all, 0);

    clock->basis = "its receptions fit the times of the capture";
    for (unsigned at = 0; at < all->count; at++) {
        int64_t exact = all->matches[at].sent.from - all->matches[at].received;
        int64_t zone = nearest_multiple(exact, ZONE_STEP);
        bool is_zone =
            zone - exact >= -all->timeline->settings.clock_tolerance && zone - exact <= PWS_MATCH_WINDOW;
        score own = score_of(all, is_zone ? zone : exact);

        if (own.in_time < best.in_time ||
            (own.in_time == best.in_time && own.at_once <= MAX(best.at_once, 1)))
            continue;
        best = own;
        clock->shift = is_zone ? zone : exact;
        clock->basis = is_zone ? "its receptions show a difference of time zones"
                               : "its quickest reception is taken to have come without delay";
    }
}

/* Of the zones in which the log overlaps the rest, it takes the one in which both end closest together. */
static void guess_zone(span log, span others, pws_handset_clock *clock)
{
    int64_t distance = INT64_MAX;

    clock->basis = "it has no warning in common with the capture, and overlaps it in no time zone";
    for (int64_t step = PWS_HOUR; step >= PWS_HOUR / 2 && distance == INT64_MAX; step /= 2) {
        for (int64_t zone = -MAX_ZONE; zone <= MAX_ZONE; zone += step) {
            if (log.from + zone > others.to || log.to + zone < others.from ||
                ABS(log.to + zone - others.to) >= distance)
                continue;
            distance = ABS(log.to + zone - others.to);
            clock->shift = zone;
            clock->basis = "it has no warning in common with the capture, so its time zone is a guess";
        }
    }
}

/* A log without dates starts in 1970, and a logcat without years in PWS_LOGCAT_YEAR. */
static int64_t find_date_shift(int64_t start, int64_t near)
{
    if (start > (PWS_LOGCAT_YEAR - 1970 + 2) * YEAR)
        return 0;
    if (start < YEAR / 2 || near < YEAR / 2)
        return nearest_multiple(near - start, DAY);

    GDateTime *date = g_date_time_new_from_unix_utc(start / PWS_SECOND);
    GDateTime *moved =
        g_date_time_add_years(date, (int)(nearest_multiple(near - start, YEAR + DAY / 4) / (YEAR + DAY / 4)));
    int64_t shift = g_date_time_difference(moved, date) * (PWS_SECOND / G_TIME_SPAN_SECOND);

    g_date_time_unref(moved);
    g_date_time_unref(date);
    return shift;
}

static bool is_plausible(span times)
{
    return times.from >= 0 && times.from <= times.to && times.to < 140 * YEAR;
}

pws_handset_clock pws_handset_clock_of(const pws_timeline *timeline, const pws_handset_log *log)
{
    comparison all = {timeline, {INT64_MAX, INT64_MIN}, .count = 0};
    span others = span_of_others(timeline);
    pws_handset_clock clock = {0};

    widen(timeline, &all.log, log->first);
    widen(timeline, &all.log, log->latest);
    if (!is_plausible(all.log) || !is_plausible(others))
        return clock;
    clock.date_shift = find_date_shift(all.log.from, others.from);
    all.log = (span){all.log.from + clock.date_shift, all.log.to + clock.date_shift};
    for (uint32_t at = 0; at < timeline->receptions.count && all.count < PWS_MAX_LOOKS; at++) {
        if (pws_event_at(&timeline->receptions, at)->log == log)
            add_match(&all, pws_event_at(&timeline->receptions, at));
    }
    for (unsigned at = 0; at < all.count; at++)
        all.matches[at].received += clock.date_shift;
    if (all.count > 0)
        follow_receptions(&all, &clock);
    else if (log->is_local)
        guess_zone(all.log, others, &clock);
    else
        clock.basis = "it has no warning in common with the capture";
    return clock;
}
