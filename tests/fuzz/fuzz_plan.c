/* A plan's file, its verdict on a small report, and the way of a text through --write-plan and back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "cli/plan/judge.h"
#include "cli/plan/plan_file.h"
#include "cli/plan/sheet.h"

static const char report_text[] =
    "{\"inputs\": [{\"duration\": 60, \"start_time\": 1750000000, \"warnings\": ["
    "{\"entry\": 1, \"message_id\": 4371, \"serial\": 16, \"text\": \"Flood\", \"complete\": true, \"time\": "
    "5}],"
    "\"cells_heard\": [{\"cell\": 1, \"identities\": [257], \"heard\": [[0, 60]]}],"
    "\"by_warning\": [{\"message_id\": 4371, \"serial\": 16, \"cells\": [{\"cell\": 1, \"entries\": "
    "[1]}]}]}]}";

static void judge(const pws_steps *steps)
{
    char *text = g_strdup(report_text);
    pws_node *report = pws_node_new();

    g_assert_cmpuint(pws_json_read(text, report), ==, 0);

    pws_report_index all = pws_report_index_of(report);

    pws_put_results(&all, steps->list, report);
    g_assert_cmpuint(pws_count(report, "steps"), ==, steps->list->len);
    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next)
        g_assert_cmpint(g_str_equal(pws_get_string(step, "verdict"), "pass"), ==,
                        !pws_first(step, "reasons"));
    pws_report_index_free(&all);
    pws_node_free(report);
    g_free(text);
}

static void write_and_read(const char *text)
{
    GString *row = g_string_new(NULL);

    pws_sheet_append_text(row, text);
    g_assert_null(strchr("=+-@\t\r", row->str[1]));

    pws_sheet sheet = pws_sheet_open(row->str, ',');

    g_assert_true(pws_sheet_read_row(&sheet, NULL));

    char *again = pws_sheet_unguard(g_array_index(sheet.cells, pws_sheet_cell, 0).text);

    g_assert_cmpstr(again, ==, text);
    g_free(again);
    pws_sheet_close(&sheet);
    g_string_free(row, TRUE);
}

void fuzz_plan(pws_bytes input)
{
    char *text = g_utf8_make_valid(input.length ? (const char *)input.data : "", (gssize)input.length);
    GError *error = NULL;
    pws_steps steps;

    pws_steps_init(&steps);
    if (pws_plan_file_read(input, NULL, &steps, &error))
        judge(&steps);
    else
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
    write_and_read(text);
    g_clear_error(&error);
    pws_steps_clear(&steps);
    g_free(text);
}
