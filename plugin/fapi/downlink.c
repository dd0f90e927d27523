/* The layouts are those of OAI's nr_fapi_p7.c and Aerial's scf_5g_fapi.h. They differ between releases and
 * build options, which no message names, so each is tried until one fits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/fapi/downlink.h"

#include "plugin/content/dci.h"

#include <string.h>

/* TS 38.321 7.1 */
#define P_RNTI 0xFFFE
#define SI_RNTI 0xFFFF

enum { PDU_PDCCH, PDU_PDSCH, PDU_TYPES = 16 };
enum { TAG_INLINE, TAG_POINTER, TAG_OFFSET };

#define SLOT_OCTETS 4
#define PDU_HEADER_OCTETS 4
#define CORESET_OCTETS 21
/* A group of phones: a count, and up to twelve indices. */
#define MAX_GROUP_OCTETS 13
#define MAX_TLVS 64
/* PDCCH, PDSCH, CSI-RS and SSB */
#define COUNTED_TYPES 4

typedef struct {
    const pws_fapi_message *message;
    pws_bits bits;
} cursor;

static uint32_t number(cursor *in, unsigned octets)
{
    return pws_fapi_number(&in->bits, in->message->dialect, octets);
}

static size_t octets_left(const cursor *in)
{
    return pws_bits_left(&in->bits) / 8;
}

static cursor behind_slot(const pws_fapi_message *message)
{
    cursor in = {message, pws_bits_over(message->body)};

    pws_bits_octets(&in.bits, SLOT_OCTETS);
    return in;
}

/* For a message that ends too early. */
static pws_fapi_outcome ran_out(const cursor *in)
{
    return in->message->cut ? PWS_FAPI_CUT : PWS_FAPI_MALFORMED;
}

int64_t pws_fapi_slot_of(const pws_fapi_message *message)
{
    cursor in = {message, pws_bits_over(message->body)};
    int64_t frame = number(&in, 2);
    int64_t slot = number(&in, 2);

    return in.bits.failed ? PWS_NONE : frame << 16 | slot;
}

/* DL_TTI.request */

/* Whether the indicator is not the reserved one, and all is 0 from the reserved bits to the last octet's end.
 */
static bool is_well_formed(pws_bytes dci, unsigned size)
{
    pws_bits bits = pws_bits_over(dci);
    bool has_indicator = pws_bits_read(&bits, PWS_DCI_INDICATOR_BITS) != 0;

    bits.position = size - MIN(size, PWS_DCI_TAIL_BITS);
    return has_indicator && pws_bits_read(&bits, (unsigned)pws_bits_left(&bits)) == 0;
}

/* Aerial, and OAI up to 2.1, put the first bit at the top of the first octet. From 2.2 OAI sends a
 * little-endian number. Its old header spans both, so there the DCI itself decides: read in the wrong order,
 * its reserved bits take the place of its indicator. */
static bool starts_with_first_bit(const pws_fapi_message *message, pws_bytes payload, unsigned size)
{
    return message->dialect == PWS_FAPI_AERIAL || (message->old_header && is_well_formed(payload, size));
}

static bool add_dci(const cursor *in, pws_bytes payload, unsigned size, pws_fapi_schedule *schedule)
{
    pws_fapi_dci dci = {.length = (uint8_t)payload.length};

    if (size == 0 || payload.length > sizeof dci.octets || schedule->dci_count == PWS_FAPI_MAX_BROADCASTS)
        return false;
    if (starts_with_first_bit(in->message, payload, size))
        memcpy(dci.octets, payload.data, payload.length);
    else if (!pws_dci_from_little_endian(payload, size, dci.octets))
        return false;
    schedule->dcis[schedule->dci_count++] = dci;
    return true;
}

static bool read_pdcch(cursor *in, pws_fapi_schedule *schedule)
{
    pws_bits_octets(&in->bits, CORESET_OCTETS);
    for (unsigned count = number(in, 2); count > 0 && !in->bits.failed; count--) {
        unsigned rnti = number(in, 2);

        pws_bits_octets(&in->bits, 6); /* scrambling, CCE and aggregation level */

        size_t groups = number(in, 2);

        number(in, 2); /* their size */

        size_t beams = number(in, 1);

        pws_bits_octets(&in->bits, groups * (2 + 2 * beams) + 2); /* precoding, and two powers */

        unsigned size = number(in, 2);
        pws_bytes payload = pws_bits_octets(&in->bits, (size + 7) / 8);

        if (rnti == P_RNTI && !in->bits.failed && !add_dci(in, payload, size, schedule))
            return false;
    }
    return !in->bits.failed;
}

