/* The --expect options, each of which becomes a step, and the report's `expected`.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"
#include "cli/usage.h"
#include "plugin/base/escape.h"

#define QUOTED 60     /* characters */
#define MAX_REASONS 3 /* in a message; the step has all */

void pws_expect_options_add(pws_expect_options *typed, GOptionContext *context)
{
    /* As file names, the values do not depend on the locale's character set. */
    const GOptionArg many = G_OPTION_ARG_FILENAME_ARRAY;
    const GOptionEntry entries[] = {
        {"expect", 0, 0, many, &typed->identifiers, "Fail unless this warning completes; may be repeated",
         "ID[:SERIAL]"},
        {"expect-text", 0, 0, many, &typed->texts,
         "Fail unless a warning has exactly this text; may be repeated", "TEXT"},
        {"expect-cap", 0, 0, many, &typed->files,
         "Fail unless one has this CAP alert's content and class; may be repeated", "FILE"},
        {"expect-within", 0, 0, G_OPTION_ARG_FILENAME, &typed->within,
         "Fail unless each completes this soon after its request or paging", "SECONDS"},
        {"expect-none", 0, 0, G_OPTION_ARG_NONE, &typed->none, "Fail if there is any warning", NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };

    g_option_context_add_main_entries(context, entries, NULL);
}

static bool read_number(const char *text, int *value)
{
    bool hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 number = 0;

    if (!g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? 16 : 10, 0, G_MAXUINT16, &number, NULL))
        return false;
    *value = (int)number;
    return true;
}

void pws_expect_options_clear(const pws_expect_options *typed)
{
    g_strfreev(typed->identifiers);
    g_strfreev(typed->texts);
    g_strfreev(typed->files);
    g_free(typed->within);
}

/* Frees the name. */
static pws_step *add_step(pws_steps *steps, pws_step_source source, char *name)
{
    pws_step step = PWS_BLANK_STEP;

    step.source = source;
    step.name = pws_arena_string(steps->arena, name);
    g_free(name);
    g_array_append_val(steps->list, step);
    return pws_step_at(steps->list, steps->list->len - 1);
}

static bool add_identifier(pws_steps *steps, const char *text, GError **error)
{
    char **parts = g_strsplit(text, ":", 2);
    int identifier = PWS_NONE;
    int serial = PWS_NONE;
    bool valid =
        parts[0] && read_number(parts[0], &identifier) && (!parts[1] || read_number(parts[1], &serial));

    g_strfreev(parts);
    if (!valid)
        return PWS_BAD_USAGE(error, "--expect %s: write ID or ID:SERIAL, each 0 to 65535, as in 4371:0x4010",
                             text);

    pws_step *step =
        add_step(steps, PWS_OPTION_IDENTIFIER,
                 serial == PWS_NONE ? g_strdup_printf("%d", identifier)
                                    : g_strdup_printf("%d:0x%04X", identifier, (unsigned)serial));

    step->identifier = identifier;
    step->serial = serial;
    return true;
}

static bool add_text(pws_steps *steps, const char *typed, GError **error)
{
    /* That is a variable which a script left unset. */
    if (typed[strspn(typed, "\r")] == '\0')
        return PWS_BAD_USAGE(error, "--expect-text: the text is empty");

    char *text =
        g_utf8_validate(typed, -1, NULL) ? g_strdup(typed) : g_locale_to_utf8(typed, -1, NULL, NULL, NULL);

    if (!text)
        return PWS_BAD_USAGE(error,
                             "--expect-text: the text is neither UTF-8 nor in the locale's character set");
    /* "$(cat FILE)" keeps the CR of a Windows line end, and on the air a last CR is padding. */
    while (g_str_has_suffix(text, "\r"))
        text[strlen(text) - 1] = '\0';

    pws_step *step = add_step(steps, PWS_OPTION_TEXT, text);

    step->text = step->name;
    return true;
}

