/* Numbers and dates as spreadsheets save them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/sheet.h"

#include "cli/usage.h"

/* What may stand between groups of three digits: also a no-break space, a narrow one, and apostrophes. */
#define GROUPING "[., '\\x{A0}\\x{202F}\\x{2019}]"
#define SPACE "[ \\x{A0}\\x{202F}]"
#define TIME_OF_DAY                                                                                          \
    ",?(?:T|" SPACE "+)(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?" SPACE "*([AP]M)?" SPACE "*"           \
    "(Z|UTC|GMT|(?:UTC|GMT)?[+-]\\d\\d(?::?\\d\\d)?)?$"

enum { WHOLE, GROUPED, SCIENTIFIC, FRACTION, DATE, DAYS, FORMS };

/* Returns the groups of the match from 0 on, for the caller to free; or NULL. */
static char **match_form(int form, const char *text)
{
    static const char *const patterns[FORMS] = {
        [WHOLE] = "^\\+?([0-9]+)(?:[.,](?:0{1,2}|0{4,}))?$",
        [GROUPED] = "^([1-9][0-9]{0,2}(" GROUPING ")[0-9]{3}(?:\\2[0-9]{3})*)(?:(?!\\2)[.,]([0-9]+))?$",
        [SCIENTIFIC] = "^([1-9][.,][0-9]+)E\\+([0-9]{1,2})$",
        /* A date in a cell that is formatted as a number: the days since 1900. */
        [DAYS] = "^[45][0-9]{4}[.,][0-9]{4,}$",
        [FRACTION] = "^\\+?([0-9]*)(?:([.,])([0-9]*))?(E[+-]?[0-9]{1,2})?$",
        [DATE] = "^([0-9]{1,4})([-/.]) ?([0-9]{1,2})\\2 ?([0-9]{1,4})\\.?" TIME_OF_DAY};
    static GRegex *compiled[FORMS];
    GMatchInfo *match = NULL;

    if (!compiled[form])
        compiled[form] = g_regex_new(patterns[form], G_REGEX_CASELESS, 0, NULL);

    char **groups = g_regex_match(compiled[form], text, 0, &match) ? g_match_info_fetch_all(match) : NULL;

    g_match_info_free(match);
    return groups;
}

/* Groups that take no part in the match at its end are left out of the list. */
static const char *group_at(char **groups, unsigned i)
{
    return i < g_strv_length(groups) ? groups[i] : "";
}

static GString *digits_of(const char *text)
{
    GString *digits = g_string_new(NULL);

    for (; *text; text++) {
        if (g_ascii_isdigit(*text))
            g_string_append_c(digits, *text);
    }
    return digits;
}

static bool has_form(int form, const char *text)
{
    char **groups = match_form(form, text);
    bool matches = groups != NULL;

    g_strfreev(groups);
    return matches;
}

/* "4.371E+03" has all of its digits, but "4.37E+03" may have been rounded. */
static bool read_scientific(const char *text, uint64_t most, guint64 *value)
{
    char **groups = match_form(SCIENTIFIC, text);

    if (!groups)
        return false;

    GString *digits = digits_of(groups[1]);
    size_t length = 1 + (size_t)g_ascii_strtoull(groups[2], NULL, 10);
    bool valid = digits->len >= length && !digits->str[length + strspn(digits->str + length, "0")] &&
                 g_ascii_string_to_unsigned(g_string_truncate(digits, length)->str, 10, 0, most, value, NULL);

    g_string_free(digits, TRUE);
    g_strfreev(groups);
    return valid;
}

/* "4.371" has no other meaning as a whole number, but "16.000" has two. */
static bool read_decimal(const char *text, uint64_t most, guint64 *value)
{
    char **groups = match_form(WHOLE, text);

    if (!groups && !(strlen(text) <= 7 && (g_str_has_suffix(text, ".000") || g_str_has_suffix(text, ",000"))))
        groups = match_form(GROUPED, text);
    if (!groups)
        return read_scientific(text, most, value);

    GString *digits = digits_of(groups[1]);
    const char *fraction = group_at(groups, 3);
    bool valid =
        !fraction[strspn(fraction, "0")] && g_ascii_string_to_unsigned(digits->str, 10, 0, most, value, NULL);

    g_string_free(digits, TRUE);
    g_strfreev(groups);
    return valid;
}

bool pws_sheet_integer(const char *text, uint64_t most, uint64_t *value, GError **error)
{
    bool is_hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 number = 0;

    if (is_hex ? g_ascii_string_to_unsigned(text + 2, 16, 0, most, &number, NULL)
               : read_decimal(text, most, &number)) {
        *value = number;
        return true;
    }
    if (strstr(text, "E+") || strstr(text, "e+"))
        return PWS_BAD_FILE(error, "the spreadsheet may have rounded it; format the column as text");
    return PWS_BAD_FILE(error,
                        "write a whole number from 0 to %" G_GUINT64_FORMAT ", in digits alone or with 0x",
                        (guint64)most);
}

