/* The texts, shapes and class of a CAP alert. Clauses are those of OASIS CAP 1.2.
 *
 * GMarkup knows no namespaces, so they are resolved here. It loads no external entity, and expands none that
 * a document defines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap.h"

#include "cli/cap/cap_encoding.h"
#include "cli/system/files.h"
#include "plugin/content/geo.h"
#include "plugin/report/document.h"

#include <string.h>

#define CAP_1_2 "urn:oasis:names:tc:emergency:cap:1.2"
#define CAP_1_1 "urn:oasis:names:tc:emergency:cap:1.1"
#define CAP_1_0 "http://www.incident.com/cap/1.0"
#define MAX_SIZE ((size_t)32 << 20) /* an alert may embed sound and pictures */
#define MAX_DEPTH 64
#define MAX_PREFIXES 256
#define MAX_KILOMETRES 20040 /* half way round the earth */

#define FAIL(error, ...) g_set_error(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, __VA_ARGS__)

/* An alert may stand in an envelope, such as a feed, which is OUTSIDE. From LANGUAGE on they hold text,
 * and from STATUS on that is kept under the element's name. */
typedef enum {
    OUTSIDE,
    IGNORED,
    ALERT,
    INFO,
    PARAMETER,
    EVENT_CODE,
    AREA,
    GEOCODE,
    LANGUAGE,
    DESCRIPTION,
    VALUE_NAME,
    VALUE,
    POLYGON,
    CIRCLE,
    STATUS,
    EVENT,
    URGENCY,
    SEVERITY,
    CERTAINTY
} element;

typedef struct {
    char *attribute; /* xmlns, or xmlns:PREFIX */
    bool is_cap;
    unsigned depth;
} binding;

typedef struct {
    element open[MAX_DEPTH + 1];
    unsigned depth, alerts;
    bool foreign_alert;
    GArray *bindings;
    GString *text;
    pws_node *alert, *infos, *as_written;
    GHashTable *by_words; /* the infos, by their language and texts */
    /* Of the open <info> and <parameter>. */
    pws_node *texts, *shapes;
    char *language, *value_name, *value;
    bool geocoded;
} parser;

char *pws_cap_fold_space(const char *text)
{
    GString *out = g_string_new(NULL);

    for (; *text; text++) {
        if (!g_ascii_isspace(*text))
            g_string_append_c(out, *text);
        else if (out->len > 0 && text[1] && !g_ascii_isspace(text[1]))
            g_string_append_c(out, ' ');
    }
    return g_string_free(out, FALSE);
}

bool pws_cap_is_folded(const char *folded, const char *text)
{
    while (g_ascii_isspace(*text))
        text++;
    for (; *folded; folded++) {
        if (*folded == ' ' ? !g_ascii_isspace(*text) : *folded != *text)
            return false;
        for (text++; *folded == ' ' && g_ascii_isspace(*text);)
            text++;
    }
    while (g_ascii_isspace(*text))
        text++;
    return !*text;
}

static void clear_binding(void *each)
{
    g_free(((binding *)each)->attribute);
}

static void bind_prefixes(parser *state, const char **names, const char **values)
{
    static const char *const namespaces[] = {CAP_1_2, CAP_1_1, CAP_1_0, NULL};

    for (; *names; names++, values++) {
        if (strcmp(*names, "xmlns") != 0 && !g_str_has_prefix(*names, "xmlns:"))
            continue;

        binding added = {g_strdup(*names), g_strv_contains(namespaces, *values), state->depth};

        g_array_append_val(state->bindings, added);
    }
}

static bool is_in_cap(const parser *state, const char *name)
{
    const char *colon = strchr(name, ':');
    char *attribute = colon ? g_strdup_printf("xmlns:%.*s", (int)(colon - name), name) : g_strdup("xmlns");
    bool is_cap = false;

    for (guint i = 0; i < state->bindings->len; i++) {
        const binding *each = &g_array_index(state->bindings, binding, i);

        if (strcmp(each->attribute, attribute) == 0)
            is_cap = each->is_cap;
    }
    g_free(attribute);
    return is_cap;
}

