/* JUnit XML: a suite for each input, with a case for reading it, for each warning and for each finding. With
 * a plan there is a case for each step instead, and others only where they fail. A case's name has no frame
 * number in it, so that a CI server can follow it from one build to the next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

typedef enum { PASSED, FAILED, BROKEN, SKIPPED, VERDICTS } verdict;

typedef struct {
    const pws_node *report;
    pws_writer words;
    GString *suites, *cases;
    const char *suite;     /* the name of the one that `cases` are for */
    const pws_node *input; /* that it is about; NULL for all */
    unsigned counts[VERDICTS], totals[VERDICTS];
    pws_list *names;   /* row groups of its cases */
    pws_list *by_step; /* row groups of the findings that fail a step, each as lines */
} junit;

static void begin_suite(junit *to, const char *name, const pws_node *input)
{
    to->suite = name;
    to->input = input;
    to->names = pws_groups_new(&to->words);
}

/* The case's text is the message, and then whatever text the writer has. A name that comes again gets a
 * number. */
static void add_case(junit *to, const char *name, verdict result, const char *type, const char *message)
{
    static const char *const elements[VERDICTS] = {"system-out", "failure", "error", "skipped"};
    const char *more = pws_take_text(&to->words);

    if (to->input && pws_get(to->report, "plan") && (result == PASSED || result == SKIPPED))
        return;
    to->counts[result]++;
    /* Jenkins takes what stands before the last dot for a package, so a file's name must have none. */
    g_strdelimit(g_string_assign(to->words.text, to->suite)->str, ".", '_');
    pws_append_element(to->cases, "    <testcase classname=\"pws-check.", pws_take_text(&to->words), "\"");
    g_string_assign(to->words.text, name);
    pws_append_element(to->cases, " name=\"", name, "");

    uint32_t uses = pws_add_to_group(&to->words, to->names, NULL)->nodes.count;

    if (uses > 1)
        g_string_append_printf(to->cases, " (%u)", uses);
    g_string_append_printf(to->cases, "\">\n      <%s", elements[result]);
    if (result != PASSED)
        pws_append_element(to->cases, " message=\"", message, "\"");
    if (result == FAILED || result == BROKEN)
        pws_append_element(to->cases, " type=\"", type, "\"");
    pws_append_element(to->cases, ">", message, *more ? "\n" : "");
    pws_escape_markup(to->cases, more);
    g_string_append_printf(to->cases, "</%s>\n    </testcase>\n", elements[result]);
}

static void append_counts(GString *out, const unsigned *counts)
{
    g_string_append_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\"",
                           counts[PASSED] + counts[FAILED] + counts[BROKEN] + counts[SKIPPED], counts[FAILED],
                           counts[BROKEN]);
}

/* The schema of Jenkins' xUnit plugin allows `skipped` on a suite, but not on the list of them. */
static void end_suite(junit *to)
{
    if (to->cases->len == 0)
        return;

    const pws_node *lines = pws_command_lines(&to->words, to->report);

    for (const pws_node *each = to->input ? to->input : pws_first(to->report, "inputs"); each;
         each = to->input ? NULL : each->next)
        pws_write_hashes(&to->words, each, true);
    pws_append_element(to->suites, "  <testsuite name=\"", to->suite, "\"");
    append_counts(to->suites, to->counts);
    g_string_append_printf(to->suites, " skipped=\"%u\">\n    <properties>\n", to->counts[SKIPPED]);
    pws_append_element(to->suites, "      <property name=\"Verdict\" value=\"",
                       pws_get_string(to->report, "summary"), "\"/>\n");
    for (const pws_node *line = lines->first; line; line = line->next) {
        pws_append_element(to->suites, "      <property name=\"", line->key, "\"");
        pws_append_element(to->suites, " value=\"", line->string, "\"/>\n");
    }
    g_string_append_printf(to->suites, "    </properties>\n%s  </testsuite>\n", to->cases->str);
    g_string_truncate(to->cases, 0);
    for (int result = 0; result < VERDICTS; result++) {
        to->totals[result] += to->counts[result];
        to->counts[result] = 0;
    }
}

static void add_finding(junit *to, const pws_section *section, const pws_node *finding)
{
    pws_writer *words = &to->words;
    const char *warning = section->warning ? pws_section_name(words, section) : "";
    pws_node *lines = pws_finding_lines(words, section, &(pws_list){(void *[]){(void *)finding}, 1, 0});
    verdict result = pws_get_flag(finding, "ignored") || pws_get_flag(finding, "known") ? SKIPPED : PASSED;

    lines->key = pws_finding_title(words, finding);
    if (pws_get_flag(finding, "fails") && pws_get(finding, "step")) {
        g_string_assign(words->text, pws_get_string(finding, "step"));
        pws_add_to_group(words, to->by_step, lines);
    } else if (pws_get_flag(finding, "fails")) {
        result = FAILED;
    }

    char *name = g_strconcat(pws_get_string(finding, "name"), pws_get(finding, "cell") ? " in " : "",
                             pws_get_string(finding, "cell_label"), *warning ? ": " : "", warning, NULL);
    char *message = g_strconcat(lines->key, ": ", pws_get_string(finding, "message"), NULL);

    pws_append_lines(words->text, lines, 0, PWS_LABEL_WIDTH);
    add_case(to, name, result, pws_get_string(finding, "name"), message);
    g_free(name);
    g_free(message);
}

