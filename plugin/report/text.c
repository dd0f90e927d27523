/* The report for a terminal.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/text.h"

#include "plugin/base/escape.h"
#include "plugin/report/outline.h"

#include <string.h>

#define BOLD "\033[1m"
#define PLAIN "\033[0m"

typedef struct {
    GString *out;
    bool colour;
} terminal;

static void append_styled(const terminal *to, const char *style, const char *text)
{
    g_string_append(to->out, to->colour ? style : "");
    pws_escape_line(to->out, text, 0);
    g_string_append(to->out, to->colour ? PLAIN : "");
}

static void append_phrase(const terminal *to, const char *style, pws_phrase phrase, const pws_node *node)
{
    GString *text = g_string_new(NULL);

    phrase(node, text);
    append_styled(to, style, text->str);
    g_string_free(text, TRUE);
}

static void write_line(const char *label, const char *text, void *context)
{
    const terminal *to = context;

    g_string_append_printf(to->out, "  %-8s ", label);
    pws_escape_line(to->out, text, 0);
    g_string_append_c(to->out, '\n');
}

static const char *style_of(const char *severity)
{
    if (strcmp(severity, "error") == 0)
        return "\033[1;31m";
    return strcmp(severity, "warning") == 0 ? "\033[1;33m" : "\033[1;36m";
}

static void write_finding(terminal *to, const pws_node *finding)
{
    const char *severity = pws_get_string(finding, "severity");
    char *label = g_strdup_printf("  %-8s %s", severity, pws_get_string(finding, "name"));
    char *fix =
        g_strdup_printf("Fix: %s (%s)", pws_get_string(finding, "advice"), pws_get_string(finding, "clause"));

    append_styled(to, style_of(severity), label);
    g_string_append(to->out, pws_get_number(finding, "ignored") != 0 ? " (ignored), " : ", ");
    append_phrase(to, "", pws_phrase_frames, finding);
    g_string_append_c(to->out, '\n');
    write_line("", pws_get_string(finding, "detail"), to);
    write_line("", fix, to);
    g_free(label);
    g_free(fix);
}

static void write_section(terminal *to, const pws_section *section)
{
    g_string_append_c(to->out, '\n');
    append_phrase(to, BOLD, pws_phrase_title, section->entry);
    g_string_append_c(to->out, '\n');
    pws_outline_lines(section, write_line, to);
    for (unsigned index = 0; index < MIN(section->findings->len, PWS_TEXT_SHORT_SECTIONS); index++)
        write_finding(to, g_ptr_array_index(section->findings, index));
}

static void write_short_section(const terminal *to, const pws_section *section)
{
    append_phrase(to, "", pws_phrase_title, section->entry);
    for (unsigned index = 0; index < section->findings->len; index++) {
        const pws_node *finding = g_ptr_array_index(section->findings, index);

        g_string_append(to->out, index ? ", " : ": ");
        append_styled(to, style_of(pws_get_string(finding, "severity")), pws_get_string(finding, "name"));
    }
    g_string_append_c(to->out, '\n');
}

/* So that no kind of finding hides among the sections that are left out. */
static void write_totals_by_name(const terminal *to, const pws_node *input)
{
    GHashTable *counts = g_hash_table_new(g_str_hash, g_str_equal);

    for (const pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        char *name = (char *)pws_get_string(finding, "name");

        g_hash_table_insert(counts, name,
                            GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(counts, name)) + 1));
    }
    for (const pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        const char *name = pws_get_string(finding, "name");
        unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, name));

        if (g_hash_table_remove(counts, name))
            g_string_append_printf(to->out, "  %u x %s, first in frame %u\n", count, name,
                                   pws_get_unsigned(finding, "frame"));
    }
    g_hash_table_destroy(counts);
}

void pws_text_report(const pws_node *input, bool colour, GString *out)
{
    terminal to = {out, colour};
    GArray *sections = pws_outline(input);
    unsigned hidden = 0;

    if (pws_get(input, "file")) {
        append_styled(&to, BOLD, pws_get_string(input, "file"));
        g_string_append(out, ": ");
    }
    append_phrase(&to, "", pws_phrase_totals, input);
    g_string_append_c(out, '\n');
    for (const pws_node *problem = pws_first(input, "problems"); problem; problem = problem->next)
        write_line("problem", problem->string, &to);
    for (unsigned index = 0; index < sections->len; index++) {
        const pws_section *section = &g_array_index(sections, pws_section, index);

        if (index == PWS_TEXT_FULL_SECTIONS && section->entry)
            g_string_append(out, "\nIn short (pws-check --json has everything):\n");
        if (index < PWS_TEXT_FULL_SECTIONS || !section->entry)
            write_section(&to, section);
        else if (index < PWS_TEXT_SHORT_SECTIONS)
            write_short_section(&to, section);
        else
            hidden++;
    }
    if (hidden) {
        g_string_append_printf(out, "\n%u more are not shown. Findings in the whole capture:\n", hidden);
        write_totals_by_name(&to, input);
    }
    g_array_unref(sections);
}
