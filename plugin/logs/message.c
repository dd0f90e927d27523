/* Collects the dump and the decoded text of a message, and makes its PDU of the better one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/rebuild/rebuild.h"
#include "plugin/logs/record.h"

pws_log_message *pws_log_message_add(pws_log *log, pws_pdu_kind kind)
{
    pws_log_message *message = g_new0(pws_log_message, 1);

    message->entry.pdu = log->record;
    message->entry.pdu.kind = kind;
    message->entry.is_hex = log->format == &pws_hex_format;
    message->length = PWS_NONE;
    g_queue_push_tail(&log->messages, message);
    return message;
}

pws_log_message *pws_log_message_begin(pws_log *log, pws_pdu_kind kind)
{
    log->read_line = pws_log_message_read_line;
    log->current = pws_log_message_add(log, kind);
    return log->current;
}

void pws_log_message_free(pws_log_message *message)
{
    pws_dump_clear(&message->dump);
    if (message->text)
        g_string_free(message->text, TRUE);
    g_free(message->problem);
    g_free(message);
}

pws_log_message *pws_log_report(pws_log *log, pws_pdu_kind kind, const char *problem, const char *advice)
{
    pws_log_message *message = pws_log_message_add(log, kind);

    message->problem = g_strdup(problem);
    message->entry.pdu.advice = advice;
    return message;
}

void pws_log_record_report_headless(pws_log *log, const char *what)
{
    char *problem = g_strdup_printf("%s stands in a record whose heading is missing or unknown", what);

    pws_log_record_end(log);
    pws_log_report(log, PWS_PDU_UNREAD, problem,
                   "Keep each heading on one line, and cut a log only before one");
    log->read_line = NULL;
    g_free(problem);
}

void pws_log_record_check_channel(pws_log *log, const char *name, size_t length)
{
    bool is_broadcast = g_str_has_prefix(name, "BCCH") || g_str_has_prefix(name, "PCCH");

    if (log->current || !is_broadcast || g_strstr_len(name, (gssize)length, "BCH") ||
        g_strstr_len(name, (gssize)length, "MBMS"))
        return;
    log->current =
        pws_log_report(log, PWS_PDU_UNREAD, "A record names a kind of BCCH or PCCH that is not known",
                       "Give its hex to pws-check --hex");
    log->read_line = NULL;
}

/* The decoded text is kept only if the hex may not be whole. */
static void add_text(pws_log_message *message, const char *text)
{
    if (!message->has_text && !strchr(text, '{'))
        return;
    if (!message->has_text && !pws_is_network_kind(message->entry.pdu.kind) &&
        (message->may_be_cut || !pws_log_message_has_whole_hex(message)))
        message->text = g_string_new(NULL);
    message->has_text = true;
    if (message->text && message->text->len < PWS_MAX_TEXT)
        g_string_append_c(g_string_append(message->text, text), '\n');
    for (const char *brace = strpbrk(text, "{}"); brace; brace = strpbrk(brace + 1, "{}")) {
        if (*brace == '{' || message->depth > 0)
            message->depth += *brace == '{' ? 1 : -1;
    }
    message->text_ended = message->depth == 0;
}

void pws_log_record_watch_line(pws_log *log, const char *text)
{
    const char *name = pws_skip_blanks(text);

    name += *name == '"';
    if (pws_skip_word(&name, PWS_DEDICATED_FIELD)) {
        /* It ends with the SEQUENCE around it. */
        pws_log_record_end(log);
        add_text(pws_log_message_begin(log, PWS_PDU_NR_DEDICATED), "{");
        add_text(log->current, text);
    } else if (pws_skip_word(&name, "warningMessageSegment") ||
               (name == text && strstr(text, "warningMessageSegment")) ||
               /* behind an unknown prefix */ pws_skip_word(&name, "warningType") ||
               pws_skip_word(&name, "warningAreaCoordinatesSegment")) {
        pws_log_record_report_headless(log, "A warning SIB");
    } else if (pws_skip_word(&name, "etws-Indication") || pws_skip_word(&name, "cmas-Indication")) {
        pws_log_record_report_headless(log, "A paging flag");
    } else if (!log->record.untimed && pws_skip_word(&name, "message c1") &&
               strstr(name, ": systemInformation") && !strstr(name, "MBMS")) {
        pws_log_record_report_headless(log, "System information");
    }
}

/* Logs write offsets as "0010:", and mark a cut with "...". od's form is refused, as any table of numbers has
 * it. */
