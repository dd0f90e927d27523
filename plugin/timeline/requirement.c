/* What the requests require of a cell: TS 36.413 8.12.1.2 and TS 38.413 8.9.1.2, which agree, and
 * TS 38.473 8.5.1.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/requirement.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/reach.h"

/* How many earlier requests of a warning are followed to see which of them wins. */
#define MAX_HISTORY 16
/* A longer request counts as one without end, which keeps sums of times in range. */
#define MAX_SECONDS INT64_C(1000000000)
/* No cell has sent a warning sooner after its request. */
#define SHORTEST_RUN PWS_SECOND

/* TS 36.413 8.12.1.3 and TS 38.413 8.9.1.4 */
const char *pws_request_void_reason(const pws_message *message)
{
    /* On F1AP there is no indicator, and the distributed unit is not told to refuse anything. */
    if (message->protocol == PWS_PDU_F1AP || message->contents.length == 0 || message->period == PWS_NONE ||
        message->broadcasts == PWS_NONE)
        return NULL;
    if (message->period == 0 && message->broadcasts != 1)
        return "only count 1 goes with period 0";
    return message->broadcasts == 0 && !message->concurrent ? "count 0 needs the concurrent indicator" : NULL;
}

bool pws_request_is_refused(const pws_request *request)
{
    return request->response &&
           (request->response->message.refused || request->response->message.type == PWS_MESSAGE_ERROR);
}

/* TS 38.473 8.5.1.4. A distributed unit that responds has not taken it for an error. */
bool pws_request_is_invalid(const pws_request *request)
{
    return request->message.invalid ||
           (request->message.unnamed && (!request->response || pws_request_is_refused(request)));
}

int64_t pws_request_length(const pws_request *request)
{
    int64_t seconds = (int64_t)request->message.broadcasts * request->message.period;

    if (request->message.broadcasts <= 0 || request->message.period == PWS_NONE || seconds > MAX_SECONDS)
        return PWS_FOREVER;
    return seconds * PWS_SECOND;
}

/* What an ending is looked for. */
typedef struct {
    const pws_request *request; /* or NULL */
    const pws_warning *warning;
    pws_part part;
    int32_t kind; /* the pws_sib_kind, where it is known */
} ended;

/* The pws_sib_kind, or PWS_NONE. */
static int32_t kind_in(const pws_request *f1_request)
{
    const pws_sib *first = pws_message_sib_at(&f1_request->message, 0);

    return first ? (int32_t)first->kind : PWS_NONE;
}

/* Without the concurrent indicator, a request replaces what its area is sending. On F1AP, SIB6 and SIB7
 * replace their own kind, and SIB8 nothing. */
static pws_certainty replaces(const pws_request *request, const ended *old)
{
    const pws_request *running = old->request;
    bool over_f1 = running && running->message.protocol == PWS_PDU_F1AP;
    int32_t kind = over_f1 ? kind_in(running) : old->kind;

    /* A spoilt copy does not replace its own original. */
    if (request->warning == old->warning || (running && request->upstream == running))
        return PWS_NO;
    if (request->message.protocol == PWS_PDU_F1AP) {
        if (kind != PWS_NONE)
            return kind == kind_in(request) ? PWS_YES : PWS_NO;
        return !running || running->message.concurrent || !(request->parts & 1U << old->part) ? PWS_NO
                                                                                              : PWS_MAYBE;
    }
    if (pws_request_void_reason(&request->message) || !(request->parts & 1U << old->part))
        return PWS_MAYBE;
    return over_f1 && kind == PWS_SIB_CMAS && request->parts & 1U << PWS_PART_PRIMARY ? PWS_MAYBE : PWS_YES;
}

static pws_certainty weigh_ending(const pws_timeline *timeline, const pws_search *search,
                                  const pws_event *event)
{
    const ended *old = search->context;
    const pws_request *request = event->request;
    const pws_message *message = &request->message;
    pws_certainty effect = pws_request_is_invalid(request) ? PWS_MAYBE : PWS_YES;

    if (pws_request_is_refused(request) || message->test ||
        (old->request && pws_message_is_for_eps(message) != pws_message_is_for_eps(&old->request->message)))
        return PWS_NO;
    if (message->type == PWS_MESSAGE_WRITE) {
        pws_certainty replacing = replaces(request, old);

        effect = MIN(effect, replacing);
    }
    if (effect == PWS_NO)
        return PWS_NO;

    const pws_cell *cell = search->region.cell;
    bool on_its_side =
        cell && old->request && pws_request_reaches(timeline, old->request, cell, false) == PWS_YES;
    pws_certainty reach = pws_region_gets(timeline, search->region, request, on_its_side);

    return MIN(effect, reach);
}