/* 3.2 */
static element recognise(parser *state, element parent, const char *name)
{
    static const struct {
        const char *name;
        element parent, child;
    } children[] = {
        {"alert", OUTSIDE, ALERT},       {"info", ALERT, INFO},
        {"language", INFO, LANGUAGE},    {"description", INFO, DESCRIPTION},
        {"parameter", INFO, PARAMETER},  {"valueName", PARAMETER, VALUE_NAME},
        {"value", PARAMETER, VALUE},     {"area", INFO, AREA},
        {"polygon", AREA, POLYGON},      {"circle", AREA, CIRCLE},
        {"geocode", AREA, GEOCODE},      {"status", ALERT, STATUS},
        {"event", INFO, EVENT},          {"urgency", INFO, URGENCY},
        {"severity", INFO, SEVERITY},    {"certainty", INFO, CERTAINTY},
        {"eventCode", INFO, EVENT_CODE}, {"valueName", EVENT_CODE, VALUE_NAME},
        {"value", EVENT_CODE, VALUE},
    };
    const char *colon = strchr(name, ':');

    for (size_t i = 0; i < G_N_ELEMENTS(children); i++) {
        if (children[i].parent != parent || strcmp(children[i].name, colon ? colon + 1 : name) != 0)
            continue;
        if (is_in_cap(state, name))
            return children[i].child;
        state->foreign_alert |= parent == OUTSIDE;
    }
    return parent == OUTSIDE ? OUTSIDE : IGNORED;
}

static void start_element(GMarkupParseContext *context G_GNUC_UNUSED, const char *name, const char **names,
                          const char **values, void *data, GError **error)
{
    parser *state = data;
    element parent = state->open[state->depth];

    if (state->depth == MAX_DEPTH || state->bindings->len > MAX_PREFIXES) {
        FAIL(error, "not CAP: more than %d levels or %d namespaces", MAX_DEPTH, MAX_PREFIXES);
        return;
    }
    if (parent >= LANGUAGE) {
        FAIL(error, "<%s> stands where CAP allows only text", name);
        return;
    }
    state->depth++;
    bind_prefixes(state, names, values);

    element found = state->open[state->depth] = recognise(state, parent, name);

    g_string_truncate(state->text, 0);
    state->geocoded |= found == GEOCODE;
    if (found == ALERT && ++state->alerts > 1)
        FAIL(error, "a second alert starts here; give each a file of its own");
    if (found == INFO) {
        pws_node *info = pws_put_object(state->as_written, NULL);

        state->texts = pws_put_array(info, "texts");
        state->shapes = pws_put_array(pws_put_object(info, "area"), "shapes");
    }
}

static void add_characters(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize length,
                           void *data, GError **error G_GNUC_UNUSED)
{
    parser *state = data;
    element open = state->open[state->depth];

    if (open >= LANGUAGE || open == PARAMETER || open == EVENT_CODE)
        g_string_append_len(state->text, text, (gssize)length);
}

static void add_text(parser *state, const char *source, const char *text)
{
    if (text && *text) {
        pws_node *node = pws_put_object(state->texts, NULL);

        pws_put_string(node, "source", source);
        pws_put_string(node, "text", text);
    }
}

static bool is_named(const parser *state, const char *name)
{
    return state->value_name && state->value && g_ascii_strcasecmp(state->value_name, name) == 0;
}

/* The profiles of IPAWS and of Canada give the texts for phones as parameters. CAP 1.0 has NAME=VALUE as the
 * element's own `text`. */
static void end_pair(parser *state, element kind, const char *text)
{
    const char *sign = strchr(text, '=');

    if (sign && !state->value_name && !state->value) {
        state->value_name = g_strchomp(g_strndup(text, (gsize)(sign - text)));
        state->value = g_strchug(g_strdup(sign + 1));
    }
    if (kind == EVENT_CODE && is_named(state, "SAME"))
        pws_put_string(state->as_written->last, "event_code", state->value);
    else if (kind == PARAMETER && is_named(state, "WEAHandling"))
        pws_put_string(state->as_written->last, "handling", state->value);
    else if (kind == PARAMETER && is_named(state, "CMAMtext"))
        add_text(state, "CMAMtext", state->value);
    else if (kind == PARAMETER && is_named(state, "CMAMlongtext"))
        add_text(state, "CMAMlongtext", state->value);
    else if (kind == PARAMETER && is_named(state, "layer:SOREM:2.0:WirelessText"))
        add_text(state, "WirelessText", state->value);
    g_clear_pointer(&state->value_name, g_free);
    g_clear_pointer(&state->value, g_free);
}

