/* The --expect options, and the files that they name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap.h"
#include "cli/plan/expect_private.h"
#include "cli/system/files.h"
#include "cli/usage.h"

#define MAX_CAP_SIZE ((size_t)32 << 20) /* an alert may embed sound and pictures */

static void clear_wanted(void *data)
{
    pws_wanted *wanted = data;

    g_free(wanted->value);
    g_clear_pointer(&wanted->alert, pws_node_free);
    g_clear_pointer(&wanted->seen.cells, g_hash_table_destroy);
}

pws_expectations *pws_expect_new(const bool *ignored)
{
    pws_expectations *expectations = g_new0(pws_expectations, 1);

    expectations->ignored = ignored;
    expectations->wanted = g_array_new(FALSE, FALSE, sizeof(pws_wanted));
    g_array_set_clear_func(expectations->wanted, clear_wanted);
    return expectations;
}

void pws_expect_free(pws_expectations *expectations)
{
    g_strfreev(expectations->typed.identifiers);
    g_strfreev(expectations->typed.texts);
    g_strfreev(expectations->typed.files);
    g_free(expectations->typed.within);
    g_array_unref(expectations->wanted);
    g_clear_pointer(&expectations->seen.any.cells, g_hash_table_destroy);
    g_free(expectations);
}

void pws_expect_add_options(pws_expectations *expectations, GOptionContext *context)
{
    /* As file names, the values do not depend on the locale's character set. */
    const GOptionArg many = G_OPTION_ARG_FILENAME_ARRAY;
    const GOptionEntry entries[] = {
        {"expect", 0, 0, many, &expectations->typed.identifiers,
         "Fail unless this warning completes; may be repeated", "ID[:SERIAL]"},
        {"expect-text", 0, 0, many, &expectations->typed.texts,
         "Fail unless a warning has exactly this text; may be repeated", "TEXT"},
        {"expect-cap", 0, 0, many, &expectations->typed.files,
         "Fail unless one has this CAP alert's text and shapes; may be repeated", "FILE"},
        {"expect-within", 0, 0, G_OPTION_ARG_FILENAME, &expectations->typed.within,
         "Fail unless each completes this soon after its request or paging", "SECONDS"},
        {"expect-none", 0, 0, G_OPTION_ARG_NONE, &expectations->none, "Fail if there is any warning", NULL},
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

static bool add_identifier(GArray *list, const char *text, GError **error)
{
    char **parts = g_strsplit(text, ":", 2);
    pws_wanted wanted = {.kind = PWS_EXPECT_IDENTIFIER, .serial = PWS_NONE};
    bool valid = parts[0] && read_number(parts[0], &wanted.identifier) &&
                 (!parts[1] || read_number(parts[1], &wanted.serial));

    g_strfreev(parts);
    if (!valid)
        return PWS_BAD_USAGE(error, "--expect %s: write ID or ID:SERIAL, each 0 to 65535, as in 4371:0x4010",
                             text);
    wanted.value = wanted.serial == PWS_NONE
                       ? g_strdup_printf("%d", wanted.identifier)
                       : g_strdup_printf("%d:0x%04X", wanted.identifier, (unsigned)wanted.serial);
    g_array_append_val(list, wanted);
    return true;
}

static bool add_text(GArray *list, const char *text, GError **error)
{
    pws_wanted wanted = {.kind = PWS_EXPECT_TEXT};

    /* That is a variable which a script left unset. */
    if (text[strspn(text, "\r")] == '\0')
        return PWS_BAD_USAGE(error, "--expect-text: the text is empty");
    wanted.value =
        g_utf8_validate(text, -1, NULL) ? g_strdup(text) : g_locale_to_utf8(text, -1, NULL, NULL, NULL);
    if (!wanted.value)
        return PWS_BAD_USAGE(error,
                             "--expect-text: the text is neither UTF-8 nor in the locale's character set");
    /* "$(cat FILE)" keeps the CR of a Windows line end, and on the air a last CR is padding. */
    while (g_str_has_suffix(wanted.value, "\r"))
        wanted.value[strlen(wanted.value) - 1] = '\0';
    g_array_append_val(list, wanted);
    return true;
}

static bool read_within(pws_expectations *expectations, GError **error)
{
    const char *text = expectations->typed.within;

    if (!pws_read_seconds(text, &expectations->within) || expectations->within < 0)
        return PWS_BAD_USAGE(error, "--expect-within %s: write a number of seconds, as in 4 or 0.5", text);
    return true;
}

/* A file that fails is listed too, as an expectation that nothing meets. */
static bool add_alert(GArray *list, const char *path, GError **error)
{
    pws_wanted wanted = {.kind = PWS_EXPECT_CAP, .value = g_filename_display_name(path)};
    GByteArray *content = g_byte_array_new();
    char *unreadable = pws_read_file(path, MAX_CAP_SIZE, content);

    if (unreadable)
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, unreadable);
    else
        wanted.alert = pws_cap_parse((pws_bytes){content->data, content->len}, error);
    if (!wanted.alert)
        g_prefix_error(error, "--expect-cap %s: ", wanted.value);
    g_free(unreadable);
    g_byte_array_unref(content);
    g_array_append_val(list, wanted);
    return wanted.alert != NULL;
}

static bool expects_warnings(const pws_expectations *expectations)
{
    return expectations->typed.identifiers || expectations->typed.texts || expectations->typed.files ||
           expectations->typed.within;
}

bool pws_expect_load(pws_expectations *expectations, GError **error)
{
    bool valid = !expectations->typed.within || read_within(expectations, error);

    if (valid && expectations->none && expects_warnings(expectations))
        return PWS_BAD_USAGE(error, "--expect-none contradicts the other --expect options");
    for (char **each = expectations->typed.identifiers; valid && each && *each; each++)
        valid = add_identifier(expectations->wanted, *each, error);
    for (char **each = expectations->typed.texts; valid && each && *each; each++)
        valid = add_text(expectations->wanted, *each, error);
    for (char **each = expectations->typed.files; valid && each && *each; each++)
        valid = add_alert(expectations->wanted, *each, error);
    return valid;
}

bool pws_expect_any(const pws_expectations *expectations)
{
    return expectations->none || expects_warnings(expectations);
}

bool pws_is_expected(const pws_expectations *expectations, const pws_node *entry, bool by_name)
{
    for (guint i = 0; i < expectations->wanted->len; i++) {
        const pws_wanted *wanted = &g_array_index(expectations->wanted, pws_wanted, i);

        if ((by_name || wanted->kind != PWS_EXPECT_IDENTIFIER) &&
            pws_match_is_exact(pws_match_of(wanted, entry)))
            return true;
    }
    return expectations->wanted->len == 0;
}

const char *const *pws_expect_files(const pws_expectations *expectations)
{
    static const char *const none[] = {NULL};

    return expectations->typed.files ? (const char *const *)expectations->typed.files : none;
}
