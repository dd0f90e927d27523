/* srsRAN Project and OCUDU. The PHY logs the octets of a broadcast, and the scheduler, earlier, its cell and
 * the Short Message. Both name the slot, and so become one message.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/srsran.h"

#include "plugin/base/arena.h"
#include "plugin/content/dci.h"
#include "plugin/logs/formats/requests.h"

#define RADIO_FRAME (PWS_SECOND / 100)
#define PCAP_ADVICE "Check its capture too: set ngap_enable and f1ap_enable under pcap"

static uint64_t key_of(const pws_log *log, int32_t size)
{
    return (uint64_t)pws_srsran_of(log)->slot << 32 | (uint32_t)size;
}

/* The earliest that waits with this key, which then waits no more. */
static pws_log_message *take(const pws_log *log, pws_awaited awaits, uint64_t key)
{
    for (const GList *link = log->messages.head; link; link = link->next) {
        pws_log_message *each = link->data;

        if (each->awaits == awaits && each->key == key) {
            each->awaits = PWS_AWAITS_NOTHING;
            return each;
        }
    }
    return NULL;
}

/* Two SIB1s in one slot that differ are those of two cells, whose segments would be mixed. */
static void check_one_cell(pws_log *log, const pws_log_message *message)
{
    pws_bytes block = pws_dump_bytes(&message->dump);
    int64_t when = message->entry.pdu.stamp.when;

    if (message->entry.pdu.kind != PWS_PDU_NR_BCCH || block.length == 0 || block.data[0] >> 6 != 1)
        return;

    uint32_t hash = pws_hash(block, 0);
    bool is_same_slot = pws_srsran_of(log)->sib1.slot == pws_srsran_of(log)->slot &&
                        ABS(when - pws_srsran_of(log)->sib1.when) < RADIO_FRAME;

    if (is_same_slot && pws_srsran_of(log)->slot && hash != pws_srsran_of(log)->sib1.hash) {
        pws_log_message *doubt = pws_log_message_add(log, PWS_PDU_UNREAD);

        doubt->problem = g_strdup("The PHY's lines are of several cells, and name none");
        doubt->entry.pdu.origin = message->entry.pdu.origin;
        doubt->entry.pdu.advice = "Set mac_level: info under log";
    }
    pws_srsran_of(log)->sib1.slot = pws_srsran_of(log)->slot;
    pws_srsran_of(log)->sib1.when = when;
    pws_srsran_of(log)->sib1.hash = hash;
}

static void end_phy(pws_log *log)
{
    pws_log_message *message = log->current;
    pws_log_message *scheduled = take(log, PWS_AWAITS_PHY, message->key);

    if (!scheduled) {
        check_one_cell(log, message);
        return;
    }
    message->entry.pdu.source = scheduled->entry.pdu.source;
    message->is_dropped = scheduled->dump.octets && pws_dump_bytes(&message->dump).length < 2;
    scheduled->is_dropped = !message->is_dropped;
}

/* At debug level a line gives the DCI's size in bits. */
static void read_phy_line(pws_log *log, const char *text)
{
    const char *size = pws_skip_blanks(text);

    if (log->current->entry.pdu.kind == PWS_PDU_NR_DCI && g_str_has_prefix(size, "size="))
        log->current->length = (int32_t)(((int64_t)pws_number_after(size, "=") + 7) / 8);
    else
        pws_log_message_read_line(log, text);
}

static void begin_phy(pws_log *log, const char *text)
{
    if (pws_skip_word(&text, "PDCCH: rnti=0xfffe ")) {
        pws_log_message_begin(log, PWS_PDU_NR_DCI)->key = key_of(log, 0);
        log->current->may_be_cut = true;
    } else if (pws_skip_word(&text, "PDSCH: rnti=0xffff ")) {
        pws_log_message_begin(log, PWS_PDU_NR_BCCH)->length = pws_number_after(text, "tbs=");
        log->current->key = key_of(log, log->current->length);
        pws_srsran_of(log)->has_phy = true;
    } else {
        return;
    }
    log->current->text_ended = true; /* the PHY decodes nothing, so any text is another record's */
    log->read_line = read_phy_line;
    log->end_record = end_phy;
}

