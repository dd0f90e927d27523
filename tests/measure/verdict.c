/* pws-check without tshark. It takes the same arguments, but each input is a document that judge.c has
 * printed. It prints the JSON report, and has the same exit status.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/verdict.h"

#include <stdio.h>

static void add_input(pws_node *inputs, const char *path)
{
    pws_node *input = pws_put_object(inputs, NULL);
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpuint(pws_json_read(text, input), ==, 0);
    pws_put_string(input, "file", path);
    g_free(text);
}

static pws_exit_status print_report(const pws_options *options)
{
    pws_node *report = pws_node_new();
    pws_node *inputs = pws_put_array(report, "inputs");
    GString *out = g_string_new(NULL);

    pws_put_number(report, "format", 1);
    for (char **path = options->inputs; *path; path++)
        add_input(inputs, *path);

    pws_exit_status status = pws_verdict(report, options);

    if (!pws_plan_write(options->plan, report))
        status = PWS_EXIT_UNCHECKED;
    pws_node_write_line(report, out);
    puts(out->str);
    g_string_free(out, TRUE);
    pws_node_free(report);
    return status;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    pws_exit_status status = PWS_EXIT_UNCHECKED;
    pws_options options;
    GError *error = NULL;

    if (!pws_options_parse(argv, &options, &error) || options.obstacle)
        (void)fprintf(stderr, "%s\n", error ? error->message : options.obstacle);
    else
        status = print_report(&options);
    g_clear_error(&error);
    pws_options_clear(&options);
    return (int)status;
}
