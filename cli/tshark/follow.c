/* Prints a line for each new warning, request and finding, and ends the input once the expectations are
 * settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/follow.h"

#include "cli/system/child.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "plugin/base/escape.h"
#include "plugin/report/document.h"

struct pws_follower {
    const pws_options *options;
    pws_feed *feed;
    GString *lines;
    bool waits; /* for the expectations */
    bool output_failed;
    pws_expect_progress progress;
    int64_t progress_at, end_at; /* monotonic times */
};

pws_follower *pws_follow_new(const pws_options *options, pws_feed *feed)
{
    bool waits = options->until_expected && pws_feed_input(feed) == PWS_CHILD_PIPE;

    if (!options->follow && !waits)
        return NULL;

    pws_follower *follower = g_new(pws_follower, 1);

    *follower = (pws_follower){
        .options = options, .feed = feed, .lines = g_string_new(NULL), .waits = waits, .end_at = G_MAXINT64};
    return follower;
}

void pws_follow_free(pws_follower *follower)
{
    if (!follower)
        return;
    g_string_free(follower->lines, TRUE);
    g_free(follower);
}

static void append_text(GString *line, const char *before, const pws_node *entry, const char *key)
{
    if (*pws_get_string(entry, key)) {
        g_string_append(line, before);
        pws_escape_line(line, pws_get_string(entry, key), 0);
    }
}

static void append_identity(GString *line, const pws_node *entry)
{
    if (pws_get(entry, "message_id"))
        g_string_append_printf(line, " %u", pws_get_unsigned(entry, "message_id"));
    if (pws_get(entry, "serial"))
        g_string_append_printf(line, ":0x%04X", pws_get_unsigned(entry, "serial"));
}

static void append_request(GString *line, const pws_node *request)
{
    g_string_append(line, pws_get_flag(request, "cancel") ? "cancel" : "request");
    append_identity(line, request);
    append_text(line, " on ", request, "protocol");
    append_text(line, ", ", request, "addresses");
    append_text(line, ": ", request, "text");
}

static void append_warning(GString *line, const pws_node *warning)
{
    g_string_append(line, pws_get_flag(warning, "configured") ? "configured" : "broadcast");
    append_identity(line, warning);
    append_text(line, " ", warning, "name");
    g_string_append_printf(line, " in SIB%u of cell %u", pws_get_unsigned(warning, "sib"),
                           pws_get_unsigned(warning, "cell"));
    append_text(line, " (", warning, "cell_name");
    g_string_append(line, *pws_get_string(warning, "cell_name") ? ")" : "");
    append_text(line, ": ", warning, "text");
}

static void append_reception(GString *line, const pws_node *reception)
{
    g_string_append(line, "phone");
    append_identity(line, reception);
    append_text(line, " ", reception, "outcome");
    append_text(line, ": ", reception, "text");
}

static void append_finding(GString *line, const pws_node *finding)
{
    append_text(line, "finding ", finding, "name");
    append_text(line, " of severity ", finding, "severity");
    g_string_append(line, pws_get(finding, "message_id") ? " on" : "");
    append_identity(line, finding);
    append_text(line, " in ", finding, "cell_label");
    append_text(line, ": ", finding, "detail");
}

static void append_place(GString *out, const pws_node *event)
{
    GString *place = g_string_new(NULL);

    pws_append_frame(place, event, "event");
    place->str[0] = g_ascii_toupper(place->str[0]);
    pws_escape_line(out, place->str, 0);
    if (pws_get(event, "proven_at"))
        pws_append_utc(g_string_append(out, ", at "), pws_get_number(event, "proven_at"));
    g_string_append(out, ": ");
    g_string_free(place, TRUE);
}

static void append_lines(GString *out, const pws_node *event, const char *list,
                         void (*append)(GString *, const pws_node *))
{
    for (const pws_node *entry = pws_first(event, list); entry; entry = entry->next) {
        append_place(out, event);
        append(out, entry);
        g_string_append_c(out, '\n');
    }
}

/* Decides when the input ends. If a broadcast or further cells may still follow, or a warning has begun that
 * would be left `incomplete`, it waits for the start grace. If a stop, a finding or a phone is still to be
 * seen, it waits twice as long: a cell acts, and must then be heard for a while. */
static void judge(pws_follower *follower, const pws_node *event)
{
    pws_expect_progress progress = pws_plan_advance(follower->options->plan, event);
    int64_t grace = (int64_t)(pws_get_number(event, "start_grace") * G_TIME_SPAN_SECOND);
    int64_t now = g_get_monotonic_time();

    if (progress != follower->progress)
        follower->progress_at = now;
    follower->progress = progress;
    if (progress == PWS_EXPECT_WAITING)
        follower->end_at = G_MAXINT64;
    else if (progress == PWS_EXPECT_OBSERVING)
        follower->end_at = follower->progress_at + 2 * grace;
    else if (progress == PWS_EXPECT_PARTLY || pws_get_flag(event, "unfinished"))
        follower->end_at = follower->progress_at + grace;
    else
        follower->end_at = MIN(follower->end_at, now);
    pws_feed_end_at(follower->feed, follower->end_at);
}

void pws_follow_event(pws_follower *follower, const pws_node *event)
{
    if (follower->options->follow) {
        append_lines(follower->lines, event, "requests", append_request);
        append_lines(follower->lines, event, "warnings", append_warning);
        append_lines(follower->lines, event, "handset", append_reception);
        append_lines(follower->lines, event, "findings", append_finding);
    }
    if (follower->waits)
        judge(follower, event);
}

void pws_follow_flush(pws_follower *follower)
{
    int output = pws_options_use_stdout(follower->options) ? PWS_STDERR : PWS_STDOUT;

    follower->output_failed |= pws_platform_write(output, follower->lines->str, follower->lines->len) < 0;
    g_string_truncate(follower->lines, 0);
    /* As after `| head -1`. The text report then fails too, and that makes the exit status 2. */
    if (follower->output_failed && output == PWS_STDOUT)
        pws_feed_end_at(follower->feed, 0);
}
