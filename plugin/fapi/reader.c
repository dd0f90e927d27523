/* TX_Data.request has no RNTI, so a block is known as system information only by the DL_TTI.request of its
 * cell and slot. Either may come first. A message without the other of its pair is a loss once the cell goes
 * on to another slot.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/fapi/reader.h"

#include "plugin/base/arena.h"
#include "plugin/fapi/downlink.h"

/* How many slots late the second half of a pair may come. */
#define KEPT_SLOTS 4
/* Sets our numbers for `awaits` apart from those of other readers. */
#define FIRST_LOSS (UINT64_C(0xFA91) << 48)

typedef enum { SCHEDULE, DATA, HALVES } half;

/* A message that outlives its frame. */
typedef struct {
    pws_fapi_message message;
    GByteArray *octets;
} kept_message;

typedef struct {
    int64_t slot;
    bool has[HALVES];
    uint32_t hashes[HALVES];
    kept_message first;
    bool needs_other; /* without its other half, signalling may be lost */
    uint64_t loss;    /* what was reported for it, or 0 */
} slot_pair;

typedef struct {
    slot_pair pairs[KEPT_SLOTS]; /* a ring */
    size_t pair_count;
    kept_message segments; /* `message.more` while some are to come */
} cell_state;

struct pws_fapi_reader {
    pws_arena *arena;
    GPtrArray *buffers;
    GByteArray *block;
    uint64_t losses;
};

typedef struct {
    pws_fapi_reader *reader;
    cell_state *cell;
    pws_fapi_visitor visit;
    void *context;
    int32_t cell_number;
    bool visited;
} reading;

static void emit(reading *in, pws_pdu pdu)
{
    pdu.source = PWS_NO_SOURCE;
    pdu.source.recorder_cell = in->cell_number;
    in->visited = true;
    in->visit(&pdu, in->context);
}

static void emit_unread(reading *in, const char *problem)
{
    emit(in, (pws_pdu){.kind = PWS_PDU_UNREAD, .problem = problem, .advice = "Record the MAC layer instead"});
}

static void emit_lost(reading *in, const char *problem, const char *advice)
{
    emit(in, (pws_pdu){.kind = PWS_PDU_LOST, .problem = problem, .advice = advice});
}

static void emit_cut_schedule(reading *in)
{
    emit_lost(in, "A FAPI DL_TTI.request is incomplete, and may have held paging or system information",
              "Capture whole packets");
}

/* Copies the body and the data behind it, or adds a further segment's body. */
static void keep(reading *in, kept_message *kept, const pws_fapi_message *message, bool append)
{
    GByteArray *octets = kept->octets ? kept->octets : g_byte_array_new();

    if (!kept->octets)
        g_ptr_array_add(in->reader->buffers, octets);
    kept->octets = octets;
    if (!append)
        g_byte_array_set_size(octets, 0);
    g_byte_array_append(octets, message->body.data, (unsigned)message->body.length);

    size_t body_length = octets->len;

    g_byte_array_append(octets, message->data.data, (unsigned)message->data.length);
    kept->message = *message;
    kept->message.body = (pws_bytes){octets->data, body_length};
    kept->message.data.data = message->data.length ? octets->data + body_length : NULL;
}

static void emit_block(reading *in, pws_fapi_broadcast broadcast, const pws_fapi_message *data)
{
    GByteArray *block = in->reader->block;
    pws_fapi_outcome outcome = pws_fapi_read_block(data, broadcast.ordinal, block);

    if (outcome == PWS_FAPI_WHOLE)
        emit(in, (pws_pdu){.kind = broadcast.paging ? PWS_PDU_OTHER : PWS_PDU_NR_BCCH,
                           .bytes = {block->data, block->len}});
    else if (!broadcast.paging && outcome == PWS_FAPI_MALFORMED)
        emit_unread(
            in,
            "A FAPI TX_Data.request with system information has a layout that is neither OAI's nor Aerial's");
    else if (!broadcast.paging)
        emit_lost(in, "A FAPI TX_Data.request lacks all or part of a block of system information",
                  data->dialect == PWS_FAPI_AERIAL
                      ? "Raise pcap_max_data_size, and keep transport blocks in CPU memory"
                      : "Capture whole packets");
}

static void complete_pair(reading *in, slot_pair *pair, const pws_fapi_message *second)
{
    bool schedule_first = pair->first.message.id == PWS_FAPI_DL_TTI;
    pws_fapi_schedule schedule;

    if (pair->loss)
        emit(in, (pws_pdu){.kind = PWS_PDU_OTHER, .settles = pair->loss});
    pair->needs_other = false;
    pws_fapi_read_schedule(schedule_first ? &pair->first.message : second, &schedule);
    for (unsigned i = 0; i < schedule.broadcast_count; i++)
        emit_block(in, schedule.broadcasts[i], schedule_first ? second : &pair->first.message);
}

/* Only the latest pair can be open without having been reported. */
static void report_open_pair(reading *in)
{
    slot_pair *pair = &in->cell->pairs[(in->cell->pair_count + KEPT_SLOTS - 1) % KEPT_SLOTS];

    if (!pair->needs_other || pair->loss)
        return;
    pair->loss = FIRST_LOSS + ++in->reader->losses;
    emit(in,
         (pws_pdu){.kind = PWS_PDU_LOST,
                   .awaits = pair->loss,
                   .problem =
                       pair->has[SCHEDULE]
                           ? "The FAPI TX_Data.request with an earlier slot's system information is missing"
                           : "The FAPI DL_TTI.request that names an earlier slot's blocks is missing",
                   .advice = "Capture both messages, and check for dropped packets"});
}

