/* How near a warning or request comes to the identifier, serial number, text, language and CAP alert that a
 * step asks for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_MATCH_H
#define PWS_CLI_PLAN_MATCH_H

#include "cli/plan/evidence.h"
#include "cli/plan/step.h"

typedef struct {
    /* Both are 0 for a match. Otherwise they rank the entries, `gap` first. */
    double gap, area_gap;
    bool is_related; /* it has the identifier or serial number, or nearly the text */
    /* Of a CAP alert, what came nearest. Each may be NULL: `area` if the shapes are not compared. */
    const pws_node *info, *text, *area;
    double text_gap;
} pws_match;

/* The same as an exact pws_match_of, and quick. */
bool pws_step_matches(const pws_step *step, const pws_entry *entry);
/* Whether its content was not captured, and nothing else speaks against it. */
bool pws_step_may_match(const pws_step *step, const pws_entry *entry);

pws_match pws_match_of(const pws_step *step, const pws_entry *entry);
/* A quick lower bound of its `gap`. */
double pws_match_least_gap(const pws_step *step, const pws_entry *entry);
bool pws_match_is_exact(pws_match match);
bool pws_match_is_nearer(pws_match match, pws_match than);

/* `cause` names what differs, such as "text". It is NULL for a remark on what was matched. */
typedef void (*pws_remark_visitor)(const char *cause, const char *text, void *context);

/* Visits each difference, and adds to `record` where the text differs and how far a shape is off. */
void pws_match_explain(const pws_step *step, const pws_entry *entry, pws_node *record,
                       pws_remark_visitor visit, void *context);
/* Adds the expected `text` and `area` to `record`. `entry` may be NULL. */
void pws_match_put_wanted(const pws_step *step, const pws_entry *entry, pws_node *record);

#endif
