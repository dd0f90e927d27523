/* Recognises a log, passes each line without its prefix to the program that wrote it, and gives out messages
 * once nothing can change them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/record.h"
#include "plugin/logs/text/container.h"
#include "plugin/logs/text/prefix.h"

#define MAX_QUEUE 256
#define MAX_WAIT (PWS_SECOND / 4) /* by the log's clock */
#define MAX_PROGRAMS 256
#define MIN_WRAP_WIDTH 40
#define MAX_WRAP_WIDTH 250

#define DCT2000_MAGIC "Session Transcript"
#define WRAPPED_ADVICE "The lines look wrapped; use the file itself, not a copy from a terminal"

struct pws_log_reader {
    pws_log_options options;
    pws_lines *lines;
    pws_container_log container;
    pws_prefix prefix;

    GPtrArray *logs; /* the first is for the lines of programs that have shown no known format */
    pws_log *active; /* it wrote the latest line that had a prefix */
    int32_t numbered;

    bool in_binary;           /* binary data were reported, and no known line has come since */
    size_t longest, previous; /* lengths of lines */
    unsigned wraps;           /* how often a line of the longest length had a remainder */

    bool has_ended, has_given;
    pws_log_message *given;
};

static bool is_known(const char *text)
{
    return pws_format_identified_by(text) != NULL;
}

static bool is_plain_hex(const char *text)
{
    size_t digits = strspn(text, PWS_HEX_DIGITS);

    return pws_dump_starts(text) ||
           (digits > 0 && digits % 2 == 0 && !text[strspn(text, PWS_HEX_DIGITS " ")]);
}

static pws_log *add_log(pws_log_reader *reader, const char *name)
{
    pws_log *log = pws_log_new(*name ? name : NULL, &reader->options);

    g_ptr_array_add(reader->logs, log);
    return log;
}

/* Reads up to the first line that identifies a format, and learns its prefix. NULL if there is none. */
static const pws_log_format *recognise(pws_log_reader *reader, char *name)
{
    pws_line line;
    bool is_quoted = false;
    bool has_hex = false;

    pws_lines_limit(reader->lines, reader->options.search);
    while (pws_container_log_next(&reader->container, reader->lines, &line)) {
        if (!is_quoted && pws_prefix_learn(&reader->prefix, line.text, is_known))
            return pws_format_identified_by(
                pws_skip_blanks(pws_prefix_strip(&reader->prefix, line.text, name)));
        if (reader->options.is_hex && !has_hex)
            has_hex = pws_prefix_learn(&reader->prefix, line.text, is_plain_hex);
        /* A capture may have a text for its first octets, and a log in a packet. DCT2000 is all text. */
        if ((line.has_nul && *line.text != '#') ||
            (line.number == 1 && g_str_has_prefix(line.text, DCT2000_MAGIC)))
            break;
        if (reader->container.was_wrapped || pws_prefix_names_source(line.text))
            pws_lines_limit(reader->lines, PWS_LOG_SHARED_SEARCH);
        /* logcat's long form has each message on lines of its own, from "[ MM-DD ... ]" to an empty line. */
        is_quoted = *line.text && (is_quoted || g_pattern_match_simple("[ ?\?-?? ??:??:??.* ]", line.text));
    }
    return NULL;
}

pws_log_reader *pws_log_open(pws_log_source source, void *context, const pws_log_options *options)
{
    pws_log_reader *reader = g_new0(pws_log_reader, 1);
    char name[PWS_MAX_SOURCE_NAME] = "";

    reader->options = *options;
    reader->lines = pws_lines_new(source, context);
    reader->logs = g_ptr_array_new_with_free_func((GDestroyNotify)pws_log_free);

    const pws_log_format *format = pws_lines_are_text(reader->lines) ? recognise(reader, name) : NULL;

    if (format ? format == &pws_logcat_format && !options->takes_logcat : !options->is_hex) {
        pws_log_close(reader);
        return NULL;
    }
    reader->options.is_hex = !format;
    pws_lines_rewind(reader->lines);
    pws_container_log_clear(&reader->container);
    add_log(reader, "");
    reader->active = add_log(reader, name);
    pws_log_set_format(reader->active, format ? format : &pws_hex_format);
    return reader;
}

