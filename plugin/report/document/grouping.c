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

/* Tables in the arena: each request's group, each subject's groups, and each group's cells. */
static char request_groups;
static char subject_groups;
static char group_cells;

typedef struct {
    pws_list requested;     /* in order */
    pws_group *unrequested; /* the latest without a request */
} history;

typedef struct {
    pws_arena *arena;
    const pws_timeline *timeline;
    pws_list groups;
    uint32_t silent_cells;
} grouping;

static history *history_of(const grouping *all, const pws_warning *subject, bool cancel_all)
{
    uintptr_t key[] = {(uintptr_t)subject, cancel_all};

    return pws_arena_slot(all->arena, &subject_groups, PWS_KEY(key), sizeof(history));
}

static pws_group **group_of(const grouping *all, const pws_request *request)
{
    uintptr_t key = (uintptr_t)request;

    return pws_arena_slot(all->arena, &request_groups, PWS_KEY(key), sizeof(pws_group *));
}

static pws_warning_cell *cell_of(const grouping *all, pws_group *group, const pws_cell *cell, bool add)
{
    uintptr_t key[] = {(uintptr_t)group, (uintptr_t)cell};
    pws_warning_cell *result = add ? pws_arena_slot(all->arena, &group_cells, PWS_KEY(key), sizeof *result)
                                   : pws_arena_find(all->arena, &group_cells, PWS_KEY(key));

    if (result && !result->cell) {
        result->cell = cell;
        pws_list_append(all->arena, &group->cells, result);
    }
    return result;
}

static pws_group *add_group(grouping *all, int32_t identifier, int32_t serial, pws_stamp stamp)
{
    pws_group *group = PWS_NEW(all->arena, pws_group);

    *group = (pws_group){identifier, serial, .first = stamp, .last = stamp};
    pws_list_append(all->arena, &all->groups, group);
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

static void add_request(grouping *all, const pws_request *request)
{
    const pws_message *message = &request->message;
    pws_list *earlier = &history_of(all, request->warning, message->cancel_all)->requested;
    bool is_forwarded = request->upstream && request->upstream->warning == request->warning;
    pws_group *group = earlier->count ? earlier->items[earlier->count - 1] : NULL;

    if (is_forwarded) {
        group = *group_of(all, request->upstream);
    } else if (!group || begins_anew(all->timeline, group, request)) {
        group = add_group(all, message->identifier, message->serial, request->event->stamp);
        group->cancel_all = message->cancel_all;
        pws_list_append(all->arena, earlier, group);
    }
    if (message->type == PWS_MESSAGE_WRITE && request->warning && !is_forwarded && !request->repeats)
        group->write = request;
    *group_of(all, request) = group;
    pws_list_append(all->arena, &group->requests, (void *)request);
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
static pws_group *find_neighbour(grouping *all, const pws_broadcast *broadcast)
{
    history *own = history_of(all, broadcast->warning, false);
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
        own->unrequested = add_group(all, broadcast->identifier, broadcast->serial, broadcast->first->stamp);
    return own->unrequested;
}

static void add_version(grouping *all, const pws_version *version)
{
    const pws_broadcast *broadcast = version->broadcast;
    const pws_request *request = version->request ? version->request : pws_broadcast_request(broadcast);
    pws_group *asked = request ? *group_of(all, request) : NULL;
    pws_group *group = asked ? asked : find_neighbour(all, broadcast);
    pws_warning_cell *result = cell_of(all, group, broadcast->cell, true);
    pws_part part = pws_part_of(broadcast->kind);

    pws_list_append(all->arena, &result->versions, (void *)version);
    extend(group, version->first);
    extend(group, version->latest->stamp);
    if (version->paging)
        extend(group, version->paging->stamp);
    if (broadcast->configured || result->sent[part])
        return;
    result->sent[part] = true;
    result->requirements[part] = pws_requirement_of_broadcast(all->timeline, broadcast, request);
    group->settled[part]++;
}

typedef struct {
    grouping *all;
    pws_group *group;
    const pws_request *request;
    pws_part part;
} question;

static void ask_cell(const pws_cell *cell, void *context)
{
    const question *asked = context;
    const pws_warning_cell *known = cell_of(asked->all, asked->group, cell, false);

    if (known && (known->sent[asked->part] || known->requirements[asked->part].request))
        return;
    if (asked->all->silent_cells == MAX_SILENT_CELLS) {
        asked->group->lacks_silent_cells = true;
        return;
    }
    asked->all->silent_cells++;

    pws_requirement requirement =
        pws_requirement_decided_by(asked->all->timeline, asked->request, cell, asked->part);

    if (requirement.request) {
        cell_of(asked->all, asked->group, cell, true)->requirements[asked->part] = requirement;
        asked->group->settled[asked->part]++;
    }
}

/* The nearest hop decides, so it is asked first. */
static void add_silent_cells(grouping *all, pws_group *group)
{
    for (uint32_t at = group->requests.count; at-- > 0;) {
        const pws_request *request = group->requests.items[at];

        for (unsigned part = 0; part < PWS_PARTS && request->warning && !request->message.test; part++) {
            if (!(request->parts & 1U << part) || group->settled[part] == all->timeline->cells.count)
                continue;
            if (all->silent_cells == MAX_SILENT_CELLS)
                group->lacks_silent_cells = true;
            else
                pws_request_cells(all->timeline, request, ask_cell,
                                  &(question){all, group, request, (pws_part)part});
        }
    }
}

/* A reception stands with the latest request before it, or else with whatever has its name. */
static void add_reception(grouping *all, const pws_event *event)
{
    const pws_handset_message *message = &event->reception->message;
    history *own = history_of(all, event->warning, false);
    uint32_t position = pws_list_search(&own->requested, is_requested_before, event->sequence);

    if (!own->requested.count && !own->unrequested) {
        own->unrequested = add_group(all, message->identifier, message->serial, event->stamp);
        own->unrequested->has_untimed = !event->stamp.clock;
    }

    pws_group *group = position > 0       ? own->requested.items[position - 1]
                       : own->unrequested ? own->unrequested
                                          : own->requested.items[0];

    pws_list_append(all->arena, &group->receptions, (void *)event->reception);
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

pws_list pws_group_warnings(pws_arena *arena, const pws_timeline *timeline, const GPtrArray *versions,
                            uint32_t requests, uint32_t receptions)
{
    grouping all = {arena, timeline, {0}, 0};

    for (uint32_t at = 0; at < requests; at++)
        add_request(&all, pws_event_at(&timeline->requests, at)->request);
    for (uint32_t at = 0; at < timeline->responses.count; at++) {
        const pws_response *response = pws_event_at(&timeline->responses, at)->response;
        pws_group *group = response->request ? *group_of(&all, response->request) : NULL;

        if (group) {
            pws_list_append(arena, &group->responses, (void *)response);
            extend(group, response->event->stamp);
        }
    }
    for (guint at = 0; at < versions->len; at++)
        add_version(&all, g_ptr_array_index(versions, at));
    for (uint32_t at = 0; at < all.groups.count; at++)
        add_silent_cells(&all, all.groups.items[at]);
    for (uint32_t at = 0; at < receptions; at++)
        add_reception(&all, pws_event_at(&timeline->receptions, at));
    if (all.groups.count > 0)
        qsort(all.groups.items, all.groups.count, sizeof *all.groups.items, by_first_frame);
    return all.groups;
}
