/* Which cell a PDU belongs to, and when each was heard.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/cell.h"

#include "plugin/timeline/event.h"

#include <string.h>
#include <wsutil/inet_addr.h>

/* A source's current cell, a source's cell of one identity, and the cells at a place. */
PWS_TABLE(current_cells, pws_cell *);
PWS_TABLE(named_cells, pws_cell *);
PWS_TABLE(places, pws_list);
PWS_TABLE(entered_places, bool);

typedef struct {
    pws_identity identity;
    pws_source source;
    uint32_t channel; /* or F1_LINK */
} cell_key;

G_STATIC_ASSERT(sizeof(cell_key) == sizeof(pws_identity) + sizeof(pws_source) + sizeof(uint32_t));

#define F1_LINK PWS_CHANNELS

/* A channel's index by time has a mark for each cell, for each such step in which it is heard. */
#define MARK_STEP (4 * PWS_SECOND)
/* For this long after a request, the frame of one SIB1 in each second is kept, to show as evidence. */
#define EVIDENCE_TIME (30 * PWS_SECOND)

typedef struct {
    const pws_cell *cell;
    int64_t when;
    uint32_t previous; /* the position of the cell's mark before, plus 1 */
} mark;

static pws_cell *add_cell(pws_timeline *timeline, const cell_key *key)
{
    if (timeline->cells.count + timeline->links >= timeline->settings.max_cells)
        return NULL;

    pws_cell *cell = PWS_NEW(timeline->arena, pws_cell);

    cell->is_link = key->channel == F1_LINK;
    cell->channel = cell->is_link ? PWS_CHANNEL_NR : (pws_channel)key->channel;
    cell->rat = cell->channel == PWS_CHANNEL_NR ? PWS_RAT_NR : PWS_RAT_LTE;
    cell->source = key->source;
    cell->recorder = timeline->recent_recorder;
    if (cell->is_link) {
        timeline->links++;
    } else {
        pws_list_append(timeline->arena, &timeline->cells, cell);
        cell->ordinal = timeline->cells.count;
        timeline->recent_recorder->cells++;
    }
    return cell;
}

static pws_list *cells_at(const pws_timeline *timeline, pws_target_kind kind, pws_rat rat, uint64_t value,
                          bool add)
{
    uint64_t key[] = {kind, rat, value};

    return add ? PWS_AT(timeline->arena, places, PWS_KEY(key))
               : PWS_FIND(timeline->arena, places, PWS_KEY(key));
}

const pws_list *pws_cells_at(const pws_timeline *timeline, pws_target_kind kind, pws_rat rat, uint64_t value)
{
    return cells_at(timeline, kind, rat, value, false);
}

static void enter_place(pws_timeline *timeline, pws_cell *cell, pws_target_kind kind, int64_t value)
{
    uint64_t key[] = {kind, (uintptr_t)cell, (uint64_t)value};
    bool *entered = PWS_AT(timeline->arena, entered_places, PWS_KEY(key));

    if (!*entered && value != PWS_NONE)
        pws_list_append(timeline->arena, cells_at(timeline, kind, cell->rat, (uint64_t)value, true), cell);
    *entered = true;
}

static void name_cell(pws_timeline *timeline, pws_cell *cell, const pws_rrc *sib1, uint32_t frame)
{
    if (cell->identities == sib1->identities)
        return;
    if (cell->identity) {
        cell->renamed_in = frame;
    } else {
        cell->identity = sib1->identities;
        cell->named_in = frame;
    }
    cell->identities = sib1->identities;
    cell->identity_count = sib1->identity_count;
    for (unsigned i = 0; i < cell->identity_count; i++) {
        enter_place(timeline, cell, PWS_TARGET_CELL, cell->identities[i].cell);
        enter_place(timeline, cell, PWS_TARGET_TRACKING_AREA, cell->identities[i].tac);
    }
    timeline->revision++;
}

/* Frames before a source's first SIB1 belong to the cell that it names. */
static pws_cell *follow_sib1(pws_timeline *timeline, cell_key key, pws_cell *current, const pws_rrc *sib1,
                             uint32_t frame)
{
    /* The tracking area may change, and the cell stay the same. */
    key.identity = sib1->identity;
    key.identity.tac = 0;

    pws_cell **named = PWS_AT(timeline->arena, named_cells, PWS_KEY(key));

    if (!*named)
        *named = current && !current->identity ? current : add_cell(timeline, &key);
    if (*named)
        name_cell(timeline, *named, sib1, frame);
    if (*named && current && *named != current)
        (*named)->entered_in = frame;
    return *named;
}

