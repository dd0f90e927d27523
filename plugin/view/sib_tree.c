/* The tree of a warning SIB: the segment, and on completion the chain and the phones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/sib_tree.h"

#include "plugin/phone/cpneru.h"
#include "plugin/phone/phone.h"
#include "plugin/rules/path.h"
#include "plugin/rules/segments.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/period.h"
#include "plugin/timeline/requirement.h"
#include "plugin/view/content_tree.h"
#include "plugin/view/handset_tree.h"

/* Bit positions from the start of a SIB's identifier. */
#define SERIAL_BIT 16
#define SEGMENT_BIT 32
#define NUMBER_BITS 6

static void add_if_known(const pws_view *view, proto_tree *tree, pws_field field, int64_t value)
{
    if (value != PWS_NONE)
        pws_add_number(tree, field, pws_derived(view), (uint32_t)value);
}

void pws_draw_cell(const pws_view *view, proto_tree *tree, const pws_cell *cell, uint32_t frame)
{
    proto_item *item = pws_add_number(tree, HF_CELL, pws_derived(view), cell->ordinal);
    GString *name = g_string_new(NULL);

    pws_cell_describe(cell, frame, name);
    proto_item_append_text(item, " (%s)", pws_keep(view, name));
    tree = pws_subtree_of(item, ETT_CELL);
    if (cell->identity && cell->named_in <= frame) {
        pws_add_string(tree, HF_CELL_PLMN, pws_derived(view), cell->identity->plmn);
        proto_item_set_generated(proto_tree_add_uint64(tree, pws_hf[HF_CELL_ID], view->frame, 0, 0,
                                                       (uint64_t)cell->identity->cell));
        add_if_known(view, tree, HF_CELL_TAC, cell->identity->tac);
    }
    add_if_known(view, tree, HF_CELL_ARFCN, cell->source.arfcn);
    add_if_known(view, tree, HF_CELL_PCI, cell->source.pci);
    add_if_known(view, tree, HF_CELL_CARRIER, cell->source.carrier);
}

void pws_draw_sib_origin(const pws_view *view, proto_tree *tree, const pws_event *event)
{
    pws_add_string(tree, HF_RAT, pws_derived(view), pws_rat_name(event->rat));
    pws_add_number(tree, HF_SIB, pws_derived(view), pws_sib_number(event->rat, event->sib->kind));
    if (!event->cell->is_link)
        pws_draw_cell(view, tree, event->cell, event->stamp.frame);
}

/* An empty string highlights its length octet. */
static pws_span string_span(tvbuff_t *tvb, size_t end_bit, size_t length)
{
    return pws_bit_span(tvb, end_bit - 8 * MAX(length, 1), 8 * MAX(length, 1));
}

void pws_draw_segment(proto_tree *tree, tvbuff_t *tvb, size_t offset, const pws_event *event)
{
    const pws_sib *sib = event->sib;
    size_t start = 8 * offset + sib->start_bit + SEGMENT_BIT;
    size_t text_end = 8 * offset + sib->text_end_bit;
    size_t area_end = 8 * offset + sib->area_end_bit;
    proto_item *item =
        pws_add_span(tree, HF_SEGMENT, pws_bit_span(tvb, start, MAX(text_end, area_end) - start));

    proto_item_append_text(item, " %u%s: %u octets of text", sib->number, sib->last ? " (last)" : "",
                           sib->text_length);
    tree = pws_subtree_of(item, ETT_SEGMENT);
    pws_add_flag(tree, HF_SEGMENT_LAST, pws_bit_span(tvb, start, 1), sib->last);
    pws_add_number(tree, HF_SEGMENT_NUMBER, pws_bit_span(tvb, start + 1, NUMBER_BITS), sib->number);
    pws_add_number(tree, HF_SEGMENT_MESSAGE_LENGTH, string_span(tvb, text_end, sib->text_length),
                   sib->text_length);
    if (sib->dcs != PWS_NONE)
        pws_add_number(tree, HF_SEGMENT_DCS, pws_bit_span(tvb, text_end, 8), (uint32_t)sib->dcs);
    if (sib->has_area) {
        proto_item_append_text(item, ", %u of coordinates", sib->area_length);
        pws_add_number(tree, HF_SEGMENT_AREA_LENGTH, string_span(tvb, area_end, sib->area_length),
                       sib->area_length);
    }
}

void pws_draw_delays(const pws_view *view, proto_tree *tree, const pws_request *request,
                     const pws_version *version)
{
    pws_add_delay(view, tree, HF_DELAY_TO_FIRST, request->event->stamp, version->first);
    pws_add_delay(view, tree, HF_DELAY_TO_COMPLETE, request->event->stamp, version->completion->stamp);
}

static void draw_requested_period(const pws_view *view, proto_tree *tree, const pws_request *request)
{
    if (request && request->message.period != PWS_NONE)
        proto_item_append_text(
            pws_add_number(tree, HF_REQUEST_PERIOD, pws_derived(view), (uint32_t)request->message.period),
            " s");
}

static void draw_end(const pws_view *view, proto_tree *tree, const pws_version *version)
{
    const pws_event *stop =
        pws_requirement_of_broadcast(view->session->timeline, version->broadcast, version->request).stop;
    int64_t burst_period = pws_version_burst_period(version);

    if (burst_period)
        pws_add_duration(view, tree, HF_BURST_PERIOD, burst_period);
    pws_add_link(view, tree, HF_ENDED_IN, stop ? stop->stamp.frame : 0);
}

