/* Memory that is freed all at once, such as a capture file's: a wmem scope, with a table of interned
 * values and slots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_BASE_ARENA_H
#define PWS_BASE_ARENA_H

#include "plugin/base/types.h"

typedef struct pws_arena pws_arena;

pws_arena *pws_arena_new(void);
void pws_arena_free(pws_arena *arena);

/* Zeroed memory, aligned for any of our structs. */
void *pws_arena_alloc(pws_arena *arena, size_t size);
#define PWS_NEW(arena, type) ((type *)pws_arena_alloc((arena), sizeof(type)))

void *pws_arena_copy(pws_arena *arena, const void *data, size_t size);

/* One shared, constant copy for all equal inputs, so equal values compare equal as pointers. */
const void *pws_arena_intern(pws_arena *arena, const void *data, size_t size);
const char *pws_arena_string(pws_arena *arena, const char *string);
/* Sets `*problem` to such a string, cut at 255 octets, unless it holds an earlier one. Returns false, for the
 * caller to pass on. */
G_GNUC_PRINTF(3, 4) bool pws_complain(pws_arena *arena, const char **problem, const char *format, ...);

/* The zeroed value of `size` octets that belongs to a key: the same one each time. `table` is any
 * address that names the key's kind. Keys are compared as octets, so zero their padding. */
void *pws_arena_slot(pws_arena *arena, const void *table, pws_bytes key, size_t size);
/* As pws_arena_slot, but NULL for a key that has no value yet. */
void *pws_arena_find(const pws_arena *arena, const void *table, pws_bytes key);
#define PWS_KEY(object) ((pws_bytes){(const uint8_t *)&(object), sizeof(object)})

/* Declares a table whose values have one type. Each arena has its own entries, in its GHashTable. */
#define PWS_TABLE(name, type)                                                                                \
    typedef type name##_value;                                                                               \
    static char name
#define PWS_AT(arena, name, key)                                                                             \
    ((name##_value *)pws_arena_slot((arena), &(name), (key), sizeof(name##_value)))
#define PWS_FIND(arena, name, key) ((name##_value *)pws_arena_find((arena), &(name), (key)))

uint32_t pws_hash(pws_bytes bytes, uint64_t seed);

/* A list of pointers that grows in an arena. All zeros is the empty list. */
typedef struct {
    void **items;
    uint32_t count, capacity;
} pws_list;

void pws_list_append(pws_arena *arena, pws_list *list, void *item);

#endif
