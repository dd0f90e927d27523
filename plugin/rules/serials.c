/* The rule on a serial number that is used again too soon: TS 36.413 8.12.1.2 and TS 38.413 8.9.1.2. A base
 * station does not replace a warning that has the same identifier and serial number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/rules/evidence.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/reach.h"

typedef struct {
    const pws_timeline *timeline;
    const pws_request *request;
    const pws_request *running; /* with other content, once one is found */
    unsigned looks;
} question;

static void ask(question *asked, pws_region region)
{
    const pws_request *request = asked->request;
    pws_requirement requirement =
        pws_requirement_on_hop(asked->timeline, region, request->warning, pws_request_main_part(request),
                               request->message.protocol, request->event->sequence, PWS_YES);

    if (pws_requirement_holds_at(&requirement, request->event) &&
        !pws_requests_agree(asked->timeline, requirement.request, request))
        asked->running = requirement.request;
}

static bool is_open(question *asked)
{
    return !asked->running && pws_may_look(asked->timeline, asked->looks++);
}

static void ask_cell(const pws_cell *cell, void *context)
{
    question *asked = context;

    if (pws_request_reaches(asked->timeline, asked->request, cell, false) == PWS_YES && is_open(asked))
        ask(asked, (pws_region){cell, NULL});
}

/* Asks as if the request had listed each of the places alone. */
static void ask_places(question *asked, const pws_target_list *list)
{
    pws_event event = *asked->request->event;
    pws_request narrow = *asked->request;

    event.request = &narrow;
    narrow.event = &event;
    for (uint32_t i = 0; i < list->count && is_open(asked); i++) {
        narrow.message.targets = (pws_target_list){true, 1, &list->items[i]};
        ask(asked, (pws_region){NULL, &narrow});
    }
}

/* An ending in a part of the area frees the serial number only there, and lists of two kinds overlap only in
 * cells. So this looks at each place that the requests name, and at each cell that was just heard. */
static const pws_request *find_running_in_part(const pws_timeline *timeline, const pws_request *request)
{
    const pws_message *message = &request->message;
    const pws_list *writes = &request->warning->writes[PWS_HOP_INDEX(message->protocol)];
    const pws_event *before =
        pws_event_at(writes, pws_events_from_sequence(writes, request->event->sequence) - 1);
    int64_t when = request->event->stamp.when;
    question asked = {timeline, request, NULL, 0};

    if (!before || pws_requests_agree(timeline, before->request, request))
        return NULL;

    const pws_request *earlier = before->request;

    if (message->targets.present)
        ask_places(&asked, &message->targets);
    else if (!message->tais.present && !message->nodes.present)
        ask_places(&asked, earlier->response && !earlier->message.targets.present
                               ? &earlier->response->message.cells
                               : &earlier->message.targets);
    if (pws_requests_overlap(earlier, request) == PWS_NO)
        return asked.running;
    for (int channel = 0; channel < PWS_CHANNELS; channel++)
        pws_cells_heard(timeline, (pws_channel)channel, when - timeline->settings.max_gap, when, ask_cell,
                        &asked);
    return asked.running;
}

void pws_rule_serial_reused(const pws_check *check)
{
    const pws_request *request = check->event->request;
    const pws_request *running = request->repeats;

    if (!running && request->warning && !request->message.test)
        running = find_running_in_part(check->timeline, request);
    for (int part = PWS_PART_TEXT; running && part >= PWS_PART_PRIMARY; part--) {
        const char *difference = pws_request_difference(check->timeline, running, request, (pws_part)part);

        if (difference) {
            pws_raise(
                check,
                WITH(.related = running->event->stamp.frame,
                     .coverage = pws_request_coverage(check->timeline, running, 0, check->event->stamp.when)),
                "Serial 0x%04X still runs from %s, and here %s", (unsigned)request->message.serial,
                pws_frame_of(check, running->event), difference);
            return;
        }
    }
}