static void find_host(const pws_timeline *timeline, pws_cell *cell, cell_key key)
{
    key.channel = PWS_CHANNEL_LTE;

    pws_cell **host = PWS_FIND(timeline->arena, current_cells, PWS_KEY(key));

    cell->host = host ? *host : NULL;
}

pws_cell *pws_cell_of(pws_timeline *timeline, const pws_pdu *pdu, const pws_rrc *sib1)
{
    pws_cell *recent = timeline->recent_cell;
    uint32_t channel = pdu->kind == PWS_PDU_F1AP ? F1_LINK : pws_channel_of(pdu->kind);

    if (recent && (!sib1 || recent->identities == sib1->identities) &&
        (recent->is_link ? F1_LINK : recent->channel) == channel &&
        memcmp(&recent->source, &pdu->source, sizeof pdu->source) == 0)
        return recent;

    cell_key key = {.source = pdu->source, .channel = channel};
    pws_cell **current = PWS_AT(timeline->arena, current_cells, PWS_KEY(key));

    if (sib1 && timeline->settings.cell_from_sib1)
        *current = follow_sib1(timeline, key, *current, sib1, pdu->stamp.frame);
    else if (!*current)
        *current = add_cell(timeline, &key);
    if (*current && channel == PWS_CHANNEL_BR)
        find_host(timeline, *current, key);
    timeline->recent_cell = *current;
    return *current;
}

pws_cell *pws_sole_cell_of(const pws_timeline *timeline, const pws_pdu *pdu)
{
    cell_key key = {.source = pdu->source, .channel = pws_channel_of(pdu->kind)};

    if (timeline->recent_recorder->cells != 1 || timeline->cells.count == 1)
        return NULL;

    pws_cell **current = PWS_FIND(timeline->arena, current_cells, PWS_KEY(key));

    return current ? *current : NULL;
}

static void add_mark(pws_timeline *timeline, pws_cell *cell, int64_t when)
{
    pws_list *marks = &timeline->marks[cell->channel];
    mark added = {cell, when, cell->latest_mark};

    if (cell->latest_mark && when - ((const mark *)marks->items[cell->latest_mark - 1])->when < MARK_STEP)
        return;
    pws_list_append(timeline->arena, marks, pws_arena_copy(timeline->arena, &added, sizeof added));
    cell->latest_mark = marks->count;
}

static void record_schedule(pws_timeline *timeline, pws_cell *cell, const pws_pdu *pdu, const pws_rrc *sib1)
{
    const pws_interval *last = pws_intervals_previous(&cell->sib1s, NULL);
    const pws_event *request = pws_event_at(&timeline->requests, timeline->requests.count - 1);
    bool is_same = last && last->value == sib1->scheduled;
    bool goes_on = is_same && (!request || !pws_within(request->stamp, pdu->stamp, EVIDENCE_TIME) ||
                               pws_within(last->first, pdu->stamp, PWS_SECOND));

    pws_intervals_add(timeline->arena, &cell->sib1s, pdu->stamp,
                      goes_on ? timeline->settings.max_gap : PWS_NONE)
        ->value = sib1->scheduled;
    pws_intervals_add(timeline->arena, &cell->listings, pdu->stamp, is_same ? PWS_FOREVER : PWS_NONE)->value =
        sib1->scheduled;
    cell->si_period = sib1->si_period * (PWS_SECOND / 1000);
    if (!sib1->scheduled && !request)
        return;

    pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_SCHEDULE, cell);

    event->scheduled = sib1->scheduled;
    for (unsigned kind = 0; kind < PWS_SIB_KINDS; kind++) {
        if (sib1->scheduled & 1U << kind)
            pws_list_append(timeline->arena, &cell->schedules[kind], event);
    }
}

void pws_cell_hear(pws_timeline *timeline, pws_cell *cell, const pws_pdu *pdu, const pws_rrc *sib1)
{
    timeline->received.heard = cell;
    timeline->received.is_sib1 = sib1 != NULL;

    const pws_interval *heard =
        pws_intervals_add(timeline->arena, &cell->heard, pdu->stamp, timeline->settings.max_gap);

    cell->longest_heard = MAX(cell->longest_heard, heard->last.when - heard->first.when);
    timeline->longest_heard = MAX(timeline->longest_heard, cell->longest_heard);
    add_mark(timeline, cell, pdu->stamp.when);
    if (sib1)
        record_schedule(timeline, cell, pdu, sib1);
}

