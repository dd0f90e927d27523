/* Follows each warning through its segments, versions and repeats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/warning.h"

#include "plugin/analysis/checks.h"
#include "plugin/analysis/cpneru.h"
#include "plugin/analysis/event.h"
#include "plugin/analysis/network.h"
#include "plugin/analysis/paging.h"
#include "plugin/analysis/phone.h"

#include <stdlib.h>

#define PERIOD_SAMPLES 63

static char warnings; /* a table in the arena */

static pws_warning *warning_of(pws_session *session, pws_cell *cell, const pws_sib *sib)
{
    uint32_t key[] = {cell->index, sib->kind, sib->identifier, sib->serial};
    const pws_event *before = session->last_event;

    /* Mostly it is the warning of the segment before. */
    if (before && before->type == PWS_EVENT_SIB && before->cell == cell && before->sib->kind == sib->kind &&
        before->sib->identifier == sib->identifier && before->sib->serial == sib->serial)
        return before->version->warning;
    if (session->versions.count >= session->settings.max_versions)
        return pws_arena_find(session->arena, &warnings, PWS_KEY(key));

    pws_warning *warning = pws_arena_slot(session->arena, &warnings, PWS_KEY(key), sizeof *warning);

    if (!warning->cell)
        *warning = (pws_warning){cell, sib->kind, sib->identifier, sib->serial,
                                 .topic = pws_topic_of(session, sib->identifier, sib->serial)};
    return warning;
}

static void start_version(pws_session *session, pws_warning *warning, pws_fit fit, const pws_sib *sib,
                          pws_stamp stamp)
{
    pws_version *previous = warning->version;
    pws_version *version = PWS_NEW(session->arena, pws_version);

    version->warning = warning;
    version->first = stamp;
    version->content.warning_type = PWS_NONE;
    pws_assembly_init(&version->assembly);
    if (previous && fit != PWS_FIT_EXPIRED) {
        previous->superseded = true;
        pws_assembly_inherit(session->arena, &version->assembly, &previous->assembly, sib, stamp.time);
        if (version->assembly.held)
            version->first = version->assembly.slots[version->assembly.run_start].latest;
        pws_phones_inherit(version, previous);
    }
    warning->version = version;
    pws_list_append(session->arena, &session->versions, version);
}

/* TS 36.331 5.2.1.5 fixes the size of each CMAS segment; elsewhere a change is only unwise. */
static void note_change(pws_session *session, pws_event *event, const pws_slot *other)
{
    const pws_sib *now = event->sib;
    const pws_sib *before = other->sib;
    pws_note *note = NULL;

    if (now->text_length == before->text_length && now->area_length == before->area_length) {
        pws_raise(session, event, PWS_SEGMENT_CHANGED, other->latest.frame,
                  "Segment %u differs from frame %u under the same serial number 0x%04X", now->number,
                  other->latest.frame, now->serial);
        return;
    }
    note = pws_raise(session, event, PWS_SEGMENT_CHANGED, other->latest.frame,
                     "Segment %u has %u octets of text and %u of coordinates; in frame %u it had %u and %u",
                     now->number, now->text_length, now->area_length, other->latest.frame,
                     before->text_length, before->area_length);
    pws_note_use_other_severity(note, now->rat == PWS_RAT_LTE);
}

static void note_conflict(pws_session *session, pws_event *event, const pws_slot *other)
{
    const pws_sib *sib = event->sib;

    pws_raise(session, event, PWS_LAST_SEGMENT_CONFLICT, other->frame,
              "Segment %u is %s, but frame %u has segment %u%s", sib->number,
              sib->last ? "marked last" : "sent", other->frame, other->sib->number,
              other->sib->last ? " as the last" : "");
}

/* TS 36.331 5.2.1.5. NR has no such rule. */
static void check_interleaving(pws_session *session, pws_event *event)
{
    const pws_event *own = event->version->latest;
    const pws_event *other = event->cell->latest_cmas;

    if (event->rat != PWS_RAT_LTE || event->sib->kind != PWS_SIB_CMAS)
        return;
    if (own && other != own && !own->sib->last && own->sib->number + 1 == event->sib->number &&
        own->frame > event->cell->entered_in)
        pws_raise(session, event, PWS_INTERLEAVED, other->frame,
                  "Segment %u resumes this warning after a segment of warning %u, serial 0x%04X",
                  event->sib->number, other->sib->identifier, other->sib->serial);
    event->cell->latest_cmas = event;
}

