/* What the files that read and judge the expectations share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_EXPECT_PRIVATE_H
#define PWS_CLI_EXPECT_PRIVATE_H

#include "cli/plan/expect.h"
#include "cli/plan/expect_evidence.h"
#include "cli/plan/expect_match.h"

#define PWS_NO_RADIO " (the input has no radio side)"

struct pws_expectations {
    struct {
        char **identifiers, **texts, **files, *within;
    } typed;
    gboolean none;
    double within;       /* seconds, if typed.within is given */
    GArray *wanted;      /* of pws_wanted */
    const bool *ignored; /* for each finding */
    struct {
        bool radio;
        unsigned cells;
        pws_sightings any;
    } seen; /* so far, in an input that goes on */
};

/* Whether an entry meets some expectation; where there is none, all do. Without `by_name`, --expect does not
 * count. */
bool pws_is_expected(const pws_expectations *expectations, const pws_node *entry, bool by_name);
/* Adds its verdict to the report, and returns whether it is met. */
bool pws_judge_within(const pws_candidates *all, const pws_expectations *expectations);

#endif