static bool is_of_other_side(const pws_message *outage, const pws_message *request)
{
    if (outage->protocol == PWS_PDU_F1AP ||
        (outage->cells.count > 0 && outage->cells.items[0].rat == PWS_RAT_NR))
        return pws_message_is_for_eps(request);
    return request->rat == PWS_RAT_NR || request->protocol == PWS_PDU_F1AP ||
           (outage->protocol == PWS_PDU_S1AP && !pws_message_is_for_eps(request));
}

/* A cell that fails or restarts loses its warnings: TS 29.168 4.3.3E.1 and 4.3.3F.1. */
static pws_certainty weigh_outage(const pws_timeline *timeline, const pws_search *search,
                                  const pws_event *event)
{
    const pws_target_list *cells = &event->response->message.cells;

    (void)timeline;
    if (!search->region.cell && is_of_other_side(&event->response->message, &search->region.area->message))
        return PWS_NO;
    return search->region.cell ? pws_list_names(cells, search->region.cell)
                               : pws_lists_overlap(cells, &search->region.area->message.targets);
}

static const pws_event *earlier(const pws_event *a, const pws_event *b)
{
    return !a || (b && b->sequence < a->sequence) ? b : a;
}

/* Sets `end` and `stop` from the cancels after one sequence number, and all else after another. */
static void find_ends(const pws_timeline *timeline, pws_region region, const ended *old,
                      uint32_t cancels_after, uint32_t after, pws_requirement *requirement)
{
    pws_search cancels = {
        region,          PWS_INDEX_CANCELS,     old->warning,       .sequence = cancels_after,
        .forward = true, .weigh = weigh_ending, .least = PWS_MAYBE, .context = old};
    pws_search others = cancels;

    others.index = PWS_INDEX_ENDS_ALL;
    others.sequence = after;
    requirement->end = earlier(pws_index_find(timeline, &cancels), pws_index_find(timeline, &others));
    if (requirement->end && region.cell) {
        cancels.least = others.least = PWS_YES;
        requirement->stop = earlier(pws_index_find(timeline, &cancels), pws_index_find(timeline, &others));
    }
    others.index = PWS_INDEX_OUTAGES;
    others.weigh = weigh_outage;
    others.least = PWS_MAYBE;
    requirement->end = earlier(requirement->end, pws_index_find(timeline, &others));
    if (requirement->end)
        requirement->until = MIN(requirement->until, requirement->end->stamp.when);
}

static pws_certainty is_binding(const pws_request *request, pws_part part)
{
    const pws_message *message = &request->message;

    /* A Warning Type always causes a primary notification, whatever the period and count. */
    if (pws_request_is_refused(request) || message->test ||
        (part == PWS_PART_TEXT && pws_request_void_reason(message)))
        return PWS_NO;
    /* TS 38.473 8.5.1.2 gives count 0 a meaning for SIB8 alone. */
    if (pws_request_is_invalid(request) || !pws_content_has(&request->content, part) ||
        (message->broadcasts == 0 && kind_in(request) == PWS_SIB_SECONDARY) ||
        (part == PWS_PART_TEXT && message->period == 0 && message->broadcasts != 1))
        return PWS_MAYBE;
    return PWS_YES;
}

static pws_requirement requirement_from(const pws_timeline *timeline, pws_region region, const ended *old)
{
    const pws_request *request = old->request;
    pws_certainty reach = pws_region_gets(timeline, region, request, false);
    pws_certainty binding = is_binding(request, old->part);
    const pws_interval *recorded = pws_intervals_from(&timeline->recorded, request->event->stamp.when);
    int64_t lapses = pws_intervals_next(&timeline->recorded, recorded) ? recorded->last.when : PWS_FOREVER;
    pws_requirement requirement = {request, reach, MIN(reach, binding), .until = lapses, .lapses = lapses};
    int64_t length = pws_request_length(request);

    if (binding == PWS_NO || (length == PWS_FOREVER && request->message.period == 0))
        length = 0;
    if (length != PWS_FOREVER)
        requirement.until = MIN(lapses, request->event->stamp.when + length);
    find_ends(timeline, region, old, request->event->sequence, request->event->sequence, &requirement);
    return requirement;
}

pws_requirement pws_requirement_from(const pws_timeline *timeline, pws_region region,
                                     const pws_request *request, pws_part part)
{
    return requirement_from(timeline, region, &(ended){request, request->warning, part, PWS_NONE});
}

