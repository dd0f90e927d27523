/* What the cells did with a step's warning: whether they sent it, how soon, and whether they stopped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_JUDGE_CELLS_H
#define PWS_CLI_PLAN_JUDGE_CELLS_H

#include "cli/plan/judge.h"

/* A step that is held against one content of one warning. */
typedef struct {
    const pws_evidence_index *all;
    const pws_step *step;
    const pws_entry *content;
    const pws_seen_warning *warning;
    pws_judgement *judgement;
} pws_pairing;

void pws_judge_sending(const pws_pairing *pair);
void pws_judge_within(const pws_pairing *pair);
void pws_judge_cancel(const pws_pairing *pair);

#endif
