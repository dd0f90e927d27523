/* Reads an event's findings.
 *
 * Those that need the whole capture are not stored: each is a quick question to the model. So they
 * are right after a reload, after a change of preferences and during a live capture, none of which
 * tells a dissector where the file ends.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/notes.h"

#include "plugin/analysis/checks.h"
#include "plugin/analysis/event.h"
#include "plugin/analysis/network.h"
#include "plugin/analysis/paging.h"

#define MAX_LISTED_GAPS 10

static void append_gaps(const pws_assembly *assembly, GString *out)
{
    unsigned span = pws_assembly_span(assembly);
    unsigned gaps = 0;

    for (unsigned first = 0; first < span; first++) {
        unsigned last = first;

        if (pws_assembly_slot(assembly, first))
            continue;
        while (!pws_assembly_slot(assembly, last + 1))
            last++;
        if (++gaps > MAX_LISTED_GAPS) {
            g_string_append(out, ", ...");
            break;
        }
        g_string_append_printf(out, "%s%u", gaps > 1 ? ", " : "", first);
        if (last > first)
            g_string_append_printf(out, "-%u", last);
        first = last;
    }
    if (assembly->last == PWS_NONE)
        g_string_append_printf(out, "%s%u and any after it, up to the last", gaps ? ", " : "", span);
}

static bool is_incomplete(const pws_event *event, GString *detail)
{
    const pws_version *version = event->version;

    if (version->completion || version->superseded || version->latest != event)
        return false;
    g_string_append(detail, "Never completes; missing segments: ");
    append_gaps(&version->assembly, detail);
    return true;
}

/* Tells whether a finding that needs the whole capture holds for the event. */
static bool holds(const pws_session *session, const pws_event *event, pws_finding finding, GString *detail)
{
    bool completes_on_air =
        event->type == PWS_EVENT_SIB && event->version->completion == event && !event->cell->is_link;

    switch (finding) {
    case PWS_INCOMPLETE:
        return event->type == PWS_EVENT_SIB && is_incomplete(event, detail);
    case PWS_NOT_PAGED:
        return completes_on_air && pws_paging_not_paged(session, event->version, detail);
    case PWS_NOT_SCHEDULED:
        return completes_on_air && pws_paging_not_scheduled(event->version, detail);
    case PWS_PAGED_WITHOUT_WARNING:
        return event->type == PWS_EVENT_PAGING && pws_paging_unanswered(session, event, detail);
    default:
        return event->type == PWS_EVENT_REQUEST && pws_network_not_broadcast(session, event->request, detail);
    }
}

void pws_notes_visit(const pws_session *session, const pws_event *event, bool whole, pws_note_visitor visit,
                     void *context)
{
    static const pws_finding late[] = {PWS_INCOMPLETE, PWS_NOT_PAGED, PWS_NOT_SCHEDULED,
                                       PWS_PAGED_WITHOUT_WARNING, PWS_NOT_BROADCAST};

    for (const pws_note *note = event->notes; note; note = note->next)
        visit(event, note, context);
    if (!whole || event->is_repeat)
        return;

    GString *detail = g_string_new(NULL);

    for (size_t index = 0; index < G_N_ELEMENTS(late); index++) {
        if (holds(session, event, late[index], g_string_truncate(detail, 0))) {
            pws_note note = pws_note_of(late[index], 0, detail->str);

            visit(event, &note, context);
        }
    }
    g_string_free(detail, TRUE);
}

const char *pws_note_clause(const pws_event *event, const pws_note *note)
{
    const char *const *clause = pws_findings[note->finding].clause;

    return clause[event->rat] ? clause[event->rat] : clause[0];
}

void pws_note_advise(const pws_event *event, const pws_note *note, bool whole, GString *out)
{
    const pws_event *completion =
        note->finding == PWS_EMPTY_MESSAGE_SEGMENT ? event->version->completion : NULL;

    if (completion && (whole || completion->frame <= event->frame))
        pws_advise_spread(event->version, out);
    else
        g_string_append(out, pws_findings[note->finding].advice);
}

void pws_note_format(const pws_event *event, const pws_note *note, bool whole, GString *out)
{
    g_string_append(out, note->detail);
    g_string_append(out, ". ");
    pws_note_advise(event, note, whole, out);
    g_string_append(out, " (");
    g_string_append(out, pws_note_clause(event, note));
    g_string_append_c(out, ')');
}
