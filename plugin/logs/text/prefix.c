/* Learns a prefix from a line that is known, and removes it from the others.
 *
 * Many fields could be text of the log too: "12:" may be a line number or an offset. So a line loses only the
 * fields that stood in front of the latest heading.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/text/prefix.h"

#include "plugin/logs/text/clock.h"
#include "plugin/logs/text/lines.h"

#define DIGITS "0123456789"
#define MAX_MONTH 10     /* octets of its abbreviation, in any language */
#define NUMBERED_WIDTH 6 /* of the line numbers of cat -n and nl */

/* Each reader of a field returns the text behind it, or NULL. These three take NULL too. */

static const char *skip_sign(const char *text, char sign)
{
    return text && *text == sign ? text + 1 : NULL;
}

static const char *skip_number(const char *text)
{
    return text && g_ascii_isdigit(*text) ? text + strspn(text, DIGITS) : NULL;
}

/* An empty line has lost the blank that ends its prefix. */
static const char *skip_end(const char *text)
{
    return text && !*text ? text : skip_sign(text, ' ');
}

/* The name of a container, host, program or file. */
static const char *skip_name(const char *text)
{
    const char *end = text;

    while (g_ascii_isalnum(*end) || *end == '-' || *end == '_' || *end == '.' || *end == '/' || *end == '@')
        end++;
    return end > text ? end : NULL;
}

static const char *skip_time(const char *text)
{
    pws_log_time when;

    text = g_ascii_isdigit(*text) ? pws_time_read(text, &when) : NULL;
    return text ? pws_time_read_zone(text, &when) : NULL;
}

/* "Jun 15 15:06:40", or "Sun 2025-06-15 15:06:40 UTC". */
static const char *skip_spelled_time(const char *text)
{
    size_t length = 0;

    while (length <= MAX_MONTH &&
           (g_ascii_isalpha(text[length]) || text[length] & 0x80 || text[length] == '.'))
        length++;
    if (length == 0 || text[length] != ' ')
        return NULL;
    text = pws_skip_blanks(text + length);

    const char *behind_day = skip_sign(skip_number(text), ' ');

    if (behind_day)
        return skip_time(behind_day);
    text = skip_sign(skip_time(text), ' ');
    return text ? text + strcspn(text, " ") : NULL;
}

static const char *read_time(const char *text)
{
    if (*text == '[')
        return skip_end(skip_sign(skip_time(pws_skip_blanks(text + 1)), ']'));
    return skip_end(g_ascii_isdigit(*text) ? skip_time(text) : skip_spelled_time(text));
}

/* docker and kubectl write nanoseconds and a zone, which no log does. */
static const char *read_docker_time(const char *text)
{
    const char *end = read_time(text);
    const char *dot = end ? memchr(text, '.', (size_t)(end - text)) : NULL;

    return dot && strspn(dot + 1, DIGITS) == 9 && g_ascii_isgraph(dot[10]) ? end : NULL;
}

static const char *read_stream(const char *text)
{
    if (!pws_skip_word(&text, "stdout ") && !pws_skip_word(&text, "stderr "))
        return NULL;
    return *text == 'F' || *text == 'P' ? skip_end(text + 1) : NULL;
}

/* podman-compose puts the name in brackets. */
static const char *read_compose(const char *text)
{
    text = skip_sign(*text == '[' ? skip_sign(skip_name(text + 1), ']') : skip_name(text), ' ');
    return text ? skip_end(skip_sign(pws_skip_blanks(text), '|')) : NULL;
}

static const char *read_pod(const char *text)
{
    return pws_skip_word(&text, "[pod/") ? skip_end(skip_sign(skip_name(text), ']')) : NULL;
}

static const char *read_process(const char *text)
{
    return skip_end(skip_sign(skip_sign(skip_number(skip_sign(skip_name(text), '[')), ']'), ':'));
}

static const char *read_host_and_program(const char *text)
{
    text = skip_sign(skip_name(text), ' ');
    if (!text)
        return NULL;
    return read_process(text) ? read_process(text) : skip_end(skip_sign(skip_name(text), ':'));
}

/* grep writes a hyphen for the colon in the lines around a match. */
static const char *read_line_number(const char *text)
{
    text = skip_number(text);
    return text && (*text == ':' || *text == '-') ? text + 1 : NULL;
}

static const char *read_padded_line_number(const char *text)
{
    const char *end = skip_number(text + strspn(text, " "));

    if (!end || end - text < NUMBERED_WIDTH)
        return NULL;
    return *end ? skip_sign(end, '\t') : end;
}

