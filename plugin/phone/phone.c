/* What each kind of phone's RRC would have passed upward: TS 38.331 5.2.2.4.7 to 5.2.2.4.9,
 * TS 36.331 5.2.2.17 to 5.2.2.19. display.c decides whether it is then shown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/phone/phone.h"

#include "plugin/content/dci.h"
#include "plugin/content/identifier.h"
#include "plugin/phone/cpneru.h"
#include "plugin/phone/display.h"

/* A model is a set of switches on one state machine. */
typedef struct {
    const char *name;
    bool rats[PWS_RAT_COUNT];
    bool ignores_area;
    bool refuses_empty_text, refuses_empty_area;
    bool releases_area;
    bool stops_on_zero;
} model_info;

static const model_info models[PWS_MODELS] = {
    [PWS_MODEL_STANDARD] = {"standard", .rats = {true, true}},
    [PWS_MODEL_LEGACY] = {"legacy", {[PWS_RAT_LTE] = true}, .ignores_area = true, .refuses_empty_text = true},
    [PWS_MODEL_NO_EMPTY] = {"no_empty", {true, true}, .refuses_empty_text = true, .refuses_empty_area = true},
    [PWS_MODEL_RELEASE_AREA] = {"release_area", {true, true}, .releases_area = true},
    [PWS_MODEL_STOP_ON_ZERO] = {"stop_on_zero", {[PWS_RAT_NR] = true}, .stops_on_zero = true},
    [PWS_MODEL_ANDROID] = {"android", .rats = {true, true}},
};

/* What one kind of phone holds of one version. */
typedef struct {
    uint64_t segments, areas;
    const char *loss_reason; /* why it last missed or dropped a segment */
    uint32_t loss_frame, released_in;
    bool done;
} held_segments;

typedef struct {
    held_segments held[PWS_MODELS];
    pws_list deliveries; /* each a pws_delivery */
    uint32_t latest_frame;
    bool is_complete, all_done;
} version_state;

typedef struct {
    const pws_event *latest_secondary[PWS_MODELS]; /* the ETWS segment that each phone read last */
    const pws_event *latest_short_message;
} cell_state;

struct pws_phones {
    const pws_timeline *timeline;
    pws_list versions, cells; /* by their index; the cell 0 stands for paging that names none */
};

const char *pws_model_name(pws_model model)
{
    return models[model].name;
}

const char *pws_result_name(pws_result result)
{
    static const char *const names[] = {"alert",     "alert without area", "lost",
                                        "duplicate", "outside area",       "ignored"};

    return names[result];
}

pws_phones *pws_phones_new(const pws_timeline *timeline)
{
    pws_phones *phones = PWS_NEW(timeline->arena, pws_phones);

    phones->timeline = timeline;
    return phones;
}

static void *state_at(pws_phones *phones, pws_list *list, uint32_t i, size_t size)
{
    while (list->count <= i)
        pws_list_append(phones->timeline->arena, list, NULL);
    if (!list->items[i])
        list->items[i] = pws_arena_alloc(phones->timeline->arena, size);
    return list->items[i];
}

static cell_state *state_of_cell(pws_phones *phones, const pws_cell *cell)
{
    return state_at(phones, &phones->cells, cell ? cell->ordinal : 0, sizeof(cell_state));
}

/* NULL for a version that no phone has read. */
static version_state *known_state(const pws_phones *phones, const pws_version *version)
{
    return version && version->ordinal < phones->versions.count ? phones->versions.items[version->ordinal]
                                                                : NULL;
}

static pws_outcome outcome(pws_result result, const char *reason, uint32_t cause)
{
    return (pws_outcome){.result = result, .reason = reason, .cause = cause};
}

static void store(const model_info *model, held_segments *phone, const pws_sib *sib, uint32_t frame)
{
    phone->segments |= pws_segment_bit(sib->number);
    if (sib->area_length > 0) {
        phone->areas |= pws_segment_bit(sib->number);
    } else if (!sib->has_area && model->releases_area && phone->areas) {
        phone->areas = 0;
        phone->released_in = frame;
    }
}

