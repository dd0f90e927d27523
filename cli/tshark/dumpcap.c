/* Starts dumpcap, and says why it failed or what it lost.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/dumpcap.h"

#include "cli/system/files.h"

#include <string.h>

/* The kernel's buffer holds the traffic while tshark starts, and during bursts. */
#define BUFFER_MIB "32"
#ifdef _WIN32
#define WHO_MAY_CAPTURE "Capturing needs Npcap, and an administrator if Npcap was installed for them only"
#else
#define WHO_MAY_CAPTURE                                                                                      \
    "Capturing needs root, or a user whom dumpcap allows: on Debian, run dpkg-reconfigure wireshark-common " \
    "and join the group wireshark"
#endif

bool pws_dumpcap_start(pws_child *child, const pws_options *options, GPtrArray *problems)
{
    GStrvBuilder *builder = g_strv_builder_new();
    char **environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
    GError *error = NULL;

    /* Options before the first interface hold for all. */
    g_strv_builder_add_many(builder, "dumpcap", "-q", "-w", "-", "-B", BUFFER_MIB, NULL);
    if (options->capture_filter)
        g_strv_builder_add_many(builder, "-f", options->capture_filter, NULL);
    for (char **name = options->interfaces; *name; name++)
        g_strv_builder_add_many(builder, "-i", *name, NULL);

    char **command = g_strv_builder_end(builder);
    bool started = pws_child_start(child, command, environment, false, PWS_CHILD_OUR_INPUT, &error);

    if (!started)
        pws_add_problem(problems, "cannot run dumpcap: %s. %s", error->message,
                        error->code == G_SPAWN_ERROR_NOENT ? "Is it installed, and on the PATH?"
                                                           : WHO_MAY_CAPTURE);
    g_clear_error(&error);
    g_strfreev(command);
    g_strfreev(environment);
    g_strv_builder_unref(builder);
    return started;
}

/* dumpcap ends with "Packets received/dropped on interface 'lo': 10/2 (..." for each interface. */
static void report_drops(const char *errors, GPtrArray *problems)
{
    GRegex *pattern =
        g_regex_new("received/dropped on interface '(.*)': \\d+/([1-9]\\d*)", G_REGEX_RAW, 0, NULL);
    GMatchInfo *match = NULL;

    for (g_regex_match(pattern, errors, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        char **parts = g_match_info_fetch_all(match);

        pws_add_problem(problems,
                        "packets were dropped on %s: %s; leave other traffic out with --capture-filter",
                        parts[1], parts[2]);
        g_strfreev(parts);
    }
    g_match_info_free(match);
    g_regex_unref(pattern);
}

void pws_dumpcap_finish(pws_child *child, bool ended_by_us, GPtrArray *problems)
{
    GError *failure = NULL;
    char *errors = pws_child_finish(child, &failure);
    char *said = pws_child_summarise(errors);

    if (failure && (strstr(errors, "permission") || strstr(errors, "not permitted")))
        pws_add_problem(problems, "cannot capture: dumpcap has no permission. " WHO_MAY_CAPTURE);
    else if (failure && (*said || !ended_by_us))
        pws_add_problem(problems, "dumpcap says: %s", *said ? said : failure->message);
    report_drops(errors, problems);
    g_clear_error(&failure);
    g_free(errors);
    g_free(said);
}
