/* Reads JSON (RFC 8259) in one pass. Wireshark's json_parse takes quadratic time in the size of a list.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include <string.h>
#include <wsutil/wsjson.h>

typedef struct {
    char *next;
    unsigned line;
} cursor;

static void skip_space(cursor *at)
{
    for (; g_ascii_isspace(*at->next); at->next++)
        at->line += *at->next == '\n';
}

static bool take(cursor *at, const char *word)
{
    skip_space(at);
    if (strncmp(at->next, word, strlen(word)) != 0)
        return false;
    at->next += strlen(word);
    return true;
}

/* From behind the opening quotation mark. NULL if it is not valid. */
static const char *take_string(cursor *at)
{
    char *start = at->next;

    for (; *at->next != '"'; at->next++) {
        at->next += *at->next == '\\';
        if (!*at->next)
            return NULL;
    }
    *at->next++ = '\0';
    return json_decode_string_inplace(start) ? start : NULL;
}

static bool read_plain_value(cursor *at, pws_node *parent, const char *key)
{
    if (take(at, "\"")) {
        const char *text = take_string(at);

        pws_put_string(parent, key, text);
        return text != NULL;
    }
    if (*at->next == '-' || g_ascii_isdigit(*at->next)) {
        const char *start = at->next;

        pws_put_number(parent, key, g_ascii_strtod(start, &at->next));
        return at->next != start;
    }
    if (take(at, "null")) {
        pws_put_string(parent, key, NULL);
        return true;
    }
    pws_put_flag(parent, key, *at->next == 't');
    return take(at, "true") || take(at, "false");
}

/* From behind the opening bracket. */
static bool read_members(cursor *at, pws_node *parent, unsigned depth) /* NOLINT(misc-no-recursion) */
{
    bool keyed = parent->type == PWS_OBJECT;
    const char *end = keyed ? "}" : "]";
    bool valid = depth < PWS_JSON_MAX_DEPTH;

    for (unsigned count = 0; valid && !take(at, end); count++) {
        if (count > 0 && !take(at, ","))
            return false;

        const char *key = keyed && take(at, "\"") ? take_string(at) : NULL;

        if (keyed && !(key && take(at, ":")))
            return false;
        key = keyed ? pws_arena_string(parent->arena, key) : NULL;
        if (take(at, "{"))
            valid = read_members(at, pws_put_object(parent, key), depth + 1);
        else if (take(at, "["))
            valid = read_members(at, pws_put_array(parent, key), depth + 1);
        else
            valid = read_plain_value(at, parent, key);
    }
    return valid;
}

unsigned pws_json_read(char *text, pws_node *container)
{
    cursor at = {text, 1};
    bool valid = take(&at, container->type == PWS_OBJECT ? "{" : "[") && read_members(&at, container, 0);

    skip_space(&at);
    return valid && !*at.next ? 0 : at.line;
}

/* The line is a member, or the start of one that holds containers. */
static bool read_member(pws_json_reader *reader, const char *line, char last)
{
    pws_node *parent = reader->open[reader->depth - 1];
    bool keyed = parent->type == PWS_OBJECT;
    const char *end = last == '{' ? "}" : last == '[' ? "]" : "";
    char *text = g_strconcat(keyed ? "{" : "[", line, end, keyed ? "}" : "]", NULL);
    bool valid = reader->depth < PWS_JSON_MAX_DEPTH && pws_json_read(text, parent) == 0;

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
        reader->damaged = pws_json_read(line, reader->open[0]) != 0;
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
