/* A text file as lines of UTF-8, however it was saved: in UTF-16 or UTF-32 or a mix of them, with any
 * line ends, with a terminal's escape sequences.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_LINES_H
#define PWS_LOGS_LINES_H

#include "plugin/base/types.h"

#include <string.h>

#define PWS_MAX_LINE 65536 /* octets that are kept of a line */

/* Gives at least one octet and at most `size`, or 0 at the end. */
typedef size_t (*pws_log_source)(void *context, char *buffer, size_t size);

typedef struct {
    char *text; /* without trailing blanks; the caller may change it until the next line is read */
    size_t length, trailing_blanks;
    uint32_t number;
    bool is_plain;  /* it was printable ASCII and tabs */
    bool too_long;  /* the text is its start */
    bool has_nul;   /* behind its start; each became a blank */
    bool is_binary; /* it is no text, or text in an encoding that was not detected */
    bool has_gzip;  /* a gzip stream starts in it */
} pws_line;

typedef struct pws_lines pws_lines;

/* All that is read is kept until pws_lines_rewind, so that a pipe can be read again. */
pws_lines *pws_lines_new(pws_log_source source, void *context);
void pws_lines_free(pws_lines *lines);

/* Whether the first octets are those of a text. It reads no more than eight, behind any NULs. */
bool pws_lines_are_text(pws_lines *lines);
/* Ends the lines after this many octets, until pws_lines_rewind. */
void pws_lines_limit(pws_lines *lines, size_t octets);
void pws_lines_rewind(pws_lines *lines);

/* Gives a line as it stands. `line->text` has room for PWS_MAX_LINE octets and a NUL, even at the end. */
bool pws_lines_next(pws_lines *lines, pws_line *line);
/* Removes what a terminal would not show, and trailing blanks, and notes what it found. */
void pws_line_clean(pws_line *line);

static inline const char *pws_skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

/* Moves `*text` behind `word`, if it starts with that. */
static inline bool pws_skip_word(const char **text, const char *word)
{
    size_t length = strlen(word);

    if (**text != *word || strncmp(*text, word, length) != 0)
        return false;
    *text += length;
    return true;
}

/* The number behind the first `key`: decimal, or hex after 0x. PWS_NONE if there is none below 2^31. */
int32_t pws_number_after(const char *text, const char *key);

#endif
