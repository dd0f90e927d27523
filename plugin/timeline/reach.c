/* Whom a network message is meant for: TS 29.168 4.3.3.2, TS 36.413 8.12.1.2, TS 38.413 8.9.1.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/reach.h"

/* The base station behind a cell on each hop, and the cells in emergency areas. */
PWS_TABLE(peers, const pws_peer *);
PWS_TABLE(members, bool);

static unsigned identity_bits(unsigned rat)
{
    return rat == PWS_RAT_NR ? 36 : 28;
}

static bool has_only_5gs_areas(const pws_target_list *list)
{
    return list->count > 0 && list->items[0].kind == PWS_TARGET_TRACKING_AREA &&
           list->items[0].rat == PWS_RAT_NR && list->items[list->count - 1].rat == PWS_RAT_NR;
}

/* TS 29.168 4.3.4.3.10: without the RAT selector, 5GS tracking areas are those of ng-eNBs. */
bool pws_message_is_for_eps(const pws_message *message)
{
    if (message->protocol != PWS_PDU_SBCAP)
        return message->protocol == PWS_PDU_S1AP;
    return message->rat != PWS_RAT_NR && !has_only_5gs_areas(&message->tais) &&
           !has_only_5gs_areas(&message->targets);
}

uint32_t pws_links_beside(const pws_timeline *timeline, const pws_message *message)
{
    const pws_hop *hop = &timeline->hops[PWS_HOP_INDEX(message->protocol)];

    return hop->links - MIN(hop->links, hop->only_for[!pws_message_is_for_eps(message)]);
}

static bool node_holds(const pws_target_item *node, unsigned rat, uint64_t cell)
{
    return node->rat == rat && node->bits <= identity_bits(rat) &&
           cell >> (identity_bits(rat) - node->bits) == node->value;
}

/* The number of another PLMN may still be this cell, seen through a core that is set up differently. */
static pws_certainty matches(const pws_target_item *target, const pws_identity *identity)
{
    if (!target)
        return PWS_NO;
    return g_str_equal(target->plmn, identity->plmn) ? PWS_YES : PWS_MAYBE;
}

static pws_certainty find(const pws_target_list *list, pws_target_kind kind, pws_rat rat, int64_t value,
                          const pws_identity *identity)
{
    const pws_target_item *target = pws_target_find(list, kind, rat, (uint64_t)value);
    const pws_target_item *first = target;
    pws_certainty best = PWS_NO;

    for (; target && target < list->items + list->count && target->kind == kind && target->rat == rat &&
           target->value == first->value && best != PWS_YES;
         target++)
        best = matches(target, identity);
    return best;
}

static pws_certainty names_identity(const pws_target_list *list, pws_rat rat, const pws_identity *identity)
{
    pws_certainty as_cell = find(list, PWS_TARGET_CELL, rat, identity->cell, identity);
    pws_certainty as_area = find(list, PWS_TARGET_TRACKING_AREA, rat, identity->tac, identity);
    pws_certainty best = MAX(as_cell, as_area);

    for (uint32_t i = list->count; i > 0 && list->items[i - 1].kind == PWS_TARGET_NODE; i--) {
        if (node_holds(&list->items[i - 1], rat, (uint64_t)identity->cell))
            best = MAX(best, matches(&list->items[i - 1], identity));
    }
    return best;
}

/* SIB1 does not tell emergency areas, nor the 5GS tracking area of an ng-eNB's cell. */
static bool is_comparable(const pws_target_list *list, pws_rat rat)
{
    const pws_target_item *first = list->count ? list->items : NULL;

    return first && first->kind != PWS_TARGET_EMERGENCY_AREA &&
           (first->kind != PWS_TARGET_TRACKING_AREA || first->rat == rat || rat == PWS_RAT_NR);
}

pws_certainty pws_list_names(const pws_target_list *list, const pws_cell *cell)
{
    pws_certainty best = PWS_NO;

    if (!list->present)
        return PWS_YES;
    if (!cell->identity || !is_comparable(list, cell->rat))
        return PWS_MAYBE;
    for (uint32_t i = 0; i < cell->identity_count && best != PWS_YES; i++) {
        pws_certainty named = names_identity(list, cell->rat, &cell->identities[i]);

        best = MAX(best, named);
    }
    return best;
}