static void add_input(junit *to, const pws_node *input)
{
    pws_writer *words = &to->words;
    pws_list sections = pws_sections_of(words, input);
    const pws_node *problem = pws_first(input, "problems");
    const char *message = problem ? problem->string : pws_input_totals(words, input);

    begin_suite(to, pws_get_string(input, "file"), input);
    pws_append_lines(words->text, pws_input_lines(words, input), 0, PWS_LABEL_WIDTH);
    add_case(to, "the whole input is checked", problem ? BROKEN : PASSED, "unchecked", message);
    for (uint32_t at = 0; at < sections.count; at++) {
        pws_section *section = sections.items[at];
        const char *name = pws_section_name(words, section);
        const char *title = pws_section_title(words, section);

        if (section->warning || pws_first(input, "indications")) {
            pws_append_lines(words->text, pws_section_lines(words, section), 0, PWS_LABEL_WIDTH);
            add_case(to, name, PASSED, NULL, title);
        }
        for (uint32_t each = 0; each < section->findings.count; each++)
            add_finding(to, section, section->findings.items[each]);
    }
    end_suite(to);
}

/* A step that fails as it did in the baseline is skipped. */
static void add_step(junit *to, const pws_node *step)
{
    verdict result = pws_is(step, "verdict", "pass")   ? PASSED
                     : pws_is(step, "verdict", "fail") ? FAILED
                                                       : BROKEN;
    GString *text = g_string_assign(to->words.text, pws_get_string(step, "name"));
    const pws_row_group *findings = pws_find_group(&to->words, to->by_step);

    for (const pws_node *reason = pws_first(step, "reasons"); reason; reason = reason->next)
        g_string_append_printf(text, "%s\n", reason->string);
    g_strchomp(g_string_append(text, pws_get_string(step, "warning"))->str);

    const char *message = pws_take_text(&to->words);

    for (uint32_t at = 0; findings && at < findings->nodes.count; at++) {
        g_string_append_printf(text, "\n%s\n", ((const pws_node *)findings->nodes.items[at])->key);
        pws_append_lines(text, findings->nodes.items[at], 0, PWS_LABEL_WIDTH);
    }
    add_case(to, pws_get_string(step, "name"), pws_get_flag(step, "known") ? SKIPPED : result,
             pws_get_string(step, "verdict"), message);
}

/* The first steps are those of the --expect options. */
static void add_steps(junit *to)
{
    const pws_node *plan = pws_get(to->report, "plan");
    const pws_node *expected = pws_first(to->report, "expected");
    bool are_shown = pws_steps_are_shown(to->report);

    begin_suite(to, plan ? pws_get_string(plan, "file") : are_shown ? "steps" : "expected warnings", NULL);
    for (const pws_node *step = pws_first(to->report, "steps"); step; step = step->next) {
        verdict missed = pws_get_flag(step, "known") ? SKIPPED : FAILED;

        if (are_shown)
            add_step(to, step);
        else
            add_case(to, pws_get_string(expected, "expect"), pws_get_flag(expected, "met") ? PASSED : missed,
                     "expect", pws_get_string(expected, "message"));
        expected = expected ? expected->next : NULL;
    }
    end_suite(to);
}

void pws_junit_report(const pws_node *report, GString *out)
{
    junit to = {report, pws_writer_new(), .suites = g_string_new(NULL), .cases = g_string_new(NULL)};

    to.by_step = pws_groups_new(&to.words);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next)
        add_input(&to, input);
    add_steps(&to);
    /* Steps and findings that have changed have cases of their own. */
    begin_suite(&to, "baseline", NULL);
    for (const pws_node *each = pws_first(pws_get(report, "baseline"), "changes"); each; each = each->next) {
        if (pws_is(each, "kind", "warning"))
            add_case(&to, pws_get_string(each, "name"), pws_is(each, "change", "new") ? FAILED : PASSED,
                     "new", pws_get_string(each, "detail"));
    }
    end_suite(&to);
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"pws-check\"");
    append_counts(out, to.totals);
    g_string_append_printf(out, ">\n%s</testsuites>\n", to.suites->str);
    g_string_free(to.suites, TRUE);
    g_string_free(to.cases, TRUE);
    pws_writer_free(&to.words);
}
