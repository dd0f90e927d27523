/* The --expect options, each of which becomes a step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_options.h"

#include "cli/plan/timing.h"
#include "cli/usage.h"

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
