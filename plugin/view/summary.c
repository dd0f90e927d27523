/* One line for an event: the Info column, and the label of its tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/summary.h"

#include "plugin/base/escape.h"
#include "plugin/content/identifier.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/paging.h"
#include "plugin/view/handset_tree.h"

#define TEXT_START 40 /* characters */

const char *pws_target_noun(const pws_target_list *list)
{
    static const char *const nouns[] = {"cell", "tracking area", "emergency area", "base station"};
    unsigned kind = list->count ? list->items[0].kind : PWS_TARGET_CELL;

    return list->count && list->items[list->count - 1].kind != kind ? "place" : nouns[kind];
}

void pws_summarise_name(unsigned identifier, unsigned serial, GString *out)
{
    g_string_append_printf(out, "%u/0x%04X ", identifier, serial);
    pws_identifier_name(identifier, out);
}

static void append_content(const pws_content *content, GString *out)
{
    const pws_cb_data *data = content->cb_data;

    if (data && data->problem)
        g_string_append(out, " MALFORMED");
    if (data && data->garbled)
        g_string_append(out, " GARBLED");
    if (data && data->text) {
        g_string_append(out, ": \"");
        pws_escape_line(out, data->text, TEXT_START);
        g_string_append_c(out, '"');
    }
}

static void append_sib(const pws_event *event, GString *out)
{
    const pws_sib *sib = event->sib;

    pws_summarise_name(sib->identifier, sib->serial, out);
    if (sib->kind == PWS_SIB_PRIMARY)
        g_string_append_printf(out, ", primary notification (%s)",
                               pws_warning_type_name((unsigned)sib->warning_type));
    else
        g_string_append_printf(out, ", segment %u%s%s", sib->number, sib->last ? " (last)" : "",
                               sib->text_length ? "" : ", EMPTY text");
    if (sib->has_area && sib->area_length == 0)
        g_string_append(out, ", EMPTY coordinates");
    if (event->is_repeat)
        g_string_append(out, ", repeat");
    if (event->version->completion == event) {
        g_string_append(out, ", complete");
        append_content(&event->version->content, out);
    }
}

static void append_schedule(const pws_event *event, GString *out)
{
    g_string_append(out, event->scheduled ? "SIB1 schedules" : "SIB1 schedules no warning");
    for (unsigned kind = 0; kind < PWS_SIB_KINDS; kind++) {
        if (event->scheduled & 1U << kind)
            g_string_append_printf(out, " SIB%u", pws_sib_number(event->rat, (pws_sib_kind)kind));
    }
}

static void append_paging(const pws_event *event, GString *out)
{
    g_string_append(out, event->kind == PWS_PDU_LTE_DIRECT ? "Direct Indication" : "Paging");
    g_string_append(out, event->flags[PWS_FLAG_ETWS] || event->flags[PWS_FLAG_CMAS] ? " with"
                                                                                    : ", no warning flag");
    for (int flag = 0; flag < PWS_FLAGS; flag++) {
        if (event->flags[flag])
            g_string_append_printf(out, " %s", pws_flag_name(event->rat, (pws_flag)flag));
    }
}

static void append_subject(const pws_message *message, GString *out)
{
    if (message->cancel_all) {
        g_string_append(out, " all warnings");
    } else if (message->identifier != PWS_NONE && message->serial != PWS_NONE) {
        g_string_append_c(out, ' ');
        pws_summarise_name((unsigned)message->identifier, (unsigned)message->serial, out);
    }
}

static void append_request(const pws_event *event, GString *out)
{
    const pws_message *message = &event->request->message;
    bool has_empty = false;

    g_string_append(out, message->type == PWS_MESSAGE_WRITE ? "Request" : "Cancel");
    append_subject(message, out);
    if (message->test)
        g_string_append(out, ", Test Flag");
    if (message->invalid)
        g_string_append(out, ", INVALID");
    for (unsigned i = 0; i < message->sibs.count; i++) {
        const pws_sib *sib = pws_message_sib_at(message, i);

        has_empty |=
            (sib->kind != PWS_SIB_PRIMARY && sib->text_length == 0) || (sib->has_area && !sib->area_length);
    }
    if (has_empty)
        g_string_append(out, ", with an EMPTY segment");
    append_content(&event->request->content, out);
}

static void append_response(const pws_response *response, GString *out)
{
    const pws_message *message = &response->message;

    if (message->type == PWS_MESSAGE_RESPONSE)
        g_string_append(out, message->subject == PWS_MESSAGE_CANCEL ? "Response to cancel"
                                                                    : "Response to request");
    else
        g_string_append(out, pws_message_title(message));
    append_subject(response->request ? &response->request->message : message, out);
    if (message->refused)
        g_string_append(out, ", REFUSED");
    if (message->cells.present)
        g_string_append_printf(out, ", %u %s%s", message->cells.count, pws_target_noun(&message->cells),
                               pws_plural(message->cells.count));
    if (message->cause && (message->refused || message->type == PWS_MESSAGE_ERROR))
        g_string_append_printf(out, ": %s", message->cause);
}

static void append_finding(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault, void *out)
{
    g_string_append(out, pws_findings[fault->finding].summary);
}

void pws_summarise(const pws_timeline *timeline, const pws_event *event, GString *out)
{
    switch ((pws_event_type)event->type) {
    case PWS_EVENT_SIB:
        append_sib(event, out);
        break;
    case PWS_EVENT_SCHEDULE:
        append_schedule(event, out);
        break;
    case PWS_EVENT_PAGING:
        append_paging(event, out);
        break;
    case PWS_EVENT_REQUEST:
        append_request(event, out);
        break;
    case PWS_EVENT_RESPONSE:
        append_response(event->response, out);
        break;
    case PWS_EVENT_HANDSET:
        pws_summarise_handset(event, out);
        break;
    case PWS_EVENT_FAILURE:
        pws_faults_visit(timeline, event, PWS_SECOND_PASS, append_finding, out);
        break;
    }
}
