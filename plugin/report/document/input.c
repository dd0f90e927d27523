/* All that a session knows of one input, as the tree that the reports are written from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/coverage/coverage.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/origin.h"

#include <stdlib.h>

PWS_TABLE(entries, pws_node *);

/* The number of cells, and the times. Once the clock has been set, no single date belongs to time 0. */
static void put_extent(pws_node *input, const pws_session *session)
{
    const pws_clock *clock = &session->timeline->clock;

    if (clock->number == 1)
        pws_put_number(input, "start_time", pws_seconds(clock->timestamp - clock->when));
    pws_put_number(input, "cells", session->timeline->cells.count);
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
    for (uint32_t at = 0; at < MIN(cell->sib1s.count, PWS_MAX_INTERVALS); at++) {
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

    for (uint32_t at = 0; at < cell->identity_count; at++)
        pws_put_number(identities, NULL, (double)cell->identities[at].cell);
    pws_put_intervals(entry, "heard", &cell->heard);
}

static void put_counts(pws_node *input, const pws_session *session)
{
    const pws_counts *counts = &session->timeline->counts;
    pws_node *node = pws_put_object(input, "messages");

    pws_put_number(node, "read",
                   (double)counts->si + counts->sib1 + counts->paging + counts->network + counts->handset);
    pws_put_number(node, "si", counts->si);
    pws_put_number(node, "sib1", counts->sib1);
    pws_put_number(node, "configured", counts->configured);
    pws_put_number(node, "paging", counts->paging);
    pws_put_number(node, "network", counts->network);
    pws_put_number(node, "handset", counts->handset);
    pws_put_number(node, "unreadable", counts->unreadable);
    pws_put_number(node, "other", counts->other);
}

static void put_unchecked(pws_node *unchecked, const pws_timeline *timeline)
{
    const pws_counts *counts = &timeline->counts;

    if (!pws_has_system_information(timeline) && counts->paging + counts->network + counts->other > 0) {
        const pws_event *event = timeline->first_event;

        while (event && !(event->type == PWS_EVENT_PAGING &&
                          (event->flags[PWS_FLAG_ETWS] || event->flags[PWS_FLAG_CMAS])))
            event = event->next;
        pws_put_unchecked(unchecked, "broadcasts", "the input has no system information%s%s",
                          event ? "; paging announces a warning in " : "",
                          event ? pws_frame_name(timeline, event->stamp.frame) : "");
        if (event)
            pws_put_frame(unchecked->last, "paged_in", timeline, event->stamp.frame);
    }
    if (counts->untimed > 0)
        pws_put_unchecked(unchecked, "timing",
                          counts->untimed == timeline->pdus
                              ? "the frames have no timestamps, so nothing is judged by time"
                              : "some frames have no timestamps, and those are not judged by time");
}

pws_node *pws_entry_for(const pws_builder *work, const void *subject)
{
    pws_node **entry = PWS_FIND(work->arena, entries, PWS_KEY(subject));

    return entry ? *entry : NULL;
}

/* Adds an entry to the input's list with that key. NULL if the document has no room for it. */
static pws_node *add_entry(pws_builder *work, const char *key, pws_list *listed, const void *subject,
                           const pws_area *area)
{
    uint32_t shapes = area ? area->polygons + area->circles : 0;

    if (listed->count == PWS_MAX_ENTRIES || work->shapes + shapes > PWS_MAX_SHAPES)
        return NULL;

    pws_node **entry = PWS_AT(work->arena, entries, PWS_KEY(subject));

    *entry = pws_put_object(pws_get(work->input, key), NULL);
    work->shapes += shapes;
    pws_list_append(work->arena, listed, (void *)subject);
    pws_put_number(*entry, "entry", work->versions.count + work->requests.count + work->receptions.count);
    return *entry;
}

/* For the event that ends a version, a request's, or a reception's. Returns false if there is no room. */
static bool put_entry(pws_builder *work, const pws_session *session, const pws_event *event)
{
    pws_node *entry = NULL;

    if (event->type == PWS_EVENT_SIB) {
        entry = add_entry(work, event->version->completion ? "warnings" : "incomplete", &work->versions,
                          event->version, event->version->content.area);
        if (entry && work->has_placeholders)
            pws_put_number(entry, "ordinal", event->version->ordinal);
        else if (entry)
            pws_put_version(entry, session, event->version);
    } else if (event->type == PWS_EVENT_REQUEST) {
        entry = add_entry(work, "requests", &work->requests, event->request, event->request->content.area);
        if (entry)
            pws_put_request(entry, work->timeline, event->request);
    } else {
        entry =
            add_entry(work, "handset", &work->receptions, event->reception, event->reception->message.area);
        if (entry)
            pws_put_reception(entry, work->timeline, event);
    }
    return entry != NULL;
}

static void put_entries(pws_builder *work, const pws_session *session, const pws_list *events)
{
    uint32_t count = 0;

    while (count < events->count && put_entry(work, session, events->items[count]))
        count++;
    work->left_out += events->count - count;
}

/* Each stands with its request, if that has an entry. */
static void put_responses(pws_builder *work)
{
    const pws_list *responses = &work->timeline->responses;
    pws_node *others = pws_put_array(work->input, "indications");

    for (uint32_t at = 0; at < MIN(responses->count, PWS_MAX_ENTRIES); at++) {
        const pws_response *response = pws_event_at(responses, at)->response;
        pws_node *list = pws_get(pws_entry_for(work, response->request), "responses");

        pws_put_response(pws_put_object(list ? list : others, NULL), work->timeline, response);
    }
    work->left_out += responses->count - MIN(responses->count, PWS_MAX_ENTRIES);
}

static int by_frame(const void *first, const void *second)
{
    const pws_event *a = *(const pws_event *const *)first;
    const pws_event *b = *(const pws_event *const *)second;

    return a->stamp.frame != b->stamp.frame ? (a->stamp.frame > b->stamp.frame ? 1 : -1)
                                            : (int)a->version->ordinal - (int)b->version->ordinal;
}

static void put_versions(pws_builder *work, const pws_session *session)
{
    pws_list ends = {0};

    for (uint32_t at = 0; at < work->timeline->versions.count; at++) {
        const pws_version *version = work->timeline->versions.items[at];

        if (!version->broadcast->cell->is_link && (version->completion || !version->superseded) &&
            !pws_version_is_superfluous(work->timeline, version))
            pws_list_append(work->arena, &ends, (void *)pws_version_end(version));
    }
    if (ends.count > 1)
        qsort(ends.items, ends.count, sizeof *ends.items, by_frame);
    put_entries(work, session, &ends);
}

static pws_builder begin(pws_node *input, const pws_session *session)
{
    put_extent(input, session);
    pws_put_array(input, "warnings");
    pws_put_array(input, "incomplete");
    pws_put_array(input, "requests");
    pws_put_array(input, "handset");
    return (pws_builder){.input = input, .timeline = session->timeline, .arena = pws_arena_new()};
}

static void put_problems(pws_node *problems, uint32_t dropped, uint32_t left_out)
{
    char text[256];

    g_snprintf(text, sizeof text,
               "%u messages were not checked: the capture exceeds the limit of cells or warnings; split it",
               dropped);
    if (dropped)
        pws_put_string(problems, NULL, text);
    g_snprintf(text, sizeof text,
               "%u or more entries are left out: a report's limit is %d each of warnings, requests, "
               "responses, receptions and findings, and %d shapes; split the capture",
               left_out, PWS_MAX_ENTRIES, PWS_MAX_SHAPES);
    if (left_out)
        pws_put_string(problems, NULL, text);
}

static pws_node *build(const pws_session *session, bool has_placeholders)
{
    const pws_timeline *timeline = session->timeline;
    pws_node *input = pws_node_new();

    pws_put_array(input, "problems");
    put_unchecked(pws_put_array(input, "unchecked"), timeline);
    put_counts(input, session);

    pws_builder work = begin(input, session);
    pws_node *cells = pws_put_array(input, "cells_heard");
    pws_node *warnings = pws_put_array(input, "by_warning");

    work.has_placeholders = has_placeholders;
    for (uint32_t at = 0; at < timeline->cells.count; at++)
        put_cell(pws_put_object(cells, NULL), timeline, timeline->cells.items[at]);
    if (timeline->settings.has_location)
        pws_put_point(input, "ue_location", timeline->settings.location);
    put_versions(&work, session);
    put_entries(&work, session, &timeline->requests);
    put_entries(&work, session, &timeline->receptions);
    put_responses(&work);
    pws_put_handset_logs(input, pws_get(input, "unchecked"), timeline);
    pws_group_warnings(&work);
    for (uint32_t at = 0; at < work.groups.count; at++)
        pws_put_group(pws_put_object(warnings, NULL), &work, work.groups.items[at]);
    pws_put_findings(&work, NULL, PWS_SECOND_PASS);
    put_problems(pws_get(input, "problems"), timeline->counts.dropped, work.left_out);
    pws_arena_free(work.arena);
    return input;
}

pws_node *pws_document_of(const pws_session *session)
{
    return build(session, false);
}

pws_node *pws_document_to_print(const pws_session *session)
{
    return build(session, true);
}

pws_node *pws_expand_version(const pws_node *member, const void *session)
{
    const pws_list *versions = &((const pws_session *)session)->timeline->versions;
    pws_node *entry = pws_get(member, "ordinal") ? pws_node_new() : NULL;

    if (entry) {
        pws_put_number(entry, "entry", pws_get_number(member, "entry"));
        pws_put_version(entry, session, versions->items[pws_get_unsigned(member, "ordinal")]);
    }
    return entry;
}

void pws_document_add_event(pws_node *input, const pws_session *session, const pws_event *event)
{
    pws_builder work = begin(input, session);

    if ((event->type == PWS_EVENT_SIB && event->version->completion == event && !event->cell->is_link) ||
        event->type == PWS_EVENT_REQUEST ||
        (event->type == PWS_EVENT_HANDSET && event->reception &&
         (pws_event_is_reception(event) || event->reception->decision == event->record)))
        put_entry(&work, session, event);
    pws_put_findings(&work, event, PWS_FIRST_PASS);
    pws_arena_free(work.arena);
}

void pws_document_add_findings(pws_node *input, const pws_session *session, const pws_event *event)
{
    pws_builder work = begin(input, session);

    pws_put_findings(&work, event, PWS_SECOND_PASS);
    pws_arena_free(work.arena);
}
