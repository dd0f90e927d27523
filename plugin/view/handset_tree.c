/* Each frame shows what its own record says, so one pass and two agree. Only links point forward.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/handset_tree.h"

#include "plugin/base/escape.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/handset.h"
#include "plugin/view/content_tree.h"
#include "plugin/view/summary.h"

#define TEXT_START 40 /* characters */

/* NULL for a record that holds no whole message. A message of several pages is whole at its last. */
static const pws_handset_message *message_of(const pws_event *event)
{
    pws_handset_record_type type = event->record->type;

    if (type == PWS_RECORD_PAGE)
        return event->reception ? event->reception->joined : NULL;
    return type >= PWS_RECORD_MESSAGE && type <= PWS_RECORD_DISPATCHED ? &event->record->message : NULL;
}

/* What names the warning; NULL if nothing does. */
static const pws_handset_message *name_of(const pws_event *event)
{
    if (event->reception)
        return &event->reception->message;
    return event->record->type == PWS_RECORD_PAGE ? &event->record->message : NULL;
}

static void draw_message(const pws_view *view, proto_tree *tree, pws_span span,
                         const pws_handset_message *message)
{
    if (message->warning_type != PWS_NONE)
        pws_draw_warning_type(tree, span, (unsigned)message->warning_type);
    if (message->text)
        pws_add_string(tree, HF_HANDSET_TEXT, span, message->text);
    if (message->language)
        pws_add_string(tree, HF_HANDSET_LANGUAGE, span, message->language);
    if (message->area) {
        GString *area = g_string_new(NULL);

        pws_area_describe(message->area, area);
        pws_add_string(tree, HF_HANDSET_AREA, span, pws_keep(view, area));
    }
    pws_draw_content(view, tree, &(pws_content){PWS_NONE, message->pages, message->area}, NULL);
}

static void draw_channels(proto_tree *tree, pws_span span, const pws_list *ranges)
{
    for (uint32_t at = 0; at < ranges->count; at++) {
        const pws_channel_range *range = ranges->items[at];
        char text[sizeof "65535-65535"];

        g_snprintf(text, sizeof text, "%u-%u", range->first, range->last);
        pws_add_string(tree, range->is_on ? HF_HANDSET_CHANNELS_ON : HF_HANDSET_CHANNELS_OFF, span, text);
    }
}

void pws_draw_handset(const pws_view *view, proto_tree *tree, tvbuff_t *tvb, const pws_event *event)
{
    const pws_handset_record *record = event->record;
    const pws_reception *reception = event->reception;
    pws_span span = pws_whole(tvb);

    if (name_of(event)) {
        pws_draw_identifier(view, tree, HF_HANDSET_MESSAGE_ID, span, name_of(event)->identifier);
        pws_add_number(tree, HF_HANDSET_SERIAL, span, name_of(event)->serial);
    }
    if (record->type == PWS_RECORD_PAGE)
        proto_item_append_text(pws_add_number(tree, HF_HANDSET_PAGE, span, record->page.number), " of %u",
                               record->page.count);
    if (message_of(event))
        draw_message(view, tree, span, message_of(event));
    draw_channels(tree, span, &record->channels.ranges);
    if (reception || record->outcome != PWS_HANDSET_RECEIVED)
        pws_add_string(tree, HF_HANDSET_OUTCOME, span, pws_handset_outcome_name(record->outcome));
    if (record->reason)
        pws_add_string(tree, HF_HANDSET_REASON, span, record->reason);
    if (reception && !pws_event_is_reception(event))
        pws_add_link(view, tree, HF_HANDSET_RECEIVED_IN, reception->received.frame);
    if (reception && reception->decision && reception->decision != record)
        pws_add_link(view, tree, HF_HANDSET_DECIDED_IN, reception->decided.frame);
    if (reception && event->warning->completions.count)
        pws_add_link(view, tree, HF_BROADCAST_IN, pws_event_at(&event->warning->completions, 0)->stamp.frame);
}

void pws_draw_receptions(const pws_view *view, proto_tree *tree, const pws_version *version)
{
    const pws_timeline *timeline = view->session->timeline;

    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS); at++) {
        const pws_reception *reception =
            pws_reception_of(timeline, timeline->handset_logs.items[at], version);

        pws_add_link(view, tree, HF_HANDSET_RECEIVED_IN, reception ? reception->received.frame : 0);
    }
}

void pws_summarise_handset(const pws_event *event, GString *out)
{
    const pws_handset_record *record = event->record;
    const pws_handset_message *message = message_of(event);

    g_string_append(out, record->type == PWS_RECORD_CHANNELS ? "Phone's channels" : "Phone");
    if (name_of(event))
        pws_summarise_name(name_of(event)->identifier, name_of(event)->serial, g_string_append(out, ": "));
    if (record->type == PWS_RECORD_PAGE)
        g_string_append_printf(out, ", page %u of %u", record->page.number, record->page.count);
    if (record->type == PWS_RECORD_ON_SCREEN)
        g_string_append(out, ", on the screen");
    else if (event->reception || record->outcome != PWS_HANDSET_RECEIVED)
        g_string_append_printf(out, ", %s", pws_handset_outcome_name(record->outcome));
    if (message && message->text) {
        pws_escape_line(g_string_append(out, ": \""), message->text, TEXT_START);
        g_string_append_c(out, '"');
    }
}
