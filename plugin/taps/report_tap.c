/* The -z options that print: pws,report for people, and pws,document, pws,interim and pws,events as JSON.
 *
 * The first two read the session when the capture ends, so one pass gives the findings that need all of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/compat.h"

#include "plugin/taps/report_tap.h"

#include "plugin/report/document.h"
#include "plugin/report/formats.h"
#include "plugin/taps/extract_tap.h"
#include "plugin/taps/follow.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <stdio.h>
#include <stdlib.h>
#include <wsutil/report_message.h>

/* Nothing is ever queued on this tap, so listening costs nothing. */
#define END_TAP_NAME "pws_end"
#define INTERIM_NAME "pws,interim"
#define INTERIM_PERIOD (5 * G_TIME_SPAN_SECOND)

typedef struct {
    stat_tap_ui ui;
    void (*write)(const pws_node *input, GString *out); /* NULL for the events */
    bool listening;
    bool printed;   /* for the current session */
    unsigned parts; /* that were printed because tshark started anew */
} report_option;

static pws_session *const *current_session;

static void print(const GString *out)
{
    if (fwrite(out->str, 1, out->len, stdout) != out->len || fflush(stdout) != 0 || ferror(stdout))
        report_failure("The PWS report could not be written.");
}

/* It is printed at once, since the text of a large document takes as much memory as its tree. */
static void write_json(const pws_node *input, GString *out _U_)
{
    pws_node_print_json(input, stdout, pws_expand_version, *current_session);
}

static void print_document(report_option *option, pws_node *input, bool is_part)
{
    GString *out = g_string_new(NULL);

    pws_put_string(input, "plugin", PWS_VERSION);
    if (is_part) {
        g_string_printf(out,
                        "this is part %u of the capture: with -b or -M, tshark forgets all between parts, so "
                        "a warning or request that spans two is misjudged; pws-check --merge joins the files",
                        ++option->parts);
        pws_put_string(pws_get(input, "problems"), NULL, out->str);
        g_string_assign(out, option->parts > 1 ? "\n" : "");
    }
    print(out);
    option->write(input, g_string_truncate(out, 0));
    print(out);
    g_string_free(out, TRUE);
}

static void print_report(void *context)
{
    report_option *option = context;

    if (!*current_session) {
        report_failure("There is no PWS report: the protocol is disabled, or no capture was read.");
        return;
    }

    pws_node *input =
        (option->write == write_json ? pws_document_to_print : pws_document_of)(*current_session);

    pws_extract_tap_put(input, *current_session);
    print_document(option, input, option->parts > 0);
    option->printed = true;
    pws_node_free(input);
}

/* A session that ends before its report is due gets one of its own. */
static void print_part(report_option *option)
{
    if (option->listening && option->write && !option->printed && *current_session) {
        pws_node *input = pws_document_of(*current_session);

        if (pws_get_unsigned(pws_get(input, "messages"), "read") || pws_first(input, "findings") ||
            pws_first(input, "problems"))
            print_document(option, input, true);
        pws_node_free(input);
    }
    option->printed = false;
}

static tap_packet_status print_news(GString *news)
{
    if (news) {
        print(news);
        g_string_free(news, TRUE);
    }
    return TAP_PACKET_DONT_REDRAW;
}

static tap_packet_status print_event(void *context _U_, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                     const void *data, tap_flags_t flags _U_)
{
    return print_news(pws_follow_write(data));
}

static tap_packet_status print_progress(void *context _U_, packet_info *pinfo, epan_dissect_t *edt _U_,
                                        const void *data _U_, tap_flags_t flags _U_)
{
    if (!*current_session)
        return TAP_PACKET_DONT_REDRAW;
    print_news(pws_follow_write_radio(*current_session, pinfo->num));
    return print_news(pws_follow_write_proven(*current_session, pinfo->num));
}

/* The report so far: at once after news, and otherwise every few seconds. It takes a twentieth of the time at
 * most. */
static tap_packet_status print_interim(void *context, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                       const void *data _U_, tap_flags_t flags _U_)
{
    static struct {
        uint32_t pdus, news;
        int64_t ended, took;
    } last;
    const pws_timeline *timeline = *current_session ? (*current_session)->timeline : NULL;

    if (!timeline || timeline->pdus == last.pdus)
        return TAP_PACKET_DONT_REDRAW;

    uint32_t news = timeline->requests.count + timeline->responses.count + timeline->completions;
    int64_t now = g_get_monotonic_time();

    if (last.ended && now - last.ended < MAX(20 * last.took, news == last.news ? INTERIM_PERIOD : 0))
        return TAP_PACKET_DONT_REDRAW;

    pws_node *input = pws_document_of(*current_session);

    pws_put_flag(input, "running", true);
    print_document(context, input, false);
    pws_node_free(input);
    last.pdus = timeline->pdus;
    last.news = news;
    last.ended = g_get_monotonic_time();
    last.took = last.ended - now;
    return TAP_PACKET_DONT_REDRAW;
}

static GString *listen_to_tap(const char *tap, void *context, tap_packet_cb packet, tap_draw_cb draw)
{
    return register_tap_listener(tap, context, NULL, TL_REQUIRES_NOTHING, NULL, packet, draw, NULL);
}

static pws_stat_result start_report(const char *argument, void *context)
{
    report_option *option = context;

    if (strcmp(argument, option->ui.cli_string) != 0) {
        report_failure("-z %s takes no filter: its findings need the whole capture.", option->ui.cli_string);
        PWS_STAT_RETURN(false);
    }

    bool is_interim = g_str_equal(argument, INTERIM_NAME);
    GString *error = is_interim      ? listen_to_tap("frame", option, print_interim, NULL)
                     : option->write ? listen_to_tap(END_TAP_NAME, option, NULL, print_report)
                                     : listen_to_tap(PWS_TAP_NAME, option, print_event, NULL);

    if (!error && !option->write)
        error = listen_to_tap("frame", &option->listening, print_progress, NULL);
    option->listening = !error && !is_interim;
    if (error) {
        report_failure("-z %s: %s", option->ui.cli_string, error->str);
        g_string_free(error, TRUE);
    }
    PWS_STAT_RETURN(!error);
}

static void write_text(const pws_node *input, GString *out)
{
    pws_text_of_input(input, false, out);
}

#define OPTION(name, writer)                                                                                 \
    {                                                                                                        \
        .ui = {.group = REGISTER_STAT_GROUP_GENERIC, .cli_string = (name), .tap_init_cb = start_report},     \
        .write = (writer)                                                                                    \
    }

static report_option options[] = {
    OPTION("pws,report", write_text),
    OPTION("pws,document", write_json),
    OPTION(INTERIM_NAME, write_json),
    OPTION("pws,events", NULL),
};

bool pws_document_is_wanted(void)
{
    return options[1].listening;
}

static void end_session(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        print_part(&options[i]);
    pws_follow_reset();
}

void pws_report_tap_register(pws_session *const *session)
{
    current_session = session;
    register_tap(END_TAP_NAME);
    /* Cleanup routines run in reverse order, so this one comes before the one that frees the session. */
    register_cleanup_routine(end_session);
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        register_stat_tap_ui(&options[i].ui, &options[i]);
}