static bool lists_cells(const pws_target_list *list)
{
    return list->count > 0 && list->items[0].kind == PWS_TARGET_CELL;
}

/* An LTE cell is behind an AMF only if it is an ng-eNB's, and an NB-IoT cell warns only from Release 19 on. A
 * list of cells settles either. */
static pws_certainty suits_technology(const pws_message *message, const pws_cell *cell, bool on_its_side)
{
    pws_certainty doubtful =
        on_its_side || (cell->identity && lists_cells(&message->targets)) ? PWS_YES : PWS_MAYBE;

    if (message->rat != PWS_NONE && message->rat != (int32_t)cell->rat)
        return PWS_NO;
    if (cell->rat == PWS_RAT_NR)
        return message->protocol > PWS_PDU_S1AP || message->rat == PWS_RAT_NR ? PWS_YES : PWS_NO;
    if (message->protocol == PWS_PDU_F1AP)
        return PWS_NO;
    return pws_message_is_for_eps(message) && cell->channel != PWS_CHANNEL_NB ? PWS_YES : doubtful;
}

bool pws_lists_emergency_areas(const pws_request *request)
{
    const pws_target_list *list = &request->message.targets;

    return list->count > 0 && list->items[0].kind == PWS_TARGET_EMERGENCY_AREA;
}

/* Equal lists share their items. */
void pws_reach_admit(pws_timeline *timeline, const pws_request *request, pws_rat rat, uint64_t cell)
{
    uint64_t key[] = {(uintptr_t)request->message.targets.items, rat, cell};

    if (pws_lists_emergency_areas(request))
        PWS_AT(timeline->arena, members, PWS_KEY(key));
}

static bool is_admitted(const pws_timeline *timeline, const pws_request *request, const pws_cell *cell)
{
    if (!pws_lists_emergency_areas(request) || !cell->identity)
        return false;

    uint64_t key[] = {(uintptr_t)request->message.targets.items, cell->rat, (uint64_t)cell->identity->cell};

    return PWS_FIND(timeline->arena, members, PWS_KEY(key));
}

void pws_reach_bind(pws_timeline *timeline, const pws_request *request, const pws_target_item *cell)
{
    uint64_t key[] = {request->message.protocol, cell->rat, cell->value};

    request->receiver->cell = timeline->hops[PWS_HOP_INDEX(request->message.protocol)].cell = cell;
    *PWS_AT(timeline->arena, peers, PWS_KEY(key)) = request->receiver;
    pws_reach_admit(timeline, request, (pws_rat)cell->rat, cell->value);
}

const pws_peer *pws_reach_peer(const pws_timeline *timeline, pws_pdu_kind hop, pws_rat rat, uint64_t cell)
{
    uint64_t key[] = {hop, rat, cell};
    const pws_peer **peer = PWS_FIND(timeline->arena, peers, PWS_KEY(key));

    return peer ? *peer : NULL;
}

/* A cell's identity starts with its base station's: 20 bits for a macro eNB (TS 36.413 9.2.1.37), and at
 * least 22 for a gNB (TS 38.413 9.3.1.6). */
bool pws_may_share_node(const pws_target_item *known, pws_rat rat, uint64_t cell)
{
    unsigned local = rat == PWS_RAT_NR ? 14 : 8;

    return known->rat != rat || known->value >> local == cell >> local;
}

bool pws_is_anothers(const pws_timeline *timeline, const pws_request *request, pws_rat rat, uint64_t cell)
{
    const pws_peer *peer = pws_reach_peer(timeline, request->message.protocol, rat, cell);
    const pws_target_item *own = request->receiver->cell;

    return peer ? peer != request->receiver : own && !pws_may_share_node(own, rat, cell);
}

bool pws_is_off_the_links(const pws_timeline *timeline, const pws_request *request, const pws_cell *cell)
{
    return cell->identity && pws_links_beside(timeline, &request->message) <= request->receiver->links &&
           pws_is_anothers(timeline, request, cell->rat, (uint64_t)cell->identity->cell);
}

/* Without a list, a request is for all cells of whoever receives it. Where the capture has several receivers,
 * only their responses tell whose a cell is. */
