/* Reads a document on its way from the plugin to pws-check. Each line is a member, the start of one that
 * holds containers, or the end of one.
 *
 * It takes a line at a time, so that a live input's documents arrive one by one, and because json_parse takes
 * quadratic time in a container's size: 1.1 s for a whole report of 4,000 warnings (Wireshark 4.0.17).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include <string.h>
#include <wsutil/wsjson.h>

typedef struct {
    char *line;
    const jsmntok_t *next, *end;
} cursor;

/* NULL unless the next token is a valid one of this type. */
static const char *take_text(cursor *at, jsmntype_t type)
{
    if (at->next == at->end || at->next->type != type)
        return NULL;

    char *text = at->line + at->next->start;

    at->line[at->next++->end] = '\0';
    return type != JSMN_STRING || json_decode_string_inplace(text) ? text : NULL;
}

static bool read_plain_value(cursor *at, pws_node *parent, const char *key)
{
    bool is_string = at->next->type == JSMN_STRING;
    const char *text = take_text(at, at->next->type);

    if (!text)
        return false;
    if (is_string || *text == 'n')
        pws_put_string(parent, key, is_string ? text : NULL);
    else if (*text == 't' || *text == 'f')
        pws_put_flag(parent, key, *text == 't');
    else
        pws_put_number(parent, key, g_ascii_strtod(text, NULL));
    return true;
}

/* Adds the members of the container at the cursor to `parent`. */
static bool read_members(cursor *at, pws_node *parent, unsigned depth) /* NOLINT(misc-no-recursion) */
{
    bool keyed = parent->type == PWS_OBJECT;

    if (at->next->type != (keyed ? JSMN_OBJECT : JSMN_ARRAY) || depth + 1 >= PWS_JSON_MAX_DEPTH)
        return false;
    for (int left = at->next++->size; left > 0; left--) {
        const char *key = keyed ? take_text(at, JSMN_STRING) : "";
        bool valid = false;

        if (!key || at->next == at->end)
            return false;
        key = keyed ? pws_arena_string(parent->arena, key) : NULL;
        if (at->next->type == JSMN_OBJECT)
            valid = read_members(at, pws_put_object(parent, key), depth + 1);
        else if (at->next->type == JSMN_ARRAY)
            valid = read_members(at, pws_put_array(parent, key), depth + 1);
        else
            valid = read_plain_value(at, parent, key);
        if (!valid)
            return false;
    }
    return true;
}

/* `text` is a whole container of the parent's type. */
static bool read_into(pws_node *parent, char *text, unsigned depth)
{
    size_t most = strlen(text) / 2 + 1;
    jsmntok_t *tokens = g_new(jsmntok_t, most);
    int count = json_parse(text, tokens, (unsigned)most);
    cursor at = {text, tokens, tokens + MAX(count, 0)};
    bool valid = count > 0 && read_members(&at, parent, depth) && at.next == at.end;

    g_free(tokens);
    return valid;
}

static bool read_member(pws_json_reader *reader, const char *line, char last)
{
    pws_node *parent = reader->open[reader->depth - 1];
    bool keyed = parent->type == PWS_OBJECT;
    const char *end = last == '{' ? "}" : last == '[' ? "]" : "";
    char *text = g_strconcat(keyed ? "{" : "[", line, end, keyed ? "}" : "]", NULL);
    bool valid = read_into(parent, text, reader->depth - 1);

    if (valid && *end)
        reader->open[reader->depth++] = parent->last;
    g_free(text);
    return valid;
}

bool pws_json_read_line(pws_json_reader *reader, char *line)
{
    size_t length = strlen(g_strstrip(line));

    if (length > 0 && line[length - 1] == ',')
        line[--length] = '\0';
    if (reader->damaged || length == 0 || (reader->depth == 0 && *line != '{'))
        return false;
    if (reader->depth == 0 && length > 1) {
        reader->damaged = !read_into(reader->open[0], line, 0);
        return !reader->damaged;
    }
    if (reader->depth == 0)
        reader->depth = 1;
    else if (strcmp(line, reader->open[reader->depth - 1]->type == PWS_OBJECT ? "}" : "]") == 0)
        return --reader->depth == 0;
    else
        reader->damaged = !read_member(reader, line, line[length - 1]);
    return false;
}

bool pws_json_read(char *text, pws_node *input)
{
    pws_json_reader reader = {.open = {input}};

    for (char *end = strchr(text, '\n'); end; text = end + 1, end = strchr(text, '\n')) {
        *end = '\0';
        if (pws_json_read_line(&reader, text))
            return true;
    }
    return false;
}
