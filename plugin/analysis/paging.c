/* The chain from paging through SIB1 to a complete warning: TS 38.331 5.2.2.2.2, TS 36.331 5.2.1.4
 * and 5.2.1.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/paging.h"

#include "plugin/analysis/event.h"
#include "plugin/content/dci.h"

/* Flagged paging after this much silence announces something new. It is far above any paging cycle but eDRX.
 */
#define BURST_GAP (60 * PWS_SECOND)

const char *pws_flag_name(pws_rat rat, pws_flag flag)
{
    if (rat == PWS_RAT_NR)
        return "etwsAndCmasIndication";
    return flag == PWS_FLAG_ETWS ? "etws-Indication" : "cmas-Indication";
}

static pws_air *air_of(pws_session *session, pws_cell *cell, pws_rat rat)
{
    return cell ? &cell->air : &session->air[rat];
}

static void note_flag(pws_session *session, pws_event *event, pws_flag flag)
{
    pws_air *air = air_of(session, event->cell, event->rat);
    pws_list *flagged = &air->flagged[flag];
    const pws_event *previous = flagged->count ? flagged->items[flagged->count - 1] : NULL;

    event->flags[flag] = true;
    if (!previous ||
        (event->time - previous->time > BURST_GAP && air->latest_warning[flag] > air->opener[flag]->frame)) {
        event->opens[flag] = true;
        air->opener[flag] = event;
    }
    pws_list_append(session->arena, flagged, event);
}

void pws_paging_receive_lte(pws_session *session, const pws_pdu *pdu, pws_cell *cell, const pws_rrc *rrc)
{
    air_of(session, cell, PWS_RAT_LTE)->has_paging = true;
    if (!rrc->etws && !rrc->cmas)
        return;

    pws_event *event = pws_event_add(session, pdu, PWS_EVENT_PAGING, cell);

    if (rrc->etws)
        note_flag(session, event, PWS_FLAG_ETWS);
    if (rrc->cmas)
        note_flag(session, event, PWS_FLAG_CMAS);
}

bool pws_paging_receive_dci(pws_session *session, const pws_pdu *pdu, pws_cell *cell)
{
    pws_air *air = air_of(session, cell, PWS_RAT_NR);
    pws_dci dci;

    if (!pws_dci_decode(pdu->bytes, 0, &dci))
        return false;

    pws_event *event = pws_event_add(session, pdu, PWS_EVENT_PAGING, cell);

    air->has_paging = true;
    if (dci.indicator == 0)
        pws_raise(session, event, PWS_DCI_RESERVED, 0,
                  "The Short Messages Indicator is 00, which is reserved");
    if (dci.indicator & PWS_DCI_HAS_SHORT_MESSAGE) {
        air->latest_short_message = event->frame;
        air->warning_bit = dci.short_message & PWS_SHORT_MESSAGE_WARNING;
        if (air->warning_bit)
            note_flag(session, event, PWS_FLAG_ETWS);
    }
    return true;
}

void pws_paging_receive_sib1(pws_session *session, const pws_pdu *pdu, pws_cell *cell, unsigned scheduled)
{
    cell->has_sib1 = true;
    if (!scheduled)
        return;

    pws_event *event = pws_event_add(session, pdu, PWS_EVENT_SCHEDULE, cell);

    event->scheduled = scheduled;
    for (unsigned kind = 0; kind < PWS_SIB_KINDS; kind++) {
        if (scheduled & 1U << kind)
            pws_list_append(session->arena, &cell->schedules[kind], event);
    }
}

void pws_paging_note_si(pws_session *session, pws_cell *cell, pws_stamp stamp)
{
    cell->air.latest_si = session->air[cell->rat].latest_si = stamp;
}

void pws_paging_note_warning(pws_session *session, const pws_event *event)
{
    pws_flag flag = pws_flag_of(event->rat, event->sib->kind);

    event->cell->air.latest_warning[flag] = session->air[event->rat].latest_warning[flag] = event->frame;
}

/* What could not be read may have held the flag, the schedule or the warning. A snap length cuts the long
 * messages, which is where warnings are; one that is not valid PER is lost to phones as well. */
void pws_paging_note_unreadable(pws_session *session, const pws_event *event, pws_rrc_type type, bool cut)
{
    if (type == PWS_RRC_PAGING)
        air_of(session, event->cell, event->rat)->has_unreadable_paging = true;
    else if (type == PWS_RRC_SIB1 && event->cell)
        event->cell->has_unreadable_sib1 = true;
    else if (type == PWS_RRC_SI && event->cell && cut)
        event->cell->air.latest_cut = session->air[event->rat].latest_cut = event->frame;
}

