/* How far the events of a live input have come towards the steps. It only tells when to stop: the verdict
 * comes from the final report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_PROGRESS_H
#define PWS_CLI_PLAN_PROGRESS_H

#include "plugin/report/node.h"

typedef enum {
    PWS_EXPECT_WAITING,
    PWS_EXPECT_OBSERVING, /* all has come, but a stop, a finding or a phone is still to be seen */
    PWS_EXPECT_PARTLY,    /* met by requests alone, or by some cells: a radio side or the others may follow */
    PWS_EXPECT_SETTLED    /* every cell has sent all that is expected, or --expect-none has failed */
} pws_expect_progress;

typedef struct pws_progress pws_progress;

/* `steps` is a list of pws_step, and must outlive it. */
pws_progress *pws_progress_new(const GArray *steps);
void pws_progress_free(pws_progress *progress);
/* Takes the `warnings`, `requests`, `messages` and `cells` of one event, and tells how far all events so far
 * have come. A warning that came too late settles the verdict too. */
pws_expect_progress pws_progress_advance(pws_progress *progress, const pws_node *event);

#endif
