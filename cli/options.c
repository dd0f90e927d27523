/* pws-check's command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/options.h"

#include "cli/input/hex.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/usage.h"
#include "plugin/content/geo.h"
#include "plugin/timeline/only.h"

static const char description[] =
    "An INPUT is a capture or a log: a file, gzipped or not, or a pipe.\n"
    "A CAP file as an INPUT shows what its alert would need on the air.\n"
    "With --hex it is a text of lines \"[SECONDS] [KIND] HEX\", or a hex dump.\n"
    "KIND is " PWS_HEX_KINDS ".\n"
    "\"-\" is standard input or output.\n\n"
    "Exit status:\n"
    "  0  checked, and nothing at or above --fail-on\n"
    "  1  such a finding, a step that fails, or an expectation that was not met\n"
    "  2  could not check all of it, or a step is inconclusive\n";

/* The options as typed. */
typedef struct {
    char *fail_on, *only, *location, *sim, *hex, *timeout;
    char **ignore, **shift, **settings, **decode_as;
    gboolean complete, version, merge, follow, until_expected;
} typed;

static bool is_same_file(const char *name, const char *other)
{
    return strcmp(name, other) == 0 || pws_platform_same_file(name, other);
}

/* A file's name may hold a "=" too. */
static bool read_shift(char *text, pws_options *options, GError **error)
{
    char *sign = strrchr(text, '=');
    double seconds = 0;

    if (!sign || !pws_read_seconds(sign + 1, &seconds))
        return PWS_BAD_USAGE(error, "--shift %s: write FILE=SECONDS, as in phone.pcap=-3600.5", text);
    *sign = '\0';
    for (size_t i = 0; options->inputs[i]; i++) {
        if (!is_same_file(text, options->inputs[i]))
            continue;
        if (options->is_shifted[i])
            return PWS_BAD_USAGE(error, "--shift names %s twice", text);
        options->is_shifted[i] = true;
        options->shifts[i] = llround(seconds * G_TIME_SPAN_SECOND) * (PWS_SECOND / G_TIME_SPAN_SECOND);
        return true;
    }
    return PWS_BAD_USAGE(error, "--shift: %s is none of the inputs", text);
}

static bool read_ignored(const char *name, pws_options *options, GError **error)
{
    int finding =
        pws_finding_by_name(g_str_has_prefix(name, "pws.finding.") ? name + strlen("pws.finding.") : name);

    if (finding != PWS_NONE) {
        options->ignored[finding] = true;
        return true;
    }

    GString *names = g_string_new(NULL);

    for (finding = 0; finding < PWS_FINDINGS; finding++)
        g_string_append_printf(names, "%s%s", finding ? ", " : "", pws_findings[finding].name);
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, "--ignore %s: no such finding; there are %s",
                name, names->str);
    g_string_free(names, TRUE);
    return false;
}

static void pass_on(pws_options *options, const char *flag, const char *prefix, const char *value)
{
    g_ptr_array_add(options->tshark_options, g_strdup(flag));
    g_ptr_array_add(options->tshark_options, g_strconcat(prefix, value, NULL));
}

static bool read_location(const char *text, pws_options *options, GError **error)
{
    pws_point location;

    if (!pws_geo_parse(text, &location))
        return PWS_BAD_USAGE(error, "--ue-location %s: " PWS_GEO_FORM, text);
    pass_on(options, "-o", "pws.ue_location:", text);
    return true;
}

static bool read_sim(const char *text, pws_options *options, GError **error)
{
    if (!pws_sim_parse(text, &(pws_sim){0}))
        return PWS_BAD_USAGE(error, "--sim %s: " PWS_SIM_FORM, text);
    pass_on(options, "-o", "pws.sim:", text);
    return true;
}

