/* What a test step expects of its input: the --expect options, and the verdict on each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_EXPECT_H
#define PWS_CLI_EXPECT_H

#include "plugin/report/node.h"

typedef struct pws_expectations pws_expectations;

/* `ignored` has a flag for each finding, and is read when a report is judged. */
pws_expectations *pws_expect_new(const bool *ignored);
void pws_expect_free(pws_expectations *expectations);

/* Adds the options to the context's main group. Parsing then stores their values in `expectations`. */
void pws_expect_add_options(pws_expectations *expectations, GOptionContext *context);
/* Checks the values and reads the CAP files; call it once, after parsing. An error in G_OPTION_ERROR is wrong
 * usage. Any other is a file that cannot be used, and a report can still be judged. */
bool pws_expect_load(pws_expectations *expectations, GError **error);

/* Whether any of the options was given. */
bool pws_expect_any(const pws_expectations *expectations);
/* The files that pws_expect_load reads, which no output may replace. The list ends with NULL. */
const char *const *pws_expect_files(const pws_expectations *expectations);

/* Adds `expected` to a report that has its `inputs`. Returns how many expectations are not met. */
unsigned pws_expect_judge(const pws_expectations *expectations, pws_node *report);

typedef enum {
    PWS_EXPECT_WAITING,
    PWS_EXPECT_PARTLY, /* met by requests alone, or by some cells: a radio side or the others may follow */
    PWS_EXPECT_SETTLED /* every cell has sent all that is expected, or --expect-none has failed */
} pws_expect_progress;

/* For an input that goes on: takes the `warnings`, `requests`, `messages` and `cells` of one event, and
 * tells how far all events so far have come. A warning that came too late settles the verdict too. */
pws_expect_progress pws_expect_advance(pws_expectations *expectations, const pws_node *event);

#endif
