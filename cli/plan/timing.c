/* How long a warning took, and whether it lies in a step's time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/timing.h"

#include "plugin/report/document.h"

#include <math.h>
#include <string.h>

#define MICROSECOND 1e-6
#define NO_CLOCK "its frames have no timestamps, or the clock was set meanwhile"
/* A cell is heard only now and then, so its first and last frames lie a little inside a recording. */
#define SLACK 2.0 /* seconds */

static pws_timing time_broadcast(const pws_entry *warning)
{
    static const char *const radio_steps[] = {"paged", "SIB1", "first segment", "complete", NULL};
    const pws_node *request = NULL;
    const pws_node *paging = NULL;
    const pws_node *end = NULL;

    for (const pws_node *step = pws_first(warning->node, "chain"); step; step = step->next) {
        const char *name = pws_get_string(step, "step");

        if (!request && !g_strv_contains(radio_steps, name))
            request = step;
        else if (!paging && strcmp(name, "paged") == 0)
            paging = step;
        else if (strcmp(name, "complete") == 0)
            end = step;
    }

    const pws_node *start = request ? request : paging;
    pws_timing result = {request ? "request" : "paging", start, NULL,
                         pws_get_number(end, "seconds") - pws_get_number(start, "seconds")};

    if (!start && !pws_get(warning->node, "paged_later_in"))
        result.unknown = "neither its request nor its paging was captured";
    else if (start && (!pws_get(start, "seconds") || !pws_get(end, "seconds")))
        result.unknown = NO_CLOCK;
    else if (!start || result.seconds < 0)
        result.unknown = "it was complete before its request or paging";
    return result;
}

/* A request is complete with its response, or where that is not captured, once it has been passed on. */
static pws_timing time_request(const pws_entry *request)
{
    const pws_node *first = pws_first(pws_get(request->node, "path"), "hops");
    const pws_node *response = pws_first(request->node, "responses");
    pws_timing result = {"request", first, NULL,
                         pws_get_number(request->node, "delay") + pws_get_number(response, "delay")};

    if (!pws_get(request->node, "delay") || (response && !pws_get(response, "delay")))
        result.unknown = NO_CLOCK;
    else if (!first || (!first->next && !response))
        result.unknown = "the input has no radio side, no response to it and no other hop";
    return result;
}

/* A later version of a warning says nothing of how soon its cell acted. Nor does a request that comes again
 * need a second response. */
void pws_time_entry(pws_entry *entry, GHashTable *timed)
{
    bool is_version = entry->kind == PWS_ENTRY_VERSION;

    entry->timing = is_version ? time_broadcast(entry) : time_request(entry);

    char *key = g_strdup_printf("%u %d %d %u %u", pws_get_unsigned(entry->node, "cell"), entry->identifier,
                                entry->serial, pws_get_unsigned(entry->node, "sib"),
                                is_version ? pws_get_unsigned(entry->timing.start, "frame") : 0);

    entry->is_timed = g_hash_table_add(timed, key) || (!is_version && !entry->timing.unknown);
}

void pws_slowest_add(pws_slowest *found, const pws_entry *entry)
{
    if (!entry->is_timed)
        return;
    if (entry->timing.unknown)
        found->untimed = found->untimed ? found->untimed : entry;
    else if (!found->slowest || entry->timing.seconds > found->slowest->timing.seconds)
        found->slowest = entry;
}

bool pws_is_in_time(double seconds, double limit)
{
    return seconds < limit + MICROSECOND / 2;
}

void pws_append_duration(GString *out, double seconds)
{
    pws_append_number(out, round(seconds / MICROSECOND) * MICROSECOND);
    g_string_append(out, " s");
}

void pws_explain_timing(const pws_entry *entry, GString *out)
{
    bool is_request = entry->kind == PWS_ENTRY_REQUEST;

    if (entry->timing.unknown) {
        g_string_append_printf(out, "cannot be timed, as %s", entry->timing.unknown);
        return;
    }
    if (is_request)
        g_string_append_printf(out, "was %s on %s ",
                               pws_first(entry->node, "responses") ? "answered" : "forwarded",
                               pws_get_string(entry->node, "protocol"));
    else
        g_string_append(out, "took ");
    pws_append_duration(out, entry->timing.seconds);
    g_string_append_printf(out, " %s its %s in ", is_request ? "after" : "from", entry->timing.start_name);
    pws_append_frame(out, entry->timing.start, "frame");
    g_string_append(out, is_request ? PWS_NO_RADIO : "");
}

static double time_of(pws_step_time when, const pws_seen_input *input, double open)
{
    if (!when.given)
        return open;
    return when.is_date ? when.seconds - input->start_time : when.seconds + input->first_frame_time;
}

pws_step_interval pws_step_interval_of(const pws_step *step, const pws_seen_input *input)
{
    return (pws_step_interval){time_of(step->from, input, -INFINITY), time_of(step->until, input, INFINITY)};
}

pws_certainty pws_step_overlaps(const pws_step *step, const pws_seen_input *input, double first, double last)
{
    if (!step->from.given && !step->until.given)
        return PWS_YES;

    pws_step_interval interval = pws_step_interval_of(step, input);

    if (last < interval.from - MICROSECOND || first > interval.until + MICROSECOND)
        return PWS_NO;
    return isnan(first) || isnan(last) || isnan(interval.from) || isnan(interval.until) ? PWS_MAYBE : PWS_YES;
}

double pws_pair_value(const pws_node *span, bool last)
{
    const pws_node *end = span->type != PWS_ARRAY ? NULL : last ? span->last : span->first;

    return end && end->type == PWS_NUMBER ? end->number : NAN;
}

/* An open end reaches as far as the recording does. */
static bool covers(double first, double last, pws_step_interval interval)
{
    return first <= interval.until && last >= interval.from &&
           (isinf(interval.from) || first <= interval.from + SLACK) &&
           (isinf(interval.until) || last >= interval.until - SLACK);
}

/* A phone's log that was merged into a capture may start before it. */
static double start_of(const pws_seen_input *input)
{
    return MAX(0, input->first_frame_time);
}

bool pws_input_covers(const pws_seen_input *input, pws_step_interval interval)
{
    return (isinf(interval.from) && isinf(interval.until)) ||
           covers(start_of(input), input->duration, interval);
}

bool pws_cell_is_heard(const pws_seen_cell *cell, pws_step_interval interval)
{
    if (cell->may_lack_sibs)
        return false;
    if (isinf(interval.from) && isinf(interval.until) && isnan(cell->input->duration))
        return true;
    interval.from = isinf(interval.from) ? start_of(cell->input) : interval.from;
    interval.until = isinf(interval.until) ? cell->input->duration : interval.until;
    for (const pws_node *span = cell->heard; span; span = span->next) {
        if (covers(pws_pair_value(span, false), pws_pair_value(span, true), interval))
            return true;
    }
    return false;
}