static bool read_values(const typed *given, pws_options *options, GError **error)
{
    int severity = given->fail_on ? pws_severity_by_name(given->fail_on) : PWS_ERROR;
    bool valid = (!given->location || read_location(given->location, options, error)) &&
                 (!given->sim || read_sim(given->sim, options, error));

    if (valid && severity == PWS_NONE)
        return PWS_BAD_USAGE(error, "--fail-on %s: write error, warning or note", given->fail_on);
    if (valid && given->only && !pws_only_parse(given->only, &options->only))
        return PWS_BAD_USAGE(error, "--only %s: " PWS_ONLY_FORM, given->only);
    options->fail_on = (pws_severity)severity;
    options->hex = given->hex != NULL;
    options->hex_kind = options->hex && *given->hex ? pws_hex_kind(given->hex) : PWS_NONE;
    if (valid && options->hex && *given->hex && options->hex_kind == PWS_NONE)
        return PWS_BAD_USAGE(error, "--hex=%s: KIND is " PWS_HEX_KINDS, given->hex);
    for (char **each = given->ignore; valid && each && *each; each++)
        valid = read_ignored(*each, options, error);
    for (char **each = given->settings; valid && each && *each; each++) {
        if (g_str_has_prefix(*each, "pws.ue_location:"))
            valid = read_location(*each + strlen("pws.ue_location:"), options, error);
        else if (g_str_has_prefix(*each, "pws.sim:") && (*each)[strlen("pws.sim:")])
            valid = read_sim(*each + strlen("pws.sim:"), options, error);
        else
            pass_on(options, "-o", "", *each);
    }
    if (given->complete)
        pass_on(options, "-o", "pws.capture_complete:", "TRUE");
    for (char **each = given->decode_as; each && *each; each++)
        pass_on(options, "-d", "", *each);
    return valid;
}

static bool read_expectations(pws_options *options, GError **error)
{
    GError *failure = NULL;

    if (pws_plan_load(options->plan, &failure))
        return true;
    if (failure->domain == G_OPTION_ERROR) {
        g_propagate_error(error, failure);
        return false;
    }
    options->obstacle = g_strdup(failure->message);
    g_error_free(failure);
    return true;
}

static bool read_live(const typed *given, pws_options *options, GError **error)
{
    double seconds = 0;

    if (given->timeout && (!pws_read_seconds(given->timeout, &seconds) || seconds <= 0))
        return PWS_BAD_USAGE(error, "--timeout %s: write a number of seconds above 0", given->timeout);
    options->timeout = (int64_t)ceil(seconds * G_TIME_SPAN_SECOND);
    options->follow = given->follow;
    options->until_expected = given->until_expected;
    if (options->until_expected && !pws_plan_has_steps(options->plan))
        return PWS_BAD_USAGE(error, "--until-expected needs an expectation, such as --plan or --expect");
    if (options->capture_filter && !options->interfaces)
        return PWS_BAD_USAGE(error, "--capture-filter needs --interface");
    if (options->interfaces && (options->inputs || options->hex || given->merge))
        return PWS_BAD_USAGE(
            error, "--interface takes no other input, --hex or --merge; repeat it for several interfaces");
    for (char **input = options->inputs; (options->hex || given->merge) && input && *input; input++) {
        if ((options->follow || options->until_expected) && pws_is_stream(*input))
            return PWS_BAD_USAGE(
                error, "--hex and --merge read a pipe to its end first, so they cannot follow %s", *input);
    }
    return true;
}

/* Merged twice, a file would make each of its cells two. */
static const char *find_repeated_input(char **inputs)
{
    GHashTable *seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    while (*inputs && g_hash_table_add(seen, pws_platform_resolve(*inputs)))
        inputs++;
    g_hash_table_destroy(seen);
    return *inputs;
}

static bool read_inputs(const typed *given, pws_options *options, GError **error)
{
    unsigned from_stdin = 0;

    options->merge = given->merge;
    if (given->shift && !options->merge)
        return PWS_BAD_USAGE(error, "--shift needs --merge");
    if (!options->inputs)
        return options->interfaces || PWS_BAD_USAGE(error, "no input is given");
    for (char **input = options->inputs; *input; input++)
        from_stdin += strcmp(*input, "-") == 0;
    if (from_stdin + g_strv_contains(pws_plan_files(options->plan), "-") > 1)
        return PWS_BAD_USAGE(error, "standard input can be read only once");
    if (options->merge && find_repeated_input(options->inputs))
        return PWS_BAD_USAGE(error, "%s is given twice", find_repeated_input(options->inputs));
    if (options->write && !options->merge && (!options->hex || options->inputs[1]))
        return PWS_BAD_USAGE(
            error, "--write saves a capture that pws-check makes: it needs --merge, --interface, or "
                   "--hex and one input");
    if (options->extract && !options->merge && options->inputs[1])
        return PWS_BAD_USAGE(error, "--extract takes one input, or several with --merge");
    options->is_shifted = g_new0(bool, g_strv_length(options->inputs));
    options->shifts = g_new0(int64_t, g_strv_length(options->inputs));
    for (char **each = given->shift; each && *each; each++) {
        if (!read_shift(*each, options, error))
            return false;
    }
    return true;
}

enum { WRITTEN_CAPTURE = PWS_FORMATS, WRITTEN_PLAN, EXTRACT, OUTPUTS };

