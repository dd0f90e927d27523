/* Chooses the PDUs that get a frame, and fits runs to the times of the others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/thinning.h"

#include "plugin/timeline/only.h"

#include <math.h>

/* Stand-ins only show that a recorder ran, and subscribers cause most of them, at any time. */
#define STAND_IN_TOLERANCES 20
#define UNITS_IN_TOLERANCE 10

/* What is known of one shared item, while the journal is gone through. */
typedef struct {
    uint32_t frame; /* its first in the extract, or 0 */
    uint32_t left;  /* its entries that are still to come */
    uint32_t run;   /* the position of its latest run in the current declaration, plus 1 */
    uint32_t declaration;
    double least_step, most_step; /* with which that run has all its PDUs within the tolerance */
} item_state;

typedef struct {
    const pws_journal *journal;
    const pws_thinning *how;
    item_state *states;
    GArray *packets;
    /* The current declaration. Its runs have timestamps and nanoseconds until it is written. */
    GArray *runs;
    uint32_t declaration, declared;
    int64_t earliest, latest;
} thinner;

static void add_packet(thinner *work, pws_extract_frame *frame, char *text, int64_t when, uint32_t original)
{
    pws_packet packet = {g_byte_array_new(), NULL, MAX(when, 0), original};

    frame->number = work->packets->len + 1;
    pws_extract_frame_write(frame, text, packet.octets);
    g_array_append_val(work->packets, packet);
    g_free(text);
}

static void add_start(thinner *work)
{
    GString *text = g_string_new("Extract: by pws " PWS_VERSION);

    if (work->journal->only.is_set)
        pws_only_describe(&work->journal->only, g_string_append(text, ", only of "));
    add_packet(work, &(pws_extract_frame){PWS_FRAME_START, .only = work->journal->only},
               g_string_free(text, FALSE), work->how->start, 0);
}

static const char *name_stand_in(const pws_pdu *pdu)
{
    if (pdu->kind == PWS_PDU_OTHER)
        return pdu->transport.protocol ? "a packet of a signalling link" : "other traffic";
    if (pdu->kind >= PWS_PDU_SBCAP)
        return "another message of the link";
    return pws_pdu_is_paging(pdu->kind) ? "paging without a warning flag" : "another SI message";
}

/* For a PDU that Wireshark has no dissector for. */
static char *describe(const pws_item *item)
{
    const pws_pdu *pdu = &item->pdu;

    if (pdu->problem)
        return g_strdup_printf("Left out: %s", pdu->problem);
    if (item->is_stand_in)
        return g_strdup_printf("Left out: %s", name_stand_in(pdu));
    if (pdu->kind == PWS_PDU_NAMF)
        return g_strdup_printf("HTTP/2: status %u %.*s", pdu->http.status, (int)pdu->http.json.length,
                               pdu->http.json.length ? (const char *)pdu->http.json.data : "");

    GString *text = g_string_new(pdu->kind == PWS_PDU_NR_DCI ? "DCI 1_0 with P-RNTI:" : "Direct Indication:");

    for (size_t at = 0; at < pdu->bytes.length && pws_pdu_is_paging(pdu->kind); at++)
        g_string_append_printf(text, " %02x", pdu->bytes.data[at]);
    return g_string_free(text, FALSE);
}

static int by_start(gconstpointer first, gconstpointer second)
{
    const pws_run *a = first;
    const pws_run *b = second;

    return (a->start > b->start) - (a->start < b->start);
}

static void end_declaration(thinner *work)
{
    int64_t unit = MAX(work->how->tolerance / UNITS_IN_TOLERANCE, 1);

    if (work->declared == 0)
        return;
    g_array_sort(work->runs, by_start);
    for (guint i = 0; i < work->runs->len; i++) {
        pws_run *run = &g_array_index(work->runs, pws_run, i);
        int64_t end = (run->start + run->span - work->earliest) / unit;

        run->start = (run->start - work->earliest) / unit;
        run->span = end - run->start;
    }
    add_packet(work, &(pws_extract_frame){PWS_FRAME_DECLARATION, .unit = unit, .runs = work->runs},
               g_strdup_printf("Left out: %u repeat%s of earlier frames", work->declared,
                               pws_plural(work->declared)),
               work->earliest, 0);
    g_array_set_size(work->runs, 0);
    work->declared = 0;
    work->declaration++;
}