static bool read_pdsch(cursor *in, pws_fapi_schedule *schedule)
{
    number(in, 2); /* which optional parts follow */

    unsigned rnti = number(in, 2);
    uint16_t i = (uint16_t)number(in, 2);

    schedule->has_blocks = true;
    if (in->bits.failed || (rnti != SI_RNTI && rnti != P_RNTI))
        return !in->bits.failed;
    if (schedule->broadcast_count == PWS_FAPI_MAX_BROADCASTS)
        return false;
    schedule->broadcasts[schedule->broadcast_count++] = (pws_fapi_broadcast){i, rnti == P_RNTI};
    return true;
}

static pws_fapi_outcome read_pdu(cursor *in, pws_fapi_schedule *schedule)
{
    unsigned type = number(in, 2);
    size_t size = number(in, 2);

    if (in->bits.failed)
        return ran_out(in);
    if (type >= PDU_TYPES || size < PDU_HEADER_OCTETS)
        return PWS_FAPI_MALFORMED;
    size -= PDU_HEADER_OCTETS;

    bool whole = size <= octets_left(in);
    cursor pdu = {in->message, pws_bits_over(pws_bits_octets(&in->bits, MIN(size, octets_left(in))))};
    bool read =
        type == PDU_PDCCH ? read_pdcch(&pdu, schedule) : type != PDU_PDSCH || read_pdsch(&pdu, schedule);

    if (!whole)
        return read && in->message->cut ? PWS_FAPI_WHOLE : ran_out(in);
    return read ? PWS_FAPI_WHOLE : PWS_FAPI_MALFORMED;
}

/* What stands between the slot and the number of groups. */
typedef struct {
    unsigned test_mode, count; /* in octets */
    bool counts_by_type;
} schedule_layout;

/* The counts of the PDU types must add up. A count of DCIs follows them. */
static bool read_counts_by_type(cursor *in, unsigned count)
{
    unsigned sum = 0;

    for (unsigned type = 0; type < COUNTED_TYPES; type++)
        sum += number(in, 2);
    number(in, 2);
    return !in->bits.failed && sum == count;
}

static pws_fapi_outcome read_pdus(const pws_fapi_message *message, schedule_layout form,
                                  pws_fapi_schedule *schedule)
{
    cursor in = behind_slot(message);

    number(&in, form.test_mode);

    unsigned count = number(&in, form.count);
    bool counts_agree = !form.counts_by_type || read_counts_by_type(&in, count);
    size_t groups = number(&in, 1);
    pws_fapi_outcome outcome = in.bits.failed ? ran_out(&in) : PWS_FAPI_WHOLE;

    schedule->has_blocks = false;
    schedule->dci_count = schedule->broadcast_count = 0;
    if (!counts_agree || (count == 0 && octets_left(&in) > groups * MAX_GROUP_OCTETS + 3))
        return PWS_FAPI_MALFORMED;
    for (; count > 0 && outcome == PWS_FAPI_WHOLE; count--)
        outcome = read_pdu(&in, schedule);
    return outcome;
}

pws_fapi_outcome pws_fapi_read_schedule(const pws_fapi_message *message, pws_fapi_schedule *schedule)
{
    /* Aerial 26.2 comes first, because its counts check each other. The test mode is that of Aerial's
     * conformance build. */
    static const schedule_layout aerial[] = {{0, 2, true}, {1, 2, true}, {0, 1, false}, {1, 1, false}};
    static const schedule_layout oai[] = {{0, 1, false}};
    bool is_aerial = message->dialect == PWS_FAPI_AERIAL;
    size_t forms = is_aerial ? G_N_ELEMENTS(aerial) : G_N_ELEMENTS(oai);
    pws_fapi_outcome outcome = PWS_FAPI_MALFORMED;

    for (size_t form = 0; form < forms && outcome == PWS_FAPI_MALFORMED; form++)
        outcome = read_pdus(message, is_aerial ? aerial[form] : oai[form], schedule);
    if (outcome == PWS_FAPI_MALFORMED)
        schedule->dci_count = schedule->broadcast_count = 0;
    return outcome;
}

