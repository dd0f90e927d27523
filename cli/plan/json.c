/* Reads JSON (RFC 8259) in one pass. Wireshark's json_parse takes quadratic time in the size of a list.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/json.h"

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
    return json_decode_string_inplace(start) && g_utf8_validate(start, -1, NULL) ? start : NULL;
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

    for (bool more = valid && !take(at, end); more; more = valid && !take(at, end)) {
        if (parent->first && !take(at, ","))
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

pws_node *pws_json_parse(char *text, GError **error)
{
    cursor at = {text, 1};
    pws_node *root = pws_node_new();
    bool valid = take(&at, "{") && read_members(&at, root, 0);

    skip_space(&at);
    if (valid && !*at.next)
        return root;
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                "line %u: it is no JSON report of pws-check, or is damaged", at.line);
    pws_node_free(root);
    return NULL;
}
