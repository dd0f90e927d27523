/* Runs a program. A thread collects its standard error, so that it never waits for us.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/child.h"

#include <glib/gstdio.h>
#include <string.h>

#define MAX_MESSAGE 400 /* characters */

static void *collect(void *context)
{
    int descriptor = GPOINTER_TO_INT(context);
    GString *text = g_string_new(NULL);
    char block[4096];
    gssize count = 0;

    while ((count = pws_platform_read(descriptor, block, sizeof block)) > 0)
        g_string_append_len(text, block, count);
    g_close(descriptor, NULL);
    return g_string_free(text, FALSE);
}

bool pws_child_start(pws_child *child, char **command, char **environment, bool shielded, int input,
                     GError **error)
{
    pws_process process;

    if (!pws_platform_spawn(&process, command, environment, shielded, input, error))
        return false;
    *child = (pws_child){process.pid, process.input, process.output,
                         g_thread_new("errors", collect, GINT_TO_POINTER(process.errors))};
    return true;
}

char *pws_child_finish(pws_child *child, GError **failure)
{
    g_spawn_check_wait_status(pws_platform_wait(child->pid), failure);
    return g_thread_join(child->errors);
}

static bool is_routine(const char *line)
{
    static const char *const starts[] = {"Running as user", "Capturing on", "File: ", "Packets"};

    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        if (g_str_has_prefix(line, starts[i]))
            return true;
    }
    return !*line;
}

char *pws_child_summarise(const char *errors)
{
    /* What dissectors print must not crowd out tshark's own complaint. */
    const char *complaint = g_str_has_prefix(errors, "tshark: ") ? NULL : strstr(errors, "\ntshark: ");
    char **lines = g_strsplit(complaint ? complaint : errors, "\n", 64);
    GString *summary = g_string_new(NULL);

    /* A list of all -z options follows the complaint about one. */
    for (char **line = lines; *line && summary->len < MAX_MESSAGE && !strstr(*line, "Invalid -z argument");
         line++) {
        const char *text = g_strstrip(*line);

        if (g_str_has_prefix(text, "tshark: ") || g_str_has_prefix(text, "dumpcap: "))
            text = strchr(text, ' ') + 1;
        if (!is_routine(text))
            g_string_append_printf(summary, "%s%.*s", summary->len ? " " : "", MAX_MESSAGE, text);
    }
    g_strfreev(lines);
    g_string_replace(summary, "The file \"-\"", "The file", 0);
    g_string_replace(summary, "The standard input", "The file", 0);
    return g_string_free(summary, FALSE);
}