/* A file that fails is listed too, as a step that nothing meets. */
static bool add_alert(pws_steps *steps, const char *path, GError **error)
{
    pws_step *step = add_step(steps, PWS_OPTION_CAP, g_filename_display_name(path));

    step->alert = pws_steps_read_alert(steps, path, error);
    if (!step->alert)
        g_prefix_error(error, "--expect-cap %s: ", step->name);
    return step->alert != NULL;
}

static void add_within(pws_steps *steps, double seconds)
{
    GString *name = g_string_new("within ");

    pws_append_duration(name, seconds);
    add_step(steps, PWS_OPTION_WITHIN, g_string_free(name, FALSE))->within = seconds;
}

bool pws_expect_options_read(const pws_expect_options *typed, pws_steps *steps, GError **error)
{
    double within = 0;
    bool valid = true;

    if (typed->within && (!pws_read_seconds(typed->within, &within) || within < 0))
        return PWS_BAD_USAGE(error, "--expect-within %s: write a number of seconds, as in 4 or 0.5",
                             typed->within);
    if (typed->none && (typed->identifiers || typed->texts || typed->files || typed->within))
        return PWS_BAD_USAGE(error, "--expect-none contradicts the other --expect options");
    for (char **each = typed->identifiers; valid && each && *each; each++)
        valid = add_identifier(steps, *each, error);
    for (char **each = typed->texts; valid && each && *each; each++)
        valid = add_text(steps, *each, error);
    for (char **each = typed->files; valid && each && *each; each++)
        valid = add_alert(steps, *each, error);
    if (typed->within)
        add_within(steps, within);
    if (typed->none)
        add_step(steps, PWS_OPTION_NONE, g_strdup("none"))->expect = PWS_EXPECT_NONE;
    return valid;
}

static bool meets_content_option(const GArray *steps, const pws_entry *content)
{
    for (guint i = 0; i < steps->len && pws_option_names_warning(pws_step_at(steps, i)); i++) {
        const pws_step *step = pws_step_at(steps, i);

        if (step->source != PWS_OPTION_IDENTIFIER && pws_step_matches(step, content))
            return true;
    }
    return false;
}

/* Each area may have a content of its own (TS 23.041 9.4.1.2.1), so this is no miss. */
static void append_other_content(const pws_report_index *all, const GArray *steps, const pws_entry *matched,
                                 GString *out)
{
    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        if (warning->identifier != matched->identifier || warning->serial != matched->serial)
            continue;
        PWS_FOR_EACH(const pws_entry, each, warning->contents) {
            if (!each->why_not_sent && pws_get(each->node, "coding") && !meets_content_option(steps, each)) {
                pws_name_entry(all, each, g_string_append(out, ". BUT "));
                g_string_append(out, " has other content");
                return;
            }
        }
    }
}

/* Appends how the entry compares with the step, and adds the figures to `record`. */
static void put_comparison(const pws_step *step, const pws_entry *entry, GString *out, pws_node *record)
{
    pws_node *explained = pws_match_explain(step, entry);
    const char *mark = ": ";

    for (const pws_node *each = pws_first(explained, "remarks"); each; each = each->next, mark = "; ")
        g_string_append_printf(out, "%s%s", mark, pws_get_string(each, "text"));
    if (entry->why_not_sent)
        g_string_append_printf(out, "%s%s", mark, entry->why_not_sent);
    if (pws_get(explained, "character"))
        pws_put_copy(record, "character", pws_get(explained, "character"));
    if (pws_get(explained, "distance"))
        pws_put_copy(record, "distance", pws_get(explained, "distance"));
    pws_node_free(explained);
}

/* What the steps are held against. */
static pws_entry_kind find_basis(const pws_report_index *all)
{
    pws_entry_kind basis = PWS_ENTRY_REQUEST;

    PWS_FOR_EACH(const pws_seen_input, input, all->inputs) {
        if (pws_first(input->node, "requests"))
            return all->radio ? PWS_ENTRY_VERSION : PWS_ENTRY_REQUEST;
        if (pws_first(input->node, "handset"))
            basis = PWS_ENTRY_RECEPTION;
    }
    return all->radio ? PWS_ENTRY_VERSION : basis;
}

