/* A tree of JSON values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include "plugin/base/escape.h"

#include <string.h>

pws_node *pws_node_new(void)
{
    pws_arena *arena = pws_arena_new();
    pws_node *root = PWS_NEW(arena, pws_node);

    root->type = PWS_OBJECT;
    root->arena = arena;
    return root;
}

void pws_node_free(pws_node *root)
{
    pws_arena_free(root->arena);
}

static pws_node *put(pws_node *parent, const char *key, pws_node_type type)
{
    pws_node *node = PWS_NEW(parent->arena, pws_node);

    node->type = type;
    node->key = parent->type == PWS_OBJECT ? key : NULL;
    if (type >= PWS_ARRAY)
        node->arena = parent->arena;
    if (parent->last)
        parent->last->next = node;
    else
        parent->first = node;
    parent->last = node;
    return node;
}

pws_node *pws_put_object(pws_node *parent, const char *key)
{
    return put(parent, key, PWS_OBJECT);
}

pws_node *pws_put_array(pws_node *parent, const char *key)
{
    return put(parent, key, PWS_ARRAY);
}

void pws_put_string(pws_node *parent, const char *key, const char *value)
{
    put(parent, key, value ? PWS_STRING : PWS_NULL)->string =
        value ? pws_arena_string(parent->arena, value) : NULL;
}

void pws_put_number(pws_node *parent, const char *key, double value)
{
    put(parent, key, PWS_NUMBER)->number = value;
}

void pws_put_flag(pws_node *parent, const char *key, bool value)
{
    put(parent, key, PWS_FLAG)->number = value;
}

void pws_put_optional(pws_node *parent, const char *key, int64_t value)
{
    put(parent, key, value == PWS_NONE ? PWS_NULL : PWS_NUMBER)->number = (double)value;
}

void pws_put_built(pws_node *parent, const char *key, GString *value)
{
    pws_put_string(parent, key, value->str);
    g_string_free(value, TRUE);
}

pws_node *pws_get(const pws_node *object, const char *key)
{
    for (pws_node *node = object && object->type == PWS_OBJECT ? object->first : NULL; node;
         node = node->next) {
        if (strcmp(node->key, key) == 0)
            return node->type == PWS_NULL ? NULL : node;
    }
    return NULL;
}

pws_node *pws_first(const pws_node *object, const char *key)
{
    const pws_node *node = pws_get(object, key);

    return node && node->type == PWS_ARRAY ? node->first : NULL;
}

const char *pws_get_string(const pws_node *object, const char *key)
{
    const pws_node *node = pws_get(object, key);

    return node && node->type == PWS_STRING ? node->string : "";
}

double pws_get_number(const pws_node *object, const char *key)
{
    const pws_node *node = pws_get(object, key);

    return node && node->type <= PWS_NUMBER ? node->number : 0;
}

unsigned pws_get_unsigned(const pws_node *object, const char *key)
{
    double number = pws_get_number(object, key);

    return number >= 0 && number <= G_MAXUINT ? (unsigned)number : 0;
}

unsigned pws_count(const pws_node *object, const char *key)
{
    unsigned count = 0;

    for (const pws_node *node = pws_first(object, key); node; node = node->next)
        count++;
    return count;
}

void pws_append_number(GString *out, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(out, g_ascii_formatd(digits, sizeof digits, "%.15g", number));
}

static void start_line(GString *out, unsigned depth)
{
    g_string_append_c(out, '\n');
    for (; depth > 0; depth--)
        g_string_append(out, "  ");
}

static bool holds_containers(const pws_node *node)
{
    for (const pws_node *child = node->first; child; child = child->next) {
        if (child->type >= PWS_ARRAY)
            return true;
    }
    return false;
}

/* A container of plain values takes one line. Trees are shallow: transport.c limits those that it reads. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void write_value(const pws_node *node, unsigned depth, bool one_line, GString *out)
{
    if (node->type == PWS_NULL) {
        g_string_append(out, "null");
    } else if (node->type == PWS_FLAG) {
        g_string_append(out, node->number != 0 ? "true" : "false");
    } else if (node->type == PWS_NUMBER) {
        pws_append_number(out, node->number);
    } else if (node->type == PWS_STRING) {
        pws_escape_json(out, node->string);
    } else {
        bool tall = !one_line && holds_containers(node);

        g_string_append_c(out, node->type == PWS_ARRAY ? '[' : '{');
        for (const pws_node *child = node->first; child; child = child->next) {
            if (tall)
                start_line(out, depth + 1);
            if (child->key) {
                pws_escape_json(out, child->key);
                g_string_append(out, ": ");
            }
            write_value(child, depth + 1, one_line, out);
            if (child->next)
                g_string_append(out, tall ? "," : ", ");
        }
        if (tall)
            start_line(out, depth);
        g_string_append_c(out, node->type == PWS_ARRAY ? ']' : '}');
    }
}

void pws_node_write_json(const pws_node *node, GString *out)
{
    write_value(node, 0, false, out);
    g_string_append_c(out, '\n');
}

void pws_node_write_line(const pws_node *node, GString *out)
{
    write_value(node, 0, true, out);
}
