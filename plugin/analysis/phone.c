/* What each kind of phone would have done: the RRC procedures (TS 38.331 5.2.2.4.7 to 5.2.2.4.9,
 * TS 36.331 5.2.2.17 to 5.2.2.19), then duplicate detection and geo-fencing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/phone.h"

#include "plugin/analysis/duplicates.h"
#include "plugin/analysis/paging.h"
#include "plugin/content/identifier.h"

const pws_model_info pws_models[PWS_MODELS] = {
    [PWS_MODEL_STANDARD] = {"standard", .rats = {true, true}},
    [PWS_MODEL_LEGACY] = {"legacy", {[PWS_RAT_LTE] = true}, .ignores_area = true, .refuses_empty_text = true},
    [PWS_MODEL_NO_EMPTY] = {"no_empty", {true, true}, .refuses_empty_text = true, .refuses_empty_area = true},
    [PWS_MODEL_RELEASE_AREA] = {"release_area", {true, true}, .releases_area = true},
    [PWS_MODEL_STOP_ON_ZERO] = {"stop_on_zero", {[PWS_RAT_NR] = true}, .stops_on_zero = true},
};

const char *pws_result_name(pws_result result)
{
    static const char *const names[] = {"alert", "alert without area", "lost", "duplicate", "outside area"};

    return names[result];
}

static pws_outcome outcome(pws_result result, const char *reason, uint32_t cause)
{
    return (pws_outcome){.result = result, .reason = reason, .cause = cause};
}

static void store(const pws_model_info *model, pws_phone *phone, const pws_sib *sib, uint32_t frame)
{
    phone->segments |= pws_segment_bit(sib->number);
    if (sib->area_length > 0) {
        phone->areas |= pws_segment_bit(sib->number);
    } else if (!sib->has_area && model->releases_area && phone->areas) {
        phone->areas = 0;
        phone->released_in = frame;
    }
}

static void drop_segments(pws_phone *phone, const char *why, uint32_t frame)
{
    if (phone->segments) {
        phone->segments = phone->areas = 0;
        phone->setback = why;
        phone->setback_in = frame;
    }
}

void pws_phones_inherit(pws_version *version, const pws_version *previous)
{
    for (int model = 0; model < PWS_MODELS; model++) {
        const pws_phone *before = &previous->phones[model];

        version->phones[model].setback = before->setback;
        version->phones[model].setback_in = before->setback_in;
        for (unsigned number = 0; number < version->assembly.capacity; number++) {
            const pws_slot *slot = pws_assembly_slot(&version->assembly, number);

            if (slot && (before->done || before->segments & pws_segment_bit(number)))
                store(&pws_models[model], &version->phones[model], slot->sib, slot->frame);
        }
    }
}

/* RRC */
static void read_sib(const pws_session *session, const pws_event *event, pws_model model)
{
    pws_version *version = event->version;
    pws_phone *phone = &version->phones[model];
    pws_cell *cell = event->cell;
    uint32_t zero_in =
        pws_models[model].stops_on_zero && !event->dedicated ? pws_paging_zero_in(session, cell) : 0;

    if (zero_in) {
        phone->setback = "it stopped reading at a Short Message whose warning bit is 0";
        phone->setback_in = zero_in;
        return;
    }
    /* TS 38.331 5.2.2.4.8: there is one ETWS assembly, and a segment of another warning takes it over. */
    if (event->sib->kind == PWS_SIB_SECONDARY) {
        const pws_event *other = cell->latest_secondary[model];

        if (other && other->version->warning != version->warning)
            drop_segments(phone, "a segment of another ETWS warning made it drop this one's", other->frame);
        cell->latest_secondary[model] = event;
    }
    /* TS 36.331 5.2.2.4. NR has no such rule. */
    if (cell->rat == PWS_RAT_LTE && version->latest && cell->entered_in > version->latest->frame)
        drop_segments(phone, "it dropped its segments on changing cell", cell->entered_in);
    phone->segments &= version->assembly.held;
    phone->areas &= version->assembly.held;
    store(&pws_models[model], phone, event->sib, event->frame);
}

