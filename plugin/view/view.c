/* Shows a frame's events: tree, Info column and expert items.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/view.h"

#include "plugin/capture/frame.h"
#include "plugin/view/column.h"
#include "plugin/view/experts.h"
#include "plugin/view/handset_tree.h"
#include "plugin/view/network_tree.h"
#include "plugin/view/paging_tree.h"
#include "plugin/view/sib_tree.h"
#include "plugin/view/summary.h"

static int proto_pws = -1;

void pws_view_register(int proto)
{
    proto_pws = proto;
    pws_fields_register(proto);
    pws_experts_register(proto);
    register_cleanup_routine(pws_dark_cells_reset);
}

static proto_item *add_root(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    proto_item *item = proto_tree_add_item(tree, proto_pws, tvb, 0, -1, ENC_NA);

    if (PTREE_DATA(tree)->visible) {
        GString *label = g_string_new(NULL);

        pws_summarise(view->session->timeline, event, label);
        proto_item_append_text(item, ", %s", pws_keep(view, label));
    }
    return item;
}

/* Returns a bit for each finding. */
static uint64_t draw_event(const pws_view *view, proto_tree *tree, bool wanted, const pws_event *event)
{
    bool has_octets = wanted && event->kind < PWS_PDU_OTHER;
    tvbuff_t *tvb = has_octets ? pws_frame_octets(view->frame, view->pinfo, event->place) : view->frame;
    proto_item *item = wanted ? add_root(view, tree, tvb, event) : NULL;
    proto_tree *subtree = pws_subtree_of(item, ETT_PWS);
    const pws_event *each = event;
    uint64_t findings = 0;

    do {
        findings |= pws_draw_findings(view, tree, &item, each);
        each = each->next;
    } while (each && pws_event_is_in_request(each));

    if (event->rebuilt && subtree)
        pws_add_flag(subtree, HF_REBUILT, pws_derived(view), true);
    if (event->type == PWS_EVENT_SIB && (subtree || !event->is_repeat))
        pws_draw_sib(view, subtree, tvb, event);
    else if (event->type == PWS_EVENT_REQUEST)
        pws_draw_request(view, subtree, tvb, event);
    else if (event->type == PWS_EVENT_RESPONSE && subtree)
        pws_draw_response(view, subtree, tvb, event);
    else if (event->type == PWS_EVENT_HANDSET && subtree)
        pws_draw_handset(view, subtree, tvb, event);
    else if (event->type == PWS_EVENT_PAGING && subtree)
        pws_draw_paging(view, subtree, tvb, event);
    else if (event->type == PWS_EVENT_SCHEDULE && subtree)
        pws_draw_schedule(view, subtree, event);
    return findings;
}

bool pws_view_draw(const pws_view *view, proto_tree *tree, const pws_event *first)
{
    bool wanted = proto_field_is_referenced(tree, proto_pws);
    bool drawn = false;
    uint64_t findings = 0;

    for (const pws_event *event = first; event && event->stamp.frame == first->stamp.frame;
         event = event->next) {
        if (pws_event_is_in_request(event) || !pws_view_shows(view, event))
            continue;
        findings |= draw_event(view, tree, wanted, event);
        drawn = true;
    }
    if (drawn && view->pinfo->cinfo)
        pws_write_column(view, first, findings);
    return drawn;
}
