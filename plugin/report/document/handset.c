/* A phone's own log and its receptions, as members of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/rules/handset.h"
#include "plugin/rules/handset_clock.h"
#include "plugin/timeline/origin.h"

#define MAX_NAMED 8 /* messages that lack pages, in one log */

void pws_put_reception(pws_node *entry, const pws_timeline *timeline, const pws_event *event)
{
    const pws_reception *reception = event->reception;
    const pws_handset_message *message = &reception->message;

    pws_put_frame(entry, "frame", timeline, event->stamp.frame);
    pws_put_time(entry, "time", event->stamp);
    pws_put_number(entry, "log", event->log->ordinal);
    pws_put_name(entry, message->identifier, message->serial);
    pws_put_string(entry, "text", message->text);
    pws_put_string(entry, "language", message->language);
    if (message->warning_type != PWS_NONE)
        pws_put_warning_type(entry, message->warning_type);
    if (message->area)
        pws_put_area(entry, message->area, PWS_FENCE_UNKNOWN);
    else
        pws_put_string(entry, "area", NULL);
    pws_put_string(entry, "outcome", pws_handset_outcome_name(reception->outcome));
    pws_put_string(entry, "reason", reception->decision ? reception->decision->reason : NULL);
    if (reception->decision)
        pws_put_frame(entry, "decided_in", timeline, reception->decided.frame);
    if (reception->on_screen.frame)
        pws_put_frame(entry, "on_screen_in", timeline, reception->on_screen.frame);
}

static void put_log(pws_node *entry, const pws_timeline *timeline, const pws_handset_log *log)
{
    const pws_origin *origin = pws_origin_of(timeline, log->first.frame);

    pws_put_number(entry, "log", log->ordinal);
    pws_put_string(entry, "file", origin ? origin->file : NULL);
    pws_put_intervals(entry, "recorded", &log->recorded);

    pws_handset_clock clock =
        log->ordinal <= PWS_MAX_LOOKS ? pws_handset_clock_of(timeline, log) : (pws_handset_clock){0};

    if (clock.basis) {
        pws_node *node = pws_put_object(entry, "clock");

        pws_put_number(node, "date_shift", pws_seconds(clock.date_shift));
        pws_put_number(node, "shift", pws_seconds(clock.shift));
        pws_put_string(node, "basis", clock.basis);
    }
}

static void put_missing_pages(pws_node *unchecked, const pws_timeline *timeline, const pws_handset *handset)
{
    for (uint32_t at = 0, named = 0; at < handset->warnings.count && named < MAX_NAMED; at++) {
        const pws_handset_warning *held = handset->warnings.items[at];

        if (held->receptions.count > 0)
            continue;
        pws_put_unchecked(unchecked, "phone",
                          "the log has only %u of the %u pages of %u/0x%04X, the last in %s",
                          held->pages_held, held->page_count, held->identifier, held->serial,
                          pws_frame_name(timeline, held->latest_page.frame));
        named++;
    }
}

void pws_put_handset_logs(pws_node *input, pws_node *unchecked, const pws_timeline *timeline)
{
    pws_node *list = timeline->handset_logs.count ? pws_put_array(input, "handset_logs") : NULL;

    for (uint32_t at = 0; at < timeline->handset_logs.count; at++) {
        const pws_handset_log *log = timeline->handset_logs.items[at];

        put_log(pws_put_object(list, NULL), timeline, log);
        put_missing_pages(unchecked, timeline, &log->handset);
    }
}