/* Returns an outcome with a reason if the model can never take this version. */
static pws_outcome find_refusal(const pws_model_info *model, const pws_version *version)
{
    const pws_cb_data *data = version->content.cb_data;

    for (int number = 0; number <= version->assembly.last; number++) {
        const pws_slot *slot = &version->assembly.slots[number];

        if (model->refuses_empty_text && data && slot->sib->text_length == 0)
            return outcome(PWS_LOST, "a text segment is empty", slot->frame);
        if (model->refuses_empty_area && slot->sib->has_area && slot->sib->area_length == 0)
            return outcome(PWS_LOST, "a coordinates segment is empty", slot->frame);
    }
    if (data && data->problem)
        return outcome(PWS_LOST, "the CB data is malformed", version->completion->frame);
    if (data && data->dcs == PWS_NONE)
        return outcome(PWS_LOST, "segment 0 has no coding scheme", version->assembly.slots[0].frame);
    return outcome(PWS_LOST, NULL, 0);
}

/* The layers above RRC */
static pws_outcome deliver(pws_session *session, const pws_event *event, pws_model model)
{
    const pws_version *version = event->version;
    const pws_phone *phone = &version->phones[model];
    const pws_area *area = version->content.area;
    uint32_t original = pws_duplicates_check(session, event, model);
    uint32_t first_area = 0;
    bool has_all_areas = true;

    if (original)
        return outcome(PWS_DUPLICATE, "it already had this identifier and serial number", original);
    for (int number = version->assembly.last; number >= 0; number--) {
        if (version->assembly.slots[number].sib->area_length > 0) {
            first_area = version->assembly.slots[number].frame;
            has_all_areas &= (phone->areas & pws_segment_bit((unsigned)number)) != 0;
        }
    }
    if (area && pws_models[model].ignores_area)
        return outcome(PWS_ALERT_WITHOUT_AREA, "it does not know the coordinates field", first_area);
    if (!has_all_areas)
        return outcome(PWS_ALERT_WITHOUT_AREA, "a segment without coordinates released the stored ones",
                       phone->released_in);
    if (area && area->problem)
        return outcome(PWS_ALERT_WITHOUT_AREA, "the coordinates are malformed", version->completion->frame);
    if (version->fence == PWS_FENCE_OUTSIDE)
        return outcome(PWS_OUTSIDE_AREA, "its location is outside every shape", version->completion->frame);
    return outcome(PWS_ALERT, NULL, 0);
}

/* A phone that lacks segments has lost the warning for now, and may still get it from a repeat. */
static void judge(pws_session *session, const pws_event *event, pws_model model)
{
    pws_version *version = event->version;
    pws_phone *phone = &version->phones[model];
    bool has_all = phone->segments == version->assembly.held;

    if (!has_all && version->completion != event)
        return;

    pws_outcome result = find_refusal(&pws_models[model], version);

    phone->done = has_all || result.reason;
    if (!result.reason)
        result =
            has_all ? deliver(session, event, model) : outcome(PWS_LOST, phone->setback, phone->setback_in);
    result.event = event;
    result.model = model;
    pws_list_append(session->arena, &version->outcomes,
                    pws_arena_copy(session->arena, &result, sizeof result));
}

void pws_phones_receive(pws_session *session, const pws_event *event)
{
    /* A geo-fencing trigger is never shown. */
    if (event->sib->identifier == PWS_IDENTIFIER_TRIGGER)
        return;
    for (int model = 0; model < PWS_MODELS; model++) {
        /* Only a secondary notification can disturb another warning once the phone is done with it. */
        if (!pws_models[model].rats[event->rat] ||
            (event->version->phones[model].done && event->sib->kind != PWS_SIB_SECONDARY))
            continue;
        read_sib(session, event, (pws_model)model);
        if (event->version->completion && !event->version->phones[model].done)
            judge(session, event, (pws_model)model);
    }
}
