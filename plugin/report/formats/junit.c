/* JUnit XML: a suite for each input, with a case for reading it, for each warning and for each finding. With
 * a plan there is a case for each step instead, and others only where they fail. A case's name has no frame
 * number in it, so that a CI server can follow it from one build to the next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

typedef enum { PASSED, FAILED, BROKEN, SKIPPED, VERDICTS } verdict;

typedef struct {
    const char *name;
    GString *cases;
    unsigned counts[VERDICTS];
    GHashTable *names; /* how often each was used */
    bool only_failures;
    pws_writer *words;
    pws_list *by_step; /* row groups of the findings that fail a step, each as lines */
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

/* The case's text is the message, and then whatever text the writer has. */
static void add_case(suite *to, const char *name, verdict result, const char *type, const char *message)
{
    static const char *const elements[VERDICTS] = {"system-out", "failure", "error", "skipped"};
    const char *more = pws_take_text(to->words);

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
    pws_append_element(to->cases, *more ? "\n" : "", more, "");
    g_string_append_printf(to->cases, "</%s>\n    </testcase>\n", elements[result]);
}

static void add_finding(suite *to, const pws_section *section, const pws_node *finding)
{
    pws_writer *words = to->words;
    const char *title = pws_finding_title(words, finding);
    const char *warning = section->warning ? pws_section_name(words, section) : "";
    pws_node *lines = pws_finding_lines(words, section, &(pws_list){(void *[]){(void *)finding}, 1, 0});
    verdict result = pws_get_flag(finding, "ignored") || pws_get_flag(finding, "known") ? SKIPPED : PASSED;

    if (pws_get_flag(finding, "fails") && pws_get(finding, "step")) {
        lines->key = title;
        g_string_assign(words->text, pws_get_string(finding, "step"));
        pws_add_to_group(words, to->by_step, lines);
    } else if (pws_get_flag(finding, "fails")) {
        result = FAILED;
    }

    char *name = g_strconcat(pws_get_string(finding, "name"), pws_get(finding, "cell") ? " in " : "",
                             pws_get_string(finding, "cell_label"), *warning ? ": " : "", warning, NULL);
    char *message = g_strconcat(title, ": ", pws_get_string(finding, "message"), NULL);

    pws_append_lines(words->text, lines, 0, PWS_LABEL_WIDTH);
    add_case(to, name, result, pws_get_string(finding, "name"), message);
    g_free(name);
    g_free(message);
}

static void add_input(suite *to, const pws_node *input)
{
    pws_writer *words = to->words;
    pws_list sections = pws_sections_of(words, input);
    const pws_node *problem = pws_first(input, "problems");
    const char *message = problem ? problem->string : pws_input_totals(words, input);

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
}

static void append_counts(GString *out, const unsigned *counts)
{
    g_string_append_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\"",
                           counts[PASSED] + counts[FAILED] + counts[BROKEN] + counts[SKIPPED], counts[FAILED],
                           counts[BROKEN]);
}

static suite open_suite(const suite *all, const char *name)
{
    return (suite){
        name,  g_string_new(NULL), {0},         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        false, all->words,         all->by_step};
}

/* `input` is the suite's own, or NULL for a suite that is about all. */
static void append_properties(const suite *all, const pws_node *report, const pws_node *input)
{
    const pws_node *lines = pws_command_lines(all->words, report);

    for (const pws_node *each = input ? input : pws_first(report, "inputs"); each;
         each = input ? NULL : each->next)
        pws_write_hashes(all->words, each, true);
    pws_append_element(all->cases, "    <properties>\n      <property name=\"Verdict\" value=\"",
                       pws_get_string(report, "summary"), "\"/>\n");
    for (const pws_node *line = lines->first; line; line = line->next) {
        g_string_append_printf(all->cases, "      <property name=\"%s\"", line->key);
        pws_append_element(all->cases, " value=\"", line->string, "\"/>\n");
    }
    g_string_append(all->cases, "    </properties>\n");
}

/* Frees the inner suite. The schema of Jenkins' xUnit plugin allows `skipped` on it, but not on the outer
 * one. */
static void close_suite(suite *all, suite *one, const pws_node *report, const pws_node *input)
{
    if (one->cases->len > 0) {
        g_string_append(all->cases, "  <testsuite");
        append_attribute(all->cases, "name", one->name);
        append_counts(all->cases, one->counts);
        g_string_append_printf(all->cases, " skipped=\"%u\">\n", one->counts[SKIPPED]);
        append_properties(all, report, input);
        g_string_append_printf(all->cases, "%s  </testsuite>\n", one->cases->str);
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
    g_string_assign(to->words->text, pws_get_string(step, "name"));

    const pws_row_group *findings = pws_find_group(to->words, to->by_step);

    for (uint32_t at = 0; findings && at < findings->nodes.count; at++) {
        g_string_append_printf(to->words->text, "\n%s\n", ((const pws_node *)findings->nodes.items[at])->key);
        pws_append_lines(to->words->text, findings->nodes.items[at], 0, PWS_LABEL_WIDTH);
    }
    add_case(to, pws_get_string(step, "name"), pws_get_flag(step, "known") ? SKIPPED : result, said,
             g_strchomp(text->str));
    g_string_free(text, TRUE);
}

static void add_steps(suite *all, const pws_node *report)
{
    suite one =
        open_suite(all, pws_get(report, "plan") ? pws_get_string(pws_get(report, "plan"), "file") : "steps");

    for (const pws_node *step = pws_first(report, "steps"); step; step = step->next)
        add_step(&one, step);
    close_suite(all, &one, report, NULL);
}

/* The first steps are those of the --expect options. */
static void add_expectations(suite *all, const pws_node *report)
{
    suite one = open_suite(all, "expected warnings");
    const pws_node *step = pws_first(report, "steps");

    for (const pws_node *each = pws_first(report, "expected"); each; each = each->next) {
        verdict missed = pws_get_flag(step, "known") ? SKIPPED : FAILED;

        add_case(&one, pws_get_string(each, "expect"), pws_get_flag(each, "met") ? PASSED : missed, "expect",
                 pws_get_string(each, "message"));
        step = step ? step->next : NULL;
    }
    close_suite(all, &one, report, NULL);
}

/* Steps and findings have cases of their own. */
static void add_changes(suite *all, const pws_node *report)
{
    suite one = open_suite(all, "baseline");

    for (const pws_node *each = pws_first(pws_get(report, "baseline"), "changes"); each; each = each->next) {
        if (pws_is(each, "kind", "warning"))
            add_case(&one, pws_get_string(each, "name"), pws_is(each, "change", "new") ? FAILED : PASSED,
                     "new", pws_get_string(each, "detail"));
    }
    close_suite(all, &one, report, NULL);
}

void pws_junit_report(const pws_node *report, GString *out)
{
    pws_writer words = pws_writer_new();
    suite all = {.cases = g_string_new(NULL), .words = &words, .by_step = pws_groups_new(&words)};

    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        suite one = open_suite(&all, pws_get_string(input, "file"));

        one.only_failures = pws_get(report, "plan") != NULL;
        add_input(&one, input);
        close_suite(&all, &one, report, input);
    }
    (pws_steps_are_shown(report) ? add_steps : add_expectations)(&all, report);
    add_changes(&all, report);
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"pws-check\"");
    append_counts(out, all.counts);
    g_string_append_printf(out, ">\n%s</testsuites>\n", all.cases->str);
    g_string_free(all.cases, TRUE);
    pws_writer_free(&words);
}
