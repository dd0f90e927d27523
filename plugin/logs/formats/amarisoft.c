/* Amarisoft: "TIME [RRC] DL UE CELL CHANNEL: title" and "TIME [NGAP] TO|FROM ADDRESS[:PORT] title".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/requests.h"

#include <wsutil/inet_addr.h>

#define RRC_ADVICE "Set rrc.level=debug, rrc.max_size=-1 and bcch=1 in log_options"
#define MAX_CELL_DIGITS 4

/* The state is an array of these, from the header. */
typedef struct {
    int32_t arfcn, pci;
    bool is_known;
} header_cell;

#define STATE_SIZE (256 * sizeof(header_cell))

static const struct {
    const char *layer;
    pws_pdu_kind kind;
    const char *advice;
} protocols[] = {
    {"S1AP", PWS_PDU_S1AP, "Set s1ap.level=debug and s1ap.max_size=-1 in log_options"},
    {"NGAP", PWS_PDU_NGAP, "Set ngap.level=debug and ngap.max_size=-1 in log_options"},
    {"SBCAP", PWS_PDU_SBCAP, "Set sbcap.level=debug and sbcap.max_size=-1 in log_options"},
};

static const struct {
    const char *name;
    pws_pdu_kind kind;
} channels[] = {
    {"BCCH:", PWS_PDU_LTE_BCCH},   {"BCCH-NR:", PWS_PDU_NR_BCCH}, {"BCCH-BR:", PWS_PDU_LTE_BCCH_BR},
    {"BCCH-NB:", PWS_PDU_NB_BCCH}, {"PCCH:", PWS_PDU_LTE_PCCH},   {"PCCH-BR:", PWS_PDU_LTE_PCCH},
    {"PCCH-NB:", PWS_PDU_NB_PCCH},
};

static bool has_known_layer(const pws_heading *heading)
{
    static const char *const layers[] = {"PHY",  "MAC",  "RLC",  "PDCP", "RRC", "NAS",  "S1AP",
                                         "NGAP", "X2AP", "XnAP", "GTPU", "IP",  "SBCAP"};
    static const char *const directions[] = {"DL ", "UL ", "TO ", "FROM ", "- "};
    bool has_layer = false;
    bool has_direction = false;

    for (size_t i = 0; i < G_N_ELEMENTS(layers) && !has_layer; i++)
        has_layer = pws_layer_is(heading, layers[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(directions) && !has_direction; i++)
        has_direction = g_str_has_prefix(heading->text, directions[i]);
    return has_layer && has_direction;
}

static bool read_heading(const char *line, pws_heading *heading)
{
    if (!pws_heading_read(line, heading) || pws_heading_has_level(heading))
        return false;
    heading->is_weak = !has_known_layer(heading);
    return true;
}

static bool is_header(const char *line)
{
    return pws_skip_word(&line, "# lteenb version ") || pws_skip_word(&line, "# lteue version ") ||
           pws_skip_word(&line, "# ltemme version ");
}

static bool read_header(pws_log *log, const char *line)
{
    header_cell *cells = log->state;
    pws_log_time when;

    if (*line != '#')
        return false;
    if (is_header(line)) {
        memset(cells, 0, STATE_SIZE);
        log->advice = RRC_ADVICE;
    } else if (pws_skip_word(&line, "# Started on ") || pws_skip_word(&line, "# Rotated on ")) {
        if (pws_time_read(line, &when) && when.year)
            pws_log_clock_set(&log->clock, &when);
    } else if (g_str_has_prefix(line, "# Cell 0x")) {
        /* Records have the low eight bits. */
        uint8_t cell = (uint8_t)pws_number_after(line, "Cell");
        int32_t arfcn = pws_number_after(line, " nr_arfcn=");

        cells[cell].arfcn = arfcn != PWS_NONE ? arfcn : pws_number_after(line, " earfcn=");
        cells[cell].pci = pws_number_after(line, " pci=");
        cells[cell].is_known = true;
    }
    return true;
}

static const char *next_word(const char *text)
{
    return pws_skip_blanks(text + strcspn(text, " \t"));
}

static void read_cell(pws_log *log, const char *text)
{
    const header_cell *cells = log->state;
    pws_source *source = &log->record.source;
    size_t digits = strspn(text, PWS_HEX_DIGITS);

    if (digits == 0 || digits > MAX_CELL_DIGITS || text[digits] != ' ')
        return;
    source->recorder_cell = (int32_t)g_ascii_strtoull(text, NULL, 16);

    uint8_t cell = (uint8_t)source->recorder_cell;

    if (cells[cell].is_known) {
        source->arfcn = cells[cell].arfcn;
        source->pci = cells[cell].pci;
    }
}

/* `text` is "UE [CELL] CHANNEL: title". */
static void begin_rrc(pws_log *log, const char *text)
{
    text = next_word(text);
    read_cell(log, text);
    log->record.advice = RRC_ADVICE;
    for (; *text; text = next_word(text)) {
        for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
            if (g_str_has_prefix(text, channels[i].name))
                pws_log_message_begin(log, channels[i].kind);
        }
        if (text[strcspn(text, " :")] == ':')
            break;
    }
    /* NR's paging message has no flag. */
    if (!g_str_has_prefix(text, "PCCH-NR:"))
        pws_log_record_check_channel(log, text, strcspn(text, ":"));
}

/* The log names the peer alone, so its own address is all zeros. */
static void read_peer(const char *text, bool is_sender, pws_source *source)
{
    for (; *text && !source->address_length; text = next_word(text)) {
        char word[WS_INET6_ADDRSTRLEN + sizeof "[]:65535"];
        union {
            ws_in4_addr v4;
            ws_in6_addr v6;
        } peer;

        g_strlcpy(word, text, MIN(sizeof word, strcspn(text, " ") + 1));

        char *port = strrchr(word, ':');

        if (port)
            *port = '\0';
        g_strstrip(g_strdelimit(word, "[]", ' '));
        source->address_length = ws_inet_pton4(word, &peer.v4) ? 4 : ws_inet_pton6(word, &peer.v6) ? 16 : 0;
        memcpy(is_sender ? source->from : source->to, &peer, source->address_length);
    }
}

/* With max_size=1 the dump ends before the procedure code, which the text has too. */
static void read_request_line(pws_log *log, const char *text)
{
    const char *code = pws_skip_blanks(text);

    if (pws_skip_word(&code, "procedureCode ") && log->current->depth == 1 &&
        pws_names_warning_procedure(code))
        log->current->is_optional = false;
    pws_log_message_read_line(log, text);
}

static void begin_record(pws_log *log, const pws_heading *heading)
{
    const char *text = heading->text;

    if (!log->advice)
        log->advice = RRC_ADVICE;
    if (pws_layer_is(heading, "RRC") && pws_skip_word(&text, "DL ")) {
        begin_rrc(log, pws_skip_blanks(text));
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(protocols); i++) {
        if (!pws_layer_is(heading, protocols[i].layer) ||
            !(pws_skip_word(&text, "TO ") || pws_skip_word(&text, "FROM ")))
            continue;
        log->record.advice = protocols[i].advice;
        read_peer(text, *heading->text == 'F', &log->record.source);
        pws_log_message_begin(log, protocols[i].kind)->is_optional = !pws_names_warning_procedure(text);
        log->read_line = read_request_line;
        log->end_record = pws_request_end;
    }
}

const pws_log_format pws_amarisoft_format = {.recognises = is_header,
                                             .read_heading = read_heading,
                                             .begin_record = begin_record,
                                             .read_other = read_header,
                                             .state_size = STATE_SIZE};