void pws_log_close(pws_log_reader *reader)
{
    g_clear_pointer(&reader->given, pws_log_message_free);
    g_ptr_array_unref(reader->logs);
    pws_container_log_clear(&reader->container);
    pws_lines_free(reader->lines);
    g_free(reader);
}

/* The log of the program `name`. It gets one of its own with its first line that `has_format`. */
static pws_log *find_log(pws_log_reader *reader, const char *name, bool has_format)
{
    pws_log *others = g_ptr_array_index(reader->logs, 0);

    if (!*name && has_format && reader->active == others)
        return g_ptr_array_index(reader->logs, 1);
    if (!*name || g_strcmp0(name, reader->active->name) == 0)
        return reader->active;
    for (guint i = 1; i < reader->logs->len; i++) {
        pws_log *log = g_ptr_array_index(reader->logs, i);

        /* Lines without a name are continued by the first program that has one. */
        if (!log->name && has_format)
            log->name = g_strdup(name);
        if (g_strcmp0(name, log->name) == 0)
            return log;
    }
    if (has_format && reader->logs->len <= MAX_PROGRAMS)
        return add_log(reader, name);
    if (has_format)
        pws_log_report(others, PWS_PDU_UNREAD,
                       "The file holds more than " G_STRINGIFY(MAX_PROGRAMS) " containers or processes",
                       "Split it");
    return others;
}

/* What a line is, once its prefix is gone. */
typedef struct {
    char name[PWS_MAX_SOURCE_NAME];
    const char *text;
    const pws_log_format *format; /* or NULL */
    bool is_heading;
    pws_heading heading;
} classified;

/* `likely` is the format of the lines before, or NULL. */
static const pws_log_format *read_heading(const pws_log_format *likely, const char *text,
                                          pws_heading *heading)
{
    heading->is_weak = false;
    if (!g_ascii_isdigit(*text))
        return NULL;
    return likely && likely->read_heading && likely->read_heading(text, heading)
               ? likely
               : pws_format_of_heading(text, heading);
}

static bool classify(const pws_prefix *prefix, const pws_log *log, const char *line, classified *found)
{
    found->text = pws_prefix_strip(prefix, line, found->name);

    const char *start = pws_skip_blanks(found->text);

    found->format = read_heading(log->format, start, &found->heading);
    found->is_heading = found->format != NULL;
    if (!found->format && start == found->text && *start)
        found->format = pws_format_of_line(start);
    return found->format != NULL;
}

/* The prefix changes where files were joined. */
static void classify_and_learn(pws_log_reader *reader, const char *line, classified *found)
{
    if (!classify(&reader->prefix, reader->active, line, found) && pws_prefix_may_start(found->text) &&
        pws_prefix_learn(&reader->prefix, line, is_known))
        (void)classify(&reader->prefix, reader->active, line, found);
}

/* Counts the lines that look wrapped: one of the greatest length, and then an unindented one that is no
 * heading, header, list item or field of QCAT. */
static void watch_width(pws_log_reader *reader, const pws_line *line, const char *text, bool has_format)
{
    if (line->length > reader->longest) {
        reader->longest = line->length;
        reader->wraps = 0;
    }
    reader->wraps += reader->previous == reader->longest && !has_format && !strchr(" \t-]}#", *text) &&
                     !strstr(text, " = ");
    reader->previous = line->length;
}

