/* The text exports of QCAT and QXDM. A record of QCAT is "DATE TIME [NN] 0xB0C0 LTE RRC OTA Packet -- CHANNEL
 * / TYPE", lines of fields, the decoded message, and perhaps the whole log packet as hex. QXDM's first line
 * is "TIME OTA LOG [0xB0C0] CHANNEL / TYPE".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/record.h"

#define HEADER_LENGTH 12 /* of a log packet */
#define ADVICE "Log 0xB0C0 and 0xB821, and export their parsed text with the hex dump"

/* The RRC packet that is being read. */
typedef struct {
    int32_t packet_length, message_length;
    bool is_nr, has_channel, has_number, in_payload;
} packet;

static packet *packet_of(const pws_log *log)
{
    return log->state;
}

static const struct {
    const char *name;
    int lte, nr;
} channels[] = {
    {"BCCH_DL_SCH", PWS_PDU_LTE_BCCH, PWS_PDU_NR_BCCH},
    {"BCCH_DL_SCH_BR", PWS_PDU_LTE_BCCH_BR, PWS_NONE},
    {"BCCH_DL_SCH_NB", PWS_PDU_NB_BCCH, PWS_NONE},
    {"PCCH", PWS_PDU_LTE_PCCH, PWS_NONE},
    {"PCCH_NB", PWS_PDU_NB_PCCH, PWS_NONE},
};

/* Other items are "LOG", "MSG" or "EVENT". `heading->text` starts with the code. */
static bool read_qxdm_heading(const char *line, pws_heading *heading)
{
    const char *text = pws_time_read(line, &heading->when);
    const char *type = text && heading->when.is_time_of_day ? pws_skip_blanks(text) : NULL;

    if (!type || type == text || !g_ascii_isupper(*type))
        return false;
    text = type + strspn(type, "ABCDEFGHIJKLMNOPQRSTUVWXYZ \t");
    heading->text = text + 1;
    heading->is_weak = !(g_str_has_prefix(type, "OTA LOG") || g_str_has_prefix(type, "LOG")) ||
                       !g_str_has_prefix(text, "[0x");
    return *text == '[' && g_ascii_isdigit(text[1]) && g_ascii_isspace(text[-1]);
}

static bool read_qcat_heading(const char *line, pws_heading *heading)
{
    const char *text = pws_time_read_spelled(line, &heading->when);

    if (!text)
        return false;
    text = pws_skip_blanks(text);
    if (*text != '[' || strspn(text + 1, PWS_HEX_DIGITS) != 2 || text[3] != ']')
        return false;
    heading->text = pws_skip_blanks(text + 4);
    return g_str_has_prefix(heading->text, "0x");
}

static bool read_heading(const char *line, pws_heading *heading)
{
    return g_ascii_isdigit(*line) && (read_qcat_heading(line, heading) || read_qxdm_heading(line, heading));
}

/* The "Header:" of a packet's hex shows an export that has lost its headings. */
static bool is_header(const char *line)
{
    return pws_skip_word(&line, "Header:  ") && strlen(line) == HEADER_LENGTH * 3 - 1 &&
           !line[strspn(line, PWS_HEX_DIGITS " ")];
}

/* Each RRC packet has one such line. */
static bool read_other(pws_log *log, const char *line)
{
    if (!log->advice)
        log->advice = ADVICE;
    if (!pws_skip_word(&line, "PDU Number = "))
        return false;

    bool is_first = log->end_record && !packet_of(log)->has_number;

    packet_of(log)->has_number = true;
    if (is_first || !log->read_line || log->record.untimed || !g_str_has_prefix(line, "BCCH_DL_SCH"))
        return false;
    pws_log_record_report_headless(log, "System information");
    return true;
}

static void begin_channel(pws_log *log, const char *name)
{
    size_t length = strcspn(name, " ,/");

    packet_of(log)->has_channel = true;
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
        int kind = packet_of(log)->is_nr ? channels[i].nr : channels[i].lte;

        if (kind != PWS_NONE && strlen(channels[i].name) == length &&
            memcmp(channels[i].name, name, length) == 0)
            log->current = pws_log_message_add(log, (pws_pdu_kind)kind);
    }
    /* The PDU's place in the packet is inferred, so hex that does not decode gives way to the text. */
    if (log->current)
        log->current->may_be_cut = true;
    if (!packet_of(log)->is_nr || !g_str_has_prefix(name, "PCCH"))
        pws_log_record_check_channel(log, name, length);
}