const pws_interval *pws_cell_sib1s(const pws_cell *cell, unsigned kinds, bool listing, int64_t from,
                                   int64_t to)
{
    const pws_interval *each = pws_intervals_within(&cell->listings, from, to);
    const pws_interval *found = NULL;

    for (; each && each->first.when <= to && !found; each = pws_intervals_next(&cell->listings, each)) {
        if (((each->value & kinds) != 0) == listing)
            found = pws_intervals_within(&cell->sib1s, MAX(from, each->first.when), MIN(to, each->last.when));
    }
    return found;
}

static bool is_before(const void *item, int64_t when)
{
    return ((const mark *)item)->when < when;
}

/* Scans the index by time or the list of cells, whichever is shorter. */
void pws_cells_heard(const pws_timeline *timeline, pws_channel channel, int64_t from, int64_t to,
                     pws_cell_visitor visit, void *context)
{
    const pws_list *marks = &timeline->marks[channel];
    int64_t margin = timeline->settings.max_gap + MARK_STEP;
    uint32_t first = pws_list_search(marks, is_before, from - margin);
    uint32_t end = to == PWS_FOREVER ? marks->count : pws_list_search(marks, is_before, to + margin);

    if (end > first && end - first > timeline->cells.count) {
        for (uint32_t i = 0; i < timeline->cells.count; i++) {
            const pws_cell *cell = timeline->cells.items[i];

            if (cell->channel == channel && pws_intervals_within(&cell->heard, from, to))
                visit(cell, context);
        }
        return;
    }
    for (uint32_t position = first; position < end; position++) {
        const mark *each = marks->items[position];

        if (each->previous <= first && pws_intervals_within(&each->cell->heard, from, to))
            visit(each->cell, context);
    }
}

bool pws_source_names_cell(const pws_source *source)
{
    return source->arfcn != PWS_NONE || source->pci != PWS_NONE || source->carrier != PWS_NONE ||
           source->recorder_cell != PWS_NONE;
}

static void append_address(const uint8_t *address, size_t length, GString *out)
{
    char text[WS_INET6_ADDRSTRLEN];

    g_string_append(out, length == 4 ? ws_inet_ntop4(address, text, sizeof text)
                                     : ws_inet_ntop6(address, text, sizeof text));
}

void pws_source_describe(const pws_source *source, GString *out)
{
    if (source->address_length == 0)
        return;
    append_address(source->from, source->address_length, out);
    g_string_append(out, " > ");
    append_address(source->to, source->address_length, out);
}

static void append_framing(const pws_source *source, GString *out)
{
    if (source->arfcn != PWS_NONE)
        g_string_append_printf(out, ", ARFCN %d", source->arfcn);
    if (source->pci != PWS_NONE)
        g_string_append_printf(out, ", PCI %d", source->pci);
    if (source->carrier != PWS_NONE)
        g_string_append_printf(out, ", carrier %d", source->carrier);
    if (source->recorder_cell != PWS_NONE)
        g_string_append_printf(out, ", recorder's cell %d", source->recorder_cell);
}

void pws_cell_describe(const pws_cell *cell, uint32_t frame, GString *out)
{
    static const char *const channels[PWS_CHANNELS] = {"NR", "LTE", "LTE eMTC", "NB-IoT"};
    const pws_source *source = &cell->source;

    g_string_append(out, cell->is_link ? "F1 link" : channels[cell->channel]);
    if (cell->identity && cell->named_in <= frame)
        g_string_append_printf(out, ", PLMN %s, cell 0x%" G_GINT64_MODIFIER "X", cell->identity->plmn,
                               (guint64)cell->identity->cell);
    append_framing(source, out);
    if (source->section)
        g_string_append_printf(out, ", section %u", source->section + 1);
    g_string_append_printf(out, ", interface %u%s", source->interface_id, source->address_length ? ", " : "");
    pws_source_describe(source, out);
}

const char *pws_cell_name(const pws_timeline *timeline, const pws_cell *cell)
{
    GString *text = g_string_new(NULL);

    if (cell->identity) {
        g_string_printf(text, "cell 0x%" G_GINT64_MODIFIER "X", (guint64)cell->identity->cell);
    } else {
        g_string_printf(text, "cell %u", cell->ordinal);
        append_framing(&cell->source, text);
    }

    const char *name = pws_arena_string(timeline->arena, text->str);

    g_string_free(text, TRUE);
    return name;
}