static void drop_segments(held_segments *phone, const char *why, uint32_t frame)
{
    if (phone->segments) {
        phone->segments = phone->areas = 0;
        phone->loss_reason = why;
        phone->loss_frame = frame;
    }
}

/* Of the segments that a new version takes over from the previous one, gives each phone those that it had. */
static void inherit(version_state *state, const version_state *previous, const pws_event *first)
{
    for (int model = 0; model < PWS_MODELS; model++) {
        const held_segments *before = &previous->held[model];

        state->held[model].loss_reason = before->loss_reason;
        state->held[model].loss_frame = before->loss_frame;
        for (unsigned number = 0; number < first->sib->number; number++) {
            const pws_held_segment *segment = pws_assembly_segment(&first->version->assembly, number);

            if (segment && (before->done || before->segments & pws_segment_bit(number)))
                store(&models[model], &state->held[model], segment->sib, segment->frame);
        }
    }
}

/* The cell's latest Short Message, if its warning bit is 0. */
static const pws_event *find_zero(pws_phones *phones, const pws_cell *cell)
{
    const pws_event *own = state_of_cell(phones, cell)->latest_short_message;
    const pws_event *common = state_of_cell(phones, NULL)->latest_short_message;
    const pws_event *latest = !common || (own && own->sequence > common->sequence) ? own : common;

    return latest && !latest->flags[PWS_FLAG_ETWS] ? latest : NULL;
}

static void read_sib(pws_phones *phones, version_state *state, const pws_event *event, pws_model model)
{
    const pws_version *version = event->version;
    held_segments *phone = &state->held[model];
    const pws_cell *cell = event->cell;
    const pws_event *zero =
        models[model].stops_on_zero && event->kind != PWS_PDU_NR_DEDICATED ? find_zero(phones, cell) : NULL;

    if (zero) {
        phone->loss_reason = "it stopped reading at a Short Message whose warning bit is 0";
        phone->loss_frame = zero->stamp.frame;
        return;
    }
    /* TS 38.331 5.2.2.4.8: there is one ETWS assembly, and a segment of another warning takes it over. */
    if (event->sib->kind == PWS_SIB_SECONDARY) {
        const pws_event **other = &state_of_cell(phones, cell)->latest_secondary[model];

        if (*other && (*other)->version->broadcast != version->broadcast)
            drop_segments(phone, "a segment of another ETWS warning made it drop this one's",
                          (*other)->stamp.frame);
        *other = event;
    }
    /* TS 36.331 5.2.2.4. NR has no such rule. */
    if (cell->rat == PWS_RAT_LTE && state->latest_frame && cell->entered_in > state->latest_frame)
        drop_segments(phone, "it dropped its segments on changing cell", cell->entered_in);
    phone->segments &= version->assembly.held;
    phone->areas &= version->assembly.held;
    store(&models[model], phone, event->sib, event->stamp.frame);
}

/* Returns an outcome with a reason if the model can never take this version. */
static pws_outcome find_refusal(const model_info *model, const pws_version *version)
{
    const pws_cb_data *data = version->content.cb_data;

    for (int number = 0; number <= version->assembly.last; number++) {
        const pws_held_segment *segment = &version->assembly.segments[number];

        if (model->refuses_empty_text && data && segment->sib->text_length == 0)
            return outcome(PWS_LOST, "a text segment is empty", segment->frame);
        if (model->refuses_empty_area && segment->sib->has_area && segment->sib->area_length == 0)
            return outcome(PWS_LOST, "a coordinates segment is empty", segment->frame);
    }
    if (data && data->problem)
        return outcome(PWS_LOST, "the CB data is malformed", version->completion->stamp.frame);
    if (data && pws_cb_data_is_blank(data))
        return outcome(PWS_LOST, "the text is nothing but padding", version->completion->stamp.frame);
    if (data && data->dcs == PWS_NONE)
        return outcome(PWS_LOST, "segment 0 has no coding scheme", version->assembly.segments[0].frame);
    return outcome(PWS_LOST, NULL, 0);
}

