/* Findings as expert items, made from the table of findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/experts.h"

#include "plugin/analysis/notes.h"

#include <epan/expert.h>

/* An expert field has one severity, so a finding with two has two fields of one name. */
static expert_field expert_fields[PWS_FINDINGS][PWS_SEVERITIES];

static ei_register_info describe(pws_finding finding, pws_severity severity)
{
    static const int levels[PWS_SEVERITIES] = {PI_NOTE, PI_WARN, PI_ERROR};
    const char *name = wmem_strdup_printf(wmem_epan_scope(), "pws.finding.%s", pws_findings[finding].name);

    expert_fields[finding][severity] = (expert_field)EI_INIT;
    return (ei_register_info){&expert_fields[finding][severity],
                              {name, PI_PROTOCOL, levels[severity], pws_findings[finding].summary, EXPFILL}};
}

void pws_experts_register(int proto)
{
    static ei_register_info experts[2 * PWS_FINDINGS];
    int count = 0;

    for (int finding = 0; finding < PWS_FINDINGS; finding++) {
        const pws_finding_info *info = &pws_findings[finding];

        if (info->other_severity != info->severity)
            experts[count++] = describe((pws_finding)finding, info->other_severity);
        experts[count++] = describe((pws_finding)finding, info->severity);
    }
    expert_register_field_array(expert_register_protocol(proto), experts, count);
}

typedef struct {
    const pws_view *view;
    proto_item *item;
} target;

static void draw_finding(const pws_event *event, const pws_note *note, void *context)
{
    const target *to = context;
    GString *message = g_string_new(NULL);

    /* The message is the same in every pass. */
    pws_note_format(event, note, false, message);
    expert_add_info_format(to->view->pinfo, to->item, &expert_fields[note->finding][note->severity], "%s",
                           pws_keep(to->view, message));

    proto_tree *tree = pws_subtree_of(to->item, ETT_PWS);

    /* _ws.expert.severity would match other dissectors' items too. */
    proto_item_set_hidden(pws_add_number(tree, HF_SEVERITY, pws_derived(to->view), note->severity));
    pws_add_link(to->view, tree, HF_RELATED_FRAME, note->related);
}

void pws_draw_findings(const pws_view *view, proto_item *item, const pws_event *event)
{
    target to = {view, item};

    pws_notes_visit(view->session, event, view->whole, draw_finding, &to);
}
