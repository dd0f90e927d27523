/* The trees of what announces a warning: paging and SIB1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/paging_tree.h"

#include "plugin/content/dci.h"
#include "plugin/view/sib_tree.h"

typedef struct {
    proto_tree *tree;
    tvbuff_t *tvb;
    size_t bit;
} cursor;

static proto_item *add_bits(cursor *at, pws_field field, unsigned bits, unsigned value)
{
    at->bit += bits;
    return pws_add_number(at->tree, field, pws_bit_span(at->tvb, at->bit - bits, bits), value);
}

static void add_reserved(cursor *at, unsigned bits, const char *in_place_of)
{
    unsigned value = tvb_get_bits32(at->tvb, (unsigned)at->bit, (int)bits, ENC_BIG_ENDIAN);

    proto_item_append_text(add_bits(at, HF_DCI_RESERVED, bits, value), " (%u bit%s%s)", bits,
                           pws_plural(bits), in_place_of);
}

static void draw_short_message(cursor *at, unsigned message)
{
    pws_span span = pws_bit_span(at->tvb, at->bit, PWS_DCI_SHORT_MESSAGE_BITS);
    proto_tree *tree = pws_subtree_of(add_bits(at, HF_SHORT_MESSAGE, PWS_DCI_SHORT_MESSAGE_BITS, message),
                                      ETT_SHORT_MESSAGE);

    pws_add_flag(tree, HF_SHORT_SI, span, message);
    pws_add_flag(tree, HF_SHORT_WARNING, span, message);
    pws_add_flag(tree, HF_SHORT_STOP, span, message);
    pws_add_flag(tree, HF_SHORT_EDRX, span, message);
    pws_add_number(tree, HF_SHORT_UNUSED, span, message);
}

static void draw_scheduling(cursor *at, const pws_dci *dci)
{
    proto_item *item = add_bits(at, HF_DCI_FREQUENCY, dci->frequency_bits, dci->frequency);

    if (dci->first_block == PWS_NONE)
        proto_item_append_text(item, " (not a valid RIV at this CORESET 0 width)");
    else
        proto_item_append_text(item, " (%d resource blocks from %d)", dci->block_count, dci->first_block);
    add_bits(at, HF_DCI_TIME, 4, dci->time_domain);
    add_bits(at, HF_DCI_VRB_TO_PRB, 1, dci->vrb_to_prb);
    add_bits(at, HF_DCI_MCS, 5, dci->mcs);
    add_bits(at, HF_DCI_TB_SCALING, 2, dci->tb_scaling);
}

static void draw_dci(const pws_view *view, proto_tree *tree, tvbuff_t *tvb)
{
    unsigned length = tvb_captured_length(tvb);
    cursor at = {tree, tvb, 0};
    pws_dci dci;

    pws_dci_decode((pws_bytes){tvb_get_ptr(tvb, 0, (int)length), length}, view->coreset0_width, &dci);
    add_bits(&at, HF_DCI_INDICATOR, PWS_DCI_INDICATOR_BITS, dci.indicator);
    if (dci.indicator & PWS_DCI_HAS_SHORT_MESSAGE)
        draw_short_message(&at, dci.short_message);
    else
        add_reserved(&at, PWS_DCI_SHORT_MESSAGE_BITS, ", in place of a Short Message");
    if (!dci.whole) {
        proto_tree_add_subtree(tree, tvb, 1, -1, pws_ett[ETT_SHORT_MESSAGE], NULL,
                               view->coreset0_width
                                   ? "The rest is too short for the CORESET 0 width in the preferences"
                                   : "The rest needs the preference \"CORESET 0 width\"");
        return;
    }

    unsigned trs_bits = dci.indicator ? MIN(view->trs_bits, PWS_DCI_TAIL_BITS) : 0;

    if (dci.indicator & PWS_DCI_HAS_SCHEDULING)
        draw_scheduling(&at, &dci);
    else
        add_reserved(&at, dci.frequency_bits + 4 + 1 + 5 + 2, ", in place of scheduling");
    if (trs_bits > 0)
        add_bits(&at, HF_DCI_TRS, trs_bits, dci.tail >> (PWS_DCI_TAIL_BITS - trs_bits));
    if (trs_bits < PWS_DCI_TAIL_BITS)
        add_reserved(&at, PWS_DCI_TAIL_BITS - trs_bits, "");
}

void pws_draw_paging(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    if (event->rat == PWS_RAT_NR) {
        draw_dci(view, tree, tvb);
        if (event->hint)
            pws_add_string(tree, HF_DCI_HINT, pws_derived(view), event->hint);
    } else {
        if (event->kind == PWS_PDU_LTE_DIRECT)
            pws_add_span(tree, HF_DIRECT_INDICATION, pws_octets(tvb, 0, 1));
        pws_add_flag(tree, HF_PAGING_ETWS, pws_whole(tvb), event->flags[PWS_FLAG_ETWS]);
        pws_add_flag(tree, HF_PAGING_CMAS, pws_whole(tvb), event->flags[PWS_FLAG_CMAS]);
    }
    if (event->cell)
        pws_draw_cell(view, tree, event->cell, event->stamp.frame);
    pws_add_link(view, tree, HF_WARNING_IN, event->answered_in);
}

void pws_draw_schedule(const pws_view *view, proto_tree *tree, const pws_event *event)
{
    pws_draw_cell(view, tree, event->cell, event->stamp.frame);
    for (unsigned kind = 0; kind < PWS_SIB_KINDS; kind++) {
        if (event->scheduled & 1U << kind)
            pws_add_number(tree, HF_SCHEDULED_SIB, pws_derived(view),
                           pws_sib_number(event->rat, (pws_sib_kind)kind));
    }

    const pws_event *request = pws_view_unmet(view, event);

    pws_add_link(view, tree, HF_RELATED_FRAME, request ? request->stamp.frame : 0);
    pws_add_link(view, tree, HF_REQUEST_IN, request ? request->stamp.frame : 0);
    pws_add_link(view, tree, HF_WARNING_IN, event->answered_in);
}
