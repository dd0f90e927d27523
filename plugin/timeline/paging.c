/* The chain from paging through SIB1 to a complete warning: TS 38.331 5.2.2.2.2, TS 36.331 5.2.1.4
 * and 5.2.1.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/paging.h"

#include "plugin/content/dci.h"
#include "plugin/timeline/event.h"

#define MAX_PAGING_SOURCES 4

const char *pws_flag_name(pws_rat rat, pws_flag flag)
{
    if (rat == PWS_RAT_NR)
        return "etwsAndCmasIndication";
    return flag == PWS_FLAG_ETWS ? "etws-Indication" : "cmas-Indication";
}

/* Sets the flags, and what the event tells of a DCI. */
static bool decode(pws_timeline *timeline, const pws_pdu *pdu, pws_event *said)
{
    pws_dci dci;
    pws_rrc rrc;

    if (pdu->kind == PWS_PDU_NR_DCI) {
        if (!pws_dci_decode(pdu->bytes, 0, &dci))
            return false;
        said->indicator = (uint8_t)dci.indicator;
        said->flags[PWS_FLAG_ETWS] =
            dci.indicator & PWS_DCI_HAS_SHORT_MESSAGE && dci.short_message & PWS_SHORT_MESSAGE_WARNING;
    } else if (pdu->kind == PWS_PDU_LTE_DIRECT) {
        if (pdu->bytes.length != 1)
            return false;
        said->flags[PWS_FLAG_ETWS] = pdu->bytes.data[0] & PWS_DIRECT_ETWS;
        said->flags[PWS_FLAG_CMAS] = pdu->bytes.data[0] & PWS_DIRECT_CMAS;
    } else {
        if (!pws_rrc_decode(timeline->arena, pdu->kind, pdu->bytes, &rrc))
            return false;
        said->flags[PWS_FLAG_ETWS] = rrc.etws;
        said->flags[PWS_FLAG_CMAS] = rrc.cmas;
    }
    return true;
}

bool pws_paging_receive(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell)
{
    pws_paging *paging = cell ? &cell->paging : &timeline->paging[pws_channel_of(pdu->kind)];
    bool is_control = pdu->kind == PWS_PDU_NR_DCI || pdu->kind == PWS_PDU_LTE_DIRECT;
    pws_event said = {0};

    if (!decode(timeline, pdu, &said))
        return false;
    paging->recorder = timeline->recent_recorder;
    if (!said.flags[PWS_FLAG_ETWS] && !said.flags[PWS_FLAG_CMAS])
        paging->unflagged = pdu->stamp;
    if (!is_control && !said.flags[PWS_FLAG_ETWS] && !said.flags[PWS_FLAG_CMAS])
        return true;

    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_PAGING, cell);
    const char *hint = pdu->kind == PWS_PDU_NR_DCI ? pws_dci_hint(pdu->bytes) : NULL;

    event->continues = said.flags[PWS_FLAG_ETWS] || said.flags[PWS_FLAG_CMAS];
    event->indicator = said.indicator;
    event->hint = hint ? pws_arena_string(timeline->arena, hint) : NULL;
    for (int flag = 0; flag < PWS_FLAGS; flag++) {
        const pws_event *before = pws_event_at(&paging->flagged[flag], paging->flagged[flag].count - 1);

        event->flags[flag] = said.flags[flag];
        if (!said.flags[flag])
            continue;
        event->continues &= before && pws_within(before->stamp, event->stamp, PWS_MATCH_WINDOW);
        if (before && before->stamp.when < paging->unflagged.when &&
            pws_within(before->stamp, event->stamp, PWS_PAGING_CYCLE * 11 / 10))
            event->unflagged_in = paging->unflagged.frame;
        pws_list_append(timeline->arena, &paging->flagged[flag], event);
    }
    return true;
}

