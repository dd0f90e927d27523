/* Unwraps the lines of docker and CRI, and joins those that the runtime split.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/text/container.h"

#include "plugin/logs/text/prefix.h"

#define CRI_TAG_LENGTH 9 /* "stdout F " */

/* One line of the file. */
typedef struct {
    const char *text;
    size_t length;
    bool is_error, is_partial;
} piece;

/* The start of a string's value, or NULL. `key` has its quotes. */
static char *find_string(char *line, const char *key)
{
    char *found = strstr(line, key);
    const char *value = found ? pws_skip_blanks(found + strlen(key)) : NULL;

    return value && *value == '"' ? found + (value - found) + 1 : NULL;
}

/* RFC 8259 7. It writes over the string, and returns the new length. */
static size_t unescape(char *string)
{
    static const char letters[] = "bfnrt";
    char *to = string;

    for (const char *from = string; *from && *from != '"'; from++) {
        gunichar code = 0;

        if (*from != '\\' || !from[1]) {
            *to++ = *from;
        } else if (*++from == 'u' && strspn(from + 1, "0123456789abcdefABCDEF") >= 4) {
            for (int i = 0; i < 4; i++)
                code = code << 4 | (gunichar)g_ascii_xdigit_value(*++from);
            to += g_unichar_to_utf8(g_unichar_validate(code) ? code : 0xFFFD, to);
        } else {
            *to++ = *(strchr(letters, *from) ? &"\b\f\n\r\t"[strchr(letters, *from) - letters] : from);
        }
    }
    return (size_t)(to - string);
}

/* Other JSON may have a "log" too, so the stream must be named. A last line may be cut before that. */
static bool read_docker(const pws_container_log *log, char *line, piece *found)
{
    char *text = *line == '{' ? find_string(line, "\"log\":") : NULL;
    const char *stream = text ? find_string(line, "\"stream\":") : NULL;

    if (!text || !(log->was_wrapped || (stream && g_str_has_prefix(stream, "std"))))
        return false;
    found->is_error = stream && g_str_has_prefix(stream, "stderr");
    found->text = text;
    found->length = unescape(text);
    found->is_partial = found->length == 0 || text[found->length - 1] != '\n';
    return true;
}

static bool read_cri(const pws_line *line, piece *found)
{
    const char *start = line->text;

    (void)pws_skip_word(&start, "\xEF\xBB\xBF");

    /* Most lines are turned away here: a zone follows the time, and then the stream. */
    const char *blank = g_ascii_isdigit(*start) ? strchr(start, ' ') : NULL;
    const char *text = blank && blank[1] == 's' ? pws_prefix_skip_cri(start) : NULL;

    if (!text || text - blank < CRI_TAG_LENGTH)
        return false;
    *found = (piece){text, line->length - (size_t)(text - line->text), blank[4] == 'e',
                     blank[CRI_TAG_LENGTH - 1] == 'P'};
    return true;
}

/* Moves what was gathered into the line's own buffer. */
static void give(GString *parts, pws_line *line)
{
    line->too_long |= parts->len > PWS_MAX_LINE;
    line->length = g_string_truncate(parts, PWS_MAX_LINE)->len;
    line->is_plain = false;
    memcpy(line->text, parts->str, line->length + 1);
    pws_line_clean(line);
    g_string_truncate(parts, 0);
}

bool pws_container_log_next(pws_container_log *log, pws_lines *lines, pws_line *line)
{
    while (pws_lines_next(lines, line)) {
        piece found;

        /* CRI can split a line within blanks or an escape sequence, so its pieces are not cleaned. */
        if (!read_cri(line, &found)) {
            pws_line_clean(line);
            if (!read_docker(log, line->text, &found))
                return true;
        }

        GString **parts = &log->parts[found.is_error];

        log->was_wrapped = true;
        if (!*parts)
            *parts = g_string_new(NULL);
        g_string_append_len(*parts, found.text, (gssize)found.length);
        if (!found.is_partial || (*parts)->len > PWS_MAX_LINE) {
            give(*parts, line);
            return true;
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(log->parts); i++) {
        if (log->parts[i] && log->parts[i]->len > 0) {
            give(log->parts[i], line);
            return true;
        }
    }
    return false;
}

void pws_container_log_clear(pws_container_log *log)
{
    for (size_t i = 0; i < G_N_ELEMENTS(log->parts); i++) {
        if (log->parts[i])
            g_string_free(log->parts[i], TRUE);
    }
    *log = (pws_container_log){0};
}
