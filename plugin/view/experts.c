/* Findings as expert items, made from the table of findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/experts.h"

#include "plugin/view/sib_tree.h"

#include <epan/expert.h>

static int proto_pws = -1;

/* An expert field has one severity, so a finding with several has several fields of one name. */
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
    static ei_register_info experts[PWS_SEVERITIES * PWS_FINDINGS];
    int count = 0;

    proto_pws = proto;
    for (int finding = 0; finding < PWS_FINDINGS; finding++) {
        const pws_finding_info *info = &pws_findings[finding];

        for (int severity = 0; severity < PWS_SEVERITIES; severity++) {
            if (severity != (int)info->severity && (severity == PWS_NOTE || info->also & 1U << severity))
                experts[count++] = describe((pws_finding)finding, (pws_severity)severity);
        }
        experts[count++] = describe((pws_finding)finding, info->severity);
    }
    expert_register_field_array(expert_register_protocol(proto), experts, count);
}

typedef struct {
    const pws_view *view;
    proto_tree *tree;
    proto_item **item;
    uint64_t findings;
} target;

static void draw_finding(const pws_event *event, const pws_fault *fault, void *context)
{
    target *to = context;
    GString *message = g_string_new(NULL);

    /* A filter on _ws.expert wants the findings, and none of our fields. */
    if (!*to->item && to->tree)
        *to->item = proto_tree_add_item(to->tree, proto_pws, to->view->frame, 0, 0, ENC_NA);
    pws_fault_format(fault, message);
    expert_add_info_format(to->view->pinfo, *to->item, &expert_fields[fault->finding][fault->severity], "%s",
                           pws_keep(to->view, message));

    proto_tree *tree = pws_subtree_of(*to->item, ETT_PWS);

    /* _ws.expert.severity would match other dissectors' items too. */
    proto_item_set_hidden(pws_add_number(tree, HF_SEVERITY, pws_derived(to->view), fault->severity));
    pws_add_link(to->view, tree, HF_RELATED_FRAME, fault->related);
    if (fault->inconclusive)
        pws_add_flag(tree, HF_INCONCLUSIVE, pws_derived(to->view), true);
    to->findings |= UINT64_C(1) << (fault->inconclusive ? PWS_FINDINGS : fault->finding);
    if (fault->cell && event->type == PWS_EVENT_REQUEST && tree)
        pws_draw_cell(to->view, tree, fault->cell, UINT32_MAX);
}

uint64_t pws_draw_findings(const pws_view *view, proto_tree *tree, proto_item **item, const pws_event *event)
{
    target to = {view, tree, item, 0};

    pws_faults_visit(view->session->timeline, event, view->pass, draw_finding, &to);
    return to.findings;
}