static void keep_word(const parser *state, element kind, const char *text)
{
    static const char *const keys[] = {"status", "event", "urgency", "severity", "certainty"};

    pws_put_string(kind == STATUS ? state->alert : state->as_written->last, keys[kind - STATUS], text);
}

/* Blocks that say the same in one language and class are one warning, for all their areas. */
static void end_info(parser *state)
{
    static const char *const classifying[] = {"urgency", "severity", "certainty", NULL};
    const char *language = state->language && *state->language ? state->language : "en-US";
    GString *words = g_string_new(language);

    pws_put_string(state->as_written->last, "language", language);
    pws_put_flag(state->as_written->last, "geocoded", state->geocoded);
    pws_put_flag(state->as_written->last, "names_language", state->language && *state->language);
    for (const char *const *key = classifying; *key; key++)
        g_string_append_printf(words, "\n%s", pws_get_string(state->as_written->last, *key));
    pws_node_write_line(state->texts, words);

    const pws_node *same = g_hash_table_lookup(state->by_words, words->str);

    for (const pws_node *shape = state->shapes->first; same && shape; shape = shape->next)
        pws_put_copy(pws_get(pws_get(same, "area"), "shapes"), NULL, shape);
    if (!same) {
        pws_put_shared(state->infos, NULL, state->as_written->last);
        g_hash_table_insert(state->by_words, g_strdup(words->str), state->as_written->last);
    }
    g_string_free(words, TRUE);
    g_clear_pointer(&state->language, g_free);
    state->geocoded = false;
}

/* Splits a folded text at its spaces, except those beside a comma. */
static char **split_coordinates(const char *text)
{
    GString *joined = g_string_new(NULL);

    for (const char *at = text; *at; at++) {
        if (*at != ' ' || (at[-1] != ',' && at[1] != ','))
            g_string_append_c(joined, *at);
    }

    char **words = g_strsplit(joined->str, " ", 0);

    g_string_free(joined, TRUE);
    return words;
}

static bool add_points(pws_node *shape, char **words, unsigned count, GError **error)
{
    pws_node *points = pws_put_array(shape, "points");

    for (unsigned i = 0; i < count; i++) {
        pws_point point;

        if (!pws_geo_parse(words[i], &point)) {
            FAIL(error, "point %u of a %s is no position: " PWS_GEO_FORM, i + 1,
                 pws_get_string(shape, "type"));
            return false;
        }
        pws_put_point(points, NULL, point);
    }
    return true;
}

static void add_radius(pws_node *shape, const char *word, GError **error)
{
    char *end = NULL;
    double kilometres = g_ascii_strtod(word, &end);

    if (*end == '\0' && kilometres >= 0 && kilometres <= MAX_KILOMETRES)
        pws_put_number(shape, "radius", 1000 * kilometres);
    else
        FAIL(error, "a circle's radius is no number of kilometres from 0 to %d", MAX_KILOMETRES);
}

/* 3.2.4. A ring that is left open is taken as closed. */
static void add_shape(parser *state, element kind, const char *text, GError **error)
{
    char **words = split_coordinates(text);
    unsigned count = g_strv_length(words);
    pws_node *shape = pws_put_object(state->shapes, NULL);

    pws_put_string(shape, "type", kind == CIRCLE ? "circle" : "polygon");
    if (kind == CIRCLE && count != 2)
        FAIL(error, "a circle must be LAT,LON RADIUS");
    else if (kind == POLYGON && count < 3)
        FAIL(error, "a polygon must be three or more LAT,LON with spaces between them");
    else if (add_points(shape, words, kind == CIRCLE ? 1 : count, error) && kind == CIRCLE)
        add_radius(shape, words[1], error);
    g_strfreev(words);
}

