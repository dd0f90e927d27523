/* System information that an NR RRCReconfiguration delivers: TS 38.331 5.3.5.3.
 *
 * It stands behind most of RRC's types, so only Wireshark's dissector can find it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/dedicated.h"

#include "plugin/capture/builtin.h"

#include <epan/epan.h>
#include <epan/epan_dissect.h>
#include <epan/exceptions.h>

static void report_failure_to_decode(pws_finder *finder, bool cut)
{
    if (cut)
        pws_finder_report_truncated(finder, true, "RRCReconfiguration, which may deliver a warning");
    else
        pws_finder_report_unread(
            finder, "Check the recorder's limit on a message's size, or try a later Wireshark",
            "Wireshark could not decode an RRCReconfiguration, which may deliver a warning");
}

/* False if the dissector threw an exception. What it marked before that is still there. */
static bool call(dissector_handle_t handle, tvbuff_t *tvb, epan_dissect_t *scratch)
{
    volatile bool finished = false;

    TRY
    {
        finished = call_dissector_only(handle, tvb, &scratch->pi, scratch->tree, NULL) > 0;
    }
    CATCH_ALL
    {
    }
    ENDTRY;
    return finished;
}

/* The frame must look as it does without us, so the dissector gets a packet_info and a tree of its own. */
static epan_dissect_t *new_scratch(const packet_info *pinfo)
{
    epan_dissect_t *scratch = epan_dissect_new((epan_t *)pinfo->epan, TRUE, FALSE);

    scratch->pi.epan = pinfo->epan;
    scratch->pi.fd = wmem_memdup(pinfo->pool, pinfo->fd, sizeof *pinfo->fd);
    /* On a later pass, a dissector leaves its reassembly tables alone, and with them the other frames. */
    scratch->pi.fd->visited = 1;
    scratch->pi.fd->pfd = NULL;
    scratch->pi.rec = pinfo->rec;
    scratch->pi.pseudo_header = pinfo->pseudo_header;
    /* Frame 0 raises no expert items. Their tap would run after the scratch is freed. */
    scratch->pi.num = 0;
    scratch->pi.current_proto = pinfo->current_proto;
    scratch->pi.layers = wmem_list_new(scratch->pi.pool);
    return scratch;
}

void pws_dedicated_dissect(pws_finder *finder, pws_payload payload, pws_slice message)
{
    if (!pws_framing_may_deliver(payload, message.bytes) || pws_finder_report_if_disabled(finder, "nr-rrc"))
        return;

    dissector_handle_t handle =
        find_dissector(payload == PWS_PAYLOAD_DL_DCCH ? "nr-rrc.dl.dcch" : "nr-rrc.rrc_reconf");
    epan_dissect_t *scratch = new_scratch(finder->pinfo);
    pws_finder inner = *finder;

    /* The scratch frees it, with all that the dissector chains to it. */
    scratch->tvb = tvb_new_real_data(message.bytes.data, (unsigned)message.bytes.length, (int)message.length);

    bool finished = handle && call(handle, scratch->tvb, scratch);

    inner.tree = scratch->tree;
    inner.protocols = PWS_BIT(PWS_FIELD_NR_RRC);
    pws_builtin_find(&inner);
    g_slist_free(scratch->pi.fd->pfd);
    epan_dissect_free(scratch);
    if (inner.delivered == finder->delivered && !finished)
        report_failure_to_decode(finder, pws_slice_is_cut(message));
    finder->delivered = MAX(finder->delivered, inner.delivered);
}

/* MAC's dissector stops at the part that is cut. TS 38.321 6.2.1 and 38.331 9.2.1: SRB1 is channel 1, and
 * SRB3 is 3. */
static bool is_cut_in_signalling_bearer(const pws_finder *finder)
{
    int32_t channel = pws_builtin_number(finder, PWS_FIELD_NR_CHANNEL);

    return channel >= 1 && channel <= 3 && pws_slice_is_cut(pws_slice_of(finder->frame));
}

void pws_dedicated_check(pws_finder *finder)
{
    pws_payload payload = PWS_PAYLOAD_DL_DCCH;
    pws_slice message = pws_builtin_slice(finder, PWS_FIELD_NR_DL_DCCH);

    /* LTE's RRC carries a bare one for a secondary cell group, which has no system information. */
    if (!message.source && !(finder->protocols & PWS_BIT(PWS_FIELD_LTE_RRC))) {
        payload = PWS_PAYLOAD_RECONFIGURATION;
        message = pws_builtin_slice(finder, PWS_FIELD_NR_RECONFIGURATION);
    }
    if (!message.source && is_cut_in_signalling_bearer(finder))
        pws_finder_report_truncated(finder, true, "RRC message for one phone, which may deliver a warning");
    if (!message.source || !pws_framing_may_deliver(payload, message.bytes))
        return;
    /* What PDCP passes on may be ciphered, and then fails to decode without anything being wrong. */
    if (pws_slice_is_cut(message) || (pws_builtin_slice(finder, PWS_FIELD_MALFORMED).source &&
                                      !proto_is_frame_protocol(finder->pinfo->layers, "pdcp-nr")))
        report_failure_to_decode(finder, pws_slice_is_cut(message));
}
