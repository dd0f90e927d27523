/* Finds hex that belongs to no message, because its heading was lost, split or not recognised.
 *
 * Most dumps in a log are those of records that we skip, so the evidence that is needed depends on the place:
 * - A second dump in one record is always reported.
 * - Hex that other lines separate from the last heading is reported if it starts like a PDU that we read,
 *   or is too damaged to tell.
 * - A dump that directly follows a heading is reported if it is exactly a warning SIB, and no message has it.
 *   Lower layers log the same octets as RRC does. The same holds for hex that is indented or follows a label.
 * - So is one that is exactly a DCI with the warning flag, where the record cannot be that of a DCI.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/record.h"

#define START_LENGTH 8 /* octets that tell one warning from another */
#define MAX_STARTS 65536
#define MIN_PLAIN_LENGTH 16    /* characters */
#define MIN_LABELLED_LENGTH 52 /* more than a line of a dump without offsets */

static gpointer start_of(pws_bytes bytes)
{
    guint hash = 0;

    for (size_t i = 0; i < START_LENGTH; i++)
        hash = hash * 257 + (i < bytes.length ? bytes.data[i] : 0);
    return GUINT_TO_POINTER(hash);
}

bool pws_strays_has_copy(const pws_log *log, const pws_log_message *message)
{
    const pws_strays *strays = &log->strays;

    return strays->has_text_only ||
           (strays->starts && g_hash_table_contains(strays->starts, GUINT_TO_POINTER((guint)message->key)));
}

static void remember(pws_strays *strays, const pws_log_message *message)
{
    pws_bytes bytes = pws_dump_bytes(&message->dump);

    strays->has_text_only |= message->has_text && bytes.length < START_LENGTH;
    if (!pws_log_may_start_warning(bytes))
        return;
    if (!strays->starts)
        strays->starts = g_hash_table_new(NULL, NULL);
    if (g_hash_table_size(strays->starts) == MAX_STARTS)
        g_hash_table_remove_all(strays->starts);
    g_hash_table_add(strays->starts, start_of(bytes));
}

static void end_dump(pws_log *log)
{
    pws_strays *strays = &log->strays;
    pws_bytes bytes = pws_dump_bytes(&strays->dump);

    if (strays->is_attached && pws_log_kind_of_warning(bytes, false) != PWS_NONE) {
        pws_log_message *message =
            pws_log_report(log, PWS_PDU_UNREAD,
                           "A warning SIB stands in the dump of a record that is not read", log->advice);

        message->awaits = PWS_AWAITS_COPY;
        message->key = GPOINTER_TO_UINT(start_of(bytes));
        message->entry.pdu.origin.line = strays->line;
    } else if (strays->is_attached
                   ? strays->excludes_dci && pws_log_is_warning_dci(bytes)
                   : (strays->dump.problem && bytes.length == 0) || pws_log_looks_relevant(bytes)) {
        pws_log_report(log, PWS_PDU_UNREAD, "Hex stands in a record whose heading is missing or unknown",
                       "Keep each heading on one line, or give the hex alone to pws-check --hex")
            ->entry.pdu.origin.line = strays->line;
    }
    pws_dump_clear(&strays->dump);
}

void pws_strays_end_record(pws_log *log)
{
    if (log->strays.dump.octets)
        end_dump(log);
    if (log->current)
        remember(&log->strays, log->current);
}

/* Returns whether the dump is a stray one. */
static bool begin_dump(pws_log *log, const char *text)
{
    pws_strays *strays = &log->strays;
    const pws_log_message *message = log->current;
    const char *octets = pws_skip_blanks(text + strspn(text, "0:"));
    bool is_from_log = text[4] == ':'; /* and not from xxd or the like */
    bool is_second = !strays->allows_dump || (message && message->dump.octets);

    strays->allows_dump = false;
    if (is_second && log->format && (is_from_log || message)) {
        pws_log_record_report_headless(log, "A dump");
        return true;
    }
    if (message && is_from_log)
        return false;
    strays->is_attached = is_from_log && !strays->is_interrupted;
    strays->line = log->record.origin.line;
    /* Few dumps need to be read: an SI message starts with 000, and a DCI with the flag alone with 10x1. */
    if (!strays->is_attached || *octets == '0' || *octets == '1' || *octets == '9' || *octets == 'b')
        (void)pws_dump_add(&strays->dump, text);
    return true;
}

static bool is_in_hex(char character)
{
    return g_ascii_isxdigit(character) || character == ' ' || character == ',' || character == ':' ||
           character == 'x';
}

/* Octets without an offset, at the end of a line. */
static void read_plain_hex(pws_log *log, const char *line, const char *end)
{
    const char *start = end;

    while (start > line && is_in_hex(start[-1]))
        start--;

    bool is_alone = start == line && *line != ' ';

    /* It may have run into the last word of a label. */
    start += start == line || start[-1] == '=' ? 0 : strcspn(start, " :");
    if (end - start < (is_alone ? MIN_PLAIN_LENGTH : MIN_LABELLED_LENGTH) ||
        (log->current && log->current->depth > 0))
        return;
    log->strays.dump.octets = g_byte_array_new();
    g_free(pws_hex_read_octets(start, log->strays.dump.octets));
    log->strays.is_attached = !is_alone;
    log->strays.line = log->record.origin.line;
    end_dump(log);
}

bool pws_strays_read_line(pws_log *log, const char *line)
{
    pws_strays *strays = &log->strays;
    const char *text = pws_skip_blanks(line);
    const char *end = text + strlen(text);

    if (strays->dump.octets && pws_dump_add(&strays->dump, text))
        return true;
    if (strays->dump.octets)
        end_dump(log);
    if (*text == '0' && strncmp(text, "0000", 4) == 0 && pws_dump_starts(text))
        return begin_dump(log, text);
    /* The further lines of a record are indented, or are items of a list, or close its brackets. */
    if (!*text || (text - line < 2 && *text != '-' && *text != ']' && *text != '}'))
        strays->is_interrupted = true;
    if (end - text < MIN_PLAIN_LENGTH || !is_in_hex(end[-1]) || (*text == '0' && text[4] == ':'))
        return false;

    /* A dump stands behind other text if that lost its line end, or if its prefix is not the log's. */
    const char *joined = strstr(text, " 0000: ");

    if (joined && pws_dump_starts(joined)) {
        strays->is_attached = false;
        strays->line = log->record.origin.line;
        (void)pws_dump_add(&strays->dump, joined);
        end_dump(log);
    } else {
        read_plain_hex(log, line, end);
    }
    return false;
}
