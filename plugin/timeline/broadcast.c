/* Follows each warning through its broadcasts, versions, segments and repeats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/broadcast.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/paging.h"
#include "plugin/timeline/period.h"
#include "plugin/timeline/reach.h"
#include "plugin/timeline/requirement.h"

#include <string.h>

/* TS 36.331 5.2.1.1, for NB-IoT: no SI message up to this size is too large for any channel. */
#define SMALLEST_LIMIT 680

/* A cell's current broadcast of each SIB and warning, and all its broadcasts of a warning. */
PWS_TABLE(current_broadcasts, pws_broadcast *);
PWS_TABLE(by_warning, pws_list);

/* An F1 link may cut one warning differently for each list of cells. */
static uint32_t hash_cells(const pws_request *request)
{
    uint32_t hash = 0;

    for (uint32_t i = 0; request && i < request->message.targets.count; i++)
        hash = pws_hash(PWS_KEY(request->message.targets.items[i].value), hash);
    return hash;
}

static pws_broadcast **current_broadcast(pws_timeline *timeline, const pws_pdu *pdu, const pws_cell *cell,
                                         const pws_sib *sib, const pws_request *request)
{
    uintptr_t key[] = {(uintptr_t)cell, (uintptr_t)sib->identifier << 16 | sib->serial,
                       (uintptr_t)sib->kind << 1 | pdu->configured, hash_cells(request)};

    if (timeline->versions.count >= timeline->settings.max_versions)
        return PWS_FIND(timeline->arena, current_broadcasts, PWS_KEY(key));
    return PWS_AT(timeline->arena, current_broadcasts, PWS_KEY(key));
}

/* Mostly it is the warning of the segment before. */
static pws_broadcast *recent_broadcast(const pws_timeline *timeline, const pws_pdu *pdu, const pws_cell *cell,
                                       const pws_sib *sib)
{
    const pws_event *before = timeline->last_event;
    pws_broadcast *broadcast = before && before->type == PWS_EVENT_SIB ? before->version->broadcast : NULL;

    return broadcast && broadcast->cell == cell && broadcast->kind == sib->kind &&
                   broadcast->identifier == sib->identifier && broadcast->serial == sib->serial &&
                   broadcast->configured == pdu->configured
               ? broadcast
               : NULL;
}

const pws_list *pws_broadcasts_of(const pws_timeline *timeline, const pws_cell *cell,
                                  const pws_warning *warning, pws_part part)
{
    uintptr_t key[] = {(uintptr_t)cell, (uintptr_t)warning, part};

    return PWS_FIND(timeline->arena, by_warning, PWS_KEY(key));
}

static bool starts_before(const void *broadcast, int64_t when)
{
    return ((const pws_broadcast *)broadcast)->first->stamp.when < when;
}

uint32_t pws_broadcasts_from(const pws_list *broadcasts, int64_t when)
{
    return pws_list_search(broadcasts, starts_before, when);
}

static pws_broadcast *start_broadcast(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell,
                                      const pws_sib *sib)
{
    pws_arena *arena = timeline->arena;
    pws_broadcast *broadcast = PWS_NEW(arena, pws_broadcast);

    *broadcast = (pws_broadcast){
        cell,        sib->kind,       sib->identifier,
        sib->serial, pdu->configured, .warning = pws_warning_of(timeline, sib->identifier, sib->serial)};

    uintptr_t by_name[] = {(uintptr_t)cell, (uintptr_t)broadcast->warning, pws_part_of(sib->kind)};

    broadcast->sib1 = cell->sib1s.count ? cell->sib1s.items[cell->sib1s.count - 1].last.frame : 0;
    if (pws_broadcast_is_on_air(broadcast)) {
        broadcast->warning->latest_broadcast = broadcast;
        pws_list_append(arena, PWS_AT(arena, by_warning, PWS_KEY(by_name)), broadcast);
        pws_list_append(arena, &cell->broadcasts[pws_flag_of(cell->rat, sib->kind)], broadcast);
    }
    return broadcast;
}

const char *pws_version_difference(const pws_timeline *timeline, const pws_version *version,
                                   const pws_request *request)
{
    pws_sib_kind kind = version->broadcast->kind;

    if (!pws_content_has(&request->content, pws_part_of(kind)))
        return NULL;
    return pws_content_compare(timeline->arena, &request->content, &version->content, pws_part_of(kind),
                               kind != PWS_SIB_CMAS || version->broadcast->cell->channel == PWS_CHANNEL_NB);
}

