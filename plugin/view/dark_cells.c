/* The cells that do not send a requested warning, so that their SIB1 frames can say so.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/dark_cells.h"

#include "plugin/rules/findings.h"
#include "plugin/timeline/requirement.h"

typedef struct {
    const pws_event *request;
    uint32_t evidence; /* a frame */
    int64_t until;
} unmet;

/* From a cell to its array of `unmet`. It is made again once the capture has grown. */
static GHashTable *by_cell;
static struct {
    uint32_t revision;
    int64_t second;
} made_at;

static void add_fault(const pws_event *event, const pws_fault *fault, void *timeline)
{
    if (fault->inconclusive)
        return;

    GArray *list = g_hash_table_lookup(by_cell, fault->cell);
    pws_region region = {fault->cell, NULL};
    unmet added = {
        event, fault->related,
        pws_requirement_from(timeline, region, event->request, pws_request_main_part(event->request)).until};

    if (!list) {
        list = g_array_new(FALSE, FALSE, sizeof added);
        g_hash_table_insert(by_cell, (void *)fault->cell, list);
    }
    if (list->len < PWS_MAX_LOOKS)
        g_array_append_val(list, added);
}

const pws_event *pws_unmet_request(const pws_timeline *timeline, const pws_event *sib1)
{
    if (!by_cell || made_at.revision != timeline->revision ||
        made_at.second != timeline->clock.when / PWS_SECOND) {
        pws_dark_cells_reset();
        by_cell = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
        made_at.revision = timeline->revision;
        made_at.second = timeline->clock.when / PWS_SECOND;
        for (uint32_t i = 0; i < timeline->requests.count; i++)
            pws_finding_visit(timeline, timeline->requests.items[i], PWS_NOT_BROADCAST, add_fault,
                              (void *)timeline);
    }

    const GArray *list = g_hash_table_lookup(by_cell, sib1->cell);
    const pws_event *found = NULL;

    for (guint i = 0; list && i < list->len; i++) {
        const unmet *each = &g_array_index(list, unmet, i);

        if (each->evidence == sib1->stamp.frame)
            return each->request;
        if (each->request->sequence < sib1->sequence &&
            (sib1->stamp.when <= each->until || sib1->stamp.frame < each->evidence))
            found = each->request;
    }
    return found;
}

void pws_dark_cells_reset(void)
{
    g_clear_pointer(&by_cell, g_hash_table_destroy);
}
