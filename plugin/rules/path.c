/* The hops that a warning passed, and the first at which it changed or stopped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/path.h"

#include "plugin/rules/findings.h"

#include "plugin/rules/hops.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/origin.h"
#include "plugin/timeline/requirement.h"

const char *pws_path_state_name(pws_path_state state)
{
    static const char *const names[] = {"intact", "changed", "stopped", "unknown"};

    return names[state];
}

static const char *name_of(const pws_request *hop)
{
    return pws_hop_name(hop->message.protocol);
}

static pws_path trace(const pws_timeline *timeline, const pws_request *last, const pws_version *broadcast,
                      GString *verdict)
{
    pws_path path = {.broadcast = broadcast};
    GString *difference = g_string_new(NULL);

    for (const pws_request *hop = last; hop; hop = hop->upstream)
        path.count++;
    for (unsigned i = path.count; i > 0; last = last->upstream)
        path.hops[--i] = last;
    for (unsigned i = 1; i <= path.count && !path.at; i++) {
        const pws_request *before = path.hops[i - 1];
        const char *in_broadcast =
            broadcast && i == path.count ? pws_version_difference(timeline, broadcast, before) : NULL;

        if (in_broadcast || (i < path.count && pws_hop_difference(timeline, path.hops[i], difference))) {
            const pws_event *event = in_broadcast ? broadcast->linked : path.hops[i]->event;
            bool is_proven =
                event && pws_event_has(timeline, event, PWS_SECOND_PASS,
                                       in_broadcast ? PWS_DIFFERS_FROM_REQUEST : PWS_CHANGED_IN_NETWORK);

            path.state = is_proven ? PWS_PATH_CHANGED : PWS_PATH_UNKNOWN;
            path.at = in_broadcast ? "air" : name_of(path.hops[i]);
            g_string_append_printf(verdict, "%s between %s and %s: %s",
                                   is_proven ? "changed" : "another request may have come", name_of(before),
                                   path.at, in_broadcast ? in_broadcast : difference->str);
        }
    }
    g_string_free(difference, TRUE);
    return path;
}

pws_path pws_path_of_version(const pws_timeline *timeline, const pws_version *version, GString *verdict)
{
    pws_path path = trace(timeline, version->request, version, verdict);

    if (path.state == PWS_PATH_INTACT)
        g_string_append(verdict, "reached the air unchanged");
    return path;
}

static bool is_ended_at_once(const pws_timeline *timeline, const pws_request *request)
{
    const pws_event *end = request->warning ? pws_requirement_from(timeline, (pws_region){NULL, request},
                                                                   request, pws_request_main_part(request))
                                                  .end
                                            : NULL;

    return end && end->type == PWS_EVENT_REQUEST && timeline->cells.count > 0 &&
           pws_within(request->event->stamp, end->stamp, timeline->settings.start_grace);
}

/* Why a request goes no further; NULL if the capture does not show that it does not. */
static const char *find_stop(const pws_timeline *timeline, const pws_request *last)
{
    if (pws_request_is_refused(last))
        return "this request was refused";
    if (last->message.test)
        return "this request has the Test Flag";
    if (pws_request_void_reason(&last->message))
        return "this request's period and count forbid the broadcast";
    if (is_ended_at_once(timeline, last))
        return "this request was cancelled or replaced before it was due";
    if (pws_event_has(timeline, last->event, PWS_SECOND_PASS, PWS_NOT_FORWARDED))
        return "the next hop is captured, and lacks this request";
    return pws_event_has(timeline, last->event, PWS_SECOND_PASS, PWS_NOT_BROADCAST)
               ? "this request was not carried out by a cell that it is for"
               : NULL;
}

/* Another request, or the other part of an ETWS warning, may be on the air. So it speaks of this one alone.
 */