/* The paging that reaches the cell's phones. An eMTC phone also reads the Paging message. */
static unsigned find_sources(const pws_timeline *timeline, const pws_cell *cell,
                             const pws_paging *sources[MAX_PAGING_SOURCES])
{
    unsigned count = 0;

    sources[count++] = &cell->paging;
    sources[count++] = &timeline->paging[cell->channel];
    if (cell->host)
        sources[count++] = &cell->host->paging;
    if (cell->channel == PWS_CHANNEL_BR)
        sources[count++] = &timeline->paging[PWS_CHANNEL_LTE];
    return count;
}

pws_event *pws_paging_from(const pws_timeline *timeline, const pws_cell *cell, pws_flag flag, int64_t when,
                           uint32_t sequence)
{
    const pws_paging *sources[MAX_PAGING_SOURCES];
    pws_event *first = NULL;

    for (unsigned count = find_sources(timeline, cell, sources); count-- > 0;) {
        const pws_list *list = &sources[count]->flagged[flag];
        uint32_t by_time = pws_events_from_time(list, when);
        uint32_t by_sequence = pws_events_from_sequence(list, sequence);
        pws_event *event = pws_event_at(list, MAX(by_time, by_sequence));

        if (event && (!first || event->sequence < first->sequence))
            first = event;
    }
    return first;
}

/* Paging may come long before a first segment that is heard, but not long before SIB1 begins to list it. */
static int64_t earliest_paging(const pws_version *version)
{
    const pws_intervals *sib1s = &version->broadcast->cell->sib1s;
    const pws_interval *without = pws_intervals_previous(sib1s, NULL);
    unsigned listed = 1U << version->broadcast->kind;
    int64_t earliest = version->first.when - PWS_PAGING_MEMORY;

    while (without && without->value & listed && without->last.when >= earliest)
        without = pws_intervals_previous(sib1s, without);
    if (version->request || !without || without->value & listed)
        return earliest;
    return MAX(earliest, MIN(without->last.when, version->first.when) - PWS_MATCH_WINDOW);
}

static pws_event *find_paging(const pws_timeline *timeline, const pws_version *version, pws_flag flag)
{
    const pws_cell *cell = version->broadcast->cell;
    const pws_version *before = cell->latest_version[flag];
    const pws_request *request = version->request;
    int64_t shortly_before = version->first.when - PWS_MATCH_WINDOW;
    uint32_t after = before ? before->completion->sequence : 0;

    if (request && request->event->stamp.frame < version->first.frame && before != version->previous)
        after = 0;
    if (request && request->event->stamp.frame < version->first.frame)
        after = MAX(after, request->event->sequence);

    pws_event *paging = pws_paging_from(timeline, cell, flag, shortly_before, after);

    /* Warnings that start together are announced together. */
    if ((!paging || paging->stamp.frame > version->first.frame) && !request && before && before->paging &&
        before->paging->stamp.when >= shortly_before && before->broadcast != version->broadcast)
        return before->paging;
    return paging ? paging : pws_paging_from(timeline, cell, flag, earliest_paging(version), after);
}

void pws_paging_link(pws_timeline *timeline, pws_version *version)
{
    pws_cell *cell = version->broadcast->cell;
    pws_flag flag = pws_flag_of(cell->rat, version->broadcast->kind);
    const pws_list *schedules = &cell->schedules[version->broadcast->kind];
    const pws_interval *sib1 = pws_intervals_previous(&cell->sib1s, NULL);
    const pws_event *cause = version->request ? version->request->event : NULL;

    version->paging = find_paging(timeline, version, flag);
    if (version->paging)
        cause = version->paging;
    if (cause && cause->stamp.when >= version->first.when - PWS_PAGING_MEMORY)
        version->schedule = pws_event_at(schedules, pws_events_from_sequence(schedules, cause->sequence));
    if (!version->schedule && sib1 && sib1->value & 1U << version->broadcast->kind)
        version->schedule = pws_event_at(schedules, schedules->count - 1);
    if (version->paging && !version->paging->answered_in)
        version->paging->answered_in = version->completion->stamp.frame;
    if (version->schedule && !version->schedule->answered_in)
        version->schedule->answered_in = version->completion->stamp.frame;
    cell->latest_version[flag] = version;
}
