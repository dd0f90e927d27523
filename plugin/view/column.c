/* The Info column.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/column.h"

#include "plugin/view/summary.h"

/* `before` is what the other dissectors had put in the column. */
struct pws_line {
    const pws_sib *sib;
    uint64_t findings;
    const char *before, *whole;
};

static const char *make_line(const pws_view *view, const pws_event *first, uint64_t findings,
                             const char *before)
{
    GString *line = g_string_new(NULL);

    for (int finding = 0; finding <= PWS_FINDINGS; finding++) {
        if (findings >> finding & 1)
            g_string_append_printf(line, "[%s] ",
                                   finding == PWS_FINDINGS ? "inconclusive" : pws_findings[finding].name);
    }

    size_t start = line->len;

    for (const pws_event *event = first; event && event->stamp.frame == first->stamp.frame;
         event = event->next) {
        if (pws_event_is_in_request(event) || !pws_view_shows(view, event) || line->len > COL_MAX_LEN)
            continue;
        g_string_append(line, line->len > start ? "; " : "");
        pws_summarise(view->session->timeline, event, line);

        const pws_event *request = pws_view_unmet(view, event);

        if (request)
            g_string_append_printf(line, "; the cell does not send what frame %u asks for",
                                   request->stamp.frame);
    }
    g_string_append(line, *before ? " | " : "");
    g_string_append(line, before);
    return pws_keep(view, line);
}

/* Formatting a line costs more than all the analysis of a repeat, so a repeat's line is made once. */
static const char *find_line(const pws_view *view, const pws_event *first, uint64_t findings,
                             const char *before)
{
    if (!first->is_repeat || (first->next && first->next->stamp.frame == first->stamp.frame))
        return NULL;

    pws_arena *arena = view->session->arena;
    pws_version *version = first->version;

    if (!version->lines)
        version->lines =
            pws_arena_alloc(arena, pws_assembly_span(&version->assembly) * sizeof *version->lines);

    struct pws_line *line = &version->lines[first->sib->number];

    if (!line->sib)
        *line = (struct pws_line){first->sib, findings, pws_arena_string(arena, before),
                                  pws_arena_string(arena, make_line(view, first, findings, before))};
    return line->sib == first->sib && line->findings == findings && strcmp(line->before, before) == 0
               ? line->whole
               : NULL;
}

void pws_write_column(const pws_view *view, const pws_event *first, uint64_t findings)
{
    column_info *columns = view->pinfo->cinfo;
    const char *before = col_get_text(columns, COL_INFO);

    if (!before)
        return;

    const char *kept = find_line(view, first, findings, before);

    col_clear_fence(columns, COL_INFO);
    if (kept)
        col_set_str(columns, COL_INFO, kept);
    else
        col_add_str(columns, COL_INFO, make_line(view, first, findings, before));
}
