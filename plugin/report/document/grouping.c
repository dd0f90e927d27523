/* Gathers the requests, responses and cells of each warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/timeline/event.h"

#include <stdlib.h>

/* How many times, in a whole capture, we work out what was required of a cell that did not send a warning.
 * Without a limit, that would grow with the product of requests and cells. Findings do not depend on it. */
#define MAX_SILENT_CELLS 20000

typedef struct {
    pws_list requested;     /* in order */
    pws_group *unrequested; /* the latest without a request */
} history;

/* Each request's group, each subject's groups, and each group's cells. */
PWS_TABLE(request_groups, pws_group *);
PWS_TABLE(subject_groups, history);
PWS_TABLE(group_cells, pws_warning_cell);

static history *history_of(const pws_builder *work, const pws_warning *subject, bool cancel_all)
{
    uintptr_t key[] = {(uintptr_t)subject, cancel_all};

    return PWS_AT(work->arena, subject_groups, PWS_KEY(key));
}

static pws_group **group_of(const pws_builder *work, const pws_request *request)
{
    return PWS_AT(work->arena, request_groups, PWS_KEY(request));
}

static pws_warning_cell *cell_of(const pws_builder *work, pws_group *group, const pws_cell *cell, bool add)
{
    uintptr_t key[] = {(uintptr_t)group, (uintptr_t)cell};
    pws_warning_cell *result = add ? PWS_AT(work->arena, group_cells, PWS_KEY(key))
                                   : PWS_FIND(work->arena, group_cells, PWS_KEY(key));

    if (result && !result->cell) {
        result->cell = cell;
        pws_list_append(work->arena, &group->cells, result);
    }
    return result;
}

static pws_group *add_group(pws_builder *work, int32_t identifier, int32_t serial, pws_stamp stamp)
{
    pws_group *group = PWS_NEW(work->arena, pws_group);

    *group = (pws_group){identifier, serial, .first = stamp, .last = stamp};
    pws_list_append(work->arena, &work->groups, group);
    return group;
}

static void extend(pws_group *group, pws_stamp stamp)
{
    group->has_untimed |= stamp.clock == 0;
    group->clock_was_set |= stamp.clock && group->first.clock && stamp.clock != group->first.clock;
    if (stamp.frame < group->first.frame)
        group->first = stamp;
    if (stamp.frame > group->last.frame)
        group->last = stamp;
}

/* A serial number is free again once its warning has ended: TS 23.041 9.1.3.4.3. */
static bool begins_anew(const pws_timeline *timeline, const pws_group *group, const pws_request *request)
{
    const pws_event *event = request->event;
    int64_t grace = PWS_MATCH_WINDOW;

    if (!request->warning)
        return event->stamp.when - group->last.when > grace;
    if (request->message.type == PWS_MESSAGE_CANCEL || request->repeats)
        return false;
    if (!group->write)
        return true;

    pws_requirement old = pws_requirement_from(timeline, (pws_region){NULL, request}, group->write,
                                               pws_request_main_part(group->write));

    return (old.end && old.end->sequence < event->sequence) || old.until < event->stamp.when - grace;
}

static void add_request(pws_builder *work, const pws_request *request)
{
    const pws_message *message = &request->message;
    pws_list *earlier = &history_of(work, request->warning, message->cancel_all)->requested;
    bool is_forwarded = request->upstream && request->upstream->warning == request->warning;
    pws_group *group = earlier->count ? earlier->items[earlier->count - 1] : NULL;

    if (is_forwarded) {
        group = *group_of(work, request->upstream);
    } else if (!group || begins_anew(work->timeline, group, request)) {
        group = add_group(work, message->identifier, message->serial, request->event->stamp);
        group->cancel_all = message->cancel_all;
        pws_list_append(work->arena, earlier, group);
    }
    if (message->type == PWS_MESSAGE_WRITE && request->warning && !is_forwarded && !request->repeats)
        group->write = request;
    *group_of(work, request) = group;
    pws_list_append(work->arena, &group->requests, (void *)request);
    extend(group, request->event->stamp);
}

static const pws_event *first_request(const pws_group *group)
{
    return ((const pws_request *)group->requests.items[0])->event;
}

static bool is_requested_before(const void *group, int64_t sequence)
{
    return first_request(group)->sequence < sequence;
}

/* A broadcast that nobody asked for stands with the requests of its name that came before or while it ran, or
 * with a cancel after it. */
static pws_group *find_neighbour(pws_builder *work, const pws_broadcast *broadcast)
{
    history *own = history_of(work, broadcast->warning, false);
    uint32_t position = pws_list_search(&own->requested, is_requested_before, broadcast->first->sequence);
    pws_group *before = position > 0 ? own->requested.items[position - 1] : NULL;
    pws_group *after = position < own->requested.count ? own->requested.items[position] : NULL;
    int64_t forgotten = broadcast->first->stamp.when - PWS_DUPLICATE_TIME;

    if (before && before->last.when >= forgotten)
        return before;
    if (after && first_request(after)->stamp.when - broadcast->latest->stamp.when <=
                     (after->write && !broadcast->configured ? PWS_MATCH_WINDOW : PWS_DUPLICATE_TIME))
        return after;
    if (!own->unrequested || own->unrequested->last.when < forgotten)
        own->unrequested = add_group(work, broadcast->identifier, broadcast->serial, broadcast->first->stamp);
    return own->unrequested;
}