static const char *const verbs[] = {"broadcast", "requested", "received"}; /* by pws_entry_kind */

static void word_warning(const pws_report_index *all, const GArray *steps, const pws_step *step,
                         const pws_judgement *judgement, GString *out, pws_node *record)
{
    const char *no_radio = all->radio ? "" : PWS_NO_RADIO;
    bool met = judgement->verdict == PWS_PASS;
    const pws_entry *entry = judgement->entry;
    /* If the input has a part of it, or its request, the rest may have been sent and not recorded. */
    bool is_partly_seen = entry && (pws_step_matches(step, entry) || pws_step_may_match(step, entry));

    g_string_append_printf(out, "%s was %s%s%s", step->text ? "\"" : "",
                           met              ? ""
                           : is_partly_seen ? "NOT seen to be "
                                            : "NOT ",
                           verbs[find_basis(all)], met ? " as " : no_radio);
    if (!entry)
        return;
    pws_name_entry(all, entry, g_string_append(out, met ? "" : ". The nearest is "));
    put_comparison(step, entry, g_string_append(out, met ? no_radio : ""), record);
    if (met && step->source != PWS_OPTION_IDENTIFIER)
        append_other_content(all, steps, entry, out);
}

static void append_reasons(const pws_judgement *judgement, GString *out)
{
    const char *start = judgement->verdict == PWS_FAIL ? ": NOT met. " : ": INCONCLUSIVE. ";
    unsigned count = 0;

    for (const pws_node *each = pws_first(judgement->record, "reasons"); each; each = each->next) {
        if (++count <= MAX_REASONS)
            g_string_append_printf(out, "%s%s", count == 1 ? start : ". ", each->string);
    }
    if (count > MAX_REASONS)
        g_string_append_printf(out, "; and %u more", count - MAX_REASONS);
}

void pws_put_expectation(const pws_report_index *all, const GArray *steps, const pws_step *step,
                         const pws_judgement *judgement, pws_node *record)
{
    static const char *const kinds[] = {NULL, "identifier", "text", "cap", "within", "none"};
    static const char *const nouns[] = {NULL, "warning ", "text \"", "CAP alert ", "completion ", ""};
    static const char *const bases[] = {"broadcasts", "requests", "receptions"};
    const pws_entry *entry = judgement->entry;
    GString *out = g_string_append(g_string_new("Expected "), nouns[step->source]);

    pws_put_string(record, "expect", step->name);
    pws_put_string(record, "kind", kinds[step->source]);
    pws_put_string(record, "against", bases[find_basis(all)]);
    pws_match_put_wanted(step, entry, record);
    if (entry)
        pws_refer_to_entry(entry, record);
    if (step->source == PWS_OPTION_WITHIN && entry && entry->is_timed && !entry->timing.unknown)
        pws_put_number(record, "seconds", entry->timing.seconds);
    pws_escape_line(out, step->source == PWS_OPTION_NONE ? "no warning" : step->name,
                    step->text ? QUOTED : 0);
    if (step->identifier != PWS_NONE || step->text || step->alert) {
        word_warning(all, steps, step, judgement, out, record);
    } else if (judgement->verdict != PWS_PASS) {
        append_reasons(judgement, out);
    } else if (entry) {
        pws_name_entry(all, entry, g_string_append(out, " was met: at the slowest, "));
        pws_explain_timing(entry, g_string_append_c(out, ' '));
    } else {
        g_string_append_printf(out, ", and none was %s%s", verbs[find_basis(all)],
                               all->radio ? "" : PWS_NO_RADIO);
    }
    pws_put_flag(record, "met", judgement->verdict == PWS_PASS);
    pws_put_built(record, "message", out);
}
