/* The warnings or requests of a report that expectations are held against.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_EXPECT_EVIDENCE_H
#define PWS_CLI_EXPECT_EVIDENCE_H

#include "plugin/report/node.h"

/* A warning or a request. */
typedef struct {
    const pws_node *node, *input;
    unsigned input_index;
    const char *flaw; /* why it can meet no expectation, or NULL */
} pws_candidate;

/* The inputs count as one: a request in one file must not stand in for the broadcast that another lacks. */
typedef struct {
    const pws_node *report;
    bool radio;
    GArray *list; /* of pws_candidate, for the caller to free. Those without a flaw come first. */
} pws_candidates;

/* Of an input, or of an event of a live one. */
bool pws_has_radio_side(const pws_node *input);
pws_candidates pws_candidates_of(const pws_node *report);

static inline const pws_candidate *pws_candidate_at(const pws_candidates *all, guint i)
{
    return &g_array_index(all->list, pws_candidate, i);
}

/* Adds a member to the report's `expected`, which still lacks its `message`. */
pws_node *pws_put_verdict(const pws_candidates *all, const char *kind, const char *name, bool met);
/* Appends "4371:0x4010 in frame 9", with the file and the cell where there are several. Unless `verdict` is
 * NULL, it then refers to the candidate. */
void pws_name_candidate(const pws_candidates *all, const pws_candidate *each, GString *out,
                        pws_node *verdict);
/* Whether two entries have the same identifier and serial number. */
bool pws_is_namesake(const pws_node *a, const pws_node *b);

#endif
