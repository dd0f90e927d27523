/* Reads times, and counts the days of a log that has no dates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/text/clock.h"

#include "plugin/logs/text/lines.h"

#define DAY (24 * PWS_HOUR)
#define JULIAN_1970 719163
#define LAST_YEAR 2105
#define MAX_DAYS 49000 /* up to that year */
#define MAX_SECONDS_DIGITS 10
#define MAX_SECONDS INT64_C(4000000000)
/* A step back of more than this is the next day: the end of summer time is less. */
#define MAX_STEP_BACK (2 * PWS_HOUR)
/* Threads log slightly out of order, also at midnight. */
#define MAX_DISORDER (60 * PWS_SECOND)

/* These three take NULL for a text that has failed already. */
static const char *read_digits(const char *text, unsigned count, unsigned *value)
{
    for (*value = 0; text && count > 0; count--, text++) {
        if (*text < '0' || *text > '9')
            return NULL;
        *value = *value * 10 + (unsigned)(*text - '0');
    }
    return text;
}

static const char *skip(const char *text, char sign)
{
    return text && *text == sign ? text + 1 : NULL;
}

static const char *read_fraction(const char *text, int64_t *nanoseconds)
{
    int64_t weight = PWS_SECOND;

    if (!text || (*text != '.' && (*text != ',' || !g_ascii_isdigit(text[1]))))
        return text;
    for (text++; g_ascii_isdigit(*text); text++) {
        weight /= 10;
        *nanoseconds += weight * (*text - '0');
    }
    return text;
}

static const char *read_time_of_day(const char *text, pws_log_time *when)
{
    unsigned hours = 0;
    unsigned minutes = 0;
    unsigned seconds = 0;

    text = read_digits(text, 2, &hours);
    text = read_digits(skip(text, ':'), 2, &minutes);
    text = read_digits(skip(text, ':'), 2, &seconds);
    when->is_time_of_day = true;
    when->nanoseconds = (hours * 3600 + minutes * 60 + seconds) * PWS_SECOND;
    return hours < 24 && minutes < 60 && seconds <= 60 ? read_fraction(text, &when->nanoseconds) : NULL;
}

const char *pws_time_read(const char *text, pws_log_time *when)
{
    int64_t seconds = 0;
    size_t digits = 0;

    *when = (pws_log_time){0};
    for (; digits < MAX_SECONDS_DIGITS && g_ascii_isdigit(text[digits]); digits++)
        seconds = seconds * 10 + (text[digits] - '0');
    if (digits == 2 && text[2] == ':')
        return read_time_of_day(text, when);
    if (digits == 4 && text[4] == '-') {
        when->year = (unsigned)seconds;
        text = read_digits(skip(read_digits(text + 5, 2, &when->month), '-'), 2, &when->day);
        return text && (*text == 'T' || *text == ' ') ? read_time_of_day(text + 1, when) : NULL;
    }
    if (digits == 0 || text[digits] != '.' || seconds > MAX_SECONDS)
        return NULL;
    when->nanoseconds = seconds * PWS_SECOND;
    return read_fraction(text + digits, &when->nanoseconds);
}

const char *pws_time_read_zone(const char *text, pws_log_time *when)
{
    unsigned hours = 0;
    unsigned minutes = 0;
    const char *end = *text == '+' || *text == '-' ? read_digits(text + 1, 2, &hours) : NULL;

    end = read_digits(skip(end, ':') ? end + 1 : end, 2, &minutes);
    if (!when->is_time_of_day || !end || hours >= 24 || minutes >= 60)
        return text + (when->is_time_of_day && *text == 'Z');
    when->zone = (*text == '-' ? -60 : 60) * PWS_SECOND * (hours * 60 + minutes);
    return end;
}

const char *pws_time_read_spelled(const char *text, pws_log_time *when)
{
    static const char *const months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                         "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

    *when = (pws_log_time){0};
    text = skip(read_digits(text, 4, &when->year), ' ');
    for (unsigned i = 0; text && !when->month && i < G_N_ELEMENTS(months); i++)
        when->month = pws_skip_word(&text, months[i]) ? i + 1 : 0;
    if (!text || !when->month)
        return NULL;
    text = pws_skip_blanks(text);
    text = read_digits(text, *text && g_ascii_isdigit(text[1]) ? 2 : 1, &when->day);
    return text ? read_time_of_day(pws_skip_blanks(text), when) : NULL;
}

/* A date that does not exist is ignored. */
static bool set_date(pws_log_clock *clock, const pws_log_time *when)
{
    const pws_log_time *last = &clock->dated;
    GDate date;

    if (when->year < 1970 || when->year > LAST_YEAR)
        return false;
    if (!clock->has_turned && when->day == last->day && when->month == last->month &&
        when->year == last->year)
        return true;
    if (!g_date_valid_dmy((GDateDay)when->day, (GDateMonth)when->month, (GDateYear)when->year))
        return false;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)when->day, (GDateMonth)when->month, (GDateYear)when->year);
    clock->midnight = (g_date_get_julian(&date) - JULIAN_1970) * DAY;
    clock->dated = *when;
    clock->has_turned = false;
    return true;
}

void pws_log_clock_set(pws_log_clock *clock, const pws_log_time *when)
{
    int64_t step = clock->midnight + when->nanoseconds - when->zone - clock->now;

    clock->is_time_of_day = when->is_time_of_day;
    if (!when->is_time_of_day) {
        clock->now = when->nanoseconds;
        return;
    }
    if (!set_date(clock, when) && step < -MAX_STEP_BACK && clock->midnight < MAX_DAYS * DAY) {
        clock->midnight += DAY;
        clock->has_turned = true;
    } else if (!when->year && clock->has_turned && clock->midnight >= DAY && step > DAY - MAX_DISORDER) {
        clock->midnight -= DAY;
    }
    clock->now = MAX(clock->midnight + when->nanoseconds - when->zone, 0);
}