/* The outcome of geo-fencing, for a warning that the phone would otherwise show. */
static pws_outcome apply_area(const model_info *model, const held_segments *phone, const pws_version *version)
{
    const pws_area *area = version->content.area;
    uint32_t completed_in = version->completion->stamp.frame;
    uint32_t first_area = 0;
    bool has_all_areas = true;

    for (int number = version->assembly.last; number >= 0; number--) {
        if (version->assembly.segments[number].sib->area_length > 0) {
            first_area = version->assembly.segments[number].frame;
            has_all_areas &= (phone->areas & pws_segment_bit((unsigned)number)) != 0;
        }
    }
    if (area && model->ignores_area)
        return outcome(PWS_ALERT_WITHOUT_AREA, "it does not know the coordinates field", first_area);
    if (!has_all_areas)
        return outcome(PWS_ALERT_WITHOUT_AREA, "a segment without coordinates released the stored ones",
                       phone->released_in);
    if (area && area->problem)
        return outcome(PWS_ALERT_WITHOUT_AREA, "the coordinates are malformed", completed_in);
    if (version->fence == PWS_FENCE_OUTSIDE)
        return outcome(PWS_OUTSIDE_AREA, "its location is outside every shape", completed_in);
    return outcome(PWS_ALERT, NULL, 0);
}

/* A phone that lacks segments has lost the warning for now, and may still get it from a repeat. */
static void conclude(pws_phones *phones, version_state *state, const pws_event *event, pws_model model)
{
    const pws_version *version = event->version;
    held_segments *phone = &state->held[model];
    bool has_all = phone->segments == version->assembly.held;

    if (!has_all && version->completion != event)
        return;

    pws_outcome result = find_refusal(&models[model], version);

    phone->done = has_all || result.reason;
    if (!result.reason)
        result = has_all ? apply_area(&models[model], phone, version)
                         : outcome(PWS_LOST, phone->loss_reason, phone->loss_frame);
    ((pws_event *)event)->is_kept = true;
    result.event = event;
    result.model = model;
    pws_list_append(phones->timeline->arena, &state->deliveries,
                    pws_display_receive(phones->timeline, &result));
}

static void receive_sib(pws_phones *phones, const pws_event *event)
{
    const pws_version *version = event->version;
    version_state *state = known_state(phones, version);
    /* A repeat of a finished warning matters only if it is a secondary notification, which can displace
     * another one. */
    bool disturbs = event->sib->kind == PWS_SIB_SECONDARY;

    if (state && state->all_done && !disturbs)
        return;
    if (!state) {
        state = state_at(phones, &phones->versions, version->ordinal, sizeof *state);
        if (known_state(phones, version->previous))
            inherit(state, known_state(phones, version->previous), event);
    }
    state->is_complete |= version->completion == event;
    state->all_done = true;
    for (int model = 0; model < PWS_MODELS; model++) {
        if (!models[model].rats[event->rat] || (state->held[model].done && !disturbs))
            continue;
        read_sib(phones, state, event, (pws_model)model);
        if (state->is_complete && !state->held[model].done)
            conclude(phones, state, event, (pws_model)model);
        state->all_done &= state->held[model].done;
    }
    state->latest_frame = event->stamp.frame;
}

void pws_phones_receive(pws_phones *phones, const pws_event *event)
{
    if (event->type == PWS_EVENT_PAGING && event->indicator & PWS_DCI_HAS_SHORT_MESSAGE)
        state_of_cell(phones, event->cell)->latest_short_message = event;
    if (event->type != PWS_EVENT_SIB || !pws_broadcast_is_on_air(event->version->broadcast))
        return;
    if (event->sib->kind == PWS_SIB_PRIMARY)
        pws_cpneru_receive(phones->timeline, event);
    /* A geo-fencing trigger is never shown, and a segment beyond the last is set aside. */
    if (event->sib->identifier != PWS_IDENTIFIER_TRIGGER &&
        !(event->context && event->context->fit == PWS_FIT_LAST_CONFLICT))
        receive_sib(phones, event);
}

unsigned pws_phones_count(const pws_phones *phones, const pws_version *version)
{
    const version_state *state = known_state(phones, version);

    return state ? state->deliveries.count : 0;
}

pws_outcome pws_phones_outcome(const pws_phones *phones, const pws_version *version, unsigned position,
                               pws_pass pass)
{
    return pws_display_outcome(phones->timeline, known_state(phones, version)->deliveries.items[position],
                               pass);
}
