/* The options that say what a test expects, and the files that they name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/plan.h"

#include "cli/cap/cap_preview.h"
#include "cli/plan/baseline.h"
#include "cli/plan/expect.h"
#include "cli/plan/judge.h"
#include "cli/plan/plan_file.h"
#include "cli/system/files.h"
#include "cli/usage.h"

struct pws_plan {
    pws_expect_options options;
    char **plan_files, **baseline_files, *output; /* a list shows an option that is given twice */
    pws_steps steps;
    pws_node *baseline;
    GPtrArray *files; /* ends with NULL */
    pws_progress *progress;
};

pws_plan *pws_plan_new(void)
{
    pws_plan *plan = g_new0(pws_plan, 1);

    pws_steps_init(&plan->steps);
    plan->files = g_ptr_array_new();
    g_ptr_array_add(plan->files, NULL);
    return plan;
}

void pws_plan_free(pws_plan *plan)
{
    pws_expect_options_clear(&plan->options);
    g_strfreev(plan->plan_files);
    g_strfreev(plan->baseline_files);
    g_free(plan->output);
    g_clear_pointer(&plan->progress, pws_progress_free);
    g_clear_pointer(&plan->baseline, pws_node_free);
    g_ptr_array_unref(plan->files);
    pws_steps_clear(&plan->steps);
    g_free(plan);
}

void pws_plan_add_options(pws_plan *plan, GOptionContext *context)
{
    const GOptionEntry entries[] = {
        {"plan", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &plan->plan_files,
         "Give a verdict for each step of this CSV file", "FILE"},
        {"write-plan", 0, 0, G_OPTION_ARG_FILENAME, &plan->output,
         "Write a plan with a step for each warning", "FILE"},
        {"baseline", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &plan->baseline_files,
         "Compare with this JSON report, and fail only on what is new", "FILE"},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };

    g_option_context_add_main_entries(context, entries, NULL);
    pws_expect_options_add(&plan->options, context);
}

static bool parse_plan(pws_plan *plan, const char *path, pws_bytes file, GError **error)
{
    char *folder = g_path_get_dirname(path);
    guint options = plan->steps.list->len;
    bool valid = pws_plan_file_read(file, folder, &plan->steps, error);

    if (!valid)
        g_array_set_size(plan->steps.list, options);
    g_free(folder);
    return valid;
}

static bool parse_baseline(pws_plan *plan, const char *path G_GNUC_UNUSED, pws_bytes file, GError **error)
{
    plan->baseline = pws_baseline_parse(file, error);
    return plan->baseline != NULL;
}

static bool read_file(pws_plan *plan, const char *option, const char *path, size_t limit,
                      bool (*parse)(pws_plan *, const char *, pws_bytes, GError **), GError **error)
{
    GByteArray *content = g_byte_array_new();
    char *unreadable = pws_read_file(path, limit, content);
    bool valid = !unreadable && parse(plan, path, (pws_bytes){content->data, content->len}, error);
    char *name = g_filename_display_name(path);

    if (unreadable)
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, unreadable);
    if (!valid)
        g_prefix_error(error, "%s %s: ", option, name);
    g_free(name);
    g_free(unreadable);
    g_byte_array_unref(content);
    return valid;
}

static void list_files(const pws_plan *plan, char **names)
{
    for (; names && *names; names++)
        g_ptr_array_insert(plan->files, 0, *names);
}

static void list_alert(void *path, void *alert G_GNUC_UNUSED, void *context)
{
    const pws_plan *plan = context;

    if (strcmp(path, "-") != 0)
        g_ptr_array_insert(plan->files, 0, path);
}

bool pws_plan_load(pws_plan *plan, GError **error)
{
    if ((plan->plan_files && plan->plan_files[1]) || (plan->baseline_files && plan->baseline_files[1]))
        return PWS_BAD_USAGE(error, "--plan and --baseline may each be given once");
    list_files(plan, plan->options.files);
    list_files(plan, plan->plan_files);
    list_files(plan, plan->baseline_files);

    bool valid = pws_expect_options_read(&plan->options, &plan->steps, error) &&
                 (!plan->plan_files ||
                  read_file(plan, "--plan", *plan->plan_files, PWS_MAX_PLAN_SIZE, parse_plan, error)) &&
                 (!plan->baseline_files || read_file(plan, "--baseline", *plan->baseline_files,
                                                     PWS_MAX_BASELINE_SIZE, parse_baseline, error));

    g_hash_table_foreach(plan->steps.alerts, list_alert, plan);
    return valid;
}