static void draw_chain(const pws_view *view, proto_tree *tree, const pws_version *version)
{
    proto_item *item = NULL;

    tree = proto_tree_add_subtree(tree, view->frame, 0, 0, pws_ett[ETT_CHAIN], &item, "Timing");
    proto_item_set_generated(item);
    if (version->request && (view->pass == PWS_SECOND_PASS || version->linked == version->completion)) {
        GString *path = g_string_new(NULL);

        pws_path_summarise(view->session->timeline, NULL, version, path);
        pws_add_string(tree, HF_PATH, pws_derived(view), pws_keep(view, path));
        pws_add_link(view, tree, HF_REQUEST_IN, version->request->event->stamp.frame);
        pws_draw_delays(view, tree, version->request, version);
        draw_requested_period(view, tree, version->request);
    }
    if (version->paging) {
        pws_add_link(view, tree, HF_PAGED_IN, version->paging->stamp.frame);
        pws_add_delay(view, tree, HF_LATENCY, version->paging->stamp, version->completion->stamp);
    }
    pws_add_link(view, tree, HF_SCHEDULED_IN, version->schedule ? version->schedule->stamp.frame : 0);
    pws_add_link(view, tree, HF_FIRST_SEGMENT_IN, version->first.frame);
    pws_draw_receptions(view, tree, version);
    if (view->pass == PWS_SECOND_PASS)
        draw_end(view, tree, version);
}

static void draw_phones(const pws_view *view, proto_tree *tree, const pws_event *event)
{
    const pws_phones *models = view->session->phones;
    unsigned count = pws_phones_count(models, event->version);
    proto_tree *phones = NULL;
    proto_item *item = NULL;

    for (unsigned i = 0; i < count; i++) {
        pws_outcome outcome = pws_phones_outcome(models, event->version, i, view->pass);

        if (outcome.event != event)
            continue;
        if (!phones) {
            phones =
                proto_tree_add_subtree(tree, view->frame, 0, 0, pws_ett[ETT_PHONES], &item, "Phone models");
            proto_item_set_generated(item);
        }
        item = pws_add_string(phones, (pws_field)(HF_UE_STANDARD + (int)outcome.model), pws_derived(view),
                              pws_result_name(outcome.result));
        if (outcome.reason) {
            proto_tree *why = pws_subtree_of(item, ETT_PHONE);

            proto_item_append_text(item, " (%s)", outcome.reason);
            pws_add_string(why, HF_UE_REASON, pws_derived(view), outcome.reason);
            pws_add_link(view, why, HF_UE_CAUSE_IN, outcome.cause);
        }
    }
}

static void draw_links(const pws_view *view, proto_tree *tree, const pws_event *event)
{
    const pws_version *version = event->version;
    uint32_t completed_in = version->completion ? version->completion->stamp.frame : 0;

    if (version->completion == event)
        pws_add_flag(tree, HF_COMPLETE, pws_derived(view), true);
    else if (pws_assembly_holds(&version->assembly, event->sib))
        pws_add_link(view, tree, HF_REASSEMBLED_IN, completed_in);
    if (event->is_repeat)
        pws_add_link(view, tree, HF_REPEAT_OF, completed_in);
    if (event->period) {
        pws_add_duration(view, tree, HF_REPETITION_PERIOD, event->period);
        draw_requested_period(view, tree, event->is_repeat ? version->request : NULL);
    }
}

static void draw_fields(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_sib *sib = event->sib;

    pws_draw_sib_origin(view, tree, event);
    pws_draw_identifier(view, tree, HF_MESSAGE_ID, pws_bit_span(tvb, sib->start_bit, 16), sib->identifier);
    pws_draw_serial(tree, pws_bit_span(tvb, sib->start_bit + SERIAL_BIT, 16), sib->identifier, sib->serial);
    if (sib->kind == PWS_SIB_PRIMARY)
        pws_draw_warning_type(tree, pws_bit_span(tvb, sib->start_bit + SEGMENT_BIT, 16),
                              (unsigned)sib->warning_type);
    else
        pws_draw_segment(tree, tvb, 0, event);
    if (sib->kind == PWS_SIB_PRIMARY) {
        GString *line = g_string_new(NULL);
        bool reported = pws_cpneru_format(view->session->timeline, event, line);
        const char *text = pws_keep(view, line);

        if (reported)
            pws_add_string(tree, HF_CPNERU, pws_derived(view), text);
    }
    draw_links(view, tree, event);
}

/* On the completion, and on each empty segment once the warning is known to be complete. */
static void draw_advice(const pws_view *view, proto_tree *tree, const pws_event *event)
{
    const pws_version *version = event->version;
    bool wanted = version->completion && event->sib->text_length == 0;

    for (int number = 0; version->completion == event && number <= version->assembly.last; number++)
        wanted |= version->assembly.segments[number].sib->text_length == 0;
    if (wanted && event->sib->kind != PWS_SIB_PRIMARY) {
        GString *advice = g_string_new(NULL);

        pws_advise_spread(version, advice);
        pws_add_string(tree, HF_ADVICE, pws_derived(view), pws_keep(view, advice));
    }
}

void pws_draw_sib(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_version *version = event->version;
    bool completes = version->completion == event;

    if (tree)
        draw_fields(view, tree, tvb, event);
    if (pws_event_shows_content(event))
        pws_draw_content(view, tree, &version->content,
                         completes && version->assembly.last > 0 ? &version->joined : NULL);
    if (!tree)
        return;
    if (completes && version->fence != PWS_FENCE_UNKNOWN)
        pws_add_flag(tree, HF_AREA_CONTAINS_UE, pws_derived(view), version->fence == PWS_FENCE_INSIDE);
    draw_advice(view, tree, event);
    if (completes)
        draw_chain(view, tree, version);
    draw_phones(view, tree, event);
}
