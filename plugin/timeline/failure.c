/* Records what could not be read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/failure.h"

#include "plugin/timeline/event.h"

#include <string.h>

PWS_TABLE(awaited, pws_failure *); /* the failure that awaits a number */

static void add(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell, const pws_failure *failure)
{
    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_FAILURE, cell);

    event->failure =
        failure->awaiting ? failure : pws_arena_intern(timeline->arena, failure, sizeof *failure);
    pws_list_append(timeline->arena, &timeline->recent_recorder->failures, event);
    if (failure->kind == PWS_FAILURE_LIMIT)
        timeline->counts.dropped++;
    else
        timeline->counts.unreadable++;
}

static const char *keep(pws_timeline *timeline, const char *text)
{
    return text ? pws_arena_string(timeline->arena, text) : NULL;
}

void pws_failure_receive(pws_timeline *timeline, const pws_pdu *pdu)
{
    const char *problem =
        keep(timeline, pdu->problem ? pdu->problem : "A frame that may hold signalling was not read");
    pws_failure failure = {problem, keep(timeline, pdu->advice),
                           problem, pdu->kind == PWS_PDU_LOST ? PWS_FAILURE_CUT : PWS_FAILURE_UNREAD,
                           0,       false};

    if (!pdu->awaits) {
        add(timeline, pdu, NULL, &failure);
        return;
    }

    pws_failure **pending = PWS_AT(timeline->arena, awaited, PWS_KEY(pdu->awaits));

    if (!*pending || (*pending)->settled)
        *pending = pws_arena_copy(timeline->arena, &failure, sizeof failure);
    (*pending)->awaiting++;
    add(timeline, pdu, NULL, *pending);
}

void pws_failure_settle(pws_timeline *timeline, uint64_t number)
{
    pws_failure **pending = PWS_FIND(timeline->arena, awaited, PWS_KEY(number));

    if (pending && !(*pending)->settled) {
        (*pending)->settled = true;
        timeline->counts.unreadable -= (*pending)->awaiting;
    }
}

void pws_failure_add_malformed(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell, const char *what,
                               const char *why)
{
    size_t length = pdu->bytes.length;
    pws_failure failure = {.advice = keep(timeline, pdu->advice),
                           .kind = pdu->cut ? PWS_FAILURE_CUT : PWS_FAILURE_MALFORMED};

    /* An extract has the problem in place of the octets. */
    if (length == 0 && pdu->problem)
        failure.problem = keep(timeline, pdu->problem);
    else if (pdu->cut)
        pws_complain(timeline->arena, &failure.problem, "The %s cut the %s after %zu octet%s",
                     pdu->origin.line ? "log" : "snap length", what, length, pws_plural(length));
    else
        pws_complain(timeline->arena, &failure.problem, "The %s of %zu octet%s is malformed: %s", what,
                     length, pws_plural(length), why);
    add(timeline, pdu, cell, &failure);
}

void pws_failure_add_limit(pws_timeline *timeline, const pws_pdu *pdu, uint32_t limit, const char *what)
{
    pws_failure failure = {.kind = PWS_FAILURE_LIMIT};

    pws_complain(timeline->arena, &failure.problem, "Not checked: the capture has more than %u %s", limit,
                 what);
    add(timeline, pdu, NULL, &failure);
}
