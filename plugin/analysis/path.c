/* The hops that a warning passed, and the first at which it changed or stopped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/path.h"

#include "plugin/analysis/network.h"

const char *pws_path_state_name(pws_path_state state)
{
    static const char *const names[] = {"intact", "changed", "stopped", "unknown"};

    return names[state];
}

static const char *name_of(const pws_request *hop)
{
    return pws_protocol_name(hop->message.protocol);
}

static pws_path trace(const pws_request *last, const pws_version *air, GString *verdict)
{
    pws_path path = {.air = air};

    for (const pws_request *hop = last; hop; hop = hop->upstream)
        path.count++;
    for (unsigned index = path.count; index > 0; last = last->upstream)
        path.hops[--index] = last;
    for (unsigned index = 1; index <= path.count; index++) {
        const char *difference = air ? air->difference : NULL;

        if (index < path.count)
            difference = path.hops[index]->difference;
        if (difference) {
            path.state = PWS_PATH_CHANGED;
            path.at = index < path.count ? name_of(path.hops[index]) : "air";
            g_string_append_printf(verdict, "changed between %s and %s: %s", name_of(path.hops[index - 1]),
                                   path.at, difference);
            break;
        }
    }
    return path;
}

pws_path pws_path_of_version(const pws_version *version, GString *verdict)
{
    pws_path path = trace(version->request, version, verdict);

    if (path.state == PWS_PATH_INTACT)
        g_string_append(verdict, "reached the air unchanged");
    return path;
}

static bool next_hop_is_captured(const pws_session *session, const pws_request *request)
{
    const uint32_t *latest = session->latest_network;
    uint32_t frame = request->event->frame;

    if (request->message.targets.kind != PWS_TARGETS_ALL)
        return false;
    if (request->message.protocol == PWS_PDU_SBCAP)
        return MAX(latest[PWS_PROTOCOL_INDEX(PWS_PDU_S1AP)], latest[PWS_PROTOCOL_INDEX(PWS_PDU_NGAP)]) >
               frame;
    return request->message.protocol == PWS_PDU_NGAP && latest[PWS_PROTOCOL_INDEX(PWS_PDU_F1AP)] > frame;
}

static void explain_end(const pws_session *session, const pws_request *last, pws_path *path, GString *verdict)
{
    pws_part part = last->content.cb_data ? PWS_PART_TEXT : PWS_PART_PRIMARY;
    uint32_t carried_in = pws_network_carried_in(last, part);
    GString *unused = g_string_new(NULL);

    path->at = name_of(last);
    path->state = PWS_PATH_UNKNOWN;
    if (carried_in && carried_in < last->event->frame) {
        g_string_append_printf(verdict,
                               "on the air before this request, in frame %u; if the captures were merged, "
                               "check their clocks",
                               carried_in);
    } else if (carried_in) {
        g_string_append_printf(verdict, "on the air from frame %u, but never complete", carried_in);
    } else if (next_hop_is_captured(session, last)) {
        path->state = PWS_PATH_STOPPED;
        g_string_append_printf(
            verdict, "stopped after %s: the next hop is captured, and has no request for it", path->at);
    } else if (pws_network_not_broadcast(session, last, unused)) {
        path->state = PWS_PATH_STOPPED;
        g_string_append_printf(verdict, "stopped after %s: it never reached the air", path->at);
    } else {
        g_string_append_printf(verdict, "last seen on %s: the capture does not show what came of it",
                               path->at);
    }
    g_string_free(unused, TRUE);
}

pws_path pws_path_of_request(const pws_session *session, const pws_request *request, GString *verdict)
{
    while (request->downstream)
        request = request->downstream;

    const pws_version *air = request->broadcast[request->content.cb_data ? PWS_PART_TEXT : PWS_PART_PRIMARY];

    if (air)
        return pws_path_of_version(air, verdict);

    pws_path path = trace(request, NULL, verdict);

    if (path.state == PWS_PATH_INTACT)
        explain_end(session, request, &path, verdict);
    return path;
}

void pws_path_summarise(const pws_session *session, const pws_request *request, const pws_version *version,
                        GString *out)
{
    GString *verdict = g_string_new(NULL);
    pws_path path =
        version ? pws_path_of_version(version, verdict) : pws_path_of_request(session, request, verdict);

    for (unsigned index = 0; index < path.count; index++)
        g_string_append_printf(out, "%s%s #%u", index ? " > " : "", name_of(path.hops[index]),
                               path.hops[index]->event->frame);
    if (path.air)
        g_string_append_printf(out, " > air #%u", path.air->completion->frame);
    g_string_append_printf(out, ", %s", verdict->str);
    g_string_free(verdict, TRUE);
}
