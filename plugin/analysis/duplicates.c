/* A phone's duplicate detection: TS 23.041 8.2, with the geographical scope of 9.4.1.2.1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/duplicates.h"

#include "plugin/content/identifier.h"

#include <string.h>

static char memories; /* a table in the arena: a pws_stamp for each model */

typedef struct {
    const void *owner; /* a cell, or a receiver */
    pws_identity place;
    uint16_t identifier, serial, is_primary;
} memory_key;

static int64_t window_of(const pws_cell *cell)
{
    bool japan = cell->identity && (g_str_has_prefix(cell->identity->plmn, "440") ||
                                    g_str_has_prefix(cell->identity->plmn, "441"));

    return japan ? PWS_HOUR : 24 * PWS_HOUR;
}

static pws_stamp *memory_of(pws_session *session, const pws_event *event, pws_model model, bool beyond_cell)
{
    memory_key key;

    memset(&key, 0, sizeof key);
    key.owner = event->cell;
    key.identifier = event->sib->identifier;
    key.serial = event->sib->serial;
    key.is_primary = event->sib->kind == PWS_SIB_PRIMARY;
    if (beyond_cell) {
        key.owner = event->cell->receiver;
        memcpy(key.place.plmn, event->cell->identity->plmn, sizeof key.place.plmn);
        key.place.tac = pws_serial_scope(key.serial) == PWS_SCOPE_AREA ? event->cell->identity->tac : 0;
    }

    pws_stamp *stamps = pws_arena_slot(session->arena, &memories, PWS_KEY(key), PWS_MODELS * sizeof *stamps);

    return &stamps[model];
}

/* Only SIB1 shows that two cells share a PLMN or an area, so without it a warning is new in each cell. */
uint32_t pws_duplicates_check(pws_session *session, const pws_event *event, pws_model model)
{
    pws_scope scope = pws_serial_scope(event->sib->serial);
    bool beyond_cell = event->cell->identity && (scope == PWS_SCOPE_PLMN || scope == PWS_SCOPE_AREA);
    pws_stamp *stamps[] = {memory_of(session, event, model, false),
                           memory_of(session, event, model, beyond_cell)};

    for (size_t index = 0; index < G_N_ELEMENTS(stamps); index++) {
        if (stamps[index]->frame && event->time - stamps[index]->time <= window_of(event->cell))
            return stamps[index]->frame;
    }
    *stamps[0] = *stamps[1] = pws_event_stamp(event);
    return 0;
}
