/* A tree of JSON values. Every report is written from one, so all formats agree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_NODE_H
#define PWS_REPORT_NODE_H

#include "plugin/base/arena.h"

#include <stdio.h>

typedef enum { PWS_NULL, PWS_FLAG, PWS_NUMBER, PWS_STRING, PWS_ARRAY, PWS_OBJECT } pws_node_type;

/* Only a container has `last` and `arena`: a plain value is allocated without them. */
typedef struct pws_node {
    pws_node_type type;
    const char *key; /* NULL in an array */
    struct pws_node *next;
    union {
        double number; /* for a flag, 0 or 1 */
        const char *string;
        struct {
            struct pws_node *first, *last;
            pws_arena *arena;
        };
    };
} pws_node;

/* An empty object that owns all that is added below it. */
pws_node *pws_node_new(void);
void pws_node_free(pws_node *root);

/* Keys must outlive the tree; strings are copied. A NULL string adds null. */
pws_node *pws_put_object(pws_node *parent, const char *key);
pws_node *pws_put_array(pws_node *parent, const char *key);
void pws_put_string(pws_node *parent, const char *key, const char *value);
void pws_put_number(pws_node *parent, const char *key, double value);
void pws_put_flag(pws_node *parent, const char *key, bool value);
/* Adds null for PWS_NONE. */
void pws_put_optional(pws_node *parent, const char *key, int64_t value);
/* Frees the string. */
void pws_put_built(pws_node *parent, const char *key, GString *value);
/* Adds a value of any tree, with all that is below it. */
void pws_put_copy(pws_node *parent, const char *key, const pws_node *value);
/* The same for a container of the parent's tree, whose members both then have. Add nothing more to either. */
void pws_put_shared(pws_node *parent, const char *key, const pws_node *container);

/* These accept NULL. What is missing or of another type reads as NULL, "", 0 or false. */
pws_node *pws_get(const pws_node *object, const char *key); /* NULL for null too */
pws_node *pws_first(const pws_node *object, const char *key);
const char *pws_get_string(const pws_node *object, const char *key);
double pws_get_number(const pws_node *object, const char *key);
unsigned pws_get_unsigned(const pws_node *object, const char *key);
bool pws_get_flag(const pws_node *object, const char *key);
bool pws_is(const pws_node *object, const char *key, const char *string);
unsigned pws_count(const pws_node *object, const char *key);

/* Appends a number as JSON does, whatever the locale. */
void pws_append_number(GString *out, double number);
void pws_node_write_json(const pws_node *node, GString *out);
/* The same on one line, without a line end. */
void pws_node_write_line(const pws_node *node, GString *out);
/* Returns a new tree to print in place of an array's member, or NULL. */
typedef pws_node *(*pws_expander)(const pws_node *member, const void *context);
/* As pws_node_write_json, but a piece at a time. See ferror for the result. */
void pws_node_print_json(const pws_node *node, FILE *stream, pws_expander expand, const void *context);

#define PWS_JSON_MAX_DEPTH 16

/* Reads what pws_node_write_json writes, as it arrives. Start with the object to fill as `open[0]`. */
typedef struct {
    pws_node *open[PWS_JSON_MAX_DEPTH];
    unsigned depth; /* how many are open */
    bool damaged;
} pws_json_reader;

/* Overwrites `line`. Returns true if it ends a whole object. Lines before the object's first are skipped. */
bool pws_json_read_line(pws_json_reader *reader, char *line);
/* Adds the members of a whole text in any layout, which it overwrites. Returns 0, or the line of a fault. */
unsigned pws_json_read(char *text, pws_node *container);

#endif