static void keep(char **place, const char *text)
{
    g_free(*place);
    *place = g_strdup(text);
}

static void end_element(GMarkupParseContext *context G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                        void *data, GError **error)
{
    parser *state = data;
    element closed = state->open[state->depth];
    GArray *bindings = state->bindings;
    char *text = pws_cap_fold_space(state->text->str);

    if (closed == INFO)
        end_info(state);
    else if (closed == PARAMETER || closed == EVENT_CODE)
        end_pair(state, closed, text);
    else if (closed >= STATUS)
        keep_word(state, closed, text);
    else if (closed == LANGUAGE)
        keep(&state->language, text);
    else if (closed == VALUE_NAME)
        keep(&state->value_name, text);
    else if (closed == VALUE)
        keep(&state->value, text);
    else if (closed == DESCRIPTION)
        add_text(state, "description", text);
    else if ((closed == POLYGON || closed == CIRCLE) && *text)
        add_shape(state, closed, text, error);
    g_free(text);
    g_string_truncate(state->text, 0);
    while (bindings->len > 0 && g_array_index(bindings, binding, bindings->len - 1).depth == state->depth)
        g_array_set_size(bindings, bindings->len - 1);
    state->depth--;
}

static bool run_parser(parser *state, const char *xml, GError **error)
{
    static const GMarkupParser handlers = {start_element, end_element, add_characters, NULL, NULL};
    GMarkupParseContext *context = g_markup_parse_context_new(
        &handlers, G_MARKUP_TREAT_CDATA_AS_TEXT | G_MARKUP_PREFIX_ERROR_POSITION, state, NULL);
    GError *cause = NULL;
    bool parsed = g_markup_parse_context_parse(context, xml, -1, &cause) &&
                  g_markup_parse_context_end_parse(context, &cause);

    if (!parsed)
        g_propagate_prefixed_error(
            error, cause, "%s", cause->code == G_MARKUP_ERROR_INVALID_CONTENT ? "" : "not CAP, or damaged: ");
    g_markup_parse_context_free(context);
    return parsed;
}

static bool check_content(const parser *state, GError **error)
{
    for (const pws_node *info = state->infos->first; info; info = info->next) {
        if (pws_first(info, "texts") || pws_first(pws_get(info, "area"), "shapes"))
            return true;
    }
    if (state->alerts == 0 && state->foreign_alert)
        FAIL(error, "not CAP: its <alert> is not in the namespace " CAP_1_2);
    else if (state->alerts == 0)
        FAIL(error, "not CAP: it has no <alert>");
    else if (!state->infos->first)
        FAIL(error, "nothing to compare: the alert has no <info>");
    else
        FAIL(error, "nothing to compare: the alert has no CMAMtext, CMAMlongtext, WirelessText, description "
                    "or shape");
    return false;
}

pws_node *pws_cap_parse(pws_bytes file, GError **error)
{
    char *xml = pws_xml_to_utf8(file, error);

    if (!xml)
        return NULL;

    pws_node *alert = pws_node_new();
    parser state = {.bindings = g_array_new(FALSE, FALSE, sizeof(binding)),
                    .text = g_string_new(NULL),
                    .alert = alert,
                    .infos = pws_put_array(alert, "infos"),
                    .as_written = pws_put_array(alert, "as_written"),
                    .by_words = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};

    g_array_set_clear_func(state.bindings, clear_binding);
    if (!run_parser(&state, xml, error) || !check_content(&state, error))
        g_clear_pointer(&alert, pws_node_free);
    g_array_unref(state.bindings);
    g_hash_table_destroy(state.by_words);
    g_string_free(state.text, TRUE);
    g_free(state.language);
    g_free(state.value_name);
    g_free(state.value);
    g_free(xml);
    return alert;
}

pws_node *pws_cap_read(const char *path, GError **error)
{
    GByteArray *content = g_byte_array_new();
    char *unreadable = pws_read_file(path, MAX_SIZE, content);
    pws_node *alert = unreadable ? NULL : pws_cap_parse((pws_bytes){content->data, content->len}, error);

    if (unreadable)
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, unreadable);
    g_free(unreadable);
    g_byte_array_unref(content);
    return alert;
}
