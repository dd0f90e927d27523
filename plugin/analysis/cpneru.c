/* The line that a modem reports for an ETWS primary notification: TS 27.007 8.70.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/cpneru.h"

#include <string.h>

#define SILENCE_THAT_CLEARS (3 * PWS_HOUR)

static char reported; /* a table in the arena: the epoch of the latest report, plus 1 */

typedef struct {
    const pws_receiver *receiver;
    const pws_topic *topic;
    char plmn[8];
} report_key;

void pws_cpneru_receive(pws_session *session, pws_event *event)
{
    pws_receiver *receiver = event->cell->receiver;
    pws_warning *warning = event->version->warning;
    report_key key = {receiver, warning->topic, ""};

    if (receiver->latest_primary.frame && event->time - receiver->latest_primary.time >= SILENCE_THAT_CLEARS)
        receiver->cpneru_epoch++;
    receiver->latest_primary = pws_event_stamp(event);
    if (event->cell->identity)
        memcpy(key.plmn, event->cell->identity->plmn, sizeof key.plmn);

    uint32_t *in_plmn = pws_arena_slot(session->arena, &reported, PWS_KEY(key), sizeof *in_plmn);
    uint32_t now = receiver->cpneru_epoch + 1;

    /* The warning remembers too, since its cell may learn its PLMN only after the first report. */
    event->cpneru = *in_plmn != now && warning->cpneru_epoch != now;
    *in_plmn = warning->cpneru_epoch = now;
}

void pws_cpneru_format(const pws_sib *sib, GString *out)
{
    g_string_append_printf(out, "+CPNERU: \"%04X\",\"%04X\",\"%04X\"", sib->identifier, sib->serial,
                           (unsigned)sib->warning_type);
}