static void explain_end(const pws_timeline *timeline, const pws_request *last, pws_path *path,
                        GString *verdict)
{
    const pws_broadcast *broadcast = last->warning ? last->warning->latest_broadcast : NULL;
    const char *frame = broadcast ? pws_frame_name(timeline, broadcast->first->stamp.frame) : NULL;
    const char *stop =
        broadcast && pws_broadcast_request(broadcast) == last ? NULL : find_stop(timeline, last);

    if (last->broadcast[PWS_PART_PRIMARY])
        g_string_append(verdict, "the primary notification reached the air; as for the text, ");
    path->at = name_of(last);
    path->state = stop ? PWS_PATH_STOPPED : PWS_PATH_UNKNOWN;
    if (stop)
        g_string_append_printf(verdict, "stopped after %s: %s", path->at, stop);
    else if (broadcast && pws_broadcast_request(broadcast) == last && !broadcast->version->completion)
        g_string_append_printf(verdict, "on the air from %s, but never complete", frame);
    else if (broadcast && !pws_broadcast_request(broadcast) &&
             broadcast->first->sequence < last->event->sequence)
        g_string_append_printf(
            verdict, "on the air before this request, in %s; if the captures were merged, check their clocks",
            frame);
    else
        g_string_append_printf(verdict, "last seen on %s: no complete broadcast can be tied to this request",
                               path->at);
}

const pws_version *pws_request_broadcast(const pws_request *request, pws_part part)
{
    return request->broadcast[part] || !request->repeats ? request->broadcast[part]
                                                         : request->repeats->broadcast[part];
}

static void record_cell(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault, void *context)
{
    const pws_cell **cell = context;

    if (!*cell && !fault->inconclusive)
        *cell = fault->cell;
}

pws_path pws_path_of_request(const pws_timeline *timeline, const pws_request *request, GString *verdict)
{
    const pws_version *broadcast = pws_request_broadcast(request, pws_request_main_part(request));
    const pws_cell *dark = NULL;

    for (const pws_request *hop = request; broadcast && hop && !dark; hop = hop->downstream) {
        if (pws_event_has(timeline, hop->event, PWS_SECOND_PASS, PWS_NOT_BROADCAST))
            pws_finding_visit(timeline, hop->event, PWS_NOT_BROADCAST, record_cell, (void *)&dark);
    }
    if (dark) {
        pws_path path = trace(timeline, broadcast->request, broadcast, verdict);

        if (path.state == PWS_PATH_INTACT) {
            path.state = PWS_PATH_STOPPED;
            path.at = name_of(broadcast->request);
            g_string_append_printf(verdict, "reached the air, but not in %s", pws_cell_name(timeline, dark));
        }
        return path;
    }
    if (broadcast)
        return pws_path_of_version(timeline, broadcast, verdict);
    while (request->downstream)
        request = request->downstream;

    pws_path path = trace(timeline, request, NULL, verdict);

    if (path.state == PWS_PATH_INTACT)
        explain_end(timeline, request, &path, verdict);
    return path;
}

static void append_hop(const pws_timeline *timeline, const char *name, const pws_event *event, GString *out)
{
    if (pws_origin_of(timeline, event->stamp.frame))
        g_string_append_printf(out, "%s in %s", name, pws_frame_name(timeline, event->stamp.frame));
    else
        g_string_append_printf(out, "%s #%u", name, event->stamp.frame);
}

void pws_path_summarise(const pws_timeline *timeline, const pws_request *request, const pws_version *version,
                        GString *out)
{
    GString *verdict = g_string_new(NULL);
    pws_path path = version ? pws_path_of_version(timeline, version, verdict)
                            : pws_path_of_request(timeline, request, verdict);

    for (unsigned i = 0; i < path.count; i++)
        append_hop(timeline, name_of(path.hops[i]), path.hops[i]->event,
                   g_string_append(out, i ? " > " : ""));
    if (path.broadcast)
        append_hop(timeline, " > air", path.broadcast->completion, out);
    g_string_append_printf(out, ", %s", verdict->str);
    g_string_free(verdict, TRUE);
}
