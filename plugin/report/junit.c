/* JUnit XML: a suite for each input, with a case for reading it, for each warning and for each
 * finding. With a plan there is a case for each step instead, and others only where they fail. A case's name
 * has no frame number in it, so that a CI server can follow it from run to run.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/junit.h"

#include "plugin/base/escape.h"
#include "plugin/report/lines.h"
#include "plugin/report/steps.h"

typedef enum { PASSED, FAILED, BROKEN, SKIPPED, VERDICTS } verdict;

typedef struct {
    const char *name;
    GString *cases;
    unsigned counts[VERDICTS];
    GHashTable *names; /* how often each was used */
    bool only_failures;
} suite;

static void append_attribute(GString *out, const char *name, const char *value)
{
    g_string_append_printf(out, " %s=\"", name);
    pws_escape_markup(out, value);
    g_string_append_c(out, '"');
}

/* A name that comes again gets a number. */
static void append_case_name(const suite *to, const char *name)
{
    unsigned uses = GPOINTER_TO_UINT(g_hash_table_lookup(to->names, name)) + 1;
    char *unique = uses > 1 ? g_strdup_printf("%s (%u)", name, uses) : g_strdup(name);

    g_hash_table_insert(to->names, g_strdup(name), GUINT_TO_POINTER(uses));
    append_attribute(to->cases, "name", unique);
    g_free(unique);
}

/* Jenkins takes what stands before the last dot for a package, so a file's name must have none. */
static void append_class_name(const suite *to)
{
    char *name = g_strconcat("pws-check.", to->name, NULL);

    g_strdelimit(name + sizeof "pws-check", ".", '_');
    append_attribute(to->cases, "classname", name);
    g_free(name);
}

static void add_case(suite *to, const char *name, verdict result, const char *type, const char *message)
{
    static const char *const elements[VERDICTS] = {"system-out", "failure", "error", "skipped"};

    if (to->only_failures && (result == PASSED || result == SKIPPED))
        return;
    to->counts[result]++;
    g_string_append(to->cases, "    <testcase");
    append_class_name(to);
    append_case_name(to, name);
    g_string_append_printf(to->cases, ">\n      <%s", elements[result]);
    if (result != PASSED)
        append_attribute(to->cases, "message", message);
    if (result == FAILED || result == BROKEN)
        append_attribute(to->cases, "type", type);
    g_string_append_c(to->cases, '>');
    pws_escape_markup(to->cases, message);
    g_string_append_printf(to->cases, "</%s>\n    </testcase>\n", elements[result]);
}

static void collect_line(const char *label, const char *text, void *context)
{
    g_string_append_printf(context, "%-*s %s\n", PWS_LABEL_WIDTH, label, text);
}

static void add_finding(suite *to, const pws_node *warning, const pws_node *finding)
{
    GString *name = g_string_new(pws_get_string(finding, "name"));
    GString *text = g_string_new(NULL);
    verdict result = pws_get_flag(finding, "ignored") || pws_get_flag(finding, "known") ? SKIPPED : PASSED;
    bool fails = pws_get_flag(finding, "fails") && !pws_get(finding, "step");

    if (pws_get(finding, "cell_label"))
        g_string_append_printf(name, " in %s", pws_get_string(finding, "cell_label"));
    if (warning)
        pws_phrase_name(warning, g_string_append(name, ": "));
    g_string_printf(text, "severity %s: %s; ", pws_get_string(finding, "severity"),
                    pws_get_string(finding, "message"));
    pws_phrase_frames(finding, text);
    add_case(to, name->str, fails ? FAILED : result, pws_get_string(finding, "name"), text->str);
    g_string_free(name, TRUE);
    g_string_free(text, TRUE);
}

static void add_section(suite *to, const pws_section *section)
{
    GString *name = g_string_new(NULL);
    GString *text = g_string_new(NULL);

    pws_phrase_name(section->warning, name);
    pws_phrase_title(section->warning, text);
    pws_section_lines(section, collect_line, g_string_append_c(text, '\n'));
    if (section->warning || pws_first(section->input, "indications"))
        add_case(to, name->str, PASSED, NULL, text->str);
    for (unsigned at = 0; at < section->findings->len; at++)
        add_finding(to, section->warning, g_ptr_array_index(section->findings, at));
    g_string_free(name, TRUE);
    g_string_free(text, TRUE);
}