/* An ETWS secondary notification is announced together with its primary one. */
static pws_event *paging_of_primary(const pws_version *version)
{
    const pws_version *primary = version->warning->cell->latest_primary;

    return primary && version->warning->kind == PWS_SIB_SECONDARY &&
                   primary->warning->topic == version->warning->topic
               ? primary->paging
               : NULL;
}

void pws_paging_link(pws_session *session, pws_version *version)
{
    pws_cell *cell = version->warning->cell;
    pws_flag flag = pws_flag_of(cell->rat, version->warning->kind);
    pws_event *named = pws_events_from(&cell->air.flagged[flag], cell->completed_in[flag] + 1);
    pws_event *unnamed =
        pws_events_from(&session->air[cell->rat].flagged[flag], cell->completed_in[flag] + 1);
    pws_event *paging = !named || (unnamed && unnamed->frame < named->frame) ? unnamed : named;
    const pws_list *schedules = &cell->schedules[version->warning->kind];

    if (paging && !paging->answered_in)
        paging->answered_in = version->completion->frame;
    version->paging = paging ? paging : paging_of_primary(version);
    if (version->paging)
        version->schedule = pws_events_from(schedules, version->paging->frame);
    if (!version->schedule && schedules->count)
        version->schedule = schedules->items[schedules->count - 1];
    if (version->schedule && !version->schedule->answered_in)
        version->schedule->answered_in = version->completion->frame;
    cell->completed_in[flag] = version->completion->frame;
    if (version->warning->kind == PWS_SIB_PRIMARY)
        cell->latest_primary = version;
}

uint32_t pws_paging_zero_in(const pws_session *session, const pws_cell *cell)
{
    const pws_air *air = &session->air[cell->rat];

    if (cell->air.latest_short_message > air->latest_short_message)
        air = &cell->air;
    return air->warning_bit ? 0 : air->latest_short_message;
}

/* Dedicated delivery needs neither paging nor a schedule (TS 38.331 5.3.5.3). */
bool pws_paging_not_paged(const pws_session *session, const pws_version *version, GString *detail)
{
    const pws_cell *cell = version->warning->cell;
    const pws_air *own = &cell->air;
    const pws_air *common = &session->air[cell->rat];
    pws_flag flag = pws_flag_of(cell->rat, version->warning->kind);

    if (version->completion->dedicated || !(own->has_paging || common->has_paging) ||
        own->has_unreadable_paging || common->has_unreadable_paging || own->flagged[flag].count ||
        common->flagged[flag].count)
        return false;
    g_string_append_printf(detail, "SIB%u is on the air, but none of this cell's paging has %s",
                           pws_sib_number(cell->rat, version->warning->kind), pws_flag_name(cell->rat, flag));
    return true;
}

bool pws_paging_not_scheduled(const pws_version *version, GString *detail)
{
    const pws_cell *cell = version->warning->cell;

    if (version->completion->dedicated || !cell->has_sib1 || cell->has_unreadable_sib1 ||
        cell->schedules[version->warning->kind].count)
        return false;
    g_string_append_printf(detail, "SIB%u is on the air, but no SIB1 of this cell lists it",
                           pws_sib_number(cell->rat, version->warning->kind));
    return true;
}

bool pws_paging_unanswered(const pws_session *session, const pws_event *paging, GString *detail)
{
    static const char *const lte_sibs[PWS_FLAGS] = {"SIB10 or SIB11", "SIB12"};
    const pws_air *air = paging->cell ? &paging->cell->air : &session->air[paging->rat];

    if (air->latest_si.frame <= paging->frame || air->latest_cut > paging->frame)
        return false;
    for (int flag = 0; flag < PWS_FLAGS; flag++) {
        if (paging->opens[flag] && air->latest_warning[flag] < paging->frame)
            g_string_append_printf(detail, "%s%s is set, but no %s follows", detail->len ? "; " : "",
                                   pws_flag_name(paging->rat, (pws_flag)flag),
                                   paging->rat == PWS_RAT_NR ? "SIB6, SIB7 or SIB8" : lte_sibs[flag]);
    }
    if (detail->len)
        g_string_append_printf(detail, " in %.1f s", pws_seconds(air->latest_si.time - paging->time));
    return detail->len > 0;
}