static pws_certainty is_behind_receiver(const pws_timeline *timeline, const pws_request *request,
                                        const pws_cell *cell)
{
    pws_pdu_kind hop = request->message.protocol;
    uint32_t links = pws_links_beside(timeline, &request->message);

    if (links <= request->receiver->links)
        return pws_is_off_the_links(timeline, request, cell) ? PWS_MAYBE : PWS_YES;

    const pws_peer *peer =
        cell->identity ? pws_reach_peer(timeline, hop, cell->rat, (uint64_t)cell->identity->cell) : NULL;

    if (peer)
        return peer == request->receiver ? PWS_YES : PWS_NO;
    return *request->fanout >= links ? PWS_YES : PWS_MAYBE;
}

pws_certainty pws_request_reaches(const pws_timeline *timeline, const pws_request *request,
                                  const pws_cell *cell, bool on_its_side)
{
    const pws_message *message = &request->message;
    pws_certainty reach = suits_technology(message, cell, on_its_side);

    if (reach == PWS_NO)
        return PWS_NO;

    pws_certainty area =
        is_admitted(timeline, request, cell) ? PWS_YES : pws_list_names(&message->targets, cell);
    pws_certainty node = pws_list_names(&message->nodes, cell);
    /* The List of TAIs picks base stations, and one of those may have cells in other tracking areas too. */
    pws_certainty tai = pws_list_names(&message->tais, cell) == PWS_YES ? PWS_YES : PWS_MAYBE;

    if (!message->targets.present && !message->tais.present && !message->nodes.present)
        area = is_behind_receiver(timeline, request, cell);
    /* The cell's tracking area was another one then, or its recording is not of the same time. */
    else if (cell->renamed_in > request->event->stamp.frame && !lists_cells(&message->targets))
        area = PWS_MAYBE;
    if (cell->recorder->recording > request->recorder->recording)
        reach = PWS_MAYBE;
    return MIN(MIN(reach, area), MIN(node, tai));
}

static pws_certainty nodes_hold_any(const pws_target_list *nodes, const pws_target_list *cells)
{
    for (uint32_t node = 0; node < nodes->count; node++) {
        for (uint32_t cell = 0; cell < cells->count; cell++) {
            if (node_holds(&nodes->items[node], cells->items[cell].rat, cells->items[cell].value))
                return PWS_YES;
        }
    }
    return PWS_NO;
}

pws_certainty pws_lists_overlap(const pws_target_list *a, const pws_target_list *b)
{
    if (!a->present || !b->present)
        return PWS_YES;

    const pws_target_list *shorter = a->count <= b->count ? a : b;
    const pws_target_list *longer = shorter == a ? b : a;

    if (shorter->count == 1 && shorter->items[0].kind == PWS_TARGET_NODE && lists_cells(longer))
        return nodes_hold_any(shorter, longer);
    if (shorter->count == 0 || a->items[0].kind != b->items[0].kind)
        return PWS_MAYBE;
    for (uint32_t i = 0; i < shorter->count; i++) {
        const pws_target_item *item = &shorter->items[i];

        if (pws_target_find(longer, (pws_target_kind)item->kind, (pws_rat)item->rat, item->value))
            return PWS_YES;
    }
    return PWS_NO;
}

/* The narrowest list that a request has. */
static const pws_target_list *area_of(const pws_message *message)
{
    if (message->targets.present)
        return &message->targets;
    return message->nodes.present ? &message->nodes : &message->tais;
}

pws_certainty pws_requests_overlap(const pws_request *a, const pws_request *b)
{
    const pws_message *first = &a->message;
    const pws_message *second = &b->message;

    if (pws_message_is_for_eps(first) != pws_message_is_for_eps(second) ||
        (first->rat != PWS_NONE && second->rat != PWS_NONE && first->rat != second->rat) ||
        pws_lists_overlap(&first->nodes, &second->nodes) == PWS_NO)
        return PWS_NO;
    /* Each receiver acts for its own cells. */
    if (first->protocol == second->protocol && a->receiver != b->receiver)
        return PWS_NO;

    pws_certainty overlap = pws_lists_overlap(area_of(first), area_of(second));

    if (overlap == PWS_NO && first->protocol != second->protocol &&
        (!first->targets.present || !second->targets.present) &&
        (area_of(first) == &first->tais || area_of(second) == &second->tais))
        return PWS_MAYBE;
    return overlap;
}