static pws_log_message *await_phy(pws_log *log, pws_pdu_kind kind, int32_t size)
{
    pws_log_message *message = pws_log_message_add(log, kind);

    message->awaits = PWS_AWAITS_PHY;
    message->key = key_of(log, size);
    return message;
}

/* TS 38.212 7.3.1.2.1: the first ten bits. */
static void read_short_message(pws_log_message *message, const char *text)
{
    bool has_message = strstr(text, " short_msg_ind=yes") != NULL;
    unsigned indicator = (strstr(text, " paging_ind=yes") ? PWS_DCI_HAS_SCHEDULING : 0) |
                         (has_message ? PWS_DCI_HAS_SHORT_MESSAGE : 0);
    int32_t short_message = has_message ? pws_number_after(text, " short_msg=") : 0;
    const char *digits = strstr(text, " short_msg=0x");
    bool is_whole = has_message ? digits && strspn(strchr(digits, 'x') + 1, PWS_HEX_DIGITS) == 2
                                : strstr(text, " short_msg_ind=no") != NULL;

    if (!is_whole || !strstr(text, " paging_ind=") || short_message == PWS_NONE || short_message > UINT8_MAX)
        return;

    const uint8_t octets[] = {(uint8_t)(indicator << 6 | (unsigned)short_message >> 2),
                              (uint8_t)((unsigned)short_message << 6)};

    message->dump.octets = g_byte_array_append(g_byte_array_new(), octets, sizeof octets);
    message->entry.pdu.rebuilt = true;
}

/* Whether the start-up records gave the content of the SI message that `text` names, for every cell. Current
 * versions leave warnings out of them. Old versions write no number, and have no such gaps. */
static bool was_configured(const pws_srsran *state, const char *text)
{
    int32_t number = g_str_has_prefix(text, "SI-") ? pws_number_after(text, "SI-") : PWS_NONE;
    uint64_t cells = number >= PWS_OCUDU_SI_NUMBERS ? 0 : state->si_cells[number == PWS_NONE ? 1 : number];

    return cells && (cells & state->cells) == state->cells && (number != PWS_NONE || !state->has_dormant_si);
}

/* `text` is "SIB1", "SI" or "SI-N", and then its size. It is no loss that the PHY lacks it if it is SIB1,
 * which holds no warning; if the PHY logs broadcasts, so that it was not sent; or if the log has it as
 * configured. */
static void read_scheduled_si(pws_log *log, const char *text)
{
    const pws_srsran *state = log->state;

    await_phy(log, PWS_PDU_NR_BCCH, pws_number_after(text, " tbs="))->is_optional =
        g_str_has_prefix(text, "SIB1") || state->has_phy || was_configured(state, text);
}

static void read_decision(pws_log *log, const char *text)
{
    text = pws_skip_blanks(text);
    if (!pws_skip_word(&text, "- "))
        return;
    if (pws_skip_word(&text, "DL PDCCH: rnti=0xfffe "))
        read_short_message(await_phy(log, PWS_PDU_NR_DCI, 0), text);
    else if (g_str_has_prefix(text, "SI") && strstr(text, " PDSCH:"))
        read_scheduled_si(log, text);
}

bool pws_ocudu_read_other(pws_log *log, const char *line)
{
    if (g_str_has_prefix(line, "###") && strstr(line, "skipped")) {
        pws_log_report(log, PWS_PDU_LOST, "The log says that it may have skipped lines from here on",
                       "Lower the levels of the layers that are not needed");
        return true;
    }
    if (*line != '-' || log->read_line == read_decision || !log->read_line || log->record.untimed ||
        !(g_str_has_prefix(line, "- DL PDCCH: rnti=0xfffe") || g_str_has_prefix(line, "- SI-")))
        return false;
    pws_log_record_report_headless(log, "A decision of the scheduler");
    return true;
}

/* At debug level each decision has a line. At info level the heading lists them, broadcasts first. */
static void begin_decisions(pws_log *log, const char *text)
{
    log->read_line = read_decision;
    log->strays.allows_dump = false;
    for (text = strstr(text, "): SI"); text; text = strstr(text, " SI")) {
        text = strchr(text, 'S');
        read_scheduled_si(log, text);
    }
}