/* A segment that comes twice running is a repeat within its SI window, not a new transmission. */
static void note_period(pws_session *session, pws_event *event, const pws_slot *before)
{
    pws_version *version = event->version;
    bool only_segment = version->assembly.last == 0;

    if (event->dedicated || event->time <= before->latest.time ||
        (!only_segment && version->latest->sib->number == event->sib->number))
        return;
    event->period = event->time - before->latest.time;
    if (version->periods.count < PERIOD_SAMPLES)
        pws_list_append(session->arena, &version->periods, event);
}

static void complete(pws_session *session, pws_event *event)
{
    pws_version *version = event->version;
    const pws_sib *first = version->assembly.slots[0].sib;
    pws_content *content = &version->content;

    version->completion = event;
    session->join(&version->assembly, &version->joined, session->join_context);
    content->warning_type = first->warning_type;
    if (first->kind != PWS_SIB_PRIMARY)
        content->cb_data =
            pws_cb_data_decode(session->arena, version->joined.text, first->dcs, first->identifier);
    if (version->joined.area.length > 0)
        content->area = pws_area_decode(session->arena, version->joined.area);
    if (content->area && session->settings.has_location)
        version->fence = pws_geo_fence(content->area, session->settings.location);
    pws_check_content(session, event, content);
}

/* What concerns only a SIB on the air, and not one in a request. */
static void follow_on_air(pws_session *session, pws_event *event, bool was_kept)
{
    pws_paging_note_warning(session, event);
    pws_network_note_segment(session, event);
    check_interleaving(session, event);
    if (event->version->completion == event) {
        pws_paging_link(session, event->version);
        pws_network_link(session, event);
    }
    if (was_kept)
        pws_phones_receive(session, event);
    if (event->sib->kind == PWS_SIB_PRIMARY)
        pws_cpneru_receive(session, event);
}

pws_event *pws_warning_receive(pws_session *session, const pws_pdu *pdu, pws_cell *cell, const pws_sib *sib)
{
    pws_warning *warning = warning_of(session, cell, sib);
    const pws_slot *other = NULL;
    pws_fit fit = PWS_FIT_EXPIRED;

    if (warning && warning->version)
        fit = pws_assembly_fit(&warning->version->assembly, sib, pdu->stamp.time, &other);
    if (fit == PWS_FIT_EXPIRED || fit == PWS_FIT_CHANGED || fit == PWS_FIT_EARLY_LAST) {
        if (!warning || session->versions.count >= session->settings.max_versions)
            return NULL;
        start_version(session, warning, fit, sib, pdu->stamp);
    }

    pws_event *event = pws_event_add(session, pdu, PWS_EVENT_SIB, cell);
    pws_version *version = warning->version;

    event->sib = sib;
    event->version = version;
    event->dedicated = pdu->kind == PWS_PDU_NR_DEDICATED;
    event->is_repeat = fit == PWS_FIT_REPEAT && version->completion;
    pws_check_sib(session, event);
    if (fit == PWS_FIT_CHANGED)
        note_change(session, event, other);
    else if (fit == PWS_FIT_EARLY_LAST || fit == PWS_FIT_LAST_CONFLICT)
        note_conflict(session, event, other);
    else if (fit == PWS_FIT_REPEAT)
        note_period(session, event, other);
    if (fit != PWS_FIT_LAST_CONFLICT && pws_assembly_add(session->arena, &version->assembly, sib, pdu->stamp))
        complete(session, event);
    if (!cell->is_link)
        follow_on_air(session, event, fit != PWS_FIT_LAST_CONFLICT);
    version->latest = event;
    version->receptions++;
    return event;
}

static int compare_times(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first;
    int64_t b = *(const int64_t *)second;

    return (a > b) - (a < b);
}

int64_t pws_version_period(const pws_version *version)
{
    int64_t periods[PERIOD_SAMPLES];
    size_t count = version->periods.count;

    for (size_t index = 0; index < count; index++)
        periods[index] = ((const pws_event *)version->periods.items[index])->period;
    qsort(periods, count, sizeof *periods, compare_times);
    return count ? periods[(count - 1) / 2] : 0;
}

bool pws_event_shows_content(const pws_event *event)
{
    return event->version->completion == event || (event->is_repeat && event->sib->last);
}