static void add_version(pws_builder *work, const pws_version *version)
{
    const pws_broadcast *broadcast = version->broadcast;
    const pws_request *request = version->request ? version->request : pws_broadcast_request(broadcast);
    pws_group *asked = request ? *group_of(work, request) : NULL;
    pws_group *group = asked ? asked : find_neighbour(work, broadcast);
    pws_warning_cell *result = cell_of(work, group, broadcast->cell, true);
    pws_part part = pws_part_of(broadcast->kind);

    pws_list_append(work->arena, &result->versions, (void *)version);
    pws_list_append(work->arena, &group->versions, (void *)version);
    extend(group, version->first);
    extend(group, version->latest->stamp);
    if (version->paging)
        extend(group, version->paging->stamp);
    if (broadcast->configured || result->sent[part])
        return;
    result->sent[part] = true;
    result->requirements[part] = pws_requirement_of_broadcast(work->timeline, broadcast, request);
    group->settled[part]++;
}

typedef struct {
    pws_builder *work;
    pws_group *group;
    const pws_request *request;
    pws_part part;
} question;

static void ask_cell(const pws_cell *cell, void *context)
{
    const question *asked = context;
    const pws_warning_cell *known = cell_of(asked->work, asked->group, cell, false);

    if (known && (known->sent[asked->part] || known->requirements[asked->part].request))
        return;
    if (asked->work->silent_cells == MAX_SILENT_CELLS) {
        asked->group->lacks_silent_cells = true;
        return;
    }
    asked->work->silent_cells++;

    pws_requirement requirement =
        pws_requirement_decided_by(asked->work->timeline, asked->request, cell, asked->part);

    if (requirement.request) {
        cell_of(asked->work, asked->group, cell, true)->requirements[asked->part] = requirement;
        asked->group->settled[asked->part]++;
    }
}

/* The nearest hop decides, so it is asked first. */
static void add_silent_cells(pws_builder *work, pws_group *group)
{
    for (uint32_t at = group->requests.count; at-- > 0;) {
        const pws_request *request = group->requests.items[at];

        for (unsigned part = 0; part < PWS_PARTS && request->warning && !request->message.test; part++) {
            if (!(request->parts & 1U << part) || group->settled[part] == work->timeline->cells.count)
                continue;
            if (work->silent_cells == MAX_SILENT_CELLS)
                group->lacks_silent_cells = true;
            else
                pws_request_cells(work->timeline, request, ask_cell,
                                  &(question){work, group, request, (pws_part)part});
        }
    }
}

/* A reception stands with the latest request before it, or else with whatever has its name. */
static void add_reception(pws_builder *work, const pws_event *event)
{
    const pws_handset_message *message = &event->reception->message;
    history *own = history_of(work, event->warning, false);
    uint32_t position = pws_list_search(&own->requested, is_requested_before, event->sequence);

    if (!own->requested.count && !own->unrequested) {
        own->unrequested = add_group(work, message->identifier, message->serial, event->stamp);
        own->unrequested->has_untimed = !event->stamp.clock;
    }

    pws_group *group = position > 0       ? own->requested.items[position - 1]
                       : own->unrequested ? own->unrequested
                                          : own->requested.items[0];

    pws_list_append(work->arena, &group->receptions, (void *)event->reception);
}

/* One frame may begin several warnings. */
static int by_first_frame(const void *first, const void *second)
{
    const pws_group *a = *(const pws_group *const *)first;
    const pws_group *b = *(const pws_group *const *)second;

    if (a->first.frame != b->first.frame)
        return a->first.frame < b->first.frame ? -1 : 1;
    return a->identifier != b->identifier ? a->identifier - b->identifier : a->serial - b->serial;
}

void pws_group_warnings(pws_builder *work)
{
    for (uint32_t at = 0; at < work->requests.count; at++)
        add_request(work, work->requests.items[at]);
    for (uint32_t at = 0; at < work->timeline->responses.count; at++) {
        const pws_response *response = pws_event_at(&work->timeline->responses, at)->response;
        pws_group *group = response->request ? *group_of(work, response->request) : NULL;

        if (group) {
            pws_list_append(work->arena, &group->responses, (void *)response);
            extend(group, response->event->stamp);
        }
    }
    for (uint32_t at = 0; at < work->versions.count; at++)
        add_version(work, work->versions.items[at]);
    for (uint32_t at = 0; at < work->groups.count; at++)
        add_silent_cells(work, work->groups.items[at]);
    for (uint32_t at = 0; at < work->receptions.count; at++)
        add_reception(work, pws_event_at(&work->timeline->receptions, at));
    if (work->groups.count > 0)
        qsort(work->groups.items, work->groups.count, sizeof *work->groups.items, by_first_frame);
}
