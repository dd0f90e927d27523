/* Reads the start of a line of logcat. Every line of a large log comes this way.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/logcat_line.h"

#include "plugin/handset/scan.h"

#define MAX_WORDS 3 /* before the level: the user, the process and the thread */

static inline bool is_digit(char character)
{
    return (unsigned)(character - '0') < 10;
}

static inline bool is_level(char letter)
{
    return letter == 'D' || letter == 'I' || letter == 'V' || letter == 'W' || letter == 'E' ||
           letter == 'F' || letter == 'A';
}

/* Two digits, and the character that must follow them. */
static inline const char *read_pair(const char *text, char next, unsigned *value)
{
    if (!text || !is_digit(text[0]) || !is_digit(text[1]) || text[2] != next)
        return NULL;
    *value = (unsigned)(text[0] - '0') * 10 + (unsigned)(text[1] - '0');
    return text + 3;
}

static const char *read_zone(const char *text, int64_t *nanoseconds)
{
    int64_t digits = 0;
    const char *end = pws_scan_number(text + 2, 1459, &digits);

    if (end)
        *nanoseconds -= (text[1] == '-' ? -60 : 60) * (digits / 100 * 60 + digits % 100) * PWS_SECOND;
    return end;
}

static const char *read_time(const char *text, pws_logcat_line *line)
{
    unsigned hours = 0;
    unsigned minutes = 0;
    unsigned seconds = 0;
    int64_t year = 0;

    if (is_digit(text[0]) && is_digit(text[1]) && is_digit(text[2]))
        text = pws_scan_word(pws_scan_number(text, 9999, &year), "-");
    line->year = (unsigned)year;
    text = read_pair(read_pair(text, '-', &line->month), ' ', &line->day);
    text = read_pair(read_pair(read_pair(text, ':', &hours), ':', &minutes), '.', &seconds);
    if (!text || line->month - 1 >= 12 || line->day - 1 >= 31 || hours >= 24 || minutes >= 60 || seconds > 60)
        return NULL;
    line->nanoseconds = (hours * 3600 + minutes * 60 + seconds) * PWS_SECOND;
    for (uint32_t weight = PWS_SECOND / 10; is_digit(*text); text++, weight /= 10)
        line->nanoseconds += (int64_t)weight * (*text - '0');
    line->has_zone = text[0] == ' ' && (text[1] == '+' || text[1] == '-');
    return line->has_zone ? read_zone(text, &line->nanoseconds) : text;
}

static bool set_tag(pws_logcat_line *line, const char *start, const char *end, const char *colon)
{
    while (end > start && end[-1] == ' ')
        end--;
    line->tag = start;
    line->tag_length = (size_t)(end - start);
    line->message = colon + 1 + (colon[1] == ' ');
    return true;
}

/* "D Tag: message" or "D/Tag: message" */
static bool read_tag(const char *text, pws_logcat_line *line)
{
    const char *colon = strchr(text, ':');

    line->level = *text;
    return colon && set_tag(line, text + 2, colon, colon);
}

/* "D/Tag( 3360): message" */
static bool read_tag_and_process(const char *text, pws_logcat_line *line)
{
    const char *open = strchr(text, '(');
    const char *close = open ? strchr(open, ')') : NULL;

    line->level = *text;
    return close && close[1] == ':' && set_tag(line, text + 2, open, close + 1);
}

/* What follows "3360-3360". */
static bool read_studio(const char *text, pws_logcat_line *line)
{
    line->is_studio = true;
    if (*text == '/') {
        text = pws_scan_blanks(strchr(text, ' '));
        return text && is_level(text[0]) && text[1] == '/' && read_tag(text, line);
    }
    line->tag = pws_scan_blanks(text);
    text = strchr(line->tag, ' ');
    line->tag_length = text ? (size_t)(text - line->tag) : 0;
    for (; text; text = strchr(text, ' ')) {
        text = pws_scan_blanks(text);
        if (is_level(text[0]) && (text[1] == ' ' || !text[1])) {
            line->level = *text;
            line->message = text + 1 + MIN(strspn(text + 1, " "), 2);
            return true;
        }
    }
    return false;
}

bool pws_logcat_line_read(const char *text, pws_logcat_line *line)
{
    text = read_time(text, line);
    line->is_studio = false;
    for (unsigned words = 0; text && *text == ' ' && words <= MAX_WORDS; words++) {
        while (*text == ' ')
            text++;
        if (is_level(text[0]) && text[1] == '/')
            return words == 0 && read_tag_and_process(text, line);
        if (is_level(text[0]) && text[1] == ' ')
            return words >= 2 && read_tag(text, line);

        const char *start = text;

        while (is_digit(*text))
            text++;
        if (words == 0 && text > start && text[0] == '-' && is_digit(text[1]))
            return read_studio(text + 1 + strspn(text + 1, "0123456789"), line);
        /* Only the user may have a name. */
        while (words == 0 && (g_ascii_isalnum(*text) || *text == '_'))
            text++;
    }
    return false;
}
