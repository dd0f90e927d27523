/* srsRAN 4G: "TIME [LAYER] [LEVEL] [TTI] text". ocudu.c has the records of srsRAN Project and OCUDU.
 *
 * srsUE logs a PDU in RLC, without its length, and again in RRC. The decoded JSON is a record of its own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/srsran.h"

#include "plugin/logs/formats/requests.h"

#define ADVICE "Set rrc_level = debug and all_hex_limit = -1 under [log]"
#define S1AP_ADVICE "Set s1ap_level = info and all_hex_limit = -1 under [log]"
#define PROJECT_LAYER_WIDTH 8

static bool read_heading(const char *line, pws_heading *heading)
{
    return pws_heading_read(line, heading) && pws_heading_has_level(heading);
}

static pws_pdu_kind bcch_of(pws_rat rat)
{
    return rat == PWS_RAT_NR ? PWS_PDU_NR_BCCH : PWS_PDU_LTE_BCCH;
}

static bool is_paging(const pws_log_message *message)
{
    return message->entry.pdu.kind == PWS_PDU_LTE_PCCH;
}

/* A longer dump before shows that the limit is higher. */
static void end_dump(pws_log *log)
{
    size_t length = pws_dump_bytes(&log->current->dump).length;

    log->current->may_be_cut = length >= pws_srsran_of(log)->longest_dump;
    pws_srsran_of(log)->longest_dump = MAX(pws_srsran_of(log)->longest_dump, length);
}

static bool may_be_same(const pws_log_message *rlc, const pws_log_message *rrc)
{
    pws_bytes first = pws_dump_bytes(&rlc->dump);
    pws_bytes second = pws_dump_bytes(&rrc->dump);
    size_t common = MIN(first.length, second.length);

    return is_paging(rlc) == is_paging(rrc) &&
           (common == 0 || memcmp(first.data, second.data, common) == 0) &&
           (rrc->length == PWS_NONE || first.length <= (size_t)rrc->length);
}

/* The earliest of the same length, or else the latest. */
static pws_log_message *find_in_rlc(const pws_log *log, const pws_log_message *rrc)
{
    pws_log_message *found = NULL;

    for (const GList *link = log->messages.head; link; link = link->next) {
        pws_log_message *each = link->data;

        if (each->awaits != PWS_AWAITS_RRC || !may_be_same(each, rrc))
            continue;
        found = each;
        if (pws_dump_bytes(&each->dump).length == (size_t)rrc->length)
            break;
    }
    return found;
}

static void end_rrc(pws_log *log)
{
    pws_log_message *message = log->current;
    pws_log_message *rlc = find_in_rlc(log, message);

    if (rlc && pws_dump_bytes(&rlc->dump).length > pws_dump_bytes(&message->dump).length) {
        pws_dump own = message->dump;

        message->dump = rlc->dump;
        rlc->dump = own;
    }
    if (rlc) {
        rlc->is_dropped = true;
        rlc->awaits = PWS_AWAITS_NOTHING;
    }
    end_dump(log);
    if (!pws_log_message_has_whole_hex(message))
        message->awaits = PWS_AWAITS_TEXT;
}

static pws_log_message *take_awaiting_text(pws_log *log, pws_rat rat)
{
    for (const GList *link = log->messages.tail; link; link = link->prev) {
        pws_log_message *each = link->data;

        if (each->awaits == PWS_AWAITS_TEXT && pws_rat_of(each->entry.pdu.kind) == rat) {
            each->awaits = PWS_AWAITS_NOTHING;
            return each;
        }
    }
    return NULL;
}

/* Only the name in the JSON tells what a "Content:" record is, if the record before it was cut off. */
static void read_unknown_content(pws_log *log, const char *text, pws_pdu_kind bcch)
{
    if (strstr(text, "\"BCCH-DL-SCH-Message\""))
        pws_log_message_begin(log, bcch);
    else if (strstr(text, "\"PCCH-Message\"") && bcch == PWS_PDU_LTE_BCCH)
        pws_log_message_begin(log, PWS_PDU_LTE_PCCH);
    else
        pws_log_record_watch_line(log, text);
    if (log->current && !log->current->has_text) {
        pws_log_message_read_line(log, "{");
        pws_log_message_read_line(log, text);
    }
}

static void read_nr_content(pws_log *log, const char *text)
{
    read_unknown_content(log, text, PWS_PDU_NR_BCCH);
}

static void read_lte_content(pws_log *log, const char *text)
{
    read_unknown_content(log, text, PWS_PDU_LTE_BCCH);
}

static void begin_content(pws_log *log, pws_rat rat, const char *text)
{
    log->current = take_awaiting_text(log, rat);
    if (log->current) {
        log->read_line = pws_log_message_read_line;
        pws_log_message_read_line(log, text);
    } else if (pws_srsran_of(log)->has_message[rat]) {
        log->read_line = NULL; /* its hex was whole */
    } else {
        log->read_line = rat == PWS_RAT_NR ? read_nr_content : read_lte_content;
    }
    pws_srsran_of(log)->has_message[rat] = false;
}

