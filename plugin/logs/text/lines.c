/* Splits a stream into lines. Most of a large log passes through here and no further, so it must be quick.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/text/lines.h"

#define CHUNK 65536
#define START 8 /* octets that tell the encoding; every capture format has a longer header */
#define ESCAPE '\033'
#define MAX_CONTROLS 2 /* in a line of text */

struct pws_lines {
    pws_log_source source;
    void *context;
    size_t taken, limit; /* octets from the source; the limit is 0 once the lines were rewound */
    bool ended;

    unsigned unit; /* octets in a code unit */
    bool big_endian;
    bool in_line; /* the start of `raw` continues a line */
    char raw[CHUNK];
    size_t raw_length;

    GString *text; /* UTF-8 */
    size_t position;
    bool after_return;
    uint32_t number;
    char line[PWS_MAX_LINE + 1];
};

pws_lines *pws_lines_new(pws_log_source source, void *context)
{
    pws_lines *lines = g_new0(pws_lines, 1);

    lines->source = source;
    lines->context = context;
    lines->limit = SIZE_MAX;
    lines->unit = 1;
    lines->text = g_string_new(NULL);
    return lines;
}

void pws_lines_free(pws_lines *lines)
{
    g_string_free(lines->text, TRUE);
    g_free(lines);
}

void pws_lines_limit(pws_lines *lines, size_t octets)
{
    lines->limit = octets;
}

void pws_lines_rewind(pws_lines *lines)
{
    lines->limit = lines->position = lines->number = 0;
    lines->after_return = false;
}

static bool take(pws_lines *lines, size_t most)
{
    if (lines->limit)
        most = MIN(most, lines->limit - MIN(lines->limit, lines->taken));
    if (lines->ended || most == 0)
        return false;

    size_t count = lines->source(lines->context, lines->raw + lines->raw_length, most);

    lines->raw_length += count;
    lines->taken += count;
    lines->ended = count == 0;
    return count > 0;
}

static gunichar unit_at(const char *text, unsigned unit, bool big_endian)
{
    const uint8_t *octets = (const uint8_t *)text;
    gunichar value = 0;

    for (unsigned i = 0; i < unit; i++)
        value = value << 8 | octets[big_endian ? i : unit - 1 - i];
    return value;
}

static bool is_control(gunichar value)
{
    return value < ' ' && value != ESCAPE && value != '\a' && value != '\b' && !g_ascii_isspace(value);
}

/* The last character may be cut. */
static bool starts_utf8(const char *text, size_t size)
{
    const char *end = NULL;

    return g_utf8_validate(text, (gssize)size, &end) ||
           g_utf8_get_char_validated(end, text + size - end) == (gunichar)-2;
}

/* Whether the octets are a byte-order mark and what follows it, or Latin text, in this encoding. */
static bool fits(const char *text, size_t size, unsigned unit, bool big_endian)
{
    if (size >= unit && unit_at(text, unit, big_endian) == 0xFEFF)
        return true;
    for (size_t at = 0; at + unit <= size; at += unit) {
        gunichar value = unit_at(text + at, unit, big_endian);

        if (value > 0xFF || is_control(value))
            return false;
    }
    return size >= MAX(2 * unit, 4) && (unit > 1 || starts_utf8(text, size));
}

/* The encoding can change at each line, where files were joined. Returns whether the octets show one. */
static bool find_encoding(pws_lines *lines, const char *text, size_t size)
{
    size = MIN(size, START);
    if (size >= 3 && (memcmp(text, "\xEF\xBB\xBF", 3) == 0 || memcmp(text, "\x1F\x8B\x08", 3) == 0)) {
        lines->unit = 1;
        return true;
    }
    for (unsigned unit = 4; unit > 0; unit /= 2) {
        for (int order = 0; order < 2; order++) {
            if (fits(text, size, unit, order)) {
                lines->unit = unit;
                lines->big_endian = order;
                return true;
            }
        }
    }
    return false;
}

