/* Reads an extract. A few octets declare many PDUs, so the work that they cause has a limit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/replay.h"

#define ADVICE "Use the extract as pws-check wrote it, and alone"

typedef struct {
    pws_pdu pdu;
    uint32_t work;
} known_item;

PWS_TABLE(items, known_item); /* by frame: those that a declaration may name */

typedef struct {
    int64_t when;
    const known_item *item;
} occurrence;

static uint32_t work_of(pws_arena *arena, const pws_pdu *pdu)
{
    pws_rrc rrc;

    if (pdu->kind == PWS_PDU_OTHER && !pdu->follows_drops && !pdu->transport.follows_gap)
        return 1;
    if (pdu->kind < PWS_PDU_SBCAP && !pws_pdu_is_paging(pdu->kind) &&
        pws_rrc_decode(arena, pdu->kind, pdu->bytes, &rrc))
        return PWS_PDU_WORK * MAX(rrc.sib_count, 1);
    return PWS_PDU_WORK;
}

static void replay_item(pws_replay *replay, pws_item *item, pws_stamp stamp)
{
    pws_arena *arena = replay->timeline->arena;

    if (pws_item_may_repeat(item)) {
        known_item *known = PWS_AT(arena, items, PWS_KEY(stamp.frame));

        *known = (known_item){item->pdu, work_of(arena, &item->pdu)};
        known->pdu.origin.line = 0;
        known->pdu.place = (pws_place){item->pdu.bytes.data, 0, (uint32_t)item->pdu.bytes.length};
    }
    item->pdu.stamp = (pws_stamp){stamp.frame, 0, item->pdu.untimed ? 0 : stamp.when};
    replay->receive(&item->pdu, replay->context);
}

/* Returns the problem, or NULL. */
static const char *expand(pws_replay *replay, const pws_extract_frame *frame, GArray *occurrences)
{
    for (guint i = 0; i < frame->runs->len; i++) {
        const pws_run *run = &g_array_index(frame->runs, pws_run, i);
        const known_item *item = PWS_FIND(replay->timeline->arena, items, PWS_KEY(run->frame));

        if (!item)
            return "The extract declares repeats of a frame that it lacks, or that cannot have any";
        replay->work += (uint64_t)item->work * run->count;
        if (replay->work > PWS_MAX_WORK)
            return "The extract declares more PDUs than the limit";
        for (uint32_t at = 0; at < run->count; at++) {
            int64_t within = at ? run->span * frame->unit * at / (run->count - 1) : 0;
            occurrence each = {run->start * frame->unit + within, item};

            g_array_append_val(occurrences, each);
        }
    }
    return NULL;
}

static int by_time(gconstpointer first, gconstpointer second)
{
    const occurrence *a = first;
    const occurrence *b = second;

    return (a->when > b->when) - (a->when < b->when);
}

static const char *replay_declaration(pws_replay *replay, const pws_extract_frame *frame, pws_stamp stamp)
{
    GArray *occurrences = g_array_new(FALSE, FALSE, sizeof(occurrence));
    const char *problem = expand(replay, frame, occurrences);

    /* The sort is stable, so PDUs of one time come in the order of their runs. */
    if (!problem)
        g_array_sort(occurrences, by_time);
    for (guint i = 0; i < occurrences->len && !problem; i++) {
        const occurrence *each = &g_array_index(occurrences, occurrence, i);
        pws_pdu pdu = each->item->pdu;

        pdu.stamp = (pws_stamp){stamp.frame, 0, stamp.when + each->when};
        replay->receive(&pdu, replay->context);
    }
    g_array_unref(occurrences);
    return problem;
}

bool pws_replay_frame(pws_replay *replay, pws_bytes bytes, bool is_cut, pws_stamp stamp)
{
    pws_extract_frame frame = {.runs = g_array_new(FALSE, FALSE, sizeof(pws_run))};
    const char *problem = is_cut ? "The snap length cut a frame of the extract"
                                 : pws_extract_frame_read(replay->timeline->arena, bytes, &frame);

    replay->frames++;
    /* Declarations name frames by their numbers, and speak for all the time between two frames. */
    if (!problem && (frame.number != stamp.frame || frame.number != replay->frames ||
                     (frame.type == PWS_FRAME_START) != (frame.number == 1)))
        problem = "The extract was filtered, or merged with another capture";
    if (!problem && frame.type == PWS_FRAME_START)
        replay->timeline->settings.only = frame.only;
    else if (!problem && frame.type == PWS_FRAME_ITEM)
        replay_item(replay, &frame.item, stamp);
    else if (!problem)
        problem = replay_declaration(replay, &frame, stamp);
    if (problem)
        replay->receive(&(pws_pdu){PWS_PDU_UNREAD, .problem = problem, .advice = ADVICE,
                                   .source = PWS_NO_SOURCE, .stamp = stamp},
                        replay->context);
    g_array_unref(frame.runs);
    return problem || frame.type != PWS_FRAME_DECLARATION;
}