/* The request that the broadcast's cell carries out now. One that ended long before the broadcast has nothing
 * to do with it.
 */
static const pws_request *find_request(const pws_timeline *timeline, const pws_broadcast *broadcast,
                                       int64_t start)
{
    pws_requirement requirement = pws_requirement_of(timeline, broadcast->cell, broadcast->warning,
                                                     pws_part_of(broadcast->kind), UINT32_MAX);

    return requirement.until >= start - PWS_DUPLICATE_TIME ? requirement.request : NULL;
}

typedef enum { GOES_ON, LINGERS, STARTS_AGAIN } continuation;

/* A serial number is free again once its warning has ended: TS 23.041 9.1.3.4.3. Segments of the old content
 * may still be on their way for a moment. */
static continuation follow_request(const pws_timeline *timeline, const pws_broadcast *broadcast,
                                   const pws_sib *sib, pws_stamp now)
{
    const pws_requirement *known = broadcast->requirements.count
                                       ? broadcast->requirements.items[broadcast->requirements.count - 1]
                                       : NULL;
    const pws_request *before = known ? known->request : NULL;
    const pws_request *request = find_request(timeline, broadcast, broadcast->first->stamp.when);

    if (!request || request == before || (before && request->upstream == before) ||
        request->event->sequence < broadcast->first->sequence)
        return GOES_ON;

    pws_requirement old = pws_requirement_of_broadcast(timeline, broadcast, before);
    bool was_ended = old.end && old.end->sequence < request->event->sequence;

    if (!was_ended && (!before || pws_requirement_holds_at(&old, request->event)))
        return GOES_ON;
    if (pws_assembly_holds(&broadcast->version->assembly, sib) && broadcast->version->completion &&
        now.when - request->event->stamp.when <= PWS_MATCH_WINDOW &&
        broadcast->latest->stamp.when >= request->event->stamp.when - PWS_PAGING_MEMORY &&
        old.until >= now.when - timeline->settings.cancel_grace &&
        pws_version_difference(timeline, broadcast->version, request))
        return LINGERS;
    return STARTS_AGAIN;
}

static continuation continues(const pws_timeline *timeline, const pws_broadcast *broadcast,
                              const pws_pdu *pdu, const pws_sib *sib, const pws_request *request)
{
    if (pdu->stamp.when - broadcast->latest->stamp.when > PWS_DUPLICATE_TIME)
        return STARTS_AGAIN;
    /* Each F1AP request stands for itself, unless it brings the rest of the one before. */
    if (request)
        return broadcast->version->completion && broadcast->latest->sequence < request->event->sequence
                   ? STARTS_AGAIN
                   : GOES_ON;
    if (broadcast->revision == timeline->revision || broadcast->configured)
        return GOES_ON;
    return follow_request(timeline, broadcast, sib, pdu->stamp);
}

/* Whether a cell of known identity, which was heard before, starts the broadcast as the only request for it
 * comes.
 */
static bool starts_for(const pws_broadcast *broadcast, const pws_request *request)
{
    const pws_cell *cell = broadcast->cell;
    const pws_event *asked = request->event;
    const pws_list *writes = &broadcast->warning->writes[PWS_HOP_INDEX(asked->kind)];

    return cell->identity && cell->named_in < asked->stamp.frame &&
           asked->sequence < broadcast->first->sequence &&
           pws_within(asked->stamp, broadcast->first->stamp, PWS_MATCH_WINDOW) &&
           pws_events_from_time(writes, asked->stamp.when - PWS_MATCH_WINDOW) + 1 == writes->count;
}

static void update_requirement(pws_timeline *timeline, pws_broadcast *broadcast, const pws_event *event)
{
    const pws_requirement *known = broadcast->requirements.count
                                       ? broadcast->requirements.items[broadcast->requirements.count - 1]
                                       : &(pws_requirement){0};
    const pws_request *request = find_request(timeline, broadcast, broadcast->first->stamp.when);

    if (request && pws_lists_emergency_areas(request) && starts_for(broadcast, request))
        pws_reach_admit(timeline, request, broadcast->cell->rat, (uint64_t)broadcast->cell->identity->cell);

    pws_requirement requirement = pws_requirement_of_broadcast(timeline, broadcast, request);

    broadcast->revision = timeline->revision;
    requirement.since = event->sequence;
    if (requirement.request != known->request || requirement.required != known->required ||
        requirement.end != known->end || requirement.stop != known->stop)
        pws_list_append(timeline->arena, &broadcast->requirements,
                        pws_arena_copy(timeline->arena, &requirement, sizeof requirement));
}

