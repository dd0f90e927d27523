/* One expectation, and how near a warning or request of a report comes to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_EXPECT_MATCH_H
#define PWS_CLI_EXPECT_MATCH_H

#include "plugin/report/node.h"

typedef enum { PWS_EXPECT_IDENTIFIER, PWS_EXPECT_TEXT, PWS_EXPECT_CAP } pws_expectation_kind;

/* What has met an expectation so far, in an input that goes on. */
typedef struct {
    bool requested, has_text, broadcast;
    GHashTable *cells; /* the set of the numbers of those that have sent it; NULL before the first */
} pws_sightings;

typedef struct {
    pws_expectation_kind kind;
    char *value;            /* ID[:SERIAL], the text, or the file's name */
    int identifier, serial; /* the serial number may be PWS_NONE */
    pws_node *alert;        /* from pws_cap_parse, or NULL if that failed */
    pws_sightings seen;
} pws_wanted;

typedef struct {
    /* Both are 0 for a match. Otherwise they rank the candidates, `gap` first. */
    double gap, area_gap;
    /* Of a CAP alert, what came nearest. Each may be NULL: `area` if the shapes are not compared. */
    const pws_node *info, *text, *area;
} pws_match;

static inline bool pws_is_unusable(const pws_wanted *wanted)
{
    return wanted->kind == PWS_EXPECT_CAP && !wanted->alert;
}

/* `subject` is a warning or a request. */
pws_match pws_match_of(const pws_wanted *wanted, const pws_node *subject);
bool pws_match_is_exact(pws_match match);
bool pws_match_is_nearer(pws_match match, pws_match than);

/* Appends to `out` what was matched, if there is more to say than that it was, or where the subject differs.
 * Adds the same to `entry`. `subject` may be NULL. */
void pws_match_explain(const pws_wanted *wanted, const pws_node *subject, GString *out, pws_node *entry);

#endif