bool pws_requirement_holds_at(const pws_requirement *requirement, const pws_event *event)
{
    const pws_request *request = requirement->request;

    if (!request || requirement->required == PWS_NO || event->stamp.when > requirement->lapses ||
        (requirement->end && requirement->end->sequence < event->sequence) ||
        !pws_content_has(&request->content, pws_request_main_part(request)))
        return false;

    /* The last broadcast is due one period before the end. */
    int64_t length = pws_request_length(request);
    int64_t period = MAX(request->message.period, 0) * PWS_SECOND;

    if (length == PWS_FOREVER)
        return request->parts & 1U << PWS_PART_TEXT
                   ? period > 0
                   : pws_within(request->event->stamp, event->stamp, SHORTEST_RUN);
    return pws_within(request->event->stamp, event->stamp, length - period + SHORTEST_RUN);
}

static pws_certainty weigh_write(const pws_timeline *timeline, const pws_search *search,
                                 const pws_event *event)
{
    const pws_request *request = event->request;

    if (!(request->parts & *(const unsigned *)search->context) || request->message.test)
        return PWS_NO;
    return pws_region_gets(timeline, search->region, request, false);
}

/* The first request wins while its warning runs. */
pws_requirement pws_requirement_on_hop(const pws_timeline *timeline, pws_region region,
                                       const pws_warning *warning, pws_part part, pws_pdu_kind hop,
                                       uint32_t sequence, pws_certainty least)
{
    unsigned parts = 1U << part;
    pws_search search = {region, PWS_INDEX_WRITES, warning, hop, sequence, false, weigh_write, least, &parts};
    pws_requirement history[MAX_HISTORY];
    unsigned count = 0;

    for (const pws_event *event = NULL;
         count < MAX_HISTORY && warning->writes[PWS_HOP_INDEX(hop)].count > 0 &&
         (event = pws_index_find(timeline, &search));
         search.sequence = event->sequence) {
        const pws_request *request = event->request;

        /* Past that many, use the original that the request found when it came. */
        if (count == MAX_HISTORY - 1 && request->repeats &&
            weigh_write(timeline, &search, request->repeats->event) >= least)
            request = request->repeats;
        history[count] = pws_requirement_from(timeline, region, request, part);
        if (count > 0 && history[count].end && history[count].end->sequence < search.sequence)
            break;
        count++;
    }

    pws_requirement winner = {.until = PWS_FOREVER};

    while (count-- > 0) {
        if (!pws_requirement_holds_at(&winner, history[count].request->event))
            winner = history[count];
    }
    return winner;
}

static bool descends_from(const pws_request *request, const pws_request *origin)
{
    while (request && request != origin)
        request = request->upstream;
    return request != NULL;
}

static bool ended_before(const pws_requirement *requirement, const pws_requirement *other)
{
    const pws_event *start = other->request->event;

    return requirement->request->event->sequence < start->sequence &&
           !pws_requirement_holds_at(requirement, start) &&
           (requirement->until <= start->stamp.when || descends_from(other->request, requirement->request));
}

/* `nearer` is of a later hop than `other`, or of the same one and less certain. */
static bool prevails(const pws_requirement *nearer, const pws_requirement *other)
{
    if (!nearer->request || !other->request)
        return nearer->request != NULL;
    if (ended_before(other, nearer) || ended_before(nearer, other))
        return ended_before(other, nearer);
    /* An LTE cell may be behind both kinds of core, and sends for as long as either asks. */
    if (pws_message_is_for_eps(&nearer->request->message) !=
            pws_message_is_for_eps(&other->request->message) &&
        nearer->until != other->until)
        return nearer->until > other->until;
    return nearer->reach >= other->reach;
}

pws_requirement pws_requirement_of(const pws_timeline *timeline, const pws_cell *cell,
                                   const pws_warning *warning, pws_part part, uint32_t sequence)
{
    pws_requirement best = {.until = PWS_FOREVER};

    for (int hop = PWS_PDU_SBCAP; hop <= PWS_PDU_F1AP; hop++) {
        pws_region region = {cell, NULL};
        pws_requirement doubtful =
            pws_requirement_on_hop(timeline, region, warning, part, (pws_pdu_kind)hop, sequence, PWS_MAYBE);
        pws_requirement certain = doubtful.request && doubtful.reach != PWS_YES
                                      ? pws_requirement_on_hop(timeline, region, warning, part,
                                                               (pws_pdu_kind)hop, sequence, PWS_YES)
                                      : doubtful;
        const pws_requirement *own = prevails(&doubtful, &certain) ? &doubtful : &certain;

        if (prevails(own, &best))
            best = *own;
    }
    return best;
}

