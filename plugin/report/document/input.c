/* All that a session knows of one input, as the tree that the reports are written from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/coverage/coverage.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/origin.h"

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

/* A document in the making. */
typedef struct {
    pws_node *input;
    const pws_session *session;
    GHashTable *listed; /* from what has an entry to the entry's number, which others refer to */
    GPtrArray *entries; /* by that number, less 1 */
    uint32_t shapes_left, left_out;
} draft;

static draft start_draft(pws_node *input, const pws_session *session)
{
    return (draft){input, session, g_hash_table_new(NULL, NULL), g_ptr_array_new(), PWS_MAX_SHAPES, 0};
}

static void end_draft(const draft *work)
{
    g_hash_table_destroy(work->listed);
    g_ptr_array_unref(work->entries);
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

static void put_missing_radio(pws_node *unchecked, const pws_timeline *timeline)
{
    const pws_event *event = timeline->first_event;
    GString *why = g_string_new("the input has no system information");

    while (event &&
           !(event->type == PWS_EVENT_PAGING && (event->flags[PWS_FLAG_ETWS] || event->flags[PWS_FLAG_CMAS])))
        event = event->next;
    if (event)
        g_string_append_printf(why, "; paging announces a warning in %s",
                               pws_frame_name(timeline, event->stamp.frame));

    pws_node *member = pws_put_unchecked(unchecked, "broadcasts", why->str);

    if (event)
        pws_put_frame(member, "paged_in", timeline, event->stamp.frame);
    g_string_free(why, TRUE);
}

static void put_unchecked(pws_node *unchecked, const pws_timeline *timeline)
{
    const pws_counts *counts = &timeline->counts;

    if (!pws_has_system_information(timeline) && counts->paging + counts->network + counts->other > 0)
        put_missing_radio(unchecked, timeline);
    if (counts->untimed > 0)
        pws_put_unchecked(unchecked, "timing",
                          counts->untimed == timeline->pdus
                              ? "the frames have no timestamps, so nothing is judged by time"
                              : "some frames have no timestamps, and those are not judged by time");
}

static pws_node *add_entry(const draft *work, pws_node *list, const void *subject)
{
    pws_node *entry = pws_put_object(list, NULL);

    g_ptr_array_add(work->entries, entry);
    g_hash_table_insert(work->listed, (void *)subject, GUINT_TO_POINTER(work->entries->len));
    pws_put_number(entry, "entry", work->entries->len);
    return entry;
}

static int by_frame(gconstpointer first, gconstpointer second)
{
    uint32_t a = pws_version_end(*(const pws_version *const *)first)->stamp.frame;
    uint32_t b = pws_version_end(*(const pws_version *const *)second)->stamp.frame;

    return (a > b) - (a < b);
}

/* Takes a content's shapes from those that the report still has room for. */
static bool has_room(const pws_content *content, uint32_t *shapes_left)
{
    uint32_t shapes = content->area ? content->area->polygons + content->area->circles : 0;

    if (shapes > *shapes_left)
        return false;
    *shapes_left -= shapes;
    return true;
}

/* Returns how many have an entry. */
static uint32_t put_requests(draft *work)
{
    const pws_timeline *timeline = work->session->timeline;
    pws_node *list = pws_put_array(work->input, "requests");
    uint32_t count = 0;

    for (; count < MIN(timeline->requests.count, PWS_MAX_ENTRIES); count++) {
        const pws_request *request = pws_event_at(&timeline->requests, count)->request;

        if (!has_room(&request->content, &work->shapes_left))
            break;
        pws_put_request(add_entry(work, list, request), timeline, request);
    }
    work->left_out += timeline->requests.count - count;
    return count;
}

/* Each stands with its request, if that has an entry. */
static void put_responses(draft *work)
{
    const pws_timeline *timeline = work->session->timeline;
    pws_node *others = pws_put_array(work->input, "indications");
    uint32_t count = MIN(timeline->responses.count, PWS_MAX_ENTRIES);

    for (uint32_t at = 0; at < count; at++) {
        const pws_response *response = pws_event_at(&timeline->responses, at)->response;
        unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(work->listed, response->request));
        pws_node *list = number ? pws_get(g_ptr_array_index(work->entries, number - 1), "responses") : others;

        pws_put_response(pws_put_object(list, NULL), timeline, response);
    }
    work->left_out += timeline->responses.count - count;
}