/* TX_Data.request */

/* The octets of a PDU's length, of its codeword index, and of a TLV's length. */
typedef struct {
    unsigned pdu_length, codeword, tlv_length;
} layout;

typedef struct {
    cursor in;
    layout form;
    size_t data_end;   /* of the blocks so far, in the data behind the message */
    GByteArray *block; /* NULL while the PDU is not the wanted one */
    bool lacking;
} block_search;

/* OAI packs a block as 32-bit numbers, and so reverses each four octets when it sends them big-endian. */
static void append_words(const block_search *search, pws_bytes words, size_t length)
{
    size_t reversal = search->in.message->dialect == PWS_FAPI_OAI ? 3 : 0;

    for (size_t i = 0; i < length; i++)
        g_byte_array_append(search->block, &words.data[i ^ reversal], 1);
}

static void read_offset(block_search *search, size_t length)
{
    pws_bytes data = search->in.message->data;
    size_t offset = number(&search->in, 4);

    /* Older senders leave the offset 0, and let the blocks follow each other. */
    if (offset == 0)
        offset = search->data_end;
    search->data_end = offset + length;
    if (!search->block)
        return;
    if (search->in.bits.failed || offset > data.length || length > data.length - offset)
        search->lacking = true;
    else if (length > 0)
        g_byte_array_append(search->block, data.data + offset, (unsigned)length);
}

static bool read_tlv(block_search *search, size_t pdu_length)
{
    unsigned tag = number(&search->in, 2);
    size_t length = number(&search->in, search->form.tlv_length);

    if (tag == TAG_OFFSET) {
        /* The length is either the block's or the offset's own. */
        read_offset(search, length > 4 ? length : pdu_length);
    } else if (tag == TAG_POINTER && search->in.message->dialect == PWS_FAPI_AERIAL) {
        number(&search->in, 4);
        search->lacking |= search->block != NULL;
    } else if (tag <= TAG_POINTER) {
        pws_bytes words = pws_bits_octets(&search->in.bits, MIN(length, G_MAXINT32) + (-length & 3));

        if (search->block && !search->in.bits.failed)
            append_words(search, words, length);
    }
    return tag <= TAG_OFFSET;
}

static pws_fapi_outcome search_blocks(block_search search, unsigned wanted, GByteArray *block)
{
    cursor *in = &search.in;
    bool found = false;

    g_byte_array_set_size(block, 0);
    for (unsigned count = number(in, 2); count > 0 && !in->bits.failed; count--) {
        size_t pdu_length = number(in, search.form.pdu_length);

        search.block = number(in, 2) == wanted && !found ? block : NULL;
        number(in, search.form.codeword);

        uint32_t tlvs = number(in, 4);

        if (!in->bits.failed && (tlvs == 0 || tlvs > MAX_TLVS))
            return PWS_FAPI_MALFORMED;
        for (; tlvs > 0 && !in->bits.failed; tlvs--) {
            if (!read_tlv(&search, pdu_length))
                return PWS_FAPI_MALFORMED;
        }
        found |= search.block && !in->bits.failed;
    }
    if (in->bits.failed ? !in->message->cut : octets_left(in) > 0)
        return PWS_FAPI_MALFORMED;
    return found && !search.lacking ? PWS_FAPI_WHOLE : PWS_FAPI_CUT;
}

pws_fapi_outcome pws_fapi_read_block(const pws_fapi_message *message, unsigned position, GByteArray *block)
{
    /* The usual one first. The codeword index comes with Aerial's build option SCF_FAPI_10_04. */
    static const layout oai[] = {{4, 0, 4}, {2, 0, 2}, {4, 0, 2}};
    static const layout aerial[G_N_ELEMENTS(oai)] = {{4, 0, 2}, {4, 1, 4}, {2, 0, 2}};
    const layout *forms = message->dialect == PWS_FAPI_AERIAL ? aerial : oai;
    pws_fapi_outcome outcome = PWS_FAPI_MALFORMED;

    for (size_t form = 0; form < G_N_ELEMENTS(oai) && outcome == PWS_FAPI_MALFORMED; form++)
        outcome =
            search_blocks((block_search){.in = behind_slot(message), .form = forms[form]}, position, block);
    return outcome;
}
