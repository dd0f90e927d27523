/* What the files that compare a run with its baseline share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_CHANGES_H
#define PWS_CLI_PLAN_CHANGES_H

#include "cli/plan/evidence.h"

typedef enum { PWS_NEW_FAULT, PWS_FIXED, PWS_SLOWER, PWS_UNCHANGED, PWS_REMOVED, PWS_CHANGES } pws_change;

typedef struct {
    const pws_evidence_index *before, *now;
    bool has_plan;
    pws_node *list; /* the report's `changes` */
    unsigned counts[PWS_CHANGES];
} pws_comparison;

/* `kind` is step, warning or finding. */
void pws_put_change(pws_comparison *work, const char *kind, const char *name, pws_change change,
                    const char *detail);
/* Whether it now takes clearly longer; `detail` then says how much. A time that is not known is NAN. */
bool pws_is_slower(double before, double now, GString *detail);

/* A queue for each string, in an arena: things are paired in the order in which they came. */
void pws_queue_push(pws_arena *arena, const void *table, const char *key, const void *item);
const void *pws_queue_pop(pws_arena *arena, const void *table, const char *key);

/* Returns how many have changed for the worse. */
unsigned pws_compare_warnings(pws_comparison *work);
void pws_compare_findings(pws_comparison *work);

#endif
