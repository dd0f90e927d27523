/* What the reader needs of a log format. A new format is one file in this folder, and one row in table.c.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_FORMAT_H
#define PWS_LOGS_FORMAT_H

#include "plugin/logs/text/clock.h"
#include "plugin/logs/text/lines.h"

typedef struct pws_log pws_log;

/* The first line of a record. */
typedef struct {
    pws_log_time when;
    const char *layer; /* not terminated */
    size_t layer_length, layer_width;
    const char *text;
    bool is_weak; /* other programs write such lines too, so it does not identify the format */
} pws_heading;

/* A format is made of either records or lines, and leaves the members of the other kind NULL. All text comes
 * without its prefix. `recognises` and `read_heading` see most lines of every log, so they must be quick. */
typedef struct {
    /* Whether a line that is no heading identifies the format. A format of records may leave it NULL. */
    bool (*recognises)(const char *line);

    /* Records: a heading that starts with a time and has a "[", and the lines up to the next heading. */
    bool (*read_heading)(const char *line, pws_heading *heading);
    void (*begin_record)(pws_log *log, const pws_heading *heading);
    /* Optional. It sees each unindented line that is no heading, and returns whether that needs no more. */
    bool (*read_other)(pws_log *log, const char *line);

    /* Lines: it gets each one, from the first that it recognises until another format takes over. */
    void (*read_line)(pws_log *log, pws_line *line);
    /* Optional. Once the format is in use it sees each line first, and returns whether it has taken it. */
    bool (*read_own_line)(pws_log *log, pws_line *line);
    void (*end)(pws_log *log);

    /* Each log has this many octets for the format at `log->state`, which start as zeros. */
    size_t state_size;
    void (*clear_state)(void *state); /* optional */
} pws_log_format;

#define PWS_MAX_LOG_FORMATS 16

/* It ends with NULL. */
extern const pws_log_format *const pws_log_formats[];
extern const pws_log_format pws_hex_format, pws_logcat_format;

/* Appends octets in any notation of a hex log. Returns why they cannot be read, or NULL; free it. */
char *pws_hex_read_octets(const char *text, GByteArray *octets);

/* The format of which `line` is a heading, or NULL. */
const pws_log_format *pws_format_of_heading(const char *line, pws_heading *heading);
/* The format that recognises `line`, or NULL. */
const pws_log_format *pws_format_of_line(const char *line);
/* The format that `line` identifies in either way, or NULL. */
const pws_log_format *pws_format_identified_by(const char *line);

/* Reads "TIME [LAYER] TEXT", which Amarisoft and srsRAN both write. */
bool pws_heading_read(const char *line, pws_heading *heading);
/* Whether its text starts with srsRAN's "[I]" or another level. */
bool pws_heading_has_level(const pws_heading *heading);
/* Where such a heading starts behind other output, at `from` or later; NULL if there is none. */
const char *pws_heading_find(const char *line, const char *from);

static inline bool pws_layer_is(const pws_heading *heading, const char *layer)
{
    return heading->layer_length == strlen(layer) &&
           memcmp(heading->layer, layer, heading->layer_length) == 0;
}

#endif
