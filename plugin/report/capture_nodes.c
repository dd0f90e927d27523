/* When a capture ran and when each cell was heard, as members of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/capture_nodes.h"

#include "plugin/coverage/coverage.h"
#include "plugin/report/entry_nodes.h"

#define MAX_SPANS 1000 /* of one cell */

/* Once the clock has been set, no single date belongs to time 0. */
void pws_put_capture_times(pws_node *input, const pws_session *session)
{
    const pws_clock *clock = &session->timeline->clock;

    if (clock->number == 1)
        pws_put_number(input, "start_time", pws_seconds(clock->timestamp - clock->when));
    pws_put_number(input, "first_frame_time", -pws_seconds(session->lead) + 0.0);
    pws_put_number(input, "start_grace", pws_seconds(session->timeline->settings.start_grace));
    if (clock->number > 0)
        pws_put_number(input, "duration", pws_seconds(clock->when));
}

/* Whether SIB1 lists a warning SIB that the recorder may have left out, as it has none of that cell. */
static bool may_lack_sibs(const pws_timeline *timeline, const pws_cell *cell)
{
    if (cell->sent[PWS_FLAG_ETWS].count > 0 || cell->sent[PWS_FLAG_CMAS].count > 0)
        return false;
    for (uint32_t at = 0; at < MIN(cell->sib1s.count, MAX_SPANS); at++) {
        const pws_interval *listed = &cell->sib1s.items[at];

        if (listed->value &&
            pws_radio_coverage(timeline, PWS_STREAM_WARNING, cell, listed->first.when, listed->last.when, 0)
                    .state != PWS_COVERED)
            return true;
    }
    return false;
}

static void put_cell(pws_node *entry, const pws_timeline *timeline, const pws_cell *cell)
{
    pws_put_cell(entry, timeline, cell);
    pws_put_flag(entry, "may_lack_sibs", may_lack_sibs(timeline, cell));
    pws_put_flag(entry, "loses_frames", pws_absences_needed(timeline, cell, 1) > 1);

    pws_node *identities = pws_put_array(entry, "identities");
    pws_node *spans = pws_put_array(entry, "heard");

    for (uint32_t at = 0; at < cell->identity_count; at++)
        pws_put_number(identities, NULL, (double)cell->identities[at].cell);
    for (uint32_t at = 0; at < MIN(cell->heard.count, MAX_SPANS); at++) {
        const pws_interval *heard = &cell->heard.items[at];
        pws_node *pair = heard->first.clock ? pws_put_array(spans, NULL) : NULL;

        if (pair) {
            pws_put_number(pair, NULL, pws_seconds(heard->first.when));
            pws_put_number(pair, NULL, pws_seconds(heard->last.when));
        }
    }
}

void pws_put_cells_heard(pws_node *input, const pws_timeline *timeline)
{
    pws_node *list = pws_put_array(input, "cells_heard");

    for (uint32_t at = 0; at < timeline->cells.count; at++)
        put_cell(pws_put_object(list, NULL), timeline, timeline->cells.items[at]);
}