/* The JSON starts in the heading. SIB1's dump is of the bare SIB, so only its text is read. */
static void read_sib1_line(pws_log *log, const char *text)
{
    if (!log->current->text_ended)
        pws_log_message_read_line(log, text);
}

/* A cell that is set up again has been restarted, and may log other layers and messages than before. */
static void add_cell(pws_srsran *state, uint64_t cell)
{
    if (state->cells & cell)
        *state = (pws_srsran){.slot = state->slot};
    state->cells |= cell;
}

static void begin_configuration(pws_log *log, const char *text)
{
    pws_srsran *state = log->state;
    bool is_sib1 = g_str_has_prefix(text, "SIB1 cell=");
    int32_t number = g_str_has_prefix(text, "SI message #") ? pws_number_after(text, "#") : PWS_NONE;
    int32_t cell = pws_number_after(text, " cell=");
    uint64_t cell_bit = UINT64_C(1) << CLAMP(cell, 0, 63);
    bool has_json = g_str_has_suffix(text, is_sib1 ? ": {" : ": [");

    /* A message that waits for a request has a placeholder. */
    state->has_dormant_si |= number != PWS_NONE && !has_json;
    if (!has_json || (!is_sib1 && number == PWS_NONE))
        return;
    if (is_sib1)
        add_cell(state, cell_bit);
    else if (number < PWS_OCUDU_SI_NUMBERS)
        state->si_cells[number] |= cell_bit;
    log->record.source.recorder_cell = cell;
    pws_log_message_begin(log, PWS_PDU_NR_BCCH)->entry.pdu.configured = true;
    log->current->length = pws_number_after(text, " len=");
    log->current->may_be_cut = true;
    if (is_sib1) {
        log->read_line = read_sib1_line;
        read_sib1_line(log, "{");
    }
}

/* "Rx PDU du=1 tid=0: WriteReplaceWarningRequest". Both ends of F1 log to one file. */
static void begin_request(pws_log *log, pws_pdu_kind kind, const char *text)
{
    const char *name = strrchr(text, ' ');
    bool is_sent = g_str_has_prefix(text, "Tx PDU");

    if (!(is_sent || g_str_has_prefix(text, "Rx PDU")) || !name || !pws_names_warning_procedure(name))
        return;

    uint64_t key = g_str_hash(name);
    pws_log_message *sent = kind == PWS_PDU_F1AP && !is_sent ? take(log, PWS_AWAITS_PEER, key) : NULL;

    if (sent && sent->dump.octets)
        return;
    if (sent)
        sent->is_dropped = true;
    log->record.advice = PCAP_ADVICE;
    pws_log_message_begin(log, kind)->key = key;
    log->current->awaits = kind == PWS_PDU_F1AP && is_sent ? PWS_AWAITS_PEER : PWS_AWAITS_NOTHING;
    log->end_record = pws_request_end;
}

void pws_ocudu_begin(pws_log *log, const pws_heading *heading, const char *text)
{
    /* The start-up records number the cells, and the scheduler gives their PCIs. One cell is both. */
    bool has_one_cell = pws_srsran_of(log)->cells == 1;

    log->record.advice = PWS_PHY_ADVICE;
    log->strays.excludes_dci = !g_str_has_prefix(text, "PDCCH: ");
    if (pws_layer_is(heading, "PHY") || g_str_has_prefix(heading->layer, "DL-PHY")) {
        log->record.source.recorder_cell = has_one_cell ? 0 : PWS_NONE;
        begin_phy(log, text);
    } else if (pws_layer_is(heading, "SCHED") && pws_skip_word(&text, "Slot decisions")) {
        log->record.source.recorder_cell = has_one_cell ? 0 : PWS_NONE;
        log->record.source.pci = has_one_cell ? PWS_NONE : pws_number_after(text, " pci=");
        begin_decisions(log, text);
    } else if (pws_layer_is(heading, "DU-MNG")) {
        begin_configuration(log, text);
    } else if (pws_layer_is(heading, "NGAP")) {
        begin_request(log, PWS_PDU_NGAP, text);
    } else if (pws_layer_is(heading, "DU-F1") || pws_layer_is(heading, "CU-CP-F1")) {
        begin_request(log, PWS_PDU_F1AP, text);
    }
}