/* The N of "(N B)". */
static int32_t length_in(const char *text)
{
    const char *bracket = strrchr(text, '(');

    return bracket && strstr(bracket, " B)") ? pws_number_after(bracket, "(") : PWS_NONE;
}

static const struct rrc_title {
    const char *start;
    bool is_paging;
    bool is_configured; /* the base stations log system information once, when it is set up */
} rrc_titles[] = {
    {"BCCH-DLSCH - Rx ", false, false},
    {"BCCH DLSCH message received", false, false},
    {"Could not unpack BCCH DL-SCH", false, false},
    {"PCCH - Rx ", true, false},
    {"PCCH message received", true, false},
    {"Failed to unpack PCCH", true, false},
    {"Tx Broadcast PDU - systemInformation", false, true},
    {"SIB payload - Tx ", false, true},
    {"BCCH - Tx SI", false, true},
    {"Tx Broadcast PDU - paging", true, false},
    {"PCCH-Message - Tx ", true, false},
};

/* NULL for other records. NR's paging message has no flag. */
static const struct rrc_title *find_title(const char *text, pws_rat rat)
{
    /* srsLTE names the carrier first. */
    if (pws_skip_word(&text, "CC"))
        text += strspn(text, "0123456789 ");
    for (size_t i = 0; i < G_N_ELEMENTS(rrc_titles); i++) {
        if (pws_skip_word(&text, rrc_titles[i].start))
            return rrc_titles[i].is_paging && rat == PWS_RAT_NR ? NULL : &rrc_titles[i];
    }
    return NULL;
}

static void begin_rrc(pws_log *log, pws_rat rat, const char *text)
{
    if (pws_skip_word(&text, "Content:")) {
        begin_content(log, rat, text);
        return;
    }

    const struct rrc_title *title = find_title(text, rat);
    int32_t length = length_in(text);

    if (title || length != PWS_NONE) {
        (void)take_awaiting_text(log, rat);
        pws_srsran_of(log)->has_message[rat] = title != NULL;
    }
    if (!title)
        return;
    if (title->is_configured)
        log->record.source.recorder_cell = pws_number_after(text, *text == 'C' ? "CC" : " cc=");
    pws_log_message_begin(log, title->is_paging ? PWS_PDU_LTE_PCCH : bcch_of(rat))->length = length;
    log->current->entry.pdu.configured = title->is_configured;
    log->end_record = end_rrc;
}

static void begin_rlc(pws_log *log, pws_rat rat, const char *text)
{
    if (pws_skip_word(&text, "BCCH TXSCH message received"))
        pws_log_message_begin(log, bcch_of(rat));
    else if (rat == PWS_RAT_LTE && pws_skip_word(&text, "PCCH message received"))
        pws_log_message_begin(log, PWS_PDU_LTE_PCCH);
    else
        return;
    log->current->awaits = PWS_AWAITS_RRC;
    log->end_record = end_dump;
}

/* "[  17.8] " or "[02534] ", if it is there. */
static const char *read_slot(const char *text, uint32_t *slot)
{
    size_t length = *text == '[' ? strspn(text + 1, " 0123456789.") + 1 : 0;

    *slot = 0;
    if (length < 2 || text[length] != ']')
        return text;
    for (size_t i = 1; i < length; i++)
        *slot = text[i] == ' ' ? *slot : *slot * 13 + (uint32_t)(text[i] - '.' + 1);
    return pws_skip_blanks(text + length + 1);
}

static void begin_record(pws_log *log, const pws_heading *heading)
{
    const char *text = read_slot(pws_skip_blanks(heading->text + 3), &pws_srsran_of(log)->slot);

    /* The rest of a heading that was split within its slot is indented, as a line of the record would be. */
    log->strays.is_interrupted = *text == '[' && !strchr(text, ']');
    log->record.advice = ADVICE;
    if (!log->advice)
        log->advice = heading->layer_width >= PROJECT_LAYER_WIDTH ? PWS_PHY_ADVICE : ADVICE;
    if (pws_layer_is(heading, "RRC") || pws_layer_is(heading, "RRC-NR")) {
        begin_rrc(log, heading->layer_length > 3 ? PWS_RAT_NR : PWS_RAT_LTE, text);
    } else if (pws_layer_is(heading, "RLC") || pws_layer_is(heading, "RLC-NR")) {
        begin_rlc(log, heading->layer_length > 3 ? PWS_RAT_NR : PWS_RAT_LTE, text);
    } else if (!pws_layer_is(heading, "S1AP")) {
        pws_ocudu_begin(log, heading, text);
    } else if (strstr(text, "x S1AP SDU") && pws_names_warning_procedure(text)) {
        log->record.advice = S1AP_ADVICE;
        pws_log_message_begin(log, PWS_PDU_S1AP);
        log->end_record = pws_request_end;
    }
}

const pws_log_format pws_srsran_format = {.read_heading = read_heading,
                                          .begin_record = begin_record,
                                          .read_other = pws_ocudu_read_other,
                                          .state_size = sizeof(pws_srsran)};
