/* Groups files by their names and times.
 *
 * Nothing in a file says that it continues another. Joining two recordings could splice two cells into
 * one, so files are joined only if their names differ in numbers alone, and one ends before the next begins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/ring.h"

#include "cli/system/platform.h"

#include <string.h>

/* Which numbers in the names may differ: all, as in cap-2026-01-01.pcap, or else only the last, which keeps
 * enb1-0.pcap and enb2-0.pcap apart.
 */
enum { ALL_NUMBERS, LAST_NUMBER, RULES };

typedef struct {
    GRegex *numbers[RULES];
    GRegex *dumpcap; /* STEM_00001_20260101120000.EXT, or from 4.4 the two the other way round */
    GPtrArray *recordings;
} grouping;

static char *family_of(const grouping *all, const pws_in_file *in_file, int rule)
{
    char *given_folder = g_path_get_dirname(in_file->name);
    char *folder = pws_platform_resolve(given_folder);
    char *name = g_path_get_basename(in_file->name);

    if (g_str_has_suffix(name, ".gz"))
        name[strlen(name) - strlen(".gz")] = '\0';

    const GRegex *pattern = g_regex_match(all->dumpcap, name, 0, NULL) ? all->dumpcap : all->numbers[rule];
    char *stem = g_regex_replace_literal(pattern, name, -1, 0, pattern == all->dumpcap ? "/" : "", 0, NULL);
    char *family = g_strdup_printf("%d %d %s/%s",
                                   pattern == all->dumpcap || rule == ALL_NUMBERS ? 0 : in_file->link_type,
                                   in_file->timed, folder, stem ? stem : name);

    g_free(given_folder);
    g_free(folder);
    g_free(name);
    g_free(stem);
    return family;
}

static int by_time(gconstpointer first, gconstpointer second)
{
    const pws_in_file *a = *(const pws_in_file *const *)first;
    const pws_in_file *b = *(const pws_in_file *const *)second;

    return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                                : (a->last > b->last) - (a->last < b->last);
}

static int by_name(gconstpointer first, gconstpointer second)
{
    char *a = g_path_get_basename((*(const pws_in_file *const *)first)->name);
    char *b = g_path_get_basename((*(const pws_in_file *const *)second)->name);
    int order = strcmp(a, b);

    g_free(a);
    g_free(b);
    return order;
}

/* Puts a family's files in order. Returns false if they are not one recording. */
static bool put_in_order(const grouping *all, GPtrArray *family)
{
    const pws_in_file *head = g_ptr_array_index(family, 0);
    bool in_turn = head->timed;

    g_ptr_array_sort(family, by_time);
    for (guint i = 1; i < family->len && in_turn; i++) {
        const pws_in_file *before = g_ptr_array_index(family, i - 1);
        const pws_in_file *in_file = g_ptr_array_index(family, i);

        in_turn =
            before->first <= before->last && before->last <= in_file->first && before->first < in_file->last;
    }
    if (in_turn || family->len == 1)
        return true;
    /* dumpcap's names leave no doubt, whatever the clock did. */
    g_ptr_array_sort(family, by_name);
    return g_regex_match(all->dumpcap, head->name, 0, NULL);
}

static void group_by(grouping *all, const GPtrArray *in_files, int rule) /* NOLINT(misc-no-recursion) */
{
    GHashTable *families =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    GHashTableIter each;
    void *family = NULL;

    for (guint i = 0; i < in_files->len; i++) {
        pws_in_file *in_file = g_ptr_array_index(in_files, i);
        char *name = rule < RULES ? family_of(all, in_file, rule) : g_strdup_printf("%u", i);

        if (!g_hash_table_contains(families, name))
            g_hash_table_insert(families, g_strdup(name), g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(families, name), in_file);
        g_free(name);
    }
    for (g_hash_table_iter_init(&each, families); g_hash_table_iter_next(&each, NULL, &family);) {
        if (put_in_order(all, family))
            g_ptr_array_add(all->recordings, g_ptr_array_ref(family));
        else
            group_by(all, family, rule + 1);
    }
    g_hash_table_destroy(families);
}

static int by_position(gconstpointer first, gconstpointer second)
{
    const pws_in_file *a = g_ptr_array_index(*(GPtrArray *const *)first, 0);
    const pws_in_file *b = g_ptr_array_index(*(GPtrArray *const *)second, 0);

    return (a->position > b->position) - (a->position < b->position);
}

GPtrArray *pws_ring_group(const GPtrArray *in_files)
{
    grouping all = {.numbers = {g_regex_new("[-_.]?\\d+", G_REGEX_RAW, 0, NULL),
                                g_regex_new("[-_.]?\\d+(?=\\D*$)", G_REGEX_RAW, 0, NULL)},
                    .dumpcap =
                        g_regex_new("_(\\d{5}_\\d{14}|\\d{14}_\\d{5})(?=[^/\\\\]*$)", G_REGEX_RAW, 0, NULL),
                    .recordings = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};

    group_by(&all, in_files, ALL_NUMBERS);
    g_ptr_array_sort(all.recordings, by_position);
    for (int rule = 0; rule < RULES; rule++)
        g_regex_unref(all.numbers[rule]);
    g_regex_unref(all.dumpcap);
    return all.recordings;
}