/* Returns whether the line is not to be read. */
static bool check_line(pws_log_reader *reader, pws_log *log, const pws_line *line, const classified *found)
{
    bool is_hex = log->format == &pws_hex_format;

    if (line->is_binary && !reader->in_binary && !is_hex)
        pws_log_report(log, PWS_PDU_UNREAD,
                       line->has_gzip ? "Compressed and plain parts are joined in one file"
                                      : "Binary data, or text in another encoding, stand among the lines",
                       line->has_gzip ? "Join rotated files with zcat -f, or give them all to --merge"
                                      : "Unpack or convert each part before joining them");
    reader->in_binary = line->is_binary || (reader->in_binary && !found->format);
    if (line->too_long && !reader->in_binary && !is_hex)
        pws_log_report(log, PWS_PDU_UNREAD,
                       "A line is longer than the limit of " G_STRINGIFY(PWS_MAX_LINE) " octets",
                       "Check that the file still has its line ends");
    if (*found->text == 'S' && strstr(found->name, "systemd-journal") &&
        g_str_has_prefix(found->text, "Suppressed "))
        pws_log_report(log, PWS_PDU_LOST, "The journal suppressed lines",
                       "Set LogRateLimitIntervalSec=0 in the unit");
    return reader->in_binary && !found->format && !is_hex;
}

static void read_part(pws_log *log, pws_line *line, const classified *found)
{
    if (found->is_heading && !(found->heading.is_weak && log->format && log->format->read_line)) {
        pws_log_record_begin(log, found->format, &found->heading);
        return;
    }
    if (found->format && !found->is_heading)
        pws_log_set_format(log, found->format);
    pws_log_record_read_line(log, line);
}

/* A heading can stand behind a prompt, other output, or a line that lost its end. */
static void read_parts(pws_log *log, pws_line *line, classified *found)
{
    static const pws_prefix none;

    while (!log->format || !log->format->read_line) {
        const char *next = pws_heading_find(line->text, found->is_heading ? found->heading.text : line->text);

        if (!next)
            break;

        char *start = line->text + (next - line->text);
        char first = *start;

        *start = '\0';
        (void)classify(&none, log, g_strchomp(line->text), found);
        read_part(log, line, found);
        *start = first;
        line->text = start;
        (void)classify(&none, log, start, found);
    }
    read_part(log, line, found);
}

static bool read_own_line(const pws_log_reader *reader, pws_line *line)
{
    pws_log *log = reader->active;

    if (!log->format || !log->format->read_own_line || reader->prefix.count || line->has_gzip)
        return false;
    log->record.origin.line = line->number;
    return log->format->read_own_line(log, line);
}

/* Most lines are indented or empty, and can only continue their record. */
static bool read_further_line(pws_log_reader *reader, pws_line *line)
{
    pws_log *log = reader->active;

    if ((*line->text && *line->text != ' ') || reader->prefix.count || reader->prefix.indent ||
        !line->is_plain || line->too_long || reader->in_binary || !log->format ||
        !log->format->begin_record || strchr(line->text, '['))
        return false;
    log->record.origin.line = line->number;
    watch_width(reader, line, line->text, false);
    pws_log_record_read_line(log, line);
    return true;
}

static void read_line(pws_log_reader *reader, pws_line *line)
{
    classified found;

    if (read_further_line(reader, line) || read_own_line(reader, line))
        return;
    classify_and_learn(reader, line->text, &found);

    bool has_format =
        (found.format && !(found.is_heading && found.heading.is_weak)) || reader->options.is_hex;
    pws_log *log = find_log(reader, found.name, has_format);

    if (!log->format && reader->options.is_hex)
        pws_log_set_format(log, &pws_hex_format);
    if (log == g_ptr_array_index(reader->logs, 0)) {
        /* It has no clock of its own. */
        log->clock = reader->active->clock;
        log->record.stamp = reader->active->record.stamp;
        log->record.untimed = reader->active->record.untimed;
        found.format = NULL;
        found.is_heading = false;
    }
    reader->active = log;
    log->record.origin.line = line->number;
    if (check_line(reader, log, line, &found))
        return;
    watch_width(reader, line, found.text, found.format != NULL);
    line->text += found.text - line->text;
    read_parts(log, line, &found);
}

