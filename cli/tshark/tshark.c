/* Runs tshark with the plugin on one capture.
 *
 * The capture is tshark's standard input. So its name is never parsed as an option, and tshark
 * need not be able to open it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/tshark.h"

#include "cli/reports.h"
#include "cli/system/child.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/tshark/follow.h"
#include "cli/tshark/recorders.h"
#include "plugin/report/node.h"

#include <glib/gstdio.h>
#include <string.h>

#define BLOCK_SIZE 65536

typedef struct {
    pws_node *input;
    const pws_options *options;
    pws_follower *follower; /* or NULL */
    bool has_interim;
    pws_node *document; /* the one being read: `input` itself, unless others come first */
    pws_json_reader reader;
    bool has_document;
} listener;

static char *ask_for_extract(const pws_only *only)
{
    GString *option = g_string_new("-zpws,extract");

    if (only->is_set)
        g_string_append_printf(option, ",%d", only->identifier);
    if (only->is_set && only->serial != PWS_NONE)
        g_string_append_printf(option, ":%d", only->serial);
    return g_string_free(option, FALSE);
}

static GPtrArray *make_command(const pws_options *options, const listener *to, const char *drops,
                               const char *extract)
{
    static const char *const start[] = {"tshark", "-n", "-Q", "-r", "-", "-z", "pws,document"};
    GPtrArray *command = g_ptr_array_new();

    for (size_t i = 0; i < G_N_ELEMENTS(start); i++)
        g_ptr_array_add(command, (char *)start[i]);
    if (to->has_interim)
        g_ptr_array_add(command, (char *)"-zpws,interim");
    if (to->follower)
        g_ptr_array_add(command, (char *)"-zpws,events");
    if (options->extract)
        g_ptr_array_add(command, (char *)extract);
    g_ptr_array_add(command, (char *)drops);
    /* The user's come before the recorders': for a link type, the first row that matches wins. */
    for (guint i = 0; i < options->tshark_options->len; i++)
        g_ptr_array_add(command, g_ptr_array_index(options->tshark_options, i));
    pws_recorders_add_options(command);
    g_ptr_array_add(command, NULL);
    return command;
}

static void await_document(listener *to)
{
    to->document = to->follower || to->has_interim ? pws_node_new() : to->input;
    to->reader = (pws_json_reader){.open = {to->document}};
}

static void take_line(listener *to, char *line)
{
    if (to->has_document || !pws_json_read_line(&to->reader, line))
        return;
    to->has_document = !pws_get(to->document, "event") && !pws_get(to->document, "running");
    if (to->document == to->input)
        return;
    for (const pws_node *member = to->document->first; member && to->has_document; member = member->next)
        pws_put_copy(to->input, pws_arena_string(to->input->arena, member->key), member);
    if (pws_get(to->document, "running"))
        pws_reports_write_interim(to->input, to->document, to->options);
    else if (!to->has_document)
        pws_follow_event(to->follower, to->document);
    pws_node_free(to->document);
    await_document(to);
}

static void read_output(listener *to, int output)
{
    GString *pending = g_string_new(NULL);
    char *block = g_malloc(BLOCK_SIZE);
    gssize count = 0;

    await_document(to);
    while ((count = pws_platform_read(output, block, BLOCK_SIZE)) > 0) {
        char *line = g_string_append_len(pending, block, count)->str;

        for (char *end = strchr(line, '\n'); end; line = end + 1, end = strchr(line, '\n')) {
            *end = '\0';
            take_line(to, line);
        }
        g_string_erase(pending, 0, line - pending->str);
        if (to->follower)
            pws_follow_flush(to->follower);
    }
    if (to->document != to->input)
        pws_node_free(to->document);
    g_close(output, NULL);
    g_free(block);
    g_string_free(pending, TRUE);
}

static void explain(const GError *failure, const char *errors, bool has_document, pws_feed_end end,
                    pws_node *input, GPtrArray *problems)
{
    char *said = pws_child_summarise(errors);
    bool is_cut_short = has_document && strstr(errors, "cut short");

    if (is_cut_short && end == PWS_FEED_WHOLE)
        pws_add_cut_short(input, pws_get_string(input, "file"));
    if (!has_document && (strstr(errors, "Invalid -z argument") || (!failure && end != PWS_FEED_FAILED)))
        pws_add_problem(
            problems,
            "the plugin is not loaded: it is version " PWS_VERSION " for Wireshark " PWS_PLUGIN_VERSION_DIR
            ", so check tshark --version. A user with group id 0 needs it installed system-wide. %s",
            said);
    else if ((failure && end != PWS_FEED_FAILED && !is_cut_short) ||
             strstr(errors, "Dissector bug, protocol PWS"))
        pws_add_problem(problems, "tshark says: %s", *said || !failure ? said : failure->message);
    g_free(said);
}

void pws_tshark_check(const pws_workspace *workspace, const pws_options *options, pws_feed *feed,
                      uint64_t dropped, pws_node *input, GPtrArray *problems)
{
    listener to = {.input = input,
                   .options = options,
                   .follower = pws_follow_new(options, feed),
                   .has_interim =
                       pws_feed_input(feed) == PWS_CHILD_PIPE && pws_reports_can_be_replaced(options)};
    char *drops = g_strdup_printf("-opws.dropped_packets:%u", (unsigned)MIN(dropped, UINT32_MAX));
    char *extract = ask_for_extract(&options->only);
    GPtrArray *command = make_command(options, &to, drops, extract);
    char **environment = pws_workspace_environment(workspace);
    GError *error = NULL;
    pws_child tshark;

    if (pws_child_start(&tshark, (char **)command->pdata, environment, true, pws_feed_input(feed), &error)) {
        pws_feed_start(feed, tshark.input, tshark.pid);
        read_output(&to, tshark.output);

        pws_feed_end end = pws_feed_finish(feed, problems);
        char *errors = pws_child_finish(&tshark, &error);

        explain(error, errors, to.has_document && strcmp(pws_get_string(input, "plugin"), PWS_VERSION) == 0,
                end, input, problems);
        g_free(errors);
    } else {
        pws_add_problem(problems, "cannot run tshark; is it installed, and on the PATH? %s", error->message);
        pws_feed_finish(feed, problems);
    }
    pws_follow_free(to.follower);
    g_clear_error(&error);
    g_strfreev(environment);
    g_ptr_array_unref(command);
    g_free(extract);
    g_free(drops);
}
