/* What a terminal has logged of a modem's AT port. Each line may have a time before it, with or without
 * brackets. Only the reports of cell broadcast are kept.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/at.h"

#include "plugin/handset/record.h"
#include "plugin/logs/record.h"

#define MAX_UCS2_HEX (4 * PWS_PAGE_CHARACTERS)

typedef struct {
    GString *report; /* one that awaits its page; else empty or NULL */
    pws_at_shape shape;
    pws_pdu start;   /* the report's time and line */
    long characters; /* of the page so far, with a line end behind each line */
    bool has_started;
} at_state;

/* Returns the text behind the time, or all of a line that has none. */
static const char *skip_time(const char *line, pws_log_time *when)
{
    const char *text =
        g_ascii_isdigit(line[*line == '[']) ? pws_time_read(line + (*line == '['), when) : NULL;

    if (!text || !when->is_time_of_day)
        return line;
    text = pws_time_read_zone(text, when);
    text += *text == ']';
    return *text == ' ' ? text + 1 : *line == '[' || !*text ? text : line;
}

static bool recognises(const char *line)
{
    pws_log_time when;
    const char *text = skip_time(line, &when);

    return *text == '+' && pws_at_is_report(text);
}

static bool is_awaiting(const at_state *state)
{
    return state->report && state->report->len > 0;
}

static void end_report(pws_log *log)
{
    at_state *state = log->state;

    if (!is_awaiting(state))
        return;

    pws_pdu *pdu = &pws_log_add_text(log, PWS_PDU_AT, state->report->str)->entry.pdu;

    pdu->stamp = state->start.stamp;
    pdu->untimed = state->start.untimed;
    pdu->origin = state->start.origin;
    g_string_truncate(state->report, 0);
}

/* A command, a result code, or any report: V.250 5.7. */
static bool ends_text(const char *text)
{
    size_t name = *text && strchr("+^$%#*", *text) ? strspn(text + 1, G_CSET_A_2_Z G_CSET_DIGITS) : 0;

    return (name > 1 && g_ascii_isupper(text[1]) && text[name + 1] == ':') || strcmp(text, "OK") == 0 ||
           strcmp(text, "ERROR") == 0 || strcmp(text, "RING") == 0 || strcmp(text, "AT") == 0 ||
           g_ascii_strncasecmp(text, "AT+", 3) == 0;
}

/* Returns whether the line belongs to the page. A page's padding of carriage returns is empty lines here. */
static bool add_to_page(pws_log *log, const char *text, size_t trailing_blanks)
{
    at_state *state = log->state;
    size_t length = strlen(text);
    long characters = g_utf8_strlen(text, (gssize)length) + (long)trailing_blanks;

    if (state->shape == PWS_AT_AWAITS_HEX && length == 0)
        return true;
    if (state->shape == PWS_AT_AWAITS_HEX
            ? strspn(text, PWS_HEX_DIGITS) < length
            : ends_text(text) ||
                  state->characters + characters > (state->characters ? PWS_PAGE_CHARACTERS : MAX_UCS2_HEX)) {
        end_report(log);
        return false;
    }
    g_string_append_printf(state->report, "\n%s%*s", text,
                           state->shape == PWS_AT_AWAITS_TEXT ? (int)trailing_blanks : 0, "");
    state->characters += characters + 1;
    if (state->shape == PWS_AT_AWAITS_HEX || state->characters > PWS_PAGE_CHARACTERS)
        end_report(log);
    return true;
}

static const char *follow_time(pws_log *log, const char *line)
{
    at_state *state = log->state;
    pws_log_time when;
    const char *text = skip_time(line, &when);

    if (text == line)
        return line;
    pws_log_clock_set(&log->clock, &when);
    log->record.stamp.when = log->clock.now;
    log->record.untimed = false;
    if (!state->has_started)
        pws_log_add_text(log, PWS_PDU_AT, when.zone ? PWS_MARK_START : PWS_MARK_LOCAL_START);
    state->has_started = true;
    return text;
}

static void read_line(pws_log *log, pws_line *line)
{
    at_state *state = log->state;
    /* A text may start with a time, where the log has none. */
    const char *text = is_awaiting(state) && !state->has_started ? line->text : follow_time(log, line->text);

    if (is_awaiting(state) && add_to_page(log, text, line->trailing_blanks))
        return;
    text = pws_skip_blanks(text);
    if (pws_at_is_report(text)) {
        state->report = state->report ? g_string_assign(state->report, text) : g_string_new(text);
        state->shape = pws_at_shape_of(text);
        state->start = log->record;
        state->characters = 0;
        if (state->shape == PWS_AT_WHOLE)
            end_report(log);
    } else if (strstr(text, "+CBM:") || strstr(text, "+CPNERU:")) {
        pws_log_report(log, PWS_PDU_UNREAD, "A modem's report stands behind other text",
                       "Start each report on a line of its own");
    }
}

static bool read_own_line(pws_log *log, pws_line *line)
{
    bool is_own = is_awaiting(log->state);

    if (is_own)
        read_line(log, line);
    return is_own;
}

static void end(pws_log *log)
{
    at_state *state = log->state;

    end_report(log);
    if (state->has_started)
        pws_log_add_text(log, PWS_PDU_AT, PWS_MARK_STOP);
    state->has_started = false;
}

static void clear_state(void *context)
{
    at_state *state = context;

    if (state->report)
        g_string_free(state->report, TRUE);
}

const pws_log_format pws_at_format = {.recognises = recognises,
                                      .read_line = read_line,
                                      .read_own_line = read_own_line,
                                      .end = end,
                                      .state_size = sizeof(at_state),
                                      .clear_state = clear_state};