pws_requirement pws_requirement_of_broadcast(const pws_timeline *timeline, const pws_broadcast *broadcast,
                                             const pws_request *request)
{
    pws_region region = {broadcast->cell, NULL};
    ended old = {request, broadcast->warning, pws_part_of(broadcast->kind), (int32_t)broadcast->kind};
    pws_requirement requirement = {.until = PWS_FOREVER};

    if (request)
        return requirement_from(timeline, region, &old);

    /* A cancel that names the warning also counts if it came before the cell was heard. */
    const pws_event *oldest = pws_event_at(
        &timeline->requests,
        pws_events_from_time(&timeline->requests, broadcast->first->stamp.when - PWS_DUPLICATE_TIME));

    find_ends(timeline, region, &old, oldest ? oldest->sequence - 1 : broadcast->first->sequence,
              broadcast->first->sequence, &requirement);
    return requirement;
}

static bool is_known_before(const void *requirement, int64_t sequence)
{
    return ((const pws_requirement *)requirement)->since < sequence;
}

const pws_requirement *pws_requirement_known_at(const pws_broadcast *broadcast, const pws_event *event)
{
    uint32_t position =
        pws_list_search(&broadcast->requirements, is_known_before, (int64_t)event->sequence + 1);

    return position > 0 ? broadcast->requirements.items[position - 1] : NULL;
}

const pws_request *pws_broadcast_request(const pws_broadcast *broadcast)
{
    const pws_request *request = NULL;

    /* The request on the next hop may come after the first segment. */
    for (uint32_t i = 0; i < MIN(broadcast->requirements.count, MAX_HISTORY); i++) {
        const pws_request *each = ((const pws_requirement *)broadcast->requirements.items[i])->request;

        if (!request || (each && descends_from(each, request)))
            request = each;
    }
    return request;
}

/* When a message for all cells ends the request at the latest. */
static pws_certainty weigh_general_ending(const pws_timeline *timeline, const pws_search *search,
                                          const pws_event *event)
{
    const pws_message *message = &event->request->message;

    if (message->targets.present || message->tais.present || message->nodes.present)
        return PWS_NO;
    return weigh_ending(timeline, search, event);
}

static int64_t latest_end(const pws_timeline *timeline, const pws_request *request)
{
    ended old = {request, request->warning, pws_request_main_part(request), PWS_NONE};
    pws_search search = {{NULL, request},    PWS_INDEX_CANCELS,
                         request->warning,   .sequence = request->event->sequence,
                         .forward = true,    .weigh = weigh_general_ending,
                         .least = PWS_MAYBE, .context = &old};
    const pws_event *end = pws_index_find(timeline, &search);
    int64_t length = pws_request_length(request);

    search.index = PWS_INDEX_ENDS_ALL;
    end = earlier(end, pws_index_find(timeline, &search));
    if (length != PWS_FOREVER)
        length = request->event->stamp.when + MAX(length, 2 * PWS_MATCH_WINDOW);
    return end ? MIN(length, end->stamp.when) : length;
}

typedef struct {
    const pws_timeline *timeline;
    const pws_request *request;
    pws_cell_visitor visit;
    void *context;
} cell_filter;

static void visit_if_reached(const pws_cell *cell, void *context)
{
    const cell_filter *filter = context;
    pws_certainty least = pws_lists_emergency_areas(filter->request) ? PWS_YES : PWS_MAYBE;

    if (pws_request_reaches(filter->timeline, filter->request, cell, false) >= least)
        filter->visit(cell, filter->context);
}

void pws_request_cells(const pws_timeline *timeline, const pws_request *request, pws_cell_visitor visit,
                       void *context)
{
    const pws_message *message = &request->message;
    const pws_target_list *list = message->targets.present ? &message->targets : &message->tais;
    cell_filter filter = {timeline, request, visit, context};
    int64_t from = request->event->stamp.when - timeline->settings.max_gap;
    int64_t to = latest_end(timeline, request);

    if (!list->present || pws_lists_emergency_areas(request)) {
        for (int channel = 0; channel < PWS_CHANNELS; channel++)
            pws_cells_heard(timeline, (pws_channel)channel, from, to, visit_if_reached, &filter);
        return;
    }

    GHashTable *seen = g_hash_table_new(NULL, NULL);

    for (const pws_target_item *item = list->items; item && item < list->items + list->count; item++) {
        const pws_list *cells =
            pws_cells_at(timeline, (pws_target_kind)item->kind, (pws_rat)item->rat, item->value);

        for (uint32_t i = 0; cells && i < cells->count; i++) {
            const pws_cell *cell = cells->items[i];

            if (pws_intervals_within(&cell->heard, from, to) && g_hash_table_add(seen, (void *)cell))
                visit_if_reached(cell, &filter);
        }
    }
    g_hash_table_destroy(seen);
}
