/* pws-check: checks the public warnings in captures and hex logs, for people and for CI.
 *
 * It runs tshark with the plugin, so there is one engine. It only adds the verdict and writes the
 * reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/input.h"
#include "cli/reports.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/verdict.h"
#include "plugin/logs/wiretap.h"

#include <locale.h>

/* On a terminal the text report has just said the same. */
static void repeat_problems(const pws_node *report, const pws_options *options)
{
    if (pws_platform_is_terminal(stdout) && !pws_options_use_stdout(options) &&
        pws_platform_is_terminal(stderr))
        return;
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
            pws_tell(pws_get_string(input, "file"), problem->string);
    }
}

static pws_exit_status check(const char *argv0, const pws_options *options)
{
    pws_node *report = pws_report_new(options);
    pws_workspace workspace;
    GError *error = NULL;

    pws_platform_catch_signals();
    pws_workspace_make(&workspace, argv0, options->plugin, &error);
    pws_inputs_check(pws_put_array(report, "inputs"), options, &workspace,
                     error ? error->message : options->obstacle);
    pws_workspace_remove(&workspace);

    pws_exit_status status = pws_verdict(report, options);

    if (!pws_reports_write(report, options))
        status = PWS_EXIT_UNCHECKED;
    if (!pws_plan_write(options->plan, report))
        status = PWS_EXIT_UNCHECKED;
    repeat_problems(report, options);
    g_clear_error(&error);
    pws_node_free(report);
    return status;
}

int main(int argc, char **argv)
{
    char **arguments = pws_platform_start(argv);
    pws_exit_status status = PWS_EXIT_UNCHECKED;
    pws_options options;
    GError *error = NULL;

    (void)setlocale(LC_CTYPE, "");
    g_setenv(PWS_LOGCAT_VARIABLE, "1", TRUE);
    if (argc == 0 || !pws_options_parse(arguments, &options, &error)) {
        pws_tell(NULL, error ? error->message : "no arguments");
        pws_tell(NULL, "see pws-check --help");
    } else if (!options.version) {
        status = check(arguments[0], &options);
    } else if (puts("pws-check " PWS_VERSION " (for Wireshark " PWS_PLUGIN_VERSION_DIR ")") >= 0 &&
               fflush(stdout) == 0) {
        status = PWS_EXIT_PASS;
    }
    if (argc > 0)
        pws_options_clear(&options);
    g_clear_error(&error);
    g_strfreev(arguments);
    return (int)status;
}
