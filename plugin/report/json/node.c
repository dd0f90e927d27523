/* A tree of JSON values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include <string.h>

#define PLAIN_SIZE (offsetof(pws_node, number) + sizeof(double))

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
    pws_node *node = pws_arena_alloc(parent->arena, type >= PWS_ARRAY ? sizeof *node : PLAIN_SIZE);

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

void pws_put_copy(pws_node *parent, const char *key, const pws_node *value) /* NOLINT(misc-no-recursion) */
{
    if (value->type == PWS_STRING) {
        pws_put_string(parent, key, value->string);
        return;
    }

    pws_node *copy = put(parent, key, value->type);

    if (value->type < PWS_ARRAY) {
        copy->number = value->number;
        return;
    }
    for (const pws_node *child = value->first; child; child = child->next)
        pws_put_copy(copy, child->key ? pws_arena_string(copy->arena, child->key) : NULL, child);
}

void pws_put_shared(pws_node *parent, const char *key, const pws_node *container)
{
    pws_node *node = put(parent, key, container->type);

    node->first = container->first;
    node->last = container->last;
}

pws_node *pws_get(const pws_node *object, const char *key)
{
    for (pws_node *node = object && object->type == PWS_OBJECT ? object->first : NULL; node;
         node = node->next) {
        if (node->key[0] == key[0] && strcmp(node->key, key) == 0)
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

bool pws_get_flag(const pws_node *object, const char *key)
{
    return pws_get_number(object, key) != 0;
}

bool pws_is(const pws_node *object, const char *key, const char *string)
{
    return strcmp(pws_get_string(object, key), string) == 0;
}

unsigned pws_count(const pws_node *object, const char *key)
{
    unsigned count = 0;

    for (const pws_node *node = pws_first(object, key); node; node = node->next)
        count++;
    return count;
}