static bool may_be_dump(const char *line)
{
    const char *text = pws_skip_blanks(line);
    size_t digits = strspn(text, PWS_HEX_DIGITS);

    return *text == '.' || (digits >= 4 && text[digits] == ':');
}

/* The end of a dump's line, without its offset. */
static bool is_wrapped_dump(const char *line)
{
    size_t length = strlen(line);

    return length > 0 && length < 48 && *pws_skip_blanks(line) &&
           strspn(line, "0123456789abcdef ") == length && strcspn(pws_skip_blanks(line), " ") <= 2;
}

void pws_log_message_read_line(pws_log *log, const char *text)
{
    pws_log_message *message = log->current;
    bool is_dump = message->depth == 0 && may_be_dump(text);

    if (is_dump && pws_dump_add(&message->dump, text))
        return;
    if (message->dump.octets && !message->has_text && is_wrapped_dump(text) && !message->dump.problem)
        message->dump.problem = "has a line that was wrapped";
    else if (message->text_ended)
        pws_log_record_watch_line(log, text);
    else
        add_text(message, text);
}

bool pws_log_message_has_whole_hex(const pws_log_message *message)
{
    size_t length = pws_dump_bytes(&message->dump).length;

    if (length == 0 || message->dump.problem)
        return false;
    if (message->length != PWS_NONE)
        return length >= (size_t)message->length;
    return !message->may_be_cut && !(message->is_last && !message->has_text);
}

/* Whether a setting, and not the end of the file, is what cut its hex. Limits are set in whole lines. */
static bool looks_limited(const pws_log_message *message)
{
    if (message->dump.problem)
        return strcmp(message->dump.problem, PWS_DUMP_LIMITED) == 0;
    return (message->length != PWS_NONE || message->may_be_cut) && message->dump.octets->len % 16 == 0;
}

/* Messages with the same problem are reported together, so it has no line or length. */
static void explain(pws_log_message *message, pws_rebuilding text)
{
    pws_pdu *pdu = &message->entry.pdu;
    const char *title = pws_log_kind_of(pdu->kind)->title;
    bool has_hex = pdu->bytes.length > 0;
    bool is_cut = text == PWS_TEXT_CUT || (message->has_text && !message->text_ended);

    pdu->kind = has_hex || is_cut || message->dump.problem ? PWS_PDU_LOST : PWS_PDU_UNREAD;
    if (message->is_last && (is_cut || (has_hex && !looks_limited(message)))) {
        message->problem = g_strdup_printf("The log ends in the middle of a record of %s", title);
        pdu->advice = "Copy the log after its writer has stopped";
    } else if (message->dump.problem) {
        message->problem = g_strdup_printf("A dump of %s %s", title, message->dump.problem);
    } else if (has_hex) {
        message->problem = g_strdup_printf("The log cuts the hex of %s", title);
    } else if (is_cut) {
        message->problem = g_strdup_printf("Decoded text of %s is cut or damaged", title);
    } else if (text == PWS_TEXT_UNKNOWN) {
        message->problem = g_strdup_printf("Decoded text of %s has a missing or invalid field", title);
    } else {
        message->problem = g_strdup_printf("The log mentions %s, but has no hex of it", title);
    }
    pdu->problem = message->problem;
}

static void settle_from_text(pws_log_message *message)
{
    pws_pdu *pdu = &message->entry.pdu;
    GByteArray *octets = g_byte_array_new();
    pws_rebuilding result =
        message->text ? pws_rebuild(pdu->kind, message->text->str, pdu->bytes, octets) : PWS_TEXT_ABSENT;

    if (result >= PWS_TEXT_ABSENT) {
        g_byte_array_unref(octets);
        explain(message, result);
        return;
    }
    pws_dump_clear(&message->dump);
    message->dump.octets = octets;
    message->entry.is_stand_in = result == PWS_REBUILT_AS_STAND_IN;
    pdu->bytes = pws_dump_bytes(&message->dump);
    pdu->rebuilt = result != PWS_COPIED;
}

/* Hex that was cut is as good as whole if all that we read is there. */
bool pws_log_message_settle(pws_log_message *message)
{
    pws_pdu *pdu = &message->entry.pdu;

    if (message->is_dropped)
        return false;
    pdu->bytes = pws_dump_bytes(&message->dump);
    pdu->problem = message->problem;
    if (!pdu->problem && !pws_log_message_has_whole_hex(message) &&
        !pws_log_measure(pdu->kind, pdu->bytes).is_whole)
        settle_from_text(message);
    if (!pdu->problem && !message->entry.is_hex)
        pdu->advice = NULL;
    return !(pdu->problem && message->is_optional);
}
