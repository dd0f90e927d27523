/* What a report's inputs show, indexed for the steps that are held against it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_REPORT_INDEX_H
#define PWS_CLI_PLAN_REPORT_INDEX_H

#include "plugin/report/node.h"

#define PWS_NO_RADIO " (the input has no radio side)"

/* A time that an input does not tell is NAN. */
typedef struct {
    const pws_node *node;
    unsigned index;
    double start_time, first_frame_time, duration, start_grace;
    bool names_cells;            /* it has several */
    GHashTable *entries, *cells; /* by their numbers in the report */
} pws_seen_input;

typedef struct {
    const pws_seen_input *input;
    const char *label;
    pws_list identities;   /* each a const int64_t */
    const pws_node *heard; /* the first span, or NULL */
    bool may_lack_sibs;    /* it announced a warning that the recorder may have missed */
    bool loses_frames;
} pws_seen_cell;

/* How long a warning or request took. */
typedef struct {
    const char *start_name;
    const pws_node *start; /* has the `frame` that the time counts from */
    const char *unknown;   /* why there is no duration, or NULL */
    double seconds;
} pws_timing;

typedef enum { PWS_ENTRY_VERSION, PWS_ENTRY_REQUEST, PWS_ENTRY_RECEPTION } pws_entry_kind;

typedef struct pws_seen_warning pws_seen_warning;

/* A version of a warning in one cell, a request, or a reception in a phone's log. */
typedef struct pws_entry {
    pws_entry_kind kind;
    const pws_node *node;
    const pws_seen_input *input;
    int identifier, serial; /* or PWS_NONE */
    const char *text;       /* or NULL */
    const char *language;
    double time;
    double begun;              /* its first segment, where that is known, or else `time` */
    const pws_seen_cell *cell; /* of a version; or NULL */
    const char *why_not_sent;  /* why it shows no broadcast, or NULL */
    pws_timing timing;
    bool is_timed; /* its timing tells how soon a cell or hop acted */
    pws_seen_warning *warning;
    /* Its warning's first entry with the same content. NULL for a primary notification beside a text. */
    const struct pws_entry *content;
} pws_entry;

typedef struct {
    pws_node *node;
    int kind; /* or PWS_NONE */
    const pws_seen_cell *cell;
    const pws_seen_warning *warning; /* or NULL */
    bool fails, ignored, inconclusive, provoked;
} pws_seen_finding;

/* One cell's result for one warning. */
typedef struct {
    const pws_node *node;
    const pws_seen_cell *cell;
    const char *outcome;
    pws_list versions; /* entries */
} pws_cell_result;

/* A member of `by_warning`. */
struct pws_seen_warning {
    const pws_node *node;
    const pws_seen_input *input;
    int identifier, serial;
    pws_list contents; /* entries, the complete ones first */
    pws_list requests, receptions, cells, findings;
    const pws_entry *cancel; /* or NULL */
    bool is_planned;
};

/* The inputs count as one: a request in one file must not stand in for the broadcast that another lacks. */
typedef struct {
    pws_arena *arena;
    const pws_node *report;
    bool radio;
    bool has_traffic; /* some input shows more than a configuration */
    bool is_partial;  /* some input has a problem */
    pws_list inputs, cells, warnings;
    GHashTable *by_serial;   /* from an identifier and serial number to a pws_list of their warnings */
    pws_list findings;       /* all */
    pws_list other_findings; /* those that concern no warning */
} pws_report_index;

/* The findings must have `fails` and `ignored` already. */
pws_report_index pws_report_index_of(const pws_node *report);
void pws_report_index_free(const pws_report_index *all);

/* For a node outside the index: only the node, the name, the content and the time are set. */
pws_entry pws_entry_of(const pws_node *node);
pws_seen_input pws_seen_input_of(const pws_node *node);
/* Of an input, or of an event of a live one. */
bool pws_has_radio_side(const pws_node *input);
/* The identity in a label such as "cell 0x101", or PWS_NONE. */
int64_t pws_identity_in_label(const char *label);
bool pws_cell_has_identity(const pws_seen_cell *cell, uint64_t identity);

/* Appends "4371:0x4010 in frame 9", with the file and the cell where there are several. */
void pws_name_entry(const pws_report_index *all, const pws_entry *entry, GString *out);
/* Adds its `input`, `entry` and `frame` to `record`. */
void pws_refer_to_entry(const pws_entry *entry, pws_node *record);

/* Goes through a pws_list of pointers to `type`. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define PWS_FOR_EACH(type, each, list)                                                                       \
    for (type *const *each##_at = (type *const *)(list).items, *each = NULL;                                 \
         each##_at && each##_at < (type *const *)(list).items + (list).count && ((each) = *each##_at);       \
         each##_at++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