/* The segments that led up to `sib` in the same transmission are kept from `previous`, which may be NULL. */
static void start_version(pws_timeline *timeline, pws_broadcast *broadcast, pws_version *previous,
                          const pws_sib *sib, pws_stamp stamp)
{
    pws_version *version = PWS_NEW(timeline->arena, pws_version);

    version->ordinal = timeline->versions.count;
    version->broadcast = broadcast;
    version->first = stamp;
    version->content.warning_type = PWS_NONE;
    version->previous = previous;
    pws_assembly_init(&version->assembly);
    if (previous) {
        previous->superseded = true;
        pws_assembly_inherit(timeline->arena, &version->assembly, &previous->assembly, sib, stamp.when);
        if (version->assembly.held)
            version->first = version->assembly.segments[version->assembly.run_start].latest;
    }
    broadcast->version = version;
    pws_list_append(timeline->arena, &timeline->versions, version);
}

static void complete(pws_timeline *timeline, const pws_event *event)
{
    pws_version *version = event->version;
    const pws_sib *first = version->assembly.segments[0].sib;
    pws_content *content = &version->content;

    version->completion = event;
    timeline->completions++;
    version->came_in_one = version->repeats.count == 0;
    timeline->join(&version->assembly, &version->joined, timeline->join_context);
    content->warning_type = first->warning_type;
    if (first->kind != PWS_SIB_PRIMARY)
        content->cb_data =
            pws_cb_data_decode(timeline->arena, version->joined.text, first->dcs, first->identifier);
    if (version->joined.area.length > 0)
        content->area = pws_area_decode(timeline->arena, version->joined.area);
    if (content->area && timeline->settings.has_location)
        version->fence = pws_geo_fence(content->area, timeline->settings.location);
}

static pws_certainty weigh_match(const pws_timeline *timeline, const pws_search *search,
                                 const pws_event *event)
{
    const pws_version *version = search->context;
    const pws_request *request = event->request;

    if (!(request->parts & 1U << pws_part_of(version->broadcast->kind)) ||
        pws_region_gets(timeline, search->region, request, false) == PWS_NO)
        return PWS_NO;
    return pws_version_difference(timeline, version, request) ? PWS_NO : PWS_YES;
}

/* Where it is open which of several requests is the cell's, the content tells. */
static const pws_request *match_request(const pws_timeline *timeline, const pws_version *version,
                                        const pws_requirement *requirement)
{
    const pws_request *request = requirement->request;
    bool is_open =
        requirement->reach != PWS_YES || timeline->hops[PWS_HOP_INDEX(request->message.protocol)].links > 1;
    pws_search search = {{version->broadcast->cell, NULL},
                         PWS_INDEX_WRITES,
                         request->warning,
                         request->message.protocol,
                         UINT32_MAX,
                         false,
                         weigh_match,
                         PWS_MAYBE,
                         version};
    const pws_event *match = is_open && pws_version_difference(timeline, version, request)
                                 ? pws_index_find(timeline, &search)
                                 : NULL;

    return match && !(requirement->reach == PWS_YES && match->request->receiver == request->receiver)
               ? match->request
               : request;
}

static void link_request(pws_timeline *timeline, const pws_event *event)
{
    pws_version *version = event->version;
    const pws_list *requirements = &version->broadcast->requirements;
    const pws_requirement *requirement = requirements->items[requirements->count - 1];
    pws_part part = pws_part_of(version->broadcast->kind);

    if (!requirement->request)
        return;
    version->request = match_request(timeline, version, requirement);
    version->linked = event;
    for (pws_request *hop = version->request->event->request; hop && !hop->broadcast[part];
         hop = hop->upstream)
        hop->broadcast[part] = version;
}

static void record_broadcast(pws_timeline *timeline, pws_event *event)
{
    pws_version *version = event->version;
    pws_broadcast *broadcast = version->broadcast;
    pws_cell *cell = broadcast->cell;
    pws_flag flag = pws_flag_of(cell->rat, broadcast->kind);
    int64_t gap = timeline->settings.max_gap;

    pws_intervals_add(timeline->arena, &broadcast->sent, event->stamp, gap)->value = event->sequence;
    pws_intervals_add(timeline->arena, &cell->sent[flag], event->stamp, gap)->value = version->ordinal;
    if (broadcast->revision != timeline->revision && !broadcast->lingers)
        update_requirement(timeline, broadcast, event);
    if (broadcast->requirements.count > 0 && version->completion && !version->request)
        link_request(timeline, event);
    if (version->completion == event)
        pws_paging_link(timeline, version);
    if (broadcast->kind == PWS_SIB_CMAS)
        cell->latest_cmas = event;
}