/* The run ends at the new time, if equal steps to there pass all its earlier times closely enough. */
static bool extend(pws_run *run, item_state *state, int64_t when, int64_t tolerance, bool shows_loss)
{
    double step = (double)(when - run->start) / run->count;
    /* A tolerance near the period would hide a PDU that is missing. */
    double slack = (shows_loss ? fmin((double)tolerance, step / 4) : (double)tolerance) / run->count;

    if (when < run->start + run->span || step < state->least_step || step > state->most_step)
        return false;
    state->least_step = fmax(state->least_step, step - slack);
    state->most_step = fmin(state->most_step, step + slack);
    run->span = when - run->start;
    run->count++;
    return true;
}

static void declare(thinner *work, const pws_shared_item *shared, int64_t when)
{
    item_state *state = &work->states[shared->ordinal];
    bool is_stand_in = shared->item.is_stand_in;

    if (work->declared == PWS_MAX_DECLARED ||
        MAX(work->latest, when) - MIN(work->earliest, when) > PWS_MAX_DECLARED_TIME ||
        (work->how->tolerance == 0 && when < work->latest))
        end_declaration(work);
    work->earliest = work->declared ? MIN(work->earliest, when) : when;
    work->latest = work->declared ? MAX(work->latest, when) : when;
    work->declared++;
    if (state->run && state->declaration == work->declaration &&
        extend(&g_array_index(work->runs, pws_run, state->run - 1), state, when,
               work->how->tolerance * (is_stand_in ? STAND_IN_TOLERANCES : 1), !is_stand_in))
        return;

    pws_run run = {state->frame, 1, when, 0};

    g_array_append_val(work->runs, run);
    *state = (item_state){state->frame, state->left, work->runs->len, work->declaration, 0, INFINITY};
}

static void keep(thinner *work, const pws_shared_item *shared, const pws_journal_entry *entry)
{
    pws_extract_frame frame = {PWS_FRAME_ITEM, .item = shared->item};
    item_state *state = &work->states[shared->ordinal];

    end_declaration(work);
    frame.item.pdu.origin.line = entry->line;
    add_packet(work, &frame, describe(&shared->item), entry->when, entry->frame);
    if (!state->frame)
        state->frame = frame.number;
}

static const pws_shared_item *item_of(const pws_journal_entry *entry, pws_others others)
{
    pws_pdu_kind kind = entry->shared->item.pdu.kind;
    bool is_network = kind >= PWS_PDU_SBCAP && kind <= PWS_PDU_F1AP;

    if (!entry->stand_in || others == PWS_OTHERS_KEPT || (others == PWS_OTHERS_REQUESTED && is_network))
        return entry->shared;
    return entry->stand_in;
}

static bool has(GHashTable *frames, const pws_journal_entry *entry)
{
    return g_hash_table_contains(frames, GUINT_TO_POINTER(entry->frame));
}

/* A PDU's first and last time get a frame, and so do both sides of a turn. */
static bool gets_frame(const thinner *work, const pws_journal_entry *entry, const pws_shared_item *shared,
                       bool is_last)
{
    const item_state *state = &work->states[shared->ordinal];

    if (work->how->tolerance == PWS_NONE || !state->frame || !pws_item_may_repeat(&shared->item) || is_last ||
        has(work->journal->turns, entry) || has(work->journal->turns, entry + 1))
        return true;
    return (state->left == 0 && !shared->item.is_stand_in) ||
           (shared == entry->shared && has(work->how->evidence, entry));
}

GArray *pws_thin(const pws_journal *journal, const pws_thinning *how)
{
    const GArray *entries = journal->entries;
    thinner work = {journal, how, g_new0(item_state, journal->items + 1), pws_packets_new(),
                    .runs = g_array_new(FALSE, FALSE, sizeof(pws_run))};

    for (guint i = 0; i < entries->len; i++)
        work.states[item_of(&g_array_index(entries, pws_journal_entry, i), how->others)->ordinal].left++;
    add_start(&work);
    for (guint i = 0; i < entries->len; i++) {
        const pws_journal_entry *entry = &g_array_index(entries, pws_journal_entry, i);
        const pws_shared_item *shared = item_of(entry, how->others);

        work.states[shared->ordinal].left--;
        if (gets_frame(&work, entry, shared, i + 1 == entries->len))
            keep(&work, shared, entry);
        else
            declare(&work, shared, entry->when);
    }
    g_array_unref(work.runs);
    g_free(work.states);
    return work.packets;
}
