/* Hex logs, as people paste them: "[TIME] [KIND] HEX", where HEX may be wrapped or a dump. What could be
 * read in two ways is refused with its cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/dci.h"
#include "plugin/logs/formats/hex_check.h"
#include "plugin/logs/formats/wrapping.h"
#include "plugin/logs/record.h"

#include <math.h>

#define SEPARATORS " \t\f\v,:;-{}[]\"'"
#define MAX_SECONDS 4e9
#define MAX_SHOWN 24 /* octets of a word in a message */
#define NO_KIND "it names no KIND; start the line with one, such as nr-bcch, or use --hex=KIND"

typedef struct {
    int default_kind;
    int kind;             /* of the hex that follows, or PWS_NONE */
    uint32_t lone_line;   /* of a heading that has had no hex yet, or 0 */
    bool is_after_blank;  /* a number alone is then no dump's length */
    bool skips_plain_hex; /* it continues what was refused */

    /* Lines of plain hex that may be wrapped. */
    pws_hex_run run;
    GByteArray *octets;
    GArray *widths, *numbers;
} pws_hex;

typedef struct {
    int kind;
    bool has_time;
    pws_log_time when;
} heading;

static pws_hex *state_of(const pws_log *log)
{
    pws_hex *hex = log->state;
    int kind = log->options->hex_kind;

    if (!hex->octets)
        *hex = (pws_hex){kind, kind, .octets = g_byte_array_new(),
                         .widths = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                         .numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    return hex;
}

static void clear_state(void *state)
{
    pws_hex *hex = state;

    g_clear_pointer(&hex->octets, g_byte_array_unref);
    g_clear_pointer(&hex->widths, g_array_unref);
    g_clear_pointer(&hex->numbers, g_array_unref);
}

/* The next functions read one line. Each returns why it cannot be read, or NULL. */

static char *complain_of(const char *word, size_t length, const char *problem)
{
    char *shown = g_utf8_make_valid(word, (gssize)MIN(length, MAX_SHOWN));
    char *message = g_strdup_printf("\"%s%s\" %s", shown, length > MAX_SHOWN ? "..." : "", problem);

    g_free(shown);
    return message;
}

static bool read_seconds(char *text, pws_log_time *when)
{
    char *end = NULL;
    double value = g_ascii_strtod(g_strdelimit(text, ",", '.'), &end);

    if (*end || end == text || text[strspn(text, "0123456789.eE+-")] || !(value >= 0 && value <= MAX_SECONDS))
        return false;
    *when = (pws_log_time){.nanoseconds = llround(value * 1e6) * 1000};
    return true;
}

/* Seconds or a clock time, perhaps in brackets. */
static char *read_time(const char *word, size_t length, heading *out)
{
    size_t bracket = length > 2 && *word == '[' && word[length - 1] == ']';
    bool has_short_hour = length > 2 + 2 * bracket && word[bracket + 1] == ':';
    char *text =
        g_strdup_printf("%s%.*s", has_short_hour ? "0" : "", (int)(length - 2 * bracket), word + bracket);
    const char *end = pws_time_read(text, &out->when);

    out->has_time = (end && out->when.is_time_of_day && !*pws_time_read_zone(end, &out->when)) ||
                    read_seconds(g_strstrip(text), &out->when);
    g_free(text);
    return out->has_time ? NULL
                         : complain_of(word, length,
                                       "stands before the kind, but is no time, such as 1.25 or 15:06:40.25");
}

/* Reads "[TIME] [KIND]", and moves `*text` behind them. Whatever stands before a kind must be a time. */
static char *read_heading(const char **text, heading *out)
{
    const char *const gaps = " \t,:;";
    const char *start = *text;
    size_t before = 0;

    *out = (heading){.kind = PWS_NONE};
    for (const char *word = start; *word; word += strspn(word, gaps)) {
        size_t length = strcspn(word, gaps);

        out->kind = length > 2 ? pws_hex_kind_named(word, length) : PWS_NONE;
        word += length;
        if (out->kind != PWS_NONE) {
            *text = word + strspn(word, gaps);
            return before ? read_time(start, before, out) : NULL;
        }
        before = (size_t)(word - start);
    }
    return NULL;
}

static char *read_word(const char *word, size_t length, GByteArray *octets)
{
    size_t prefix = length > 2 && g_ascii_strncasecmp(word, "0x", 2) == 0 ? 2 : 0;
    size_t digits = length - prefix;

    if (strspn(word + prefix, PWS_HEX_DIGITS) < digits)
        return complain_of(
            word, length,
            memchr(word, '.', length)
                ? "is not hex; a time needs a KIND behind it"
                : "is not hex, nor a KIND such as nr-bcch; start a banner or a comment with #");
    /* Only 0x5 is surely one octet. */
    if (prefix && digits == 1)
        pws_append_hex(octets, (const char[]){'0', word[prefix]}, 2);
    else if (digits % 2 == 1)
        return complain_of(word, length,
                           "has an odd number of hex digits; is one missing, or was the line wrapped?");
    pws_append_hex(octets, word + prefix, digits);
    return NULL;
}

char *pws_hex_read_octets(const char *text, GByteArray *octets)
{
    char *problem = NULL;

    for (text += strspn(text, SEPARATORS); *text && !problem; text += strspn(text, SEPARATORS)) {
        size_t length = strcspn(text, SEPARATORS);

        /* Show all of a mistyped kind, hyphen included. */
        problem = read_word(text, g_ascii_isxdigit(*text) ? length : strcspn(text, " \t"), octets);
        text += length;
    }
    return problem;
}

/* Without a colon, only an offset that could start a line tells a dump from octets in uneven groups. */
static bool is_dump(const char *text)
{
    const char *offset = text + (g_str_has_prefix(text, "0x") ? 2 : 0);
    size_t digits = strspn(offset, PWS_HEX_DIGITS);

    return pws_dump_has_offset(text) &&
           (offset[digits] == ':' || (*offset == '0' && strchr("08", offset[digits - 1])));
}

static bool recognises(const char *line)
{
    const char *word = line + strspn(line, "0123456789.,:;+-[]eETZ \t");
    size_t length = strcspn(word, " \t,:;#");

    /* Most lines of other logs are turned away here. */
    if (length <= 2 || pws_hex_kind_named(word, length) == PWS_NONE)
        return false;

    char *text = g_strstrip(g_strndup(line, strcspn(line, "#")));
    const char *rest = text;
    heading found;
    GByteArray *octets = g_byte_array_new();
    char *problem = read_heading(&rest, &found);

    if (!problem && found.kind != PWS_NONE && !is_dump(rest))
        problem = pws_hex_read_octets(rest, octets);

    /* A word such as "ngap" alone on a line proves nothing. */
    bool knows = !problem && found.kind != PWS_NONE && (*rest || found.has_time || strchr(text, '-'));

    g_free(problem);
    g_free(text);
    g_byte_array_unref(octets);
    return knows;
}

/* The functions from here on join lines into messages. */

static pws_log_message *add_at(pws_log *log, int kind, uint32_t line)
{
    pws_log_message *message = pws_log_message_add(log, (pws_pdu_kind)kind);

    message->entry.pdu.origin.line = line;
    return message;
}

static void refuse(pws_log *log, uint32_t line, char *problem)
{
    add_at(log, PWS_PDU_UNREAD, line)->problem = problem;
}

static void add_wrapped(pws_log *log, const pws_hex_run *run, pws_wrapping found, const uint32_t *numbers,
                        size_t length)
{
    if (found.problem) {
        refuse(log, numbers[0], g_strdup_printf("it and the next %zu %s", found.lines - 1, found.problem));
        return;
    }

    pws_log_message *message = add_at(log, (int)run->kind, numbers[0]);

    message->dump.octets = g_byte_array_append(g_byte_array_new(), run->octets, (guint)length);
    pws_hex_check(log, message);
}

/* Leaves the last `kept` octets or so, which later lines may continue. */
static void flush_run(pws_log *log, size_t kept)
{
    pws_hex *hex = state_of(log);
    pws_hex_run *run = &hex->run;
    guint line = 0;
    guint at = 0;

    while (hex->octets->len - at > kept) {
        const uint32_t *numbers = &g_array_index(hex->numbers, uint32_t, line);

        *run = (pws_hex_run){
            (pws_pdu_kind)hex->kind, hex->octets->data + at, &g_array_index(hex->widths, uint32_t, line),
            hex->widths->len - line, run->is_headed,         run->is_named};

        pws_wrapping found = hex->kind == PWS_NONE ? (pws_wrapping){1, NULL} : pws_find_wrapping(run);
        guint start = at;

        for (size_t i = 0; i < found.lines; i++, line++)
            at += run->widths[i];
        if (hex->kind == PWS_NONE)
            refuse(log, numbers[0], g_strdup(NO_KIND));
        else
            add_wrapped(log, run, found, numbers, at - start);
        /* A kind before a line of hex is that of one PDU. */
        if (run->is_headed)
            hex->kind = hex->default_kind;
        run->is_headed = run->is_named = false;
    }
    g_byte_array_remove_range(hex->octets, 0, at);
    g_array_remove_range(hex->widths, 0, line);
    g_array_remove_range(hex->numbers, 0, line);
}

static void end_dump(pws_log *log)
{
    pws_log_message *message = log->current;
    pws_pdu *pdu = &message->entry.pdu;

    pws_dump_end(&message->dump);
    if (message->dump.problem && !message->problem &&
        !pws_log_measure(pdu->kind, pws_dump_bytes(&message->dump)).is_whole)
        message->problem = g_strconcat("the dump ", message->dump.problem, NULL);
    if (message->problem)
        pdu->kind = PWS_PDU_UNREAD;
    else
        pws_hex_check(log, message);
    log->current = NULL;
}

static void end_pdu(pws_log *log)
{
    pws_hex *hex = state_of(log);

    flush_run(log, 0);
    if (log->current)
        end_dump(log);
    if (hex->lone_line)
        refuse(log, hex->lone_line, g_strdup("it has no hex"));
    hex->lone_line = 0;
    hex->kind = hex->default_kind;
    hex->run = (pws_hex_run){0};
}

static void begin_dump(pws_log *log, const char *text, uint32_t line)
{
    pws_hex *hex = state_of(log);

    if (!hex->lone_line)
        end_pdu(log);
    log->current = add_at(log, hex->kind == PWS_NONE ? PWS_PDU_UNREAD : hex->kind, line);
    if (hex->kind == PWS_NONE)
        log->current->problem =
            g_strdup("the dump has no KIND; put one on a line before it, or use --hex=KIND");
    (void)pws_dump_add(&log->current->dump, text);
    hex->lone_line = 0;
}

/* A DCI has an odd number of bits more often than not, so its binary digits do not even pass for hex. */
static char *explain_digits(const char *text, char *problem)
{
    size_t count = 0;

    for (const char *each = text; *each; each++)
        count += *each == '0' || *each == '1';
    if (count < PWS_DCI_INDICATOR_BITS + PWS_DCI_SHORT_MESSAGE_BITS || text[strspn(text, "01" SEPARATORS)])
        return problem;
    g_free(problem);
    return g_strdup("it has binary digits: " PWS_DCI_AS_HEX);
}

static char *add_to_run(pws_log *log, const char *text, uint32_t line)
{
    pws_hex *hex = state_of(log);

    if (log->current)
        end_pdu(log);

    guint start = hex->octets->len;
    char *problem = pws_hex_read_octets(text, hex->octets);
    uint32_t width = hex->octets->len - start;

    if (problem && hex->kind == PWS_PDU_NR_DCI)
        problem = explain_digits(text, problem);
    if (problem || width == 0) {
        g_byte_array_set_size(hex->octets, start);
        return problem ? problem : g_strdup("it has no hex");
    }
    g_array_append_val(hex->widths, width);
    g_array_append_val(hex->numbers, line);
    hex->lone_line = 0;
    if (hex->octets->len > 2 * PWS_MAX_LINE)
        flush_run(log, PWS_MAX_LINE);
    return NULL;
}

static void begin_heading(pws_log *log, const heading *found, bool is_alone, uint32_t line)
{
    pws_hex *hex = state_of(log);

    end_pdu(log);
    hex->kind = found->kind;
    hex->lone_line = line;
    hex->run.is_headed = !is_alone;
    hex->run.is_named = is_alone || hex->default_kind == PWS_NONE;
    if (found->has_time) {
        pws_log_clock_set(&log->clock, &found->when);
        log->record.stamp.when = log->clock.now;
        log->record.untimed = false;
    }
}

/* `text` has no comment, and `whole` has it still: in a dump, # is a character. */
static char *read_text(pws_log *log, const char *text, const char *whole, uint32_t line)
{
    pws_hex *hex = state_of(log);
    const char *rest = text;
    heading found = {.kind = PWS_NONE};
    char *problem = is_dump(text) ? NULL : read_heading(&rest, &found);

    if (problem)
        return problem;
    hex->skips_plain_hex &= found.kind == PWS_NONE && !is_dump(rest);
    if (found.kind != PWS_NONE)
        begin_heading(log, &found, !*rest, line);
    if (is_dump(rest)) {
        begin_dump(log, whole + (rest - text), line);
    } else if (g_str_has_prefix(rest, "Payload:")) {
        hex->skips_plain_hex = true;
        problem =
            g_strdup("a QCAT payload has a header before the PDU; give the whole export, without --hex");
    } else if (strcmp(rest, "*") == 0) {
        hex->skips_plain_hex = true;
        problem = g_strdup(
            "without offsets, \"*\" does not tell how many lines were left out; give od the option -v");
    } else if (*rest && !hex->skips_plain_hex) {
        problem = add_to_run(log, rest, line);
    }
    if (problem && hex->lone_line == line)
        hex->lone_line = 0;
    return problem;
}

static void read_line(pws_log *log, pws_line *line)
{
    pws_hex *hex = state_of(log);
    const char *whole = pws_skip_blanks(line->text);
    bool was_blank = hex->is_after_blank;

    hex->is_after_blank = !*whole;
    if (log->current && (!was_blank || pws_dump_has_offset(whole)) &&
        pws_dump_add(&log->current->dump, whole))
        return;

    char *text = g_strchomp(g_strndup(whole, strcspn(whole, "#")));
    char *problem = NULL;

    if (line->too_long && !strchr(whole, '#'))
        problem = g_strdup_printf("it is longer than the limit of %d characters", PWS_MAX_LINE);
    else if (line->has_gzip)
        problem = g_strdup("compressed data follow the text; join the files with zcat -f");
    else if (line->has_nul)
        problem = g_strdup("it has a NUL character; is this a capture, not a hex log?");
    else if (*text)
        problem = read_text(log, text, whole, line->number);
    else
        hex->skips_plain_hex = false;
    if (problem || (!*text && hex->widths->len > 0))
        end_pdu(log);
    if (problem)
        refuse(log, line->number, problem);
    g_free(text);
}

const pws_log_format pws_hex_format = {.recognises = recognises,
                                       .read_line = read_line,
                                       .end = end_pdu,
                                       .state_size = sizeof(pws_hex),
                                       .clear_state = clear_state};