static void record_context(pws_timeline *timeline, pws_event *event, pws_fit fit,
                           const pws_held_segment *other, const pws_container *container)
{
    const pws_event *own = event->version->latest;
    pws_event *latest = event->cell->latest_cmas;
    bool resumes = own && latest && latest != own && event->sib->kind == PWS_SIB_CMAS &&
                   event->rat == PWS_RAT_LTE && !own->sib->last &&
                   own->sib->number + 1 == event->sib->number && own->stamp.frame > event->cell->entered_in &&
                   pws_segment_follows(own->stamp, event) && !event->version->broadcast->configured;
    bool clashes = fit == PWS_FIT_CHANGED || fit == PWS_FIT_EARLY_LAST || fit == PWS_FIT_LAST_CONFLICT;

    if (!clashes && !resumes && !container->twice && container->bits <= SMALLEST_LIMIT)
        return;

    pws_sib_context context;

    memset(&context, 0, sizeof context);
    context.fit = clashes ? fit : PWS_FIT_NEW;
    context.intruder = resumes ? latest : NULL;
    if (resumes)
        latest->is_kept = true;
    context.twice = container->twice;
    context.bits = (uint32_t)container->bits;
    if (clashes)
        context.other = *other;
    event->context = pws_arena_intern(timeline->arena, &context, sizeof context);
}

/* Finds the broadcast and version that the SIB belongs to, or starts them. NULL at the limit. */
static pws_broadcast *place_sib(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell,
                                const pws_sib *sib, const pws_request *request, pws_fit *fit,
                                const pws_held_segment **other)
{
    pws_broadcast *broadcast = recent_broadcast(timeline, pdu, cell, sib);
    pws_broadcast **current = broadcast ? NULL : current_broadcast(timeline, pdu, cell, sib, request);

    broadcast = current ? *current : broadcast;

    continuation next = broadcast ? continues(timeline, broadcast, pdu, sib, request) : STARTS_AGAIN;
    pws_version *previous = broadcast ? broadcast->version : NULL;

    *fit = next == STARTS_AGAIN ? PWS_FIT_EXPIRED
                                : pws_assembly_fit(&previous->assembly, sib, pdu->stamp.when, other);
    /* The first segments of a new broadcast's content may have been taken for the old one's. */
    if (*fit == PWS_FIT_EXPIRED &&
        !(broadcast && broadcast->lingers && !pws_assembly_holds(&previous->assembly, sib)))
        previous = NULL;
    if (broadcast)
        broadcast->lingers = next == LINGERS;
    if (*fit != PWS_FIT_EXPIRED && *fit != PWS_FIT_CHANGED && *fit != PWS_FIT_EARLY_LAST)
        return broadcast;
    if (timeline->versions.count >= timeline->settings.max_versions)
        return NULL;
    if (next == STARTS_AGAIN)
        broadcast = *current_broadcast(timeline, pdu, cell, sib, request) =
            start_broadcast(timeline, pdu, cell, sib);
    start_version(timeline, broadcast, previous, sib, pdu->stamp);
    return broadcast;
}

pws_event *pws_broadcast_receive(pws_timeline *timeline, const pws_pdu *pdu, pws_cell *cell,
                                 const pws_sib *sib, const pws_container *container)
{
    const pws_held_segment *other = NULL;
    pws_fit fit = PWS_FIT_NEW;
    pws_broadcast *broadcast = place_sib(timeline, pdu, cell, sib, container->request, &fit, &other);

    if (!broadcast)
        return NULL;

    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_SIB, cell);
    pws_version *version = broadcast->version;

    event->sib = sib;
    event->version = version;
    event->is_repeat = fit == PWS_FIT_REPEAT && version->completion;
    broadcast->first = broadcast->first ? broadcast->first : event;
    record_context(timeline, event, fit, other, container);
    if (fit == PWS_FIT_REPEAT && pws_broadcast_is_on_air(broadcast))
        pws_period_record(timeline, event);
    if (fit != PWS_FIT_LAST_CONFLICT &&
        pws_assembly_add(timeline->arena, &version->assembly, sib, pdu->stamp))
        complete(timeline, event);
    if (pws_broadcast_is_on_air(broadcast))
        record_broadcast(timeline, event);
    version->latest = broadcast->latest = event;
    version->receptions++;
    return event;
}

bool pws_event_shows_content(const pws_event *event)
{
    return event->version->completion == event || (event->is_repeat && event->sib->last);
}