/* Rotation with copytruncate leaves as many NULs in front as the file had octets. They count for no limit. */
static void read_start(pws_lines *lines)
{
    size_t skipped = 0;

    lines->unit = 1;
    for (;;) {
        /* No capture starts with this many, so a pipe can then be read in large pieces. */
        size_t wanted = skipped < CHUNK ? START : CHUNK;
        size_t zeros = 0;

        while (lines->raw_length < START && take(lines, wanted - lines->raw_length))
            continue;
        if (find_encoding(lines, lines->raw, lines->raw_length) || !lines->raw_length || lines->raw[0])
            return;
        while (zeros < lines->raw_length && !lines->raw[zeros])
            zeros++;
        zeros = zeros > 4 ? zeros - 3 : 1;
        skipped += zeros;
        lines->taken -= zeros;
        lines->raw_length -= zeros;
        memmove(lines->raw, lines->raw + zeros, lines->raw_length);
    }
}

bool pws_lines_are_text(pws_lines *lines)
{
    read_start(lines);
    for (size_t at = 0; at + lines->unit <= MIN(lines->raw_length, START); at += lines->unit) {
        if (is_control(unit_at(lines->raw + at, lines->unit, lines->big_endian)))
            return false;
    }
    return true;
}

/* Returns the octets that it took. Nothing that we read lies outside the basic plane, so surrogates become
 * U+FFFD. */
static size_t transcode_line(pws_lines *lines, const char *text, size_t size)
{
    size_t at = 0;

    for (lines->in_line = true; lines->in_line && at + lines->unit <= size; at += lines->unit) {
        gunichar value = unit_at(text + at, lines->unit, lines->big_endian);

        if (value < 0x80 || lines->unit == 1)
            g_string_append_c(lines->text, (char)value);
        else
            g_string_append_unichar(lines->text, g_unichar_validate(value) ? value : 0xFFFD);
        lines->in_line = value != '\n';
    }
    return at;
}

/* UTF-8 without a NUL cannot hide another encoding, but for the start of a last line. */
static size_t copy_plain(pws_lines *lines)
{
    size_t size = lines->raw_length;

    if (lines->unit > 1 || size == 0 || memchr(lines->raw, '\0', size))
        return 0;
    while (size > 0 && lines->raw_length - size < START && lines->raw[size - 1] != '\n')
        size--;
    if (size > 0)
        lines->in_line = lines->raw[size - 1] != '\n';
    g_string_append_len(lines->text, lines->raw, (gssize)size);
    return size;
}

/* Whether a line that shows no encoding starts with a NUL that is no part of a character. */
static bool is_filler(pws_lines *lines, const char *text, size_t size)
{
    if (size >= 4 && memcmp(text, "\0\0\0", 4) == 0)
        lines->unit = 1;
    return !*text && (lines->unit == 1 || find_encoding(lines, text + 1, size - 1));
}

static void transcode(pws_lines *lines, bool is_all)
{
    size_t at = copy_plain(lines);

    while (at + lines->unit <= lines->raw_length) {
        const char *text = lines->raw + at;
        size_t size = lines->raw_length - at;

        if (!lines->in_line && size < START && !is_all)
            break;
        if (!lines->in_line && !find_encoding(lines, text, size) && is_filler(lines, text, size))
            at++;
        else
            at += transcode_line(lines, text, size);
    }
    lines->raw_length -= at;
    memmove(lines->raw, lines->raw + at, lines->raw_length);
}

/* Whether there is text at `position`. */
static bool fill(pws_lines *lines)
{
    if (lines->position < lines->text->len)
        return true;
    if (!lines->limit) {
        g_string_truncate(lines->text, 0);
        lines->position = 0;
    }
    do
        transcode(lines, false);
    while (lines->position == lines->text->len && take(lines, CHUNK - lines->raw_length));
    if (lines->ended)
        transcode(lines, true);
    return lines->position < lines->text->len;
}

/* The length of the printable ASCII at the start, eight octets at a time. */
static size_t plain_length(const char *text, size_t size)
{
    const uint64_t ones = UINT64_MAX / 0xFF;
    size_t length = 0;

    for (uint64_t word = 0; length + sizeof word <= size; length += sizeof word) {
        memcpy(&word, text + length, sizeof word);
        if (((word - ones * ' ') | word) & ones * 0x80)
            break;
    }
    while (length < size && (uint8_t)text[length] >= ' ' && (uint8_t)text[length] < 0x80)
        length++;
    return length;
}