static const pws_log_message *first_of(const pws_log *log)
{
    return log->messages.head ? log->messages.head->data : NULL;
}

static bool is_overdue(const pws_log *log, int64_t wait)
{
    return log->messages.length > MAX_QUEUE ||
           ABS(log->clock.now - first_of(log)->entry.pdu.stamp.when) > wait;
}

static bool is_ready(const pws_log_reader *reader, const pws_log *log)
{
    const pws_log_message *message = first_of(log);

    if (reader->has_ended)
        return true;
    /* A message without a time gets one from the next heading. */
    if (message->entry.pdu.untimed && log->format && log->format->begin_record)
        return message != log->current && log->messages.length > MAX_QUEUE;
    return message != log->current && (message->awaits == PWS_AWAITS_NOTHING || is_overdue(log, MAX_WAIT));
}

static bool is_before(const pws_pdu *a, const pws_pdu *b)
{
    return a->stamp.when != b->stamp.when ? a->stamp.when < b->stamp.when : a->origin.line < b->origin.line;
}

/* The log whose first message is the earliest, once that is ready. A program that falls silent in the middle
 * of a record holds up the others for only so long. */
static pws_log *choose_log(const pws_log_reader *reader)
{
    pws_log *earliest = NULL;

    for (guint i = 0; i < reader->logs->len; i++) {
        pws_log *log = g_ptr_array_index(reader->logs, i);

        if (first_of(log) &&
            (!earliest || is_before(&first_of(log)->entry.pdu, &first_of(earliest)->entry.pdu)))
            earliest = log;
    }
    if (!earliest || is_ready(reader, earliest))
        return earliest;

    pws_log *active = reader->active;

    return first_of(active) && is_ready(reader, active) && is_overdue(active, 8 * MAX_WAIT) ? active : NULL;
}

/* NULL if the message is dropped. */
static const pws_log_entry *give(pws_log_reader *reader, pws_log *log)
{
    pws_log_message *message = reader->given = g_queue_pop_head(&log->messages);
    pws_log_entry *entry = &message->entry;

    if ((message->awaits == PWS_AWAITS_COPY && pws_strays_has_copy(log, message)) ||
        !pws_log_message_settle(message))
        return NULL;
    if (log->number == PWS_NONE && log->format)
        log->number = reader->numbered++;
    entry->pdu.source.section = (uint32_t)MAX(log->number, 0);
    entry->program = log->name;
    if (entry->pdu.problem && !entry->is_hex && reader->wraps > 0 && reader->longest >= MIN_WRAP_WIDTH &&
        reader->longest <= MAX_WRAP_WIDTH)
        entry->pdu.advice = WRAPPED_ADVICE;
    reader->has_given = true;
    return entry;
}

static void end_logs(pws_log_reader *reader)
{
    for (guint i = 0; i < reader->logs->len; i++)
        pws_log_end(g_ptr_array_index(reader->logs, i));
    reader->has_ended = true;
}

const pws_log_entry *pws_log_next(pws_log_reader *reader)
{
    pws_log *first = g_ptr_array_index(reader->logs, 1);
    pws_line line;

    for (;;) {
        g_clear_pointer(&reader->given, pws_log_message_free);

        pws_log *log = choose_log(reader);
        const pws_log_entry *entry = log ? give(reader, log) : NULL;

        if (entry)
            return entry;
        if (log)
            continue;
        if (reader->has_ended && (reader->has_given || !first->advice))
            return NULL;
        /* With the usual settings a log may have nothing for us, and the user needs to know which to change.
         */
        if (reader->has_ended)
            pws_log_report(first, PWS_PDU_UNREAD,
                           "The log has no system information, paging or warning request", first->advice);
        else if (pws_container_log_next(&reader->container, reader->lines, &line))
            read_line(reader, &line);
        else
            end_logs(reader);
    }
}