static const char *output_at(const pws_options *options, int i)
{
    if (i == WRITTEN_PLAN)
        return pws_plan_output(options->plan);
    if (i == EXTRACT)
        return options->extract;
    return i == WRITTEN_CAPTURE ? options->write : options->reports[i];
}

static bool is_among(const char *output, const char *const *files)
{
    while (files && *files && !pws_platform_same_file(output, *files))
        files++;
    return files && *files;
}

static bool collide(const char *output, const char *other)
{
    if (pws_is_stdout(output) && pws_is_stdout(other))
        return true;
    return g_ascii_strcasecmp(output, PWS_NULL_DEVICE) != 0 && is_same_file(output, other);
}

static bool has_folder(const char *output)
{
    char *folder = g_path_get_dirname(output);
    bool exists = pws_is_stream(output) || g_file_test(folder, G_FILE_TEST_IS_DIR);

    g_free(folder);
    return exists;
}

static bool check_outputs(const pws_options *options, GError **error)
{
    for (int i = 0; i < OUTPUTS; i++) {
        const char *output = output_at(options, i);

        for (int earlier = 0; output && earlier < i; earlier++) {
            if (output_at(options, earlier) && collide(output, output_at(options, earlier)))
                return PWS_BAD_USAGE(error, "two outputs go to %s", output);
        }
        if (output && strcmp(output, "-") != 0 &&
            (is_among(output, (const char *const *)options->inputs) ||
             is_among(output, pws_plan_files(options->plan))))
            return PWS_BAD_USAGE(error, "%s is an input, and would be overwritten", output);
        /* A file can be checked again, but a live step cannot. */
        if (output && options->interfaces && !has_folder(output))
            return PWS_BAD_USAGE(error, "%s cannot be written: its folder does not exist", output);
    }
    return true;
}

/* Every value is taken as a file name, so that none depends on the locale's character set. */
#define ONE G_OPTION_ARG_FILENAME
#define MANY G_OPTION_ARG_FILENAME_ARRAY
#define FLAG G_OPTION_ARG_NONE

static void add_input_options(GOptionContext *context, typed *given, pws_options *options)
{
    const GOptionEntry entries[] = {
        {"merge", 0, 0, FLAG, &given->merge, "Check all inputs as one timeline", NULL},
        {"shift", 0, 0, MANY, &given->shift, "Add this to one merged input's clock; may be repeated",
         "FILE=SECONDS"},
        {"interface", 'i', 0, MANY, &options->interfaces, "Capture live; may be repeated", "NAME"},
        {"capture-filter", 0, 0, ONE, &options->capture_filter, "Capture only what this filter matches",
         "FILTER"},
        {"follow", 0, 0, FLAG, &given->follow, "Print each request, broadcast and finding as it happens",
         NULL},
        {"until-expected", 0, 0, FLAG, &given->until_expected,
         "End a live input once the expectations are met", NULL},
        {"timeout", 0, 0, ONE, &given->timeout, "End a live input after this long", "SECONDS"},
        {"hex", 0, 0, ONE, &given->hex, "Read hex logs; plain --hex if each line names its kind", "KIND"},
        {"write", 0, 0, ONE, &options->write, "Save the merged, live or hex input as pcapng", "FILE"},
        {"option", 'o', 0, MANY, &given->settings, "Set a Wireshark preference, as tshark -o does",
         "NAME:VALUE"},
        {"decode-as", 'd', 0, MANY, &given->decode_as, "Choose a dissector, as tshark -d does", "RULE"},
        {"plugin", 0, 0, ONE, &options->plugin, "Use this plugin file", "FILE"},
        {"version", 0, 0, FLAG, &given->version, "Show the version", NULL},
        {G_OPTION_REMAINING, 0, 0, MANY, &options->inputs, NULL, "INPUT..."},
        {NULL, 0, 0, FLAG, NULL, NULL, NULL},
    };

    g_option_context_add_main_entries(context, entries, NULL);
}

