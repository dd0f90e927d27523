/* A document as lines: a type character, a key, a space, and the value. A lone full stop closes a
 * container.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/transport.h"

#include <string.h>

#define HEADING "pws document " PWS_VERSION
#define MAX_DEPTH 16

static const char type_marks[] = {[PWS_NULL] = '-',   [PWS_FLAG] = '?',  [PWS_NUMBER] = '#',
                                  [PWS_STRING] = '"', [PWS_ARRAY] = '[', [PWS_OBJECT] = '{'};

static void write_members(const pws_node *parent, GString *out) /* NOLINT(misc-no-recursion) */
{
    for (const pws_node *node = parent->first; node; node = node->next) {
        g_string_append_c(out, type_marks[node->type]);
        g_string_append(out, node->key ? node->key : "");
        g_string_append_c(out, ' ');
        if (node->type == PWS_STRING) {
            char *escaped = g_strescape(node->string, NULL);

            g_string_append(out, escaped);
            g_free(escaped);
        } else if (node->type == PWS_FLAG || node->type == PWS_NUMBER) {
            pws_append_number(out, node->number);
        }
        g_string_append_c(out, '\n');
        if (node->type >= PWS_ARRAY)
            write_members(node, out);
    }
    g_string_append(out, ".\n");
}

void pws_transport_write(const pws_node *input, GString *out)
{
    g_string_append(out, HEADING "\n");
    write_members(input, out);
}

/* Returns the container that later lines go into; NULL for a bad line. */
static pws_node *read_line(char *line, pws_node *parent)
{
    char *value = strchr(line, ' ');

    if (!value || value == line)
        return NULL;
    *value++ = '\0';

    const char *key = pws_arena_string(parent->arena, line + 1);

    if (*line == type_marks[PWS_OBJECT])
        return pws_put_object(parent, key);
    if (*line == type_marks[PWS_ARRAY])
        return pws_put_array(parent, key);
    if (*line == type_marks[PWS_STRING]) {
        char *string = g_strcompress(value);

        pws_put_string(parent, key, string);
        g_free(string);
    } else if (*line == type_marks[PWS_NUMBER]) {
        pws_put_number(parent, key, g_ascii_strtod(value, NULL));
    } else if (*line == type_marks[PWS_FLAG]) {
        pws_put_flag(parent, key, *value == '1');
    } else if (*line == type_marks[PWS_NULL]) {
        pws_put_string(parent, key, NULL);
    } else {
        return NULL;
    }
    return parent;
}

/* Cuts off the next line. Windows ends it with CR LF. */
static char *take_line(char **text)
{
    char *line = *text;
    char *end = line + strcspn(line, "\r\n");

    *text = end + strspn(end, "\r\n");
    *end = '\0';
    return line;
}

bool pws_transport_read(char *text, pws_node *input)
{
    pws_node *open[MAX_DEPTH] = {input};
    size_t depth = 0;

    while (*text && strcmp(take_line(&text), HEADING) != 0)
        continue;
    while (*text) {
        char *line = take_line(&text);

        if (strcmp(line, ".") == 0) {
            if (depth == 0)
                return true;
            depth--;
            continue;
        }

        pws_node *inner = read_line(line, open[depth]);

        if (!inner || depth + 1 == MAX_DEPTH)
            return false;
        if (inner != open[depth])
            open[++depth] = inner;
    }
    return false;
}
