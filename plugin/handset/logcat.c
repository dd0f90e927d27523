/* Follows a logcat line by line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/logcat.h"

#include "plugin/handset/android_lines.h"
#include "plugin/handset/logcat_line.h"
#include "plugin/handset/scan.h"
#include "plugin/handset/sms_cb_message.h"

#define DAY (24 * PWS_HOUR)
#define JULIAN_1970 719163
#define LAST_YEAR 2105
#define MAX_MESSAGE 16384 /* octets; logd keeps 4 KB */
#define BUG_REPORT "== dumpstate: "

/* Receptions are logged in the main buffer, so lines of other buffers cannot prove that there was none. */
typedef enum { BUFFER_UNKNOWN, BUFFER_OTHER, BUFFER_MAIN } buffer;

struct pws_logcat {
    pws_logcat_sink sink;
    void *context;
    bool is_bug_report;
    bool is_escaped; /* by "-v printable" */

    unsigned year, month, day;
    int64_t midnight;

    buffer buffers;
    bool has_debug_level; /* the log has lines of level D, at which receptions are logged */
    bool is_recording;
    pws_logcat_record latest; /* the time and number of the latest line that was recorded */
    int64_t now;              /* of the latest line */

    GString *message; /* one that awaits more lines; else empty */
    pws_logcat_record start;
    pws_android_tag tag;
    size_t indent; /* of its further lines in Android Studio; else 0 */

    unsigned pass;     /* grows when the time steps back */
    GHashTable *given; /* from a hash of each record to its pass */
};

bool pws_logcat_knows(const char *text)
{
    pws_logcat_line line;

    return pws_logcat_line_read(text, &line) || g_str_has_prefix(text, BUG_REPORT);
}

pws_logcat *pws_logcat_new(pws_logcat_sink sink, void *context)
{
    pws_logcat *logcat = g_new0(pws_logcat, 1);

    logcat->sink = sink;
    logcat->context = context;
    logcat->message = g_string_new(NULL);
    logcat->given = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    return logcat;
}

void pws_logcat_free(pws_logcat *logcat)
{
    g_hash_table_destroy(logcat->given);
    g_string_free(logcat->message, TRUE);
    g_free(logcat);
}

bool pws_logcat_is_bug_report(const pws_logcat *logcat)
{
    return logcat->is_bug_report;
}

/* In a log without years, the date is the nearest one to that of the line before. A year counts as a leap
 * year only once a line is dated 29 February. */
static void set_date(pws_logcat *logcat, const pws_logcat_line *line)
{
    static const int days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    GDate date;

    g_assert(line->month >= 1 && line->month <= 12 && logcat->month <= 12);
    if (line->year >= 1970 && line->year <= LAST_YEAR &&
        g_date_valid_dmy((GDateDay)line->day, (GDateMonth)line->month, (GDateYear)line->year)) {
        g_date_clear(&date, 1);
        g_date_set_dmy(&date, (GDateDay)line->day, (GDateMonth)line->month, (GDateYear)line->year);
        logcat->midnight = (g_date_get_julian(&date) - JULIAN_1970) * DAY;
    } else if (!logcat->month) {
        logcat->midnight =
            ((PWS_LOGCAT_YEAR - 1970) * 365 + days_before[line->month - 1] + (int)line->day - 1) * DAY;
    } else {
        bool is_leap = (line->month == 2 && line->day == 29) || (logcat->month == 2 && logcat->day == 29);
        int step = days_before[line->month - 1] + (is_leap && line->month > 2) + (int)line->day -
                   days_before[logcat->month - 1] - (is_leap && logcat->month > 2) - (int)logcat->day;

        step += step > 182 ? -365 : step < -182 ? 365 : 0;
        logcat->midnight = CLAMP(logcat->midnight + step * DAY, 0, DAY * 365 * (LAST_YEAR - 1970));
    }
    logcat->year = line->year;
    logcat->month = line->month;
    logcat->day = line->day;
}

