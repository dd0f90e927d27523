/* A queue for each string, to pair things of one name in the order in which they came.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_QUEUES_H
#define PWS_CLI_PLAN_QUEUES_H

#include <glib.h>

static inline GHashTable *pws_queues_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_queue_free);
}

static inline void pws_queue_push(GHashTable *queues, const char *key, const void *item)
{
    if (!g_hash_table_contains(queues, key))
        g_hash_table_insert(queues, g_strdup(key), g_queue_new());
    g_queue_push_tail(g_hash_table_lookup(queues, key), (void *)item);
}

/* NULL if there is none left. */
static inline const void *pws_queue_pop(GHashTable *queues, const char *key)
{
    GQueue *queue = g_hash_table_lookup(queues, key);

    return queue ? g_queue_pop_head(queue) : NULL;
}

#endif