/* Spreadsheets use semicolons where the comma is the decimal mark. Returns NULL for no number. */
static char *plain_number(const char *text, char delimiter, GError **error)
{
    char **grouped = match_form(GROUPED, text);
    char **parts = match_form(FRACTION, text);
    char *plain = NULL;

    if (grouped && parts && *group_at(parts, 2) != (delimiter == ';' ? ',' : '.')) {
        (void)PWS_BAD_FILE(
            error, "its mark may part thousands or decimals; write it without one, or with one or two "
                   "decimals");
    } else if (parts && (*group_at(parts, 1) || *group_at(parts, 3))) {
        plain = g_strconcat("0", group_at(parts, 1), ".", group_at(parts, 3), "0", group_at(parts, 4), NULL);
    } else if (grouped) {
        GString *digits = digits_of(grouped[1]);

        g_string_append_printf(digits, ".%s0", group_at(grouped, 3));
        plain = g_string_free(digits, FALSE);
    } else {
        (void)PWS_BAD_FILE(error, "write a number of seconds, as in 4 or 0.5");
    }
    g_strfreev(grouped);
    g_strfreev(parts);
    return plain;
}

bool pws_sheet_seconds(const char *text, char delimiter, double *seconds, GError **error)
{
    char *number = g_strndup(text, strlen(text) - g_str_has_suffix(text, "s"));
    char *plain = plain_number(g_strchomp(number), delimiter, error);
    bool valid = plain != NULL;

    *seconds = plain ? g_ascii_strtod(plain, NULL) : 0;
    g_free(plain);
    g_free(number);
    return valid && (*seconds <= PWS_MAX_TYPED_SECONDS || PWS_BAD_FILE(error, "that is too many seconds"));
}

enum { FIRST = 1, SEPARATOR, SECOND, THIRD, HOUR, MINUTE, SECONDS, HALF_OF_DAY, ZONE };

static int number_at(char **groups, unsigned i)
{
    return (int)g_ascii_strtoll(group_at(groups, i), NULL, 10);
}

/* The year comes first or last. With points the day is first, and otherwise only its size tells. */
static bool read_day(char **groups, int *year, int *month, int *day, GError **error)
{
    int first = number_at(groups, FIRST);
    int second = number_at(groups, SECOND);
    bool is_iso = strlen(groups[FIRST]) == 4;
    bool day_first = *groups[SEPARATOR] == '.' || first > 12;

    *year = is_iso ? first : number_at(groups, THIRD);
    *month = is_iso || day_first ? second : first;
    *day = is_iso ? number_at(groups, THIRD) : day_first ? first : second;
    if (!is_iso && strlen(groups[THIRD]) == 2 && *groups[SEPARATOR] != '-')
        *year += 2000;
    if (*year < 1970 || (!is_iso && !day_first && second <= 12 && first != second))
        return PWS_BAD_FILE(
            error, "the order of day, month and year is not certain; write it as 2025-06-15 15:06:40");
    return true;
}

static GTimeZone *zone_of(const char *text)
{
    const char *offset = strpbrk(text, "+-");

    return offset  ? g_time_zone_new_identifier(offset)
           : *text ? g_time_zone_new_utc()
                   : g_time_zone_new_local();
}

static bool read_date(char **groups, double *seconds, GError **error)
{
    int year = 0;
    int month = 0;
    int day = 0;
    int hour = number_at(groups, HOUR);
    char half = g_ascii_toupper(*group_at(groups, HALF_OF_DAY));

    if (!read_day(groups, &year, &month, &day, error))
        return false;
    if (half)
        hour = hour >= 1 && hour <= 12 ? hour % 12 + 12 * (half == 'P') : -1;

    char *rest = g_strdelimit(g_strdup(group_at(groups, SECONDS)), ",", '.');
    GTimeZone *zone = zone_of(group_at(groups, ZONE));
    GDateTime *date = zone ? g_date_time_new(zone, year, month, day, hour, number_at(groups, MINUTE),
                                             g_ascii_strtod(rest, NULL))
                           : NULL;
    bool exists = date != NULL;

    if (date)
        *seconds = (double)g_date_time_to_unix(date) + g_date_time_get_microsecond(date) / 1e6;
    g_clear_pointer(&date, g_date_time_unref);
    g_clear_pointer(&zone, g_time_zone_unref);
    g_free(rest);
    return exists || PWS_BAD_FILE(error, "there is no such date or time");
}

bool pws_sheet_time(const char *text, char delimiter, pws_step_time *when, GError **error)
{
    char **groups = match_form(DATE, text);
    bool valid = false;

    *when = (pws_step_time){true, groups != NULL, groups && !*group_at(groups, ZONE), 0};
    if (groups)
        valid = read_date(groups, &when->seconds, error);
    else if (has_form(DAYS, text))
        valid =
            PWS_BAD_FILE(error, "it looks like a date that is formatted as a number; format the column as a "
                                "date, or write seconds with at most three decimals");
    else if (strpbrk(text, ":/-") || strchr(text, '.') != strrchr(text, '.'))
        valid = PWS_BAD_FILE(error, "write seconds from the capture's start, or a date and time as in "
                                    "2025-06-15 15:06:40");
    else
        valid = pws_sheet_seconds(text, delimiter, &when->seconds, error);
    g_strfreev(groups);
    return valid;
}