/* ECMA-48 5.3, 5.4 and 5.6: the length of the escape sequence that starts here. */
static size_t escape_length(const char *text)
{
    size_t length = 1;

    if (text[1] == ']') {
        length = 2 + strcspn(text + 2, "\a\033");
        return text[length] ? length + (text[length] == '\a') : 2;
    }
    if (text[1] == '[') {
        for (length++; text[length] >= '0' && text[length] <= '?';)
            length++;
    }
    while (text[length] >= ' ' && text[length] <= '/')
        length++;
    return length + (text[length] >= '0' && text[length] <= '~');
}

/* Drops escape sequences, byte-order marks and a terminal's control characters. Makes blanks of no-break and
 * zero-width spaces, NUL and DOS's end-of-file mark. Returns the new length. */
static size_t clean(pws_line *line)
{
    const char *from = line->text;
    char *to = line->text;
    unsigned controls = 0;

    while (from < line->text + line->length) {
        line->has_gzip |= *from == '\x1F' && strncmp(from, "\x1F\x8B\x08", 3) == 0;
        if (*from == ESCAPE) {
            from += escape_length(from);
        } else if (*from == '\a' || *from == '\b' || *from == '\x0F' || (!*from && to == line->text)) {
            from++;
        } else if (is_control((uint8_t)*from)) {
            line->has_nul |= !*from;
            /* A run of NULs is one hole, as a crash leaves it. */
            controls += *from || from[1];
            *to++ = ' ';
            from++;
        } else if (pws_skip_word(&from, "\xC2\xA0") || pws_skip_word(&from, "\xE2\x80\xAF") ||
                   pws_skip_word(&from, "\xE2\x80\x8B")) {
            *to++ = ' ';
        } else if (!pws_skip_word(&from, "\xEF\xBB\xBF")) {
            *to++ = *from++;
        }
    }
    line->is_binary = line->has_gzip || controls > MAX_CONTROLS;
    return (size_t)(to - line->text);
}

void pws_line_clean(pws_line *line)
{
    size_t length = line->is_plain ? line->length : clean(line);

    for (line->trailing_blanks = 0; length > 0 && g_ascii_isspace(line->text[length - 1]); length--)
        line->trailing_blanks += line->text[length - 1] == ' ';
    line->text[length] = '\0';
    line->length = length;
}

/* Copies text up to the line's end, and returns whether that was found. */
static bool copy_part(pws_lines *lines, pws_line *line)
{
    const char *start = lines->text->str + lines->position;
    size_t size = lines->text->len - lines->position;
    size_t part = plain_length(start, size);

    while (part < size && start[part] != '\n' && start[part] != '\r') {
        line->is_plain &= start[part++] == '\t';
        part += plain_length(start + part, size - part);
    }

    size_t kept = MIN(part, PWS_MAX_LINE - line->length);

    memcpy(lines->line + line->length, start, kept);
    line->length += kept;
    line->too_long |= kept < part;
    lines->position += part + (part < size);
    lines->after_return = part < size && start[part] == '\r';
    return part < size;
}

static bool skip_character(pws_lines *lines, char character)
{
    bool is_there = fill(lines) && lines->text->str[lines->position] == character;

    lines->position += is_there;
    return is_there;
}

/* A terminal makes CR CR LF of CR LF. Returns whether a second CR was an empty line instead. */
static bool skip_line_end(pws_lines *lines)
{
    bool has_second = lines->after_return && skip_character(lines, '\r');

    lines->after_return = lines->after_return && !skip_character(lines, '\n') && has_second;
    return lines->after_return;
}

bool pws_lines_next(pws_lines *lines, pws_line *line)
{
    bool is_empty = skip_line_end(lines);

    *line = (pws_line){.text = lines->line, .number = lines->number, .is_plain = true};
    if (!is_empty && !fill(lines))
        return false;
    lines->number += lines->number < UINT32_MAX;
    line->number = lines->number;
    while (!is_empty && !copy_part(lines, line) && fill(lines))
        continue;
    line->text[line->length] = '\0';
    return true;
}

int32_t pws_number_after(const char *text, const char *key)
{
    const char *digits = strstr(text, key);

    if (!digits)
        return PWS_NONE;
    digits = pws_skip_blanks(digits + strlen(key));
    if (!g_ascii_isdigit(*digits))
        return PWS_NONE;

    guint64 value = g_ascii_strtoull(digits, NULL, g_str_has_prefix(digits, "0x") ? 16 : 10);

    return value <= INT32_MAX ? (int32_t)value : PWS_NONE;
}
