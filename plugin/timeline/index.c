/* Files each network message under the places that it names.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/index.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/reach.h"

#include <string.h>

#define MAX_PLACES 8 /* of a request that is the region */

/* A place's entry costs far more than its octets in a list. So the first few messages with a long list are
 * filed as if they had none, and a search weighs each of them. */
#define LONG_LIST 32
#define MAX_UNFILED 16

PWS_TABLE(indexes, pws_list); /* a list of events */

/* Besides the kinds of target: messages that any cell may get, and all that have a list. */
enum { ANYWHERE = PWS_TARGET_NODE + 1, LISTED };

typedef struct {
    const pws_warning *warning;
    uint64_t value;
    uint16_t index, hop, kind, rat;
} place;

static place place_of(pws_index_kind index, const pws_warning *warning, pws_pdu_kind hop, unsigned kind)
{
    place key;

    memset(&key, 0, sizeof key);
    key.warning = index <= PWS_INDEX_CANCELS ? warning : NULL;
    key.index = (uint16_t)index;
    key.hop = (uint16_t)(index == PWS_INDEX_WRITES ? hop : 0);
    key.kind = (uint16_t)kind;
    return key;
}

static void move_to(place *key, unsigned kind, unsigned rat, uint64_t value)
{
    key->kind = (uint16_t)kind;
    key->rat = (uint16_t)rat;
    key->value = value;
}

static void file_at(pws_timeline *timeline, const place *key, const pws_event *event)
{
    pws_list *list = PWS_AT(timeline->arena, indexes, PWS_KEY(*key));

    if (pws_event_at(list, list->count - 1) != event)
        pws_list_append(timeline->arena, list, (void *)event);
}

static const pws_target_list *places_of(const pws_event *event)
{
    if (event->type == PWS_EVENT_RESPONSE)
        return &event->response->message.cells;

    const pws_message *message = &event->request->message;

    return message->targets.present ? &message->targets : &message->tais;
}

void pws_index_add(pws_timeline *timeline, pws_index_kind index, const pws_warning *warning, pws_pdu_kind hop,
                   const pws_event *event)
{
    const pws_target_list *list = places_of(event);
    bool is_exact = list->count > 0 && list->items[0].kind != PWS_TARGET_EMERGENCY_AREA &&
                    (event->type == PWS_EVENT_RESPONSE || event->request->message.targets.present);
    place key = place_of(index, warning, hop, ANYWHERE);
    const pws_list *anywhere = PWS_FIND(timeline->arena, indexes, PWS_KEY(key));
    bool is_filed = list->count <= LONG_LIST || (anywhere && anywhere->count >= MAX_UNFILED);

    move_to(&key, is_exact && is_filed ? LISTED : ANYWHERE, 0, 0);
    file_at(timeline, &key, event);
    for (uint32_t i = 0; is_filed && i < list->count; i++) {
        move_to(&key, list->items[i].kind, list->items[i].rat, list->items[i].value);
        file_at(timeline, &key, event);
    }
    timeline->revision++;
}

/* Replaces `*nearest` if the list has a nearer one. */
static void look_at(const pws_timeline *timeline, const pws_search *search, const pws_list *list,
                    const pws_event **nearest)
{
    if (!list)
        return;

    uint32_t position = search->forward ? pws_events_from_sequence(list, search->sequence + 1)
                                        : pws_events_from_sequence(list, search->sequence) - 1;

    for (unsigned looks = 0;; looks++, position += search->forward ? 1 : (uint32_t)-1) {
        const pws_event *event = pws_event_at(list, position);

        if (!event ||
            (*nearest && (search->forward ? event->sequence >= (*nearest)->sequence
                                          : event->sequence <= (*nearest)->sequence)) ||
            !pws_may_look(timeline, looks))
            return;
        if (search->weigh(timeline, search, event) >= search->least) {
            *nearest = event;
            return;
        }
    }
}

const pws_event *pws_index_find(const pws_timeline *timeline, const pws_search *search)
{
    const pws_cell *cell = search->region.cell;
    const pws_target_list *targets = cell ? NULL : places_of(search->region.area->event);
    place key = place_of(search->index, search->warning, search->hop, LISTED);
    const pws_list *listed = PWS_FIND(timeline->arena, indexes, PWS_KEY(key));
    const pws_event *nearest = NULL;

    move_to(&key, ANYWHERE, 0, 0);

    const pws_list *anywhere = PWS_FIND(timeline->arena, indexes, PWS_KEY(key));

    if (!listed && !anywhere)
        return NULL;
    for (uint32_t i = 0; cell && i < 2 * cell->identity_count; i++) {
        const pws_identity *identity = &cell->identities[i / 2];

        move_to(&key, i % 2 ? PWS_TARGET_TRACKING_AREA : PWS_TARGET_CELL, cell->rat,
                (uint64_t)(i % 2 ? identity->tac : identity->cell));
        look_at(timeline, search, PWS_FIND(timeline->arena, indexes, PWS_KEY(key)), &nearest);
    }
    for (uint32_t i = 0; targets && i < MIN(targets->count, MAX_PLACES); i++) {
        move_to(&key, targets->items[i].kind, targets->items[i].rat, targets->items[i].value);
        look_at(timeline, search, PWS_FIND(timeline->arena, indexes, PWS_KEY(key)), &nearest);
    }
    look_at(timeline, search, anywhere, &nearest);
    /* A cell that is known by name is sure to be in no other list. */
    if (!cell || (search->least < PWS_YES && (!cell->identity || cell->renamed_in)))
        look_at(timeline, search, listed, &nearest);
    return nearest;
}

pws_certainty pws_region_gets(const pws_timeline *timeline, pws_region region, const pws_request *request,
                              bool on_its_side)
{
    return region.cell ? pws_request_reaches(timeline, request, region.cell, on_its_side)
                       : pws_requests_overlap(request, region.area);
}
