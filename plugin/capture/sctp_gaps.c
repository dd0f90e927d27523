/* Follows the transmission sequence numbers of an association: RFC 9260 3.3.1 and 3.3.4.
 *
 * A gap alone is no loss: the network may have dropped the chunk, and a tool that makes up its packets
 * numbers them as it likes. It is one when the receiver says that it has the chunk.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/sctp_gaps.h"

#include "plugin/capture/loss.h"
#include "plugin/capture/transport.h"

typedef struct {
    uint32_t next; /* the first number that has neither come, nor been reported as lost */
    uint32_t section;
    pws_sequence sequence;
    pws_pdu_kind kind; /* of its signalling, or PWS_PDU_OTHER */
} direction;

/* A chunk that arrived early, or that is missing. */
typedef struct {
    bool has_come;
    uint64_t loss_id;
} out_of_order_chunk;

/* Each direction of an association, the one on each path, and its out-of-order chunks. */
PWS_TABLE(directions, direction);
PWS_TABLE(paths, direction *);
PWS_TABLE(out_of_order_chunks, out_of_order_chunk);

static out_of_order_chunk *out_of_order_chunk_of(const pws_finder *finder, const direction *along,
                                                 uint32_t number, bool add)
{
    uint64_t key[] = {(uintptr_t)along, along->section, number};

    return add ? PWS_AT(finder->arena, out_of_order_chunks, PWS_KEY(key))
               : PWS_FIND(finder->arena, out_of_order_chunks, PWS_KEY(key));
}

static void advance_beyond(const pws_finder *finder, direction *along, uint32_t number)
{
    const out_of_order_chunk *early = NULL;

    along->next = number + 1;
    while ((early = out_of_order_chunk_of(finder, along, along->next, false)) && early->has_come)
        along->next++;
}

pws_sequence *pws_sctp_gaps_data(pws_finder *finder, pws_bytes sender, uint32_t number, pws_pdu_kind kind)
{
    pws_flow path = pws_transport_flow(finder, false, finder->pdu.source.section);
    direction *along = PWS_AT(finder->arena, directions, sender);

    /* What lies between two captures that were joined is no loss. */
    if (!along->sequence.has_started || along->section != finder->pdu.source.section)
        *along = (direction){number, finder->pdu.source.section, .kind = PWS_PDU_OTHER};
    if (kind < PWS_PDU_OTHER)
        along->kind = kind;
    *PWS_AT(finder->arena, paths, PWS_KEY(path)) = along;

    bool follows_gap = pws_sequence_add(&along->sequence, number, 1);

    if (along->kind < PWS_PDU_OTHER)
        finder->pdu.transport = (pws_transport){
            .protocol = (uint8_t)along->kind, .is_numbered = true, .follows_gap = follows_gap};
    if (number == along->next) {
        advance_beyond(finder, along, number);
    } else {
        out_of_order_chunk *chunk = out_of_order_chunk_of(finder, along, number, true);

        chunk->has_come = true;
        pws_loss_clear(finder, &chunk->loss_id);
    }
    return &along->sequence;
}

/* The direction that last sent signalling on the frame's path or its reverse, or NULL. */
static direction *signalling_on_path(const pws_finder *finder, bool reversed)
{
    pws_flow path = pws_transport_flow(finder, reversed, finder->pdu.source.section);
    direction *const *found = PWS_FIND(finder->arena, paths, PWS_KEY(path));

    return found && (*found)->kind < PWS_PDU_OTHER ? *found : NULL;
}

pws_pdu_kind pws_sctp_gaps_protocol(const pws_finder *finder)
{
    const direction *along = signalling_on_path(finder, true);

    along = along ? along : signalling_on_path(finder, false);
    return along ? along->kind : PWS_PDU_OTHER;
}

void pws_sctp_gaps_acknowledged(pws_finder *finder, uint32_t number)
{
    direction *along = signalling_on_path(finder, true);

    if (along)
        pws_sequence_acknowledge(&along->sequence, number + 1);
    /* The numbers wrap: 1.6 */
    if (!along || number - along->next > INT32_MAX)
        return;
    pws_loss_report(finder, &out_of_order_chunk_of(finder, along, along->next, true)->loss_id, PWS_PDU_LOST,
                    "SCTP acknowledges signalling that the capture lacks",
                    "Capture every path of the association without loss, and filter nothing of it out");
    advance_beyond(finder, along, number);
}
