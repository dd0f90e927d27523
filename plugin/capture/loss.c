/* Reports missing parts of a message, and clears the report when they arrive.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/loss.h"

/* Above the loss identifiers of the FAPI and log readers. */
#define FIRST_LOSS_ID (UINT64_C(0xCA) << 56)

PWS_TABLE(loss_ids, uint64_t);

static uint64_t new_loss_id(pws_finder *finder)
{
    uint64_t *count = PWS_AT(finder->arena, loss_ids, PWS_KEY(loss_ids));

    return FIRST_LOSS_ID + ++*count;
}

void pws_loss_report(pws_finder *finder, uint64_t *loss_id, pws_pdu_kind kind, const char *problem,
                     const char *advice)
{
    if (!*loss_id)
        *loss_id = new_loss_id(finder);
    pws_finder_report(finder, (pws_pdu){kind, .awaits = *loss_id, .problem = problem, .advice = advice});
}

void pws_loss_clear(pws_finder *finder, uint64_t *loss_id)
{
    if (*loss_id)
        pws_finder_report(finder, (pws_pdu){PWS_PDU_OTHER, .settles = *loss_id});
    *loss_id = 0;
}
