/* How long a warning took, and whether it lies in a step's time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_TIMING_H
#define PWS_CLI_PLAN_TIMING_H

#include "cli/plan/report_index.h"
#include "cli/plan/step.h"

/* Sets `timing` and `is_timed` of a version or request. `timed` is a set that owns its strings, and is the
 * same for all such entries of an input. */
void pws_time_entry(pws_entry *entry, GHashTable *timed);

/* The slowest of some entries, and the first that cannot be timed. Start with zeros. */
typedef struct {
    const pws_entry *slowest, *untimed;
} pws_slowest;

void pws_slowest_add(pws_slowest *found, const pws_entry *entry);
bool pws_is_in_time(double seconds, double limit);
/* Appends "took 3.2 s from its request in frame 4", or why it cannot be timed. */
void pws_explain_timing(const pws_entry *entry, GString *out);
void pws_append_duration(GString *out, double seconds);

/* A step's `from` and `until` in an input's own time. An open end is infinite, and one that the input cannot
 * place is NAN. */
typedef struct {
    double from, until;
} pws_step_interval;

pws_step_interval pws_step_interval_of(const pws_step *step, const pws_seen_input *input);
/* Whether anything from `first` to `last` lies in the step's time. PWS_MAYBE if the input cannot tell. */
pws_certainty pws_step_overlaps(const pws_step *step, const pws_seen_input *input, double first, double last);
/* Whether a cell is heard throughout an interval. */
bool pws_cell_is_heard(const pws_seen_cell *cell, pws_step_interval interval);
bool pws_input_covers(const pws_seen_input *input, pws_step_interval interval);
/* One end of a span, which is a pair of numbers; NAN if it is none. */
double pws_pair_value(const pws_node *span, bool last);

#endif