static void read_fields(pws_log *log, const char *text)
{
    pws_source *source = &log->record.source;
    const char *channel = text;

    if (source->pci == PWS_NONE)
        source->pci = pws_number_after(text, "Physical Cell ID =");
    if (source->arfcn == PWS_NONE)
        source->arfcn = pws_number_after(text, "Freq =");
    if (packet_of(log)->message_length == PWS_NONE)
        packet_of(log)->message_length = pws_number_after(text, "Msg Length =");
    if (!packet_of(log)->has_channel && pws_skip_word(&channel, "PDU Number = "))
        begin_channel(log, channel);
    if (log->current)
        log->current->entry.pdu.source = *source;
}

/* Returns whether the line is octets alone. */
static bool read_payload(pws_log_message *message, const char *text)
{
    if (!*text || text[strspn(text, PWS_HEX_DIGITS " ")])
        return !*text;
    if (!message->dump.octets)
        message->dump.octets = g_byte_array_new();
    for (; strspn(text, PWS_HEX_DIGITS) == 2 && message->dump.octets->len < PWS_MAX_DUMP;
         text = pws_skip_blanks(text + 2))
        pws_append_hex(message->dump.octets, text, 2);
    return true;
}

static void read_line(pws_log *log, const char *line)
{
    const char *text = pws_skip_blanks(line);
    pws_log_message *message = log->current;

    if (message && message->depth > 0) {
        pws_log_message_read_line(log, line);
        return;
    }
    if (g_str_has_prefix(text, "Length:"))
        packet_of(log)->packet_length = pws_number_after(text, ":");
    packet_of(log)->in_payload |= pws_skip_word(&text, "Payload:");
    if (message && packet_of(log)->in_payload && read_payload(message, pws_skip_blanks(text)))
        return;
    packet_of(log)->in_payload = false;
    if (strchr(text, '='))
        read_fields(log, text);
    if (log->current && (log->current->text_ended || strchr(text, '{')))
        pws_log_message_read_line(log, line);
    else if (!log->current)
        pws_log_record_watch_line(log, line);
}

/* The PDU is the end of the packet. */
static void end_packet(pws_log *log)
{
    GByteArray *octets = log->current ? log->current->dump.octets : NULL;
    int32_t length = packet_of(log)->message_length;

    if (!packet_of(log)->has_channel && !log->current)
        pws_log_report(log, PWS_PDU_UNREAD, "An RRC packet names no channel", ADVICE);
    if (octets && length > 0 && (guint)length <= octets->len &&
        packet_of(log)->packet_length == (int32_t)octets->len + HEADER_LENGTH)
        g_byte_array_remove_range(octets, 0, octets->len - (guint)length);
    else if (octets)
        pws_dump_clear(&log->current->dump);
}

static void begin_record(pws_log *log, const pws_heading *heading)
{
    const char *channel = strstr(heading->text, " -- ");
    const char *bracket = strchr(heading->text, ']');

    log->advice = log->record.advice = ADVICE;
    packet_of(log)->is_nr = g_str_has_prefix(heading->text, "0xB821");
    if (!packet_of(log)->is_nr && !g_str_has_prefix(heading->text, "0xB0C0"))
        return;
    packet_of(log)->packet_length = packet_of(log)->message_length = PWS_NONE;
    packet_of(log)->has_channel = packet_of(log)->has_number = packet_of(log)->in_payload = false;
    log->read_line = read_line;
    log->end_record = end_packet;
    if (channel)
        begin_channel(log, pws_skip_blanks(channel + 3));
    else if (bracket && strstr(bracket, " / "))
        begin_channel(log, pws_skip_blanks(bracket + 1));
}

const pws_log_format pws_qcat_format = {.recognises = is_header,
                                        .read_heading = read_heading,
                                        .begin_record = begin_record,
                                        .read_other = read_other,
                                        .state_size = sizeof(packet)};
