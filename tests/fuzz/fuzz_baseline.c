/* A stored report, which is compared with itself, with and without a plan.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "cli/plan/baseline.h"
#include "cli/plan/judge.h"
#include "cli/plan/plan_file.h"

#include <string.h>

static void compare(pws_bytes input, const GArray *steps)
{
    GError *error = NULL;
    pws_node *baseline = pws_baseline_parse(input, &error);

    g_assert_true((baseline == NULL) == (error != NULL));
    g_clear_error(&error);
    if (!baseline)
        return;

    pws_node *stored = pws_baseline_parse(input, NULL);
    pws_node *report = pws_node_new();

    pws_put_copy(report, "inputs", pws_get(stored, "inputs"));

    pws_report_index now = pws_report_index_of(report);

    pws_put_results(&now, steps, report);
    pws_baseline_compare(baseline, &now, steps, pws_put_object(report, "baseline"));
    pws_report_index_free(&now);
    pws_node_free(report);
    pws_node_free(stored);
    pws_node_free(baseline);
}

void fuzz_baseline(pws_bytes input)
{
    static const char plan[] =
        "identifier,text,cells,within,from,expect,findings,phone\n"
        "4371,Flood,1,3,,,not_paged,alert\n4371,,,,1,cancelled\n,,1,,2,none\n4372,Storm\n";
    pws_steps steps;

    pws_steps_init(&steps);
    compare(input, steps.list);
    g_assert_true(pws_plan_file_read((pws_bytes){(const uint8_t *)plan, strlen(plan)}, NULL, &steps, NULL));
    compare(input, steps.list);
    pws_steps_clear(&steps);
}