static void give_mark(pws_logcat *logcat, bool is_recording)
{
    if (logcat->is_recording == is_recording)
        return;
    logcat->is_recording = is_recording;
    logcat->latest.text = is_recording ? PWS_MARK_START : PWS_MARK_STOP;
    logcat->latest.is_mark = true;
    logcat->sink(logcat->context, &logcat->latest);
}

/* adb prints the phone's whole buffer again when it reconnects, and a bug report has some lines twice. */
static bool was_given(pws_logcat *logcat, const pws_logcat_record *record)
{
    uint64_t key = (uint64_t)record->when * 0x9E3779B97F4A7C15U + g_str_hash(record->text);
    unsigned pass = GPOINTER_TO_UINT(g_hash_table_lookup(logcat->given, &key));

    if (!pass)
        g_hash_table_insert(logcat->given, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(logcat->pass + 1));
    return pass && pass != logcat->pass + 1;
}

static void give_message(pws_logcat *logcat)
{
    logcat->start.text = logcat->message->str;
    if (!was_given(logcat, &logcat->start))
        logcat->sink(logcat->context, &logcat->start);
    g_string_truncate(logcat->message, 0);
}

/* The lines behind the first may not belong to it, so they are not kept. */
static void give_cut_message(pws_logcat *logcat)
{
    if (logcat->message->len == 0)
        return;
    g_string_truncate(logcat->message, strcspn(logcat->message->str, "\n"));
    give_message(logcat);
}

static void append_line(pws_logcat *logcat, const char *text)
{
    char *plain = logcat->is_escaped && !g_str_has_suffix(text, "\\") ? g_strcompress(text) : NULL;

    g_string_append(logcat->message, plain ? plain : text);
    g_free(plain);
}

static void continue_message(pws_logcat *logcat, const char *text)
{
    g_string_append_c(logcat->message, '\n');
    append_line(logcat, text);
    if (pws_sms_cb_message_ends(text, &logcat->start.received))
        give_message(logcat);
    else if (logcat->message->len > MAX_MESSAGE)
        give_cut_message(logcat);
}

static void begin_message(pws_logcat *logcat, pws_android_tag tag, const char *text, uint32_t number)
{
    logcat->tag = tag;
    logcat->start = (pws_logcat_record){.line = number, .when = logcat->now};
    g_string_printf(logcat->message, "%s: ", pws_android_tag_name(tag));
    /* The rest of this line is the phone's position, which is private. */
    if (pws_scan_word(text, PWS_LINE_OUTSIDE))
        g_string_append(logcat->message, PWS_LINE_OUTSIDE);
    else
        append_line(logcat, text);
    if (!strstr(logcat->message->str, PWS_SMS_CB_MESSAGE) ||
        pws_sms_cb_message_ends(text, &logcat->start.received))
        give_message(logcat);
}

/* logd has removed lines of the radio's user, of the network stack's, or of the app. */
static bool tells_of_loss(const pws_logcat_line *line)
{
    return line->tag_length == strlen("chatty") && pws_scan_word(line->tag, "chatty") &&
           strstr(line->message, " expire ") &&
           (pws_scan_word(line->message, "uid=1001(") || pws_scan_word(line->message, "uid=1073(") ||
            strstr(line->message, "cellbroadcast"));
}

static void follow_time(pws_logcat *logcat, const pws_logcat_line *line, pws_android_tag tag, uint32_t number)
{
    if (line->day != logcat->day || line->month != logcat->month || line->year != logcat->year)
        set_date(logcat, line);

    int64_t now = MAX(logcat->midnight + line->nanoseconds, 0);

    logcat->pass += now < logcat->now - PWS_SECOND;
    logcat->now = now;
    logcat->has_debug_level |= line->level == 'D';
    if (tag == PWS_TAG_RIL && logcat->buffers == BUFFER_UNKNOWN)
        logcat->buffers = BUFFER_OTHER;
    else if (tag == PWS_TAG_APP)
        logcat->buffers = BUFFER_MAIN;

    bool is_recorded = logcat->buffers != BUFFER_OTHER && logcat->has_debug_level && !tells_of_loss(line);

    if (!is_recorded || ABS(now - logcat->latest.when) > PWS_LOGCAT_MAX_SILENCE)
        give_mark(logcat, false);
    if (is_recorded) {
        logcat->latest.when = logcat->is_recording ? MAX(logcat->latest.when, now) : now;
        logcat->latest.line = number;
        logcat->latest.has_zone = line->has_zone;
        give_mark(logcat, true);
    }
}

