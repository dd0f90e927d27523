/* JUnit XML: a suite for each input, with a case for reading it, for each warning and for each
 * finding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/junit.h"

#include "plugin/base/escape.h"
#include "plugin/report/outline.h"

typedef enum { PASSED, FAILED, BROKEN, SKIPPED, VERDICTS } verdict;

typedef struct {
    const char *name;
    GString *cases;
    unsigned counts[VERDICTS];
} suite;

static void append_attribute(GString *out, const char *name, const char *value)
{
    g_string_append_printf(out, " %s=\"", name);
    pws_escape_markup(out, value);
    g_string_append_c(out, '"');
}

static void add_case(suite *to, const char *name, verdict result, const char *type, const char *message)
{
    static const char *const elements[VERDICTS] = {"system-out", "failure", "error", "skipped"};

    to->counts[result]++;
    g_string_append(to->cases, "    <testcase");
    append_attribute(to->cases, "classname", to->name);
    append_attribute(to->cases, "name", name);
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
    g_string_append_printf(context, "%-8s %s\n", label, text);
}

static void add_section(suite *to, const pws_section *section)
{
    GString *title = g_string_new(NULL);
    GString *text = g_string_new(NULL);

    pws_phrase_title(section->entry, title);
    pws_outline_lines(section, collect_line, text);
    if (section->entry)
        add_case(to, title->str, PASSED, NULL, text->str);
    for (unsigned index = 0; index < section->findings->len; index++) {
        const pws_node *finding = g_ptr_array_index(section->findings, index);
        char *name = g_strdup_printf("%s from frame %u: %s", pws_get_string(finding, "name"),
                                     pws_get_unsigned(finding, "frame"), title->str);
        verdict result = pws_get_number(finding, "ignored") != 0 ? SKIPPED : PASSED;

        g_string_printf(text, "%s: %s; ", pws_get_string(finding, "severity"),
                        pws_get_string(finding, "message"));
        pws_phrase_frames(finding, text);
        add_case(to, name, pws_get_number(finding, "fails") != 0 ? FAILED : result,
                 pws_get_string(finding, "name"), text->str);
        g_free(name);
    }
    g_string_free(title, TRUE);
    g_string_free(text, TRUE);
}

static void add_input(suite *to, const pws_node *input)
{
    GArray *sections = pws_outline(input);
    GString *text = g_string_new(NULL);

    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        g_string_append_printf(text, "%s; ", problem->string);
    pws_phrase_totals(input, text);
    add_case(to, "the whole input is checked", pws_first(input, "problems") ? BROKEN : PASSED, "unchecked",
             text->str);
    for (unsigned index = 0; index < sections->len; index++)
        add_section(to, &g_array_index(sections, pws_section, index));
    g_string_free(text, TRUE);
    g_array_unref(sections);
}

static void append_counts(GString *out, const unsigned *counts)
{
    g_string_append_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n",
                           counts[PASSED] + counts[FAILED] + counts[BROKEN] + counts[SKIPPED], counts[FAILED],
                           counts[BROKEN], counts[SKIPPED]);
}

/* Frees the inner suite's text. */
static void close_suite(suite *all, suite *one)
{
    g_string_append(all->cases, "  <testsuite");
    append_attribute(all->cases, "name", one->name);
    append_counts(all->cases, one->counts);
    g_string_append_printf(all->cases, "%s  </testsuite>\n", one->cases->str);
    for (int result = 0; result < VERDICTS; result++)
        all->counts[result] += one->counts[result];
    g_string_free(one->cases, TRUE);
}

void pws_junit_report(const pws_node *report, GString *out)
{
    suite all = {.cases = g_string_new(NULL)};

    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        suite one = {pws_get_string(input, "file"), g_string_new(NULL), {0}};

        add_input(&one, input);
        close_suite(&all, &one);
    }
    if (pws_first(report, "expected")) {
        suite one = {"expected warnings", g_string_new(NULL), {0}};

        for (const pws_node *each = pws_first(report, "expected"); each; each = each->next)
            add_case(&one, pws_get_string(each, "expect"), pws_get_number(each, "met") != 0 ? PASSED : FAILED,
                     "expect", pws_get_string(each, "message"));
        close_suite(&all, &one);
    }
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"pws-check\"");
    append_counts(out, all.counts);
    g_string_append_printf(out, "%s</testsuites>\n", all.cases->str);
    g_string_free(all.cases, TRUE);
}
