/* Memory that lives as long as one capture file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <wsutil/wmem/wmem.h>

#ifdef PWS_ARENA_EXACT
#define ALLOCATOR WMEM_ALLOCATOR_SIMPLE /* one malloc each: the sanitizers see only the ends of a block */
#else
#define ALLOCATOR WMEM_ALLOCATOR_BLOCK_FAST
#endif

/* wmem puts 16 octets before each allocation and rounds it up to 16, which doubles a small one. So we cut
 * those from a slab. */
#define SLAB_SIZE 8192
#define SMALL_SIZE (ALLOCATOR == WMEM_ALLOCATOR_SIMPLE ? 0 : 256)
#define ALIGNMENT 8

struct pws_arena {
    wmem_allocator_t *scope;
    /* A set of `entry`. A wmem_map would keep every table that it outgrew, and needs wmem_init(). */
    GHashTable *entries;
    uint8_t *slab;
    size_t slab_left;
};

typedef struct {
    const void *table; /* NULL for interned values */
    pws_bytes key;
    void *value;
} entry;

/* The seed differs in each run, so that no capture can be built to make keys collide. */
static uint64_t hash_seed;

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

uint32_t pws_hash(pws_bytes bytes, uint64_t seed)
{
    uint64_t hash = seed ^ bytes.length;
    uint64_t word = 0;
    size_t at = 0;

    for (; at + sizeof word <= bytes.length; at += sizeof word) {
        memcpy(&word, bytes.data + at, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; at < bytes.length; at++)
        word = word << 8 | bytes.data[at];
    return (uint32_t)mix(hash, word);
}

static guint hash_entry(gconstpointer pointer)
{
    const entry *item = pointer;

    return pws_hash(item->key, hash_seed ^ (uintptr_t)item->table);
}

static gboolean equal_entries(gconstpointer first, gconstpointer second)
{
    const entry *a = first;
    const entry *b = second;

    return a->table == b->table && a->key.length == b->key.length &&
           (a->key.length == 0 || memcmp(a->key.data, b->key.data, a->key.length) == 0);
}

pws_arena *pws_arena_new(void)
{
    pws_arena *arena = g_new0(pws_arena, 1);

    if (!hash_seed)
        hash_seed = (uint64_t)g_get_real_time() | 1;
    arena->scope = wmem_allocator_new(ALLOCATOR);
    arena->entries = g_hash_table_new(hash_entry, equal_entries);
    return arena;
}

void pws_arena_free(pws_arena *arena)
{
    g_hash_table_destroy(arena->entries);
    wmem_destroy_allocator(arena->scope);
    g_free(arena);
}

/* wmem gives NULL for a size of 0. */
void *pws_arena_alloc(pws_arena *arena, size_t size)
{
    size = MAX(size, 1);
    if (size > SMALL_SIZE)
        return wmem_alloc0(arena->scope, size);
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size > arena->slab_left) {
        arena->slab = wmem_alloc0(arena->scope, SLAB_SIZE);
        arena->slab_left = SLAB_SIZE;
    }
    arena->slab_left -= size;
    return arena->slab + arena->slab_left;
}

void *pws_arena_copy(pws_arena *arena, const void *data, size_t size)
{
    void *copy = pws_arena_alloc(arena, size);

    return size ? memcpy(copy, data, size) : copy;
}

static entry *find_or_add(pws_arena *arena, const void *table, pws_bytes key)
{
    entry wanted = {table, key, NULL};
    entry *found = g_hash_table_lookup(arena->entries, &wanted);

    if (!found) {
        wanted.key.data = pws_arena_copy(arena, key.data, key.length);
        found = pws_arena_copy(arena, &wanted, sizeof wanted);
        g_hash_table_add(arena->entries, found);
    }
    return found;
}

const void *pws_arena_intern(pws_arena *arena, const void *data, size_t size)
{
    return find_or_add(arena, NULL, (pws_bytes){data, size})->key.data;
}

const char *pws_arena_string(pws_arena *arena, const char *string)
{
    return pws_arena_intern(arena, string, strlen(string) + 1);
}

bool pws_complain(pws_arena *arena, const char **problem, const char *format, ...)
{
    char message[256];
    va_list arguments;

    if (*problem)
        return false;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    *problem = pws_arena_string(arena, message);
    return false;
}

void *pws_arena_slot(pws_arena *arena, const void *table, pws_bytes key, size_t size)
{
    entry *found = find_or_add(arena, table, key);

    if (!found->value)
        found->value = pws_arena_alloc(arena, size);
    return found->value;
}

void *pws_arena_find(const pws_arena *arena, const void *table, pws_bytes key)
{
    entry wanted = {table, key, NULL};
    const entry *found = g_hash_table_lookup(arena->entries, &wanted);

    return found ? found->value : NULL;
}

void pws_list_append(pws_arena *arena, pws_list *list, void *item)
{
    if (list->count == list->capacity) {
        list->capacity = MAX(2, 2 * list->capacity);
        void **items = pws_arena_alloc(arena, list->capacity * sizeof(void *));
        if (list->count)
            memcpy(items, list->items, list->count * sizeof(void *));
        list->items = items;
    }
    list->items[list->count++] = item;
}