/* The lines of logcat and adb themselves, and the titles of a bug report. Returns false for any other. */
static bool read_divider(pws_logcat *logcat, const char *text)
{
    const char *begun = pws_scan_word(text, "--------- beginning of ");
    const char *section = logcat->is_bug_report ? pws_scan_word(text, "------ ") : NULL;

    if (pws_scan_word(text, BUG_REPORT)) {
        logcat->is_bug_report = true;
        logcat->buffers = BUFFER_OTHER;
    } else if (section) {
        logcat->buffers = pws_scan_word(section, "SYSTEM LOG") ? BUFFER_UNKNOWN : BUFFER_OTHER;
        logcat->is_escaped = strstr(section, "-v printable") != NULL;
    } else if (pws_scan_word(begun, "main")) {
        logcat->buffers = BUFFER_MAIN;
        logcat->pass++;
    } else if (begun) {
        if (logcat->buffers == BUFFER_UNKNOWN && !logcat->is_recording)
            logcat->buffers = BUFFER_OTHER;
        return true;
    } else if (!pws_scan_word(text, "- waiting for device -") && !strstr(text, "nexpected EOF")) {
        return false;
    }
    give_cut_message(logcat);
    give_mark(logcat, false);
    return true;
}

static void read_bare_line(pws_logcat *logcat, const char *text, uint32_t number)
{
    if (read_divider(logcat, text))
        return;
    /* A carriage return in a text ends a line too. An empty line is one of the line ends of adb on Windows.
     */
    if (logcat->message->len && (*text || logcat->indent)) {
        continue_message(logcat, text + MIN(strspn(text, " "), logcat->indent));
    } else if (!logcat->is_bug_report && strstr(text, PWS_SMS_CB_MESSAGE)) {
        /* It is a reception in a form that we do not read, which the decoder reports. */
        logcat->sink(logcat->context,
                     &(pws_logcat_record){PWS_SMS_CB_MESSAGE, .line = number, .when = logcat->now});
    }
}

static void read_message_line(pws_logcat *logcat, const pws_logcat_line *line, const char *text,
                              uint32_t number)
{
    pws_android_tag tag = pws_android_tag_named(line->tag, line->tag_length);
    bool is_known = tag != PWS_TAG_OTHER && pws_android_line_is_known(tag, line->message);

    if (logcat->message->len) {
        if (tag == logcat->tag && !is_known && logcat->midnight + line->nanoseconds == logcat->start.when) {
            continue_message(logcat, line->message);
            return;
        }
        give_cut_message(logcat);
    }
    follow_time(logcat, line, tag, number);
    if (is_known) {
        logcat->indent = line->is_studio ? (size_t)(line->message - text) : 0;
        begin_message(logcat, tag, line->message, number);
    }
}

bool pws_logcat_read_own_line(pws_logcat *logcat, const char *text, size_t trailing_blanks, uint32_t number)
{
    pws_logcat_line line;
    size_t before = logcat->message->len;

    if (pws_logcat_line_read(text, &line))
        read_message_line(logcat, &line, text, number);
    else if (logcat->is_bug_report || logcat->message->len)
        read_bare_line(logcat, text, number);
    else
        return false;
    /* The blanks belong to the text, unless they are all that follows the tag. */
    if (logcat->message->len > before + 1)
        g_string_append_printf(logcat->message, "%*s", (int)trailing_blanks, "");
    return true;
}

void pws_logcat_read_line(pws_logcat *logcat, const char *text, uint32_t number)
{
    if (!pws_logcat_read_own_line(logcat, text, 0, number))
        read_bare_line(logcat, text, number);
}

void pws_logcat_end(pws_logcat *logcat)
{
    give_cut_message(logcat);
    give_mark(logcat, false);
}