static void add_input(suite *to, const pws_node *input)
{
    GArray *sections = pws_outline(input);
    GString *text = g_string_new(NULL);

    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        g_string_append_printf(text, "%s; ", problem->string);
    pws_phrase_totals(input, text);
    for (const pws_node *gap = pws_first(input, "unchecked"); gap; gap = gap->next)
        pws_phrase_gap(gap, g_string_append(text, "\nUnchecked "));
    for (const pws_node *remark = pws_first(input, "remarks"); remark; remark = remark->next)
        g_string_append_printf(text, "\n%s", remark->string);
    add_case(to, "the whole input is checked", pws_first(input, "problems") ? BROKEN : PASSED, "unchecked",
             text->str);
    for (unsigned at = 0; at < sections->len; at++)
        add_section(to, &g_array_index(sections, pws_section, at));
    g_string_free(text, TRUE);
    g_array_unref(sections);
}

static void append_counts(GString *out, const unsigned *counts)
{
    g_string_append_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\"",
                           counts[PASSED] + counts[FAILED] + counts[BROKEN] + counts[SKIPPED], counts[FAILED],
                           counts[BROKEN]);
}

static suite open_suite(const char *name)
{
    return (suite){
        name, g_string_new(NULL), {0}, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL), false};
}

/* Frees the inner suite. The schema of Jenkins' xUnit plugin allows `skipped` on it, but not on the outer
 * one. */
static void close_suite(suite *all, suite *one)
{
    if (one->cases->len > 0) {
        g_string_append(all->cases, "  <testsuite");
        append_attribute(all->cases, "name", one->name);
        append_counts(all->cases, one->counts);
        g_string_append_printf(all->cases, " skipped=\"%u\">\n%s  </testsuite>\n", one->counts[SKIPPED],
                               one->cases->str);
    }
    for (int result = 0; result < VERDICTS; result++)
        all->counts[result] += one->counts[result];
    g_string_free(one->cases, TRUE);
    g_hash_table_destroy(one->names);
}

/* A step that fails as it did in the baseline is skipped. */
static void add_step(suite *to, const pws_node *step)
{
    const char *said = pws_get_string(step, "verdict");
    verdict result = g_str_equal(said, "pass") ? PASSED : g_str_equal(said, "fail") ? FAILED : BROKEN;
    GString *text = g_string_new(NULL);

    for (const pws_node *reason = pws_first(step, "reasons"); reason; reason = reason->next)
        g_string_append_printf(text, "%s\n", reason->string);
    g_string_append(text, pws_get_string(step, "warning"));
    add_case(to, pws_get_string(step, "name"), pws_get_flag(step, "known") ? SKIPPED : result, said,
             g_strchomp(text->str));
    g_string_free(text, TRUE);
}

static void add_steps(suite *all, const pws_node *report)
{
    suite one =
        open_suite(pws_get(report, "plan") ? pws_get_string(pws_get(report, "plan"), "file") : "steps");

    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next)
        add_step(&one, step);
    close_suite(all, &one);
}

/* The first steps are those of the --expect options. */
static void add_expectations(suite *all, const pws_node *report)
{
    suite one = open_suite("expected warnings");
    const pws_node *step = pws_first(report, "steps");

    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next) {
        verdict missed = pws_get_flag(step, "known") ? SKIPPED : FAILED;

        add_case(&one, pws_get_string(each, "expect"), pws_get_flag(each, "met") ? PASSED : missed, "expect",
                 pws_get_string(each, "message"));
        step = step ? step->next : NULL;
    }
    close_suite(all, &one);
}

/* Steps and findings have cases of their own. */
static void add_changes(suite *all, const pws_node *baseline)
{
    suite one = open_suite("baseline");

    for (const pws_node *each = pws_first(baseline, "changes"); each; each = each->next) {
        if (g_str_equal(pws_get_string(each, "kind"), "warning"))
            add_case(&one, pws_get_string(each, "name"),
                     g_str_equal(pws_get_string(each, "change"), "new") ? FAILED : PASSED, "new",
                     pws_get_string(each, "detail"));
    }
    close_suite(all, &one);
}

void pws_junit_report(const pws_node *report, GString *out)
{
    suite all = {.cases = g_string_new(NULL)};
    bool by_steps = pws_steps_are_shown(report);

    if (by_steps)
        add_steps(&all, report);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        suite one = open_suite(pws_get_string(input, "file"));

        one.only_failures = pws_get(report, "plan") != NULL;
        add_input(&one, input);
        close_suite(&all, &one);
    }
    if (!by_steps)
        add_expectations(&all, report);
    add_changes(&all, pws_get(report, "baseline"));
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"pws-check\"");
    append_counts(out, all.counts);
    g_string_append_printf(out, ">\n%s</testsuites>\n", all.cases->str);
    g_string_free(all.cases, TRUE);
}