/* A hyphen ends the name only in front of a line number. */
static const char *read_file_name(const char *text)
{
    const char *end = skip_name(text);
    const char *dot = end ? memchr(text, '.', (size_t)(end - text)) : NULL;

    if (!dot || (!g_ascii_isalpha(dot[1]) && dot[1] != '/'))
        return NULL;
    for (const char *each = dot; each < end; each++) {
        if (skip_sign(skip_number(skip_sign(each, '-')), '-'))
            return each + 1;
    }
    return skip_sign(end, ':');
}

static const char *read_quotation(const char *text)
{
    return skip_end(skip_sign(text, '>'));
}

static const struct {
    const char *(*read)(const char *text);
    bool names_source;
    bool outranks_time; /* a hex log could take it for its own time, but it is none */
} fields[] = {
    {read_docker_time, false, true},        /* 2025-06-15T15:06:40.100000000Z */
    {read_line_number, false, true},        /* 12: */
    {read_padded_line_number, false, true}, /* cat -n */
    {read_time, false, false},              /* the journal, syslog and ts */
    {read_stream, false, false},            /* stdout F */
    {read_file_name, false, false},         /* gnb.log: */
    {read_compose, true, false},            /* gnb-1  | */
    {read_pod, true, false},                /* [pod/gnb-0/gnb] */
    {read_process, true, false},            /* gnb[812]: */
    {read_host_and_program, true, false},   /* lab gnb[812]: */
    {read_quotation, false, false},         /* > */
};

/* These start with seconds, and not with a line number: "12: nr-bcch 00", "12:nr-bcch:00", and a number that
 * is not padded before a tab. */
static bool is_time_of_hex(const char *field, const char *rest)
{
    char separator = rest[strcspn(rest, " :,")];

    return *rest == ' ' || separator == ':' || separator == ',' || (rest[-1] == '\t' && *field != ' ');
}

/* NOLINTNEXTLINE(misc-no-recursion): it is as deep as a prefix has fields */
static bool search(pws_prefix *prefix, const char *text, bool (*fits)(const char *text), unsigned used)
{
    unsigned count = prefix->count;
    bool does_fit = fits(pws_skip_blanks(text));

    for (unsigned i = 0; i < G_N_ELEMENTS(fields) && count < PWS_MAX_PREFIX_FIELDS; i++) {
        const char *rest =
            used & 1U << i || (does_fit && !fields[i].outranks_time) ? NULL : fields[i].read(text);

        if (!rest || (does_fit && is_time_of_hex(text, rest)))
            continue;
        prefix->fields[count] = (uint8_t)i;
        prefix->count = count + 1;
        if (search(prefix, rest, fits, used | 1U << i))
            return true;
    }
    prefix->count = count;
    return does_fit;
}

bool pws_prefix_learn(pws_prefix *prefix, const char *line, bool (*fits)(const char *text))
{
    pws_prefix found = {0};
    size_t indent = (size_t)(pws_skip_blanks(line) - line);
    bool is_found = search(&found, line, fits, 0);

    if (indent > 0 && (!is_found || found.count == 0)) {
        found.indent = indent;
        is_found = search(&found, line + indent, fits, 0);
    }
    if (is_found)
        *prefix = found;
    return is_found;
}

/* Compose pads the names to one width, which grows as containers start. */
static void append_name(char *source, const char *start, const char *end)
{
    size_t length = strlen(source);

    start += *start == '[';
    while (end > start &&
           (strchr(" |:", end[-1]) || (end[-1] == ']' && !memchr(start, '[', (size_t)(end - start)))))
        end--;
    if (length > 0 && length + 1 < PWS_MAX_SOURCE_NAME)
        source[length++] = ' ';

    size_t count = MIN((size_t)(end - start), PWS_MAX_SOURCE_NAME - 1 - length);

    memcpy(source + length, start, count);
    source[length + count] = '\0';
}

const char *pws_prefix_strip(const pws_prefix *prefix, const char *line, char source[PWS_MAX_SOURCE_NAME])
{
    const char *text = line;

    *source = '\0';
    while ((size_t)(text - line) < prefix->indent && (*text == ' ' || *text == '\t'))
        text++;
    for (unsigned i = 0; i < prefix->count && *text; i++) {
        const char *rest = fields[prefix->fields[i]].read(text);

        if (!rest) {
            *source = '\0';
            return line;
        }
        if (fields[prefix->fields[i]].names_source)
            append_name(source, text, rest);
        text = rest;
    }
    return text;
}

bool pws_prefix_may_start(const char *text)
{
    return g_ascii_isdigit(*text) ||
           (*text && *text != '-' && !g_ascii_isspace(*text) && strpbrk(text, ":|>]"));
}

bool pws_prefix_names_source(const char *line)
{
    const char *rest = read_time(line);

    return read_compose(line) || read_pod(line) || (rest && read_host_and_program(rest));
}

const char *pws_prefix_skip_cri(const char *line)
{
    const char *rest = read_time(line);

    return rest ? read_stream(rest) : NULL;
}