bool pws_plan_has_steps(const pws_plan *plan)
{
    return plan->plan_files || plan->steps.list->len > 0;
}

bool pws_plan_provokes(const pws_plan *plan, pws_finding finding)
{
    for (guint i = 0; i < plan->steps.list->len; i++) {
        if (pws_step_at(plan->steps.list, i)->provokes[finding])
            return true;
    }
    return false;
}

const char *const *pws_plan_files(const pws_plan *plan)
{
    return (const char *const *)plan->files->pdata;
}

const char *pws_plan_output(const pws_plan *plan)
{
    return plan->output;
}

static pws_node *put_file(pws_node *report, const char *key, const char *path)
{
    pws_node *node = pws_put_object(report, key);
    char *name = g_filename_display_name(path);

    pws_put_string(node, "file", name);
    g_free(name);
    return node;
}

static void put_plan(const pws_plan *plan, pws_node *report)
{
    pws_node *remarks = pws_put_array(put_file(report, "plan", *plan->plan_files), "remarks");

    for (guint i = 0; i < plan->steps.remarks->len; i++)
        pws_put_string(remarks, NULL, g_ptr_array_index(plan->steps.remarks, i));
}

static void count_steps(const pws_node *report, pws_plan_result *result)
{
    const pws_node *option = pws_first(report, "expected");

    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next) {
        const char *verdict = pws_get_string(step, "verdict");
        unsigned *failures = option ? &result->unmet : &result->failed;
        unsigned *count = strcmp(verdict, "fail") == 0 ? failures : &result->inconclusive;

        *count += strcmp(verdict, "pass") != 0 && !pws_get_flag(step, "known");
        result->known += pws_get_flag(step, "known");
        option = option ? option->next : NULL;
    }
}

pws_plan_result pws_plan_judge(const pws_plan *plan, pws_node *report)
{
    pws_plan_result result = {0};

    if (!pws_plan_has_steps(plan) && !plan->baseline) {
        pws_put_array(report, "expected");
        pws_put_array(report, "steps");
    } else {
        pws_report_index all = pws_report_index_of(report);

        pws_put_results(&all, plan->steps.list, report);
        if (pws_get(report, "unplanned"))
            put_plan(plan, report);
        if (plan->baseline)
            result.changed = pws_baseline_compare(plan->baseline, &all, plan->steps.list,
                                                  put_file(report, "baseline", *plan->baseline_files));
        pws_report_index_free(&all);
    }
    pws_cap_put_steps(report);
    count_steps(report, &result);
    return result;
}

void pws_plan_summarise(const pws_node *report, GString *out)
{
    unsigned total = pws_count(report, "steps");
    unsigned failed = 0;
    unsigned passed = 0;

    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next) {
        failed += strcmp(pws_get_string(step, "verdict"), "fail") == 0;
        passed += strcmp(pws_get_string(step, "verdict"), "pass") == 0;
    }
    if (total > pws_count(report, "expected") || passed + failed < total) {
        g_string_append_printf(out, "%u of %u step%s passed, ", passed, total, pws_plural(total));
        if (failed)
            g_string_append_printf(out, "%u failed, ", failed);
        if (passed + failed < total)
            g_string_append_printf(out, "%u inconclusive, ", total - passed - failed);
    }
    if (pws_get(report, "baseline"))
        g_string_append_printf(out, "since the baseline %u new and %u fixed, ",
                               pws_get_unsigned(pws_get(report, "baseline"), "new"),
                               pws_get_unsigned(pws_get(report, "baseline"), "fixed"));
}

bool pws_plan_write(const pws_plan *plan, const pws_node *report)
{
    if (!plan->output)
        return true;

    pws_report_index all = pws_report_index_of(report);
    GString *text = g_string_new(NULL);
    GError *error = NULL;
    char *cause = NULL;

    if (all.is_partial)
        cause = g_strdup("not all of the input could be read");
    else if (!pws_plan_file_write(&all, text, &error))
        cause = g_strdup(error->message);
    else
        cause = pws_write_file(plan->output, (pws_bytes){(const uint8_t *)text->str, text->len});

    bool written = cause == NULL;

    if (!written) {
        g_string_printf(text, "cannot write the plan: %s", cause);
        pws_tell(plan->output, text->str);
    }
    g_free(cause);
    g_clear_error(&error);
    g_string_free(text, TRUE);
    pws_report_index_free(&all);
    return written;
}

pws_expect_progress pws_plan_advance(pws_plan *plan, const pws_node *event)
{
    if (!plan->progress)
        plan->progress = pws_progress_new(plan->steps.list);
    return pws_progress_advance(plan->progress, event);
}
