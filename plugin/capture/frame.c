/* Finds the PDUs of a frame, and what the frame tells of their cell.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/frame.h"

#include "plugin/capture/builtin.h"
#include "plugin/capture/carriers.h"
#include "plugin/capture/fragments.h"
#include "plugin/capture/namf.h"
#include "plugin/capture/sctp.h"
#include "plugin/capture/shortcut.h"
#include "plugin/capture/tcp.h"
#include "plugin/capture/transport.h"
#include "plugin/capture/tunnels.h"
#include "plugin/capture/unread.h"

/* Keeps the contexts of a DCT2000 log apart from the interfaces of what it was merged with. */
#define CONTEXT_STEP 1000

#define CELL_FIELDS                                                                                          \
    (PWS_BIT(PWS_FIELD_DCT2000_CELL) | PWS_BIT(PWS_FIELD_LTE_UEID) | PWS_BIT(PWS_FIELD_NR_UEID))

PWS_TABLE(contexts, uint32_t); /* the numbers of a DCT2000 log's contexts */

void pws_frame_register(int proto, module_t *preferences)
{
    pws_shortcut_register(proto, preferences);
}

void pws_frame_prepare(dissector_handle_t postdissector, bool enabled)
{
    pws_builtin_want(postdissector, enabled);
    pws_unread_prepare();
    pws_tcp_prepare();
    pws_shortcut_prepare(enabled);
}

tvbuff_t *pws_frame_octets(tvbuff_t *frame, packet_info *pinfo, pws_place place)
{
    if (!place.copy)
        return tvb_new_subset_length(frame, (int)place.offset, (int)place.length);

    tvbuff_t *tvb = tvb_new_child_real_data(frame, place.copy, place.length, (int)place.length);

    if (place.length)
        add_new_data_source(pinfo, tvb, "PWS message");
    return tvb;
}

/* A DCT2000 log holds many simulated nodes, as a capture holds interfaces. Each numbers its own cells. */
static void read_context(pws_finder *finder)
{
    pws_bytes name = pws_builtin_bytes(finder, PWS_FIELD_DCT2000_CONTEXT);
    uint32_t *count = PWS_AT(finder->arena, contexts, PWS_KEY(contexts));
    uint32_t *number = PWS_AT(finder->arena, contexts, name);

    if (!*number)
        *number = ++*count;
    finder->pdu.source.interface_id += (*number - 1) * CONTEXT_STEP;
}

static void read_cell_from_fields(pws_finder *finder)
{
    pws_source *source = &finder->pdu.source;
    bool is_lte = finder->protocols & PWS_BIT(PWS_FIELD_LTE_UEID);

    source->carrier = pws_builtin_number(finder, PWS_FIELD_LTE_CARRIER);
    source->recorder_cell = pws_builtin_number(finder, PWS_FIELD_DCT2000_CELL);
    if (source->recorder_cell == PWS_NONE)
        source->recorder_cell = pws_framing_cell_of_ueid(
            pws_builtin_number(finder, is_lte ? PWS_FIELD_LTE_UEID : PWS_FIELD_NR_UEID));
    if (finder->protocols & PWS_BIT(PWS_FIELD_DCT2000_CELL) && source->recorder_cell != PWS_NONE)
        read_context(finder);
}

static void find_in_fields(pws_finder *finder)
{
    pws_slice sctp = pws_builtin_slice(finder, PWS_FIELD_SCTP);

    if (sctp.source)
        pws_sctp_find(finder, sctp);
    else if (finder->protocols & CELL_FIELDS)
        read_cell_from_fields(finder);
    pws_builtin_find(finder);
}

static void find(pws_finder *finder, wmem_array_t *added, const pws_header *header)
{
    bool decided = added != NULL;

    pws_finder_read_record(finder);
    for (unsigned i = 0; added && i < wmem_array_get_count(added); i++)
        pws_finder_deliver(finder, *(const pws_found *)wmem_array_index(added, i));
    if (header && !decided)
        decided = pws_header_deliver(finder, header);
    if (!decided && finder->protocols)
        find_in_fields(finder);
    if (!decided && finder->pinfo->ptype == PT_TCP)
        pws_namf_find(finder);
    if (!decided && !finder->delivered && !header &&
        pws_tunnels_may_carry_signalling(finder->pinfo, finder->payload))
        pws_tunnels_find(finder, finder->payload);
    if (!decided && !finder->delivered)
        pws_unread_check(finder, header);
    /* A fragment is either not dissected, or reassembled into a tab of its own. */
    if (finder->pdu.source.address_length &&
        (finder->pinfo->ptype == PT_NONE || finder->pinfo->data_src->next))
        pws_fragments_check(finder);
    if (!finder->delivered &&
        (header || finder->protocols & PWS_BIT(PWS_LAYER_CELLULAR) || finder->pdu.follows_drops))
        pws_finder_report(finder, (pws_pdu){.kind = PWS_PDU_OTHER});
}

void pws_frame_find(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree, pws_arena *arena,
                    pws_pdu_visitor visit, void *context)
{
    const pws_header *header = pws_shortcut_header(pinfo);
    wmem_array_t *added = header ? NULL : pws_carriers_pdus(pinfo);
    pws_finder finder = {frame, pinfo, tree, pws_builtin_protocols(pinfo), arena, visit, .context = context};
    pws_header found;

    finder.pdu.follows_drops = pws_follows_drops(pinfo);
    /* A recorder that sends to a closed port gets the start of each packet back. That is no broadcast. */
    if (finder.protocols & PWS_BIT(PWS_LAYER_ICMP)) {
        if (finder.pdu.follows_drops) {
            pws_finder_read_record(&finder);
            pws_finder_report(&finder, (pws_pdu){.kind = PWS_PDU_OTHER});
        }
        return;
    }
    if (!header && !added)
        finder.payload = pws_transport_payload(pinfo);
    if (!header && !added && pws_header_find(&finder, &found))
        header = &found;
    if (header || added || finder.protocols || finder.pdu.follows_drops || pws_unread_may_apply(&finder) ||
        pws_namf_may_apply(&finder) || pws_tunnels_may_carry_signalling(pinfo, finder.payload))
        find(&finder, added, header);
}
