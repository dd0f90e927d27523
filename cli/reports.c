/* Writes the reports that the options ask for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/reports.h"

#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/verdict.h"
#include "plugin/report/formats.h"

#define REPORT_FORMAT 1

static void (*const writers[PWS_FORMATS])(const pws_node *, GString *) = {[PWS_JSON] = pws_node_write_json,
                                                                          [PWS_JUNIT] = pws_junit_report,
                                                                          [PWS_HTML] = pws_html_report,
                                                                          [PWS_GEOJSON] = pws_geojson_report};

pws_node *pws_report_new(const pws_options *options)
{
    pws_node *report = pws_node_new();

    pws_put_number(report, "format", REPORT_FORMAT);
    pws_put_string(report, "version", PWS_VERSION);
    pws_put_string(report, "command", options->command);
    return report;
}

static void write_text(const pws_node *report, GString *out)
{
    const char *no_colour = g_getenv("NO_COLOR");
    bool colour = pws_platform_is_terminal(stdout) && !(no_colour && *no_colour) &&
                  g_strcmp0(g_getenv("TERM"), "dumb") != 0;

    pws_text_report(report, colour, out);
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

bool pws_reports_write(const pws_node *report, const pws_options *options)
{
    bool written = pws_options_use_stdout(options) || write_report(report, write_text, "-");

    for (int format = 0; format < PWS_FORMATS; format++) {
        if (options->reports[format])
            written &= write_report(report, writers[format], options->reports[format]);
    }
    return written;
}

static bool is_replaceable(const char *path)
{
    return path && !pws_is_appended_to(path);
}

bool pws_reports_can_be_replaced(const pws_options *options)
{
    int format = 0;

    while (format < PWS_FORMATS && !is_replaceable(options->reports[format]))
        format++;
    return format < PWS_FORMATS;
}

/* An interim report lists a problem, so that one left behind by a crash is no pass. */
void pws_reports_write_interim(const pws_node *entry, const pws_node *document, const pws_options *options)
{
    pws_node *report = pws_report_new(options);
    pws_node *input = pws_put_object(pws_put_array(report, "inputs"), NULL);

    for (const pws_node *member = entry->first; member; member = member->next)
        pws_put_copy(input, member->key, member);
    for (const pws_node *member = document->first; member; member = member->next)
        pws_put_copy(input, member->key, member);
    pws_put_string(pws_get(input, "problems"), NULL,
                   "the run has not ended, and this is what was read so far");
    pws_verdict(report, options);
    for (int format = 0; format < PWS_FORMATS; format++) {
        if (is_replaceable(options->reports[format]))
            write_report(report, writers[format], options->reports[format]);
    }
    pws_node_free(report);
}
