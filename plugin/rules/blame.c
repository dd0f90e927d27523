/* Which box stands where on a warning's path.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/blame.h"

#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/reach.h"

const char *pws_sender_of(const pws_message *request)
{
    static const char *const senders[PWS_HOPS] = {"CBC", "MME", "CBCF", "AMF", "central unit"};

    return senders[PWS_HOP_INDEX(request->protocol)];
}

static bool goes_through_iwf(const pws_message *request)
{
    return request->protocol == PWS_PDU_SBCAP && !pws_message_is_for_eps(request);
}

const char *pws_receiver_of(const pws_message *request)
{
    static const char *const receivers[PWS_HOPS] = {"MME", "eNB", "AMF", "gNB", "distributed unit"};

    return goes_through_iwf(request) ? "PWS-IWF or AMF" : receivers[PWS_HOP_INDEX(request->protocol)];
}

const char *pws_box_between(const pws_message *request, const pws_message *next)
{
    bool from_core = request->protocol == PWS_PDU_SBCAP || request->protocol == PWS_PDU_NAMF;

    if (next && next->protocol == PWS_PDU_F1AP)
        return from_core ? "AMF or central unit" : "central unit";
    if (next || !from_core)
        return pws_receiver_of(request);
    return pws_message_is_for_eps(request) ? "MME or eNB" : "AMF or gNB";
}

const char *pws_box_of(const pws_timeline *timeline, const pws_event *event, bool for_content)
{
    const pws_request *request = event->type == PWS_EVENT_REQUEST ? event->request : NULL;

    if (event->type == PWS_EVENT_FAILURE)
        return NULL;
    if (event->type == PWS_EVENT_RESPONSE)
        return pws_receiver_of(event->response->request ? &event->response->request->message
                                                        : &event->response->message);
    if (pws_event_is_in_request(event))
        return "central unit";
    if (!request && for_content) {
        request = event->version->request;
        if (!request)
            return "CBC, or a box after it";
        request = pws_version_difference(timeline, event->version, request) ? NULL : request;
    }
    if (!request)
        return event->rat == PWS_RAT_LTE ? "eNB" : "gNB";
    while (for_content && request->upstream && pws_requests_agree(timeline, request->upstream, request))
        request = request->upstream;
    return for_content && !request->upstream && request->message.protocol != PWS_PDU_SBCAP &&
                   request->message.protocol != PWS_PDU_NAMF
               ? "CBC, or a box after it"
               : pws_sender_of(&request->message);
}