static slot_pair *find_pair(cell_state *cell, int64_t slot)
{
    for (size_t age = 1; age <= MIN(cell->pair_count, KEPT_SLOTS); age++) {
        slot_pair *pair = &cell->pairs[(cell->pair_count - age) % KEPT_SLOTS];

        if (pair->slot == slot)
            return pair;
    }
    return NULL;
}

/* `matters`: whether this half, left alone, means that system information may be lost. */
static void add_half(reading *in, const pws_fapi_message *message, half which, bool matters)
{
    int64_t slot = pws_fapi_slot_of(message);
    uint32_t hash = pws_hash(message->body, 0);
    slot_pair *pair = find_pair(in->cell, slot);
    /* A packet that was captured twice has no other half of its own. */
    bool is_copy = pair && pair->has[which] && pair->hashes[which] == hash;

    if (is_copy && !(pair->has[SCHEDULE] && pair->has[DATA]))
        return;
    if (pair && !pair->has[which]) {
        complete_pair(in, pair, message);
    } else {
        report_open_pair(in);
        pair = &in->cell->pairs[in->cell->pair_count % KEPT_SLOTS];
        /* A capture may begin between the halves of a pair. */
        *pair = (slot_pair){.slot = slot,
                            .first = pair->first,
                            .needs_other =
                                matters && !is_copy && (which == SCHEDULE || in->cell->pair_count > 0)};
        in->cell->pair_count++;
        keep(in, &pair->first, message, false);
    }
    pair->has[which] = true;
    pair->hashes[which] = hash;
}

static void read_schedule(reading *in, const pws_fapi_message *message)
{
    pws_fapi_schedule schedule;
    pws_fapi_outcome outcome = pws_fapi_read_schedule(message, &schedule);
    bool has_si = false;

    for (unsigned i = 0; i < schedule.dci_count; i++)
        emit(in,
             (pws_pdu){.kind = PWS_PDU_NR_DCI, .bytes = {schedule.dcis[i].octets, schedule.dcis[i].length}});
    for (unsigned i = 0; i < schedule.broadcast_count; i++)
        has_si |= !schedule.broadcasts[i].paging;
    if (outcome == PWS_FAPI_CUT)
        emit_cut_schedule(in);
    else if (outcome == PWS_FAPI_MALFORMED)
        emit_unread(in, "A FAPI DL_TTI.request has a layout that is neither OAI's nor Aerial's");
    if (schedule.has_blocks || outcome != PWS_FAPI_WHOLE)
        add_half(in, message, SCHEDULE, has_si);
    else
        report_open_pair(in);
}

static void read_message(reading *in, const pws_fapi_message *message)
{
    /* A TX_Data.request is the slot and a count, and may have no more. */
    if (message->id == PWS_FAPI_DL_TTI)
        read_schedule(in, message);
    else if (message->cut || message->body.length > 6)
        add_half(in, message, DATA, true);
}

/* Segments are read as far as they came whole and in order. */
static void read_segment(reading *in, const pws_fapi_message *message)
{
    kept_message *joined = &in->cell->segments;
    bool is_same =
        joined->octets && joined->message.id == message->id && joined->message.sequence == message->sequence;
    bool continues = is_same && joined->message.more && message->segment == joined->message.segment + 1;

    if (is_same && message->segment == joined->message.segment && (message->more || message->segment > 0))
        return;
    if (joined->message.more && !continues) {
        joined->message.more = false;
        joined->message.cut = true;
        read_message(in, &joined->message);
    }
    if (message->segment == 0 && (!message->more || message->cut)) {
        joined->message.id = 0;
        read_message(in, message);
    } else if (message->segment == 0 || continues) {
        keep(in, joined, message, continues);
        joined->message.more &= !message->cut;
        if (!joined->message.more)
            read_message(in, &joined->message);
    } else if (message->id == PWS_FAPI_DL_TTI) {
        emit_cut_schedule(in);
    }
}

void pws_fapi_read(pws_fapi_reader *reader, uint32_t link, const pws_fapi_message *message,
                   pws_fapi_visitor visit, void *context)
{
    reading in = {reader, .visit = visit, .context = context, .cell_number = (int32_t)message->cell};

    if (message->dialect == PWS_FAPI_LTE) {
        if (message->id == PWS_FAPI_TX_DATA)
            emit_unread(&in, "nFAPI is read for NR only, and this is LTE's");
    } else if (message->bundled) {
        emit_unread(&in, "An nvIPC record holds several FAPI messages");
    } else if (message->id == PWS_FAPI_DL_TTI || message->id == PWS_FAPI_TX_DATA) {
        uint32_t key[] = {link, message->cell};

        in.cell = pws_arena_slot(reader->arena, reader, PWS_KEY(key), sizeof *in.cell);
        read_segment(&in, message);
    }
    if (!in.visited)
        emit(&in, (pws_pdu){.kind = PWS_PDU_OTHER});
}

static void free_buffer(void *buffer)
{
    g_byte_array_unref(buffer);
}

pws_fapi_reader *pws_fapi_reader_new(void)
{
    pws_fapi_reader *reader = g_new0(pws_fapi_reader, 1);

    reader->arena = pws_arena_new();
    reader->buffers = g_ptr_array_new_with_free_func(free_buffer);
    reader->block = g_byte_array_new();
    return reader;
}

void pws_fapi_reader_free(pws_fapi_reader *reader)
{
    g_byte_array_unref(reader->block);
    g_ptr_array_unref(reader->buffers);
    pws_arena_free(reader->arena);
    g_free(reader);
}