static bool run_parser(char ***arguments, typed *given, pws_options *options, GError **error)
{
    const GOptionEntry entries[] = {
        {"json", 0, 0, ONE, &options->reports[PWS_JSON], "Write a JSON report", "FILE"},
        {"junit", 0, 0, ONE, &options->reports[PWS_JUNIT], "Write JUnit XML", "FILE"},
        {"html", 0, 0, ONE, &options->reports[PWS_HTML], "Write a self-contained page", "FILE"},
        {"geojson", 0, 0, ONE, &options->reports[PWS_GEOJSON], "Write the warning areas as GeoJSON", "FILE"},
        {"extract", 0, 0, ONE, &options->extract,
         "Write a small pcapng with the same findings, and nothing of any subscriber", "FILE"},
        {"only", 0, 0, ONE, &given->only, "Limit the reports and the extract to this warning", "ID[:SERIAL]"},
        {"fail-on", 0, 0, ONE, &given->fail_on,
         "Fail from this severity up: error (the default), warning or note", "LEVEL"},
        {"ignore", 0, 0, MANY, &given->ignore, "Never fail on this finding; may be repeated", "FINDING"},
        {"complete", 0, 0, FLAG, &given->complete,
         "Vouch that nothing is missing between the first and the last frame", NULL},
        {"ue-location", 0, 0, ONE, &given->location, "Place the phone, for geo-fencing", "LAT,LON"},
        {"sim", 0, 0, ONE, &given->sim, "The SIM of the Android model; else one of the cell's PLMN",
         "MCC[-MNC]"},
        {NULL, 0, 0, FLAG, NULL, NULL, NULL},
    };
    GOptionContext *context = g_option_context_new(NULL);

    g_option_context_set_summary(
        context, "Checks the public warnings (CMAS, EU-Alert, ETWS) in LTE and NR captures and logs.");
    g_option_context_set_description(context, description);
    g_option_context_add_main_entries(context, entries, NULL);
    pws_plan_add_options(options->plan, context);
    add_input_options(context, given, options);

    bool parsed = g_option_context_parse_strv(context, arguments, error);

    g_option_context_free(context);
    return parsed;
}

/* A report goes to other companies, and a preference may hold a key that deciphers a subscriber's traffic. */
static char *join_command(char **arguments)
{
    GString *command = g_string_new("pws-check");
    GRegex *secret = g_regex_new(
        "^((?:--option=|-o)?\\s*(?:uat:)?[\\w.-]*(?:key|secret|passw|psk|_sa|decrypt)[\\w.-]*:).*",
        G_REGEX_CASELESS | G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);

    for (char **each = arguments + 1; *each; each++) {
        char *shown = g_regex_replace(secret, *each, -1, 0, "\\1WITHHELD", 0, NULL);
        bool is_plain = *shown && !shown[strspn(shown, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "%+,-./:=@_")];
        char *quoted = is_plain ? g_strdup(shown) : g_shell_quote(shown);

        g_string_append_printf(command, " %s", quoted);
        g_free(quoted);
        g_free(shown);
    }
    g_regex_unref(secret);
    return g_string_free(command, FALSE);
}

bool pws_options_parse(char **arguments, pws_options *options, GError **error)
{
    typed given = {0};

    *options =
        (pws_options){.plan = pws_plan_new(), .tshark_options = g_ptr_array_new_with_free_func(g_free)};
    options->command = join_command(arguments);
    arguments = g_strdupv(arguments);
    /* A plain --hex must not take the input behind it for its KIND. */
    for (char **each = arguments; *each && strcmp(*each, "--") != 0; each++) {
        if (strcmp(*each, "--hex") == 0) {
            g_free(*each);
            *each = g_strdup("--hex=");
        }
    }

    bool valid = run_parser(&arguments, &given, options, error) &&
                 (given.version || (read_values(&given, options, error) &&
                                    read_expectations(options, error) && read_live(&given, options, error) &&
                                    read_inputs(&given, options, error) && check_outputs(options, error)));

    options->version = given.version;
    g_strfreev(arguments);
    g_free(given.only);
    g_free(given.fail_on);
    g_free(given.location);
    g_free(given.sim);
    g_free(given.hex);
    g_free(given.timeout);
    g_strfreev(given.ignore);
    g_strfreev(given.shift);
    g_strfreev(given.settings);
    g_strfreev(given.decode_as);
    return valid;
}

void pws_options_clear(pws_options *options)
{
    for (int format = 0; format < PWS_FORMATS; format++)
        g_free(options->reports[format]);
    g_strfreev(options->inputs);
    g_free(options->command);
    g_free(options->write);
    g_free(options->extract);
    g_free(options->plugin);
    g_strfreev(options->interfaces);
    g_free(options->capture_filter);
    g_free(options->shifts);
    g_free(options->is_shifted);
    g_free(options->obstacle);
    pws_plan_free(options->plan);
    g_ptr_array_unref(options->tshark_options);
}

bool pws_options_use_stdout(const pws_options *options)
{
    for (int i = 0; i < OUTPUTS; i++) {
        if (output_at(options, i) && pws_is_stdout(output_at(options, i)))
            return true;
    }
    return false;
}
