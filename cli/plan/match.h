/* How near a warning or request comes to the identifier, serial number, text, language and CAP alert that a
 * step asks for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_MATCH_H
#define PWS_CLI_PLAN_MATCH_H

#include "cli/plan/report_index.h"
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

/* Returns a tree for the caller to free. Its `remarks` each have a `text`, and those on a difference a
 * `cause` such as "language". `character` is where the text first differs, and `distance` how far a shape is
 * off. */
pws_node *pws_match_explain(const pws_step *step, const pws_entry *entry);
/* Appends "; " and the text of each remark that is on a difference, or of each that is not. */
void pws_match_append_remarks(const pws_step *step, const pws_entry *entry, bool differences, GString *out);
/* Adds the expected `text` and `area` to `record`. `entry` may be NULL. */
void pws_match_put_wanted(const pws_step *step, const pws_entry *entry, pws_node *record);

#endif
