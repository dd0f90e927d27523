/* The line that a modem reports for an ETWS primary notification: TS 27.007 8.70.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/phone/cpneru.h"

#include "plugin/phone/display.h"

#include <string.h>

#define SILENCE_THAT_CLEARS (3 * PWS_HOUR)

typedef struct {
    int64_t latest;
    uint32_t epoch; /* grows each time it forgets the warnings that it has reported */
} modem;

typedef struct {
    const void *owner; /* a modem, or a cell */
    const pws_warning *warning;
    char plmn[8];
} report_key;

PWS_TABLE(modems, modem);    /* by pws_phone_source */
PWS_TABLE(epochs, uint32_t); /* by report_key: the modem's epoch when it last had that warning */
PWS_TABLE(reported, bool);   /* by an event's sequence number */

void pws_cpneru_receive(const pws_timeline *timeline, const pws_event *event)
{
    const pws_cell *cell = event->cell;
    pws_source source = pws_phone_source(cell);
    modem *own = PWS_AT(timeline->arena, modems, PWS_KEY(source));
    report_key in_plmn = {own, event->version->broadcast->warning, ""};
    /* The cell may learn its PLMN only after the first report. */
    report_key in_cell = {cell, in_plmn.warning, ""};

    if (own->epoch == 0 || event->stamp.when - own->latest >= SILENCE_THAT_CLEARS)
        own->epoch++;
    own->latest = event->stamp.when;
    if (cell->identity)
        memcpy(in_plmn.plmn, cell->identity->plmn, sizeof in_plmn.plmn);

    uint32_t *known[] = {PWS_AT(timeline->arena, epochs, PWS_KEY(in_plmn)),
                         PWS_AT(timeline->arena, epochs, PWS_KEY(in_cell))};

    if (*known[0] != own->epoch && *known[1] != own->epoch)
        *PWS_AT(timeline->arena, reported, PWS_KEY(event->sequence)) = true;
    *known[0] = *known[1] = own->epoch;
}

bool pws_cpneru_format(const pws_timeline *timeline, const pws_event *event, GString *out)
{
    const pws_sib *sib = event->sib;

    if (!PWS_FIND(timeline->arena, reported, PWS_KEY(event->sequence)))
        return false;
    g_string_append_printf(out, "+CPNERU: \"%04X\",\"%04X\",\"%04X\"", sib->identifier, sib->serial,
                           (unsigned)sib->warning_type);
    return true;
}