/* Returns those that have an entry. */
static GPtrArray *put_versions(draft *work)
{
    const pws_timeline *timeline = work->session->timeline;
    pws_node *complete = pws_put_array(work->input, "warnings");
    pws_node *incomplete = pws_put_array(work->input, "incomplete");
    GPtrArray *versions = g_ptr_array_new();
    uint32_t count = 0;

    for (unsigned at = 0; at < timeline->versions.count; at++) {
        pws_version *version = timeline->versions.items[at];

        if (!version->broadcast->cell->is_link && (version->completion || !version->superseded) &&
            !pws_version_is_superfluous(timeline, version))
            g_ptr_array_add(versions, version);
    }
    g_ptr_array_sort(versions, by_frame);
    for (; count < MIN(versions->len, PWS_MAX_ENTRIES); count++) {
        const pws_version *version = g_ptr_array_index(versions, count);

        if (!has_room(&version->content, &work->shapes_left))
            break;
        pws_put_version(add_entry(work, version->completion ? complete : incomplete, version), work->session,
                        version);
    }
    work->left_out += versions->len - count;
    g_ptr_array_set_size(versions, (int)count);
    return versions;
}

/* Returns how many have an entry. */
static uint32_t put_receptions(draft *work)
{
    const pws_timeline *timeline = work->session->timeline;
    pws_node *list = pws_put_array(work->input, "handset");
    uint32_t count = 0;

    for (; count < MIN(timeline->receptions.count, PWS_MAX_ENTRIES); count++) {
        const pws_event *event = pws_event_at(&timeline->receptions, count);

        if (!has_room(&(pws_content){.area = event->reception->message.area}, &work->shapes_left))
            break;
        pws_put_reception(add_entry(work, list, event->reception), timeline, event);
    }
    work->left_out += timeline->receptions.count - count;
    return count;
}

static void put_groups(const draft *work, const GPtrArray *versions, uint32_t requests, uint32_t receptions)
{
    pws_arena *arena = pws_arena_new();
    pws_list groups = pws_group_warnings(arena, work->session->timeline, versions, requests, receptions);
    pws_node *list = pws_put_array(work->input, "by_warning");

    for (uint32_t at = 0; at < groups.count; at++)
        pws_put_group(pws_put_object(list, NULL), work->session->timeline, groups.items[at], work->listed);
    pws_arena_free(arena);
}

pws_node *pws_document_of(const pws_session *session)
{
    const pws_timeline *timeline = session->timeline;
    draft work = start_draft(pws_node_new(), session);
    pws_node *problems = pws_put_array(work.input, "problems");

    put_unchecked(pws_put_array(work.input, "unchecked"), timeline);
    put_counts(work.input, session);
    put_extent(work.input, session);

    pws_node *cells = pws_put_array(work.input, "cells_heard");

    for (uint32_t at = 0; at < timeline->cells.count; at++)
        put_cell(pws_put_object(cells, NULL), timeline, timeline->cells.items[at]);
    if (timeline->settings.has_location)
        pws_put_point(work.input, "ue_location", timeline->settings.location);

    GPtrArray *versions = put_versions(&work);
    uint32_t requests = put_requests(&work);

    put_responses(&work);
    pws_put_handset_logs(work.input, pws_get(work.input, "unchecked"), timeline);
    put_groups(&work, versions, requests, put_receptions(&work));
    work.left_out += pws_put_findings(work.input, timeline, work.listed, NULL, PWS_SECOND_PASS);
    if (timeline->counts.dropped)
        pws_put_printf(
            problems, NULL,
            "%u messages were not checked: the capture exceeds the limit of cells or warnings; split it",
            timeline->counts.dropped);
    if (work.left_out)
        pws_put_printf(problems, NULL,
                       "%u or more entries are left out: a report's limit is %d each of warnings, requests, "
                       "responses, receptions and findings, and %d shapes; split the capture",
                       work.left_out, PWS_MAX_ENTRIES, PWS_MAX_SHAPES);
    g_ptr_array_unref(versions);
    end_draft(&work);
    return work.input;
}

void pws_document_add_event(pws_node *input, const pws_session *session, const pws_event *event)
{
    draft work = start_draft(input, session);
    pws_node *warnings = pws_put_array(input, "warnings");
    pws_node *requests = pws_put_array(input, "requests");

    if (event->type == PWS_EVENT_SIB && event->version->completion == event && !event->cell->is_link)
        pws_put_version(add_entry(&work, warnings, event->version), session, event->version);
    else if (event->type == PWS_EVENT_REQUEST)
        pws_put_request(add_entry(&work, requests, event->request), session->timeline, event->request);
    else if (event->type == PWS_EVENT_HANDSET && event->reception &&
             (pws_event_is_reception(event) || event->reception->decision == event->record))
        pws_put_reception(add_entry(&work, pws_put_array(input, "handset"), event->reception),
                          session->timeline, event);
    put_extent(input, session);
    pws_put_findings(input, session->timeline, work.listed, event, PWS_FIRST_PASS);
    end_draft(&work);
}

void pws_document_add_findings(pws_node *input, const pws_session *session, const pws_event *event)
{
    draft work = start_draft(input, session);

    put_extent(input, session);
    pws_put_findings(input, session->timeline, work.listed, event, PWS_SECOND_PASS);
    end_draft(&work);
}
