/* Lines and row groups, and the phrases that several kinds of line have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include <math.h>
#include <stdlib.h>

#define SHOWN_GROUPS 12
#define MILLISECOND 1e-3

pws_writer pws_writer_new(void)
{
    return (pws_writer){pws_node_new(), g_string_new(NULL), NULL};
}

void pws_writer_free(pws_writer *to)
{
    pws_node_free(to->root);
    g_string_free(to->text, TRUE);
}

const char *pws_take_text(pws_writer *to)
{
    const char *text = pws_arena_string(to->root->arena, to->text->str);

    g_string_truncate(to->text, 0);
    return text;
}

pws_node *pws_begin_lines(pws_writer *to)
{
    return to->lines = pws_put_object(to->root, "");
}

void pws_end_line(pws_writer *to, const char *label)
{
    if (to->text->len > 0)
        pws_put_string(to->lines, label, to->text->str);
    g_string_truncate(to->text, 0);
}

void pws_add_line(pws_writer *to, const char *label, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_string_append_vprintf(to->text, format, arguments);
    va_end(arguments);
    pws_end_line(to, label);
}

pws_list *pws_groups_new(pws_writer *to)
{
    return PWS_NEW(to->root->arena, pws_list);
}

pws_row_group *pws_add_to_group(pws_writer *to, pws_list *groups, const pws_node *node)
{
    const char *key = pws_take_text(to);
    pws_row_group *group = pws_arena_slot(to->root->arena, groups, PWS_KEY(key), sizeof *group);

    if (!group->key) {
        pws_list_append(to->root->arena, groups, group);
        *group = (pws_row_group){key, .number = groups->count};
    }
    pws_list_append(to->root->arena, &group->nodes, (void *)node);
    return group;
}

pws_row_group *pws_find_group(pws_writer *to, const pws_list *groups)
{
    const char *key = pws_take_text(to);

    return pws_arena_find(to->root->arena, groups, PWS_KEY(key));
}

/* Within one order the smallest group comes first, since it is the exception. */
static int by_order(const void *first, const void *second)
{
    const pws_row_group *a = *(const pws_row_group *const *)first;
    const pws_row_group *b = *(const pws_row_group *const *)second;

    if (a->order != b->order)
        return a->order - b->order;
    return a->nodes.count != b->nodes.count ? (int)a->nodes.count - (int)b->nodes.count
                                            : (int)a->number - (int)b->number;
}

void pws_sort_groups(pws_list *groups)
{
    if (groups->count > 1)
        qsort(groups->items, groups->count, sizeof *groups->items, by_order);
}

void pws_write_groups(pws_writer *to, const pws_section *section, const pws_list *groups,
                      pws_group_writer write)
{
    for (uint32_t at = 0; at < MIN(groups->count, SHOWN_GROUPS); at++)
        write(to, section, groups->items[at]);
    if (groups->count > SHOWN_GROUPS)
        pws_add_line(to, "", "and %u more, in the JSON report", groups->count - SHOWN_GROUPS);
}

bool pws_append_seconds(GString *out, const char *before, const pws_list *nodes, const char *key)
{
    double least = INFINITY;
    double greatest = -INFINITY;

    for (uint32_t at = 0; at < nodes->count; at++) {
        if (pws_get(nodes->items[at], key)) {
            least = fmin(least, pws_get_number(nodes->items[at], key));
            greatest = fmax(greatest, pws_get_number(nodes->items[at], key));
        }
    }
    if (greatest - least >= MILLISECOND)
        g_string_append_printf(out, "%s%.3f to %.3f s", before, least, greatest);
    else if (least <= greatest)
        g_string_append_printf(out, "%s%.3f s", before, greatest);
    return least <= greatest;
}

bool pws_append_cells(GString *out, const char *before, const pws_list *nodes, unsigned limit)
{
    GHashTable *named = g_hash_table_new(NULL, NULL);
    unsigned count = 0;

    for (uint32_t at = 0; at < nodes->count; at++) {
        unsigned cell = pws_get_unsigned(nodes->items[at], "cell");

        if (cell && g_hash_table_add(named, GUINT_TO_POINTER(cell)) && ++count <= limit)
            g_string_append_printf(out, "%s%s", count > 1 ? ", " : before,
                                   pws_get_string(nodes->items[at], "cell_label"));
    }
    if (count > limit)
        g_string_append_printf(out, " and %u more", count - limit);
    g_hash_table_destroy(named);
    return count > 0;
}

void pws_append_count(GString *out, const char *before, unsigned count, const char *noun)
{
    g_string_append_printf(out, "%s%u %s%s", before, count, noun, pws_plural(count));
}

void pws_append_messages(GString *out, const char *name, const pws_list *nodes)
{
    if (nodes->count > 1)
        g_string_append_printf(out, "%u x ", nodes->count);
    g_string_append_printf(out, "%s, %s", name, nodes->count > 1 ? "from " : "");
    pws_append_frame(out, nodes->items[0], "frame");
}
