/* pws-check: checks the public warnings in captures and hex logs, for people and for CI.
 *
 * It runs tshark with the plugin, so there is one engine. It only adds the verdict and writes the
 * reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/input.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/verdict.h"
#include "plugin/base/escape.h"
#include "plugin/logs/wiretap.h"
#include "plugin/report/geojson.h"
#include "plugin/report/html.h"
#include "plugin/report/junit.h"
#include "plugin/report/steps.h"
#include "plugin/report/text.h"

#include <locale.h>

#define REPORT_FORMAT 1

static void write_text(const pws_node *report, GString *out)
{
    const char *no_colour = g_getenv("NO_COLOR");
    bool colour = pws_platform_is_terminal(stdout) && !(no_colour && *no_colour) &&
                  g_strcmp0(g_getenv("TERM"), "dumb") != 0;

    pws_steps_text(report, out);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        pws_text_report(input, colour, out);
        g_string_append_c(out, '\n');
    }
    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next) {
        pws_escape_line(out, pws_get_string(each, "message"), 0);
        g_string_append_c(out, '\n');
    }
    g_string_append_printf(out, "%s\n", pws_get_string(report, "summary"));
}

static bool write_report(const pws_node *report, void (*write)(const pws_node *, GString *), const char *path)
{
    GString *text = g_string_new(NULL);

    write(report, text);

    char *cause = pws_write_file(path, (pws_bytes){(const uint8_t *)text->str, text->len});
    bool written = cause == NULL;

    if (!written) {
        g_string_printf(text, "cannot write the report: %s", cause);
        pws_tell(path, text->str);
    }
    g_free(cause);
    g_string_free(text, TRUE);
    return written;
}

static bool write_reports(const pws_node *report, const pws_options *options)
{
    static void (*const writers[PWS_FORMATS])(const pws_node *,
                                              GString *) = {[PWS_JSON] = pws_node_write_json,
                                                            [PWS_JUNIT] = pws_junit_report,
                                                            [PWS_HTML] = pws_html_report,
                                                            [PWS_GEOJSON] = pws_geojson_report};
    bool written = pws_options_use_stdout(options) || write_report(report, write_text, "-");

    for (int format = 0; format < PWS_FORMATS; format++) {
        if (options->reports[format])
            written &= write_report(report, writers[format], options->reports[format]);
    }
    return written;
}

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
    pws_node *report = pws_node_new();
    pws_workspace workspace;
    GError *error = NULL;

    pws_platform_catch_signals();
    pws_workspace_make(&workspace, argv0, options->plugin, &error);
    pws_put_number(report, "format", REPORT_FORMAT);
    pws_put_string(report, "version", PWS_VERSION);
    pws_inputs_check(pws_put_array(report, "inputs"), options, &workspace,
                     error ? error->message : options->obstacle);
    pws_workspace_remove(&workspace);

    pws_exit_status status = pws_verdict(report, options);

    if (!write_reports(report, options))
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
