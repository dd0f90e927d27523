/* Each log without dates starts on 1 January 1970, so the one that began after midnight would come first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/days.h"

#include "cli/system/files.h"

#define DAY (24 * PWS_HOUR)
#define MAX_DISORDER (60 * PWS_SECOND) /* between the end of one file and the start of the next */

typedef struct {
    pws_in_file *in_file;
    int64_t first, last; /* without the user's shift, and with the days that were added */
    char *stem;          /* its name without logrotate's number */
    unsigned age;        /* that number, or 0 */
} undated;

static void add_days(undated *log, int64_t days)
{
    log->first += days * DAY;
    log->last += days * DAY;
}

static int by_start(gconstpointer first, gconstpointer second)
{
    const undated *a = first;
    const undated *b = second;

    return (a->first > b->first) - (a->first < b->first);
}

static int oldest_first(gconstpointer first, gconstpointer second)
{
    const undated *a = first;
    const undated *b = second;
    int order = g_strcmp0(a->stem, b->stem);

    return order ? order : (a->age < b->age) - (a->age > b->age);
}

/* Logs that lie more than half a day apart are closer together the other way round the clock. */
static void close_gap(GArray *logs)
{
    int64_t end = 0;

    g_array_sort(logs, by_start);
    for (guint i = 0; i < logs->len; i++) {
        const undated *log = &g_array_index(logs, undated, i);
        bool follows_gap = i > 0 && log->first - end > DAY / 2;

        for (guint earlier = 0; follows_gap && earlier < i; earlier++)
            add_days(&g_array_index(logs, undated, earlier), 1);
        end = MAX(end, log->last);
    }
}

/* The files of one rotated log cannot overlap. Where they seem to, they are of different days, and the higher
 * number is the older. */
static void follow_rotation(undated *logs, guint count)
{
    bool overlaps = false;

    for (guint i = 0; i < count; i++) {
        for (guint other = 0; other < i; other++)
            overlaps |=
                MIN(logs[i].last, logs[other].last) - MAX(logs[i].first, logs[other].first) > MAX_DISORDER ||
                MAX(logs[i].last, logs[other].last) - MIN(logs[i].first, logs[other].first) > DAY / 2;
    }
    for (guint i = 1; overlaps && i < count; i++) {
        int64_t early = logs[i - 1].last - MAX_DISORDER - logs[i].first;

        if (early > 0 && logs[i].age != logs[i - 1].age)
            add_days(&logs[i], (early + DAY - 1) / DAY);
    }
}

static GArray *find_undated(const GPtrArray *in_files)
{
    GArray *logs = g_array_new(FALSE, FALSE, sizeof(undated));

    for (guint i = 0; i < in_files->len; i++) {
        pws_in_file *in_file = g_ptr_array_index(in_files, i);
        undated log = {in_file, in_file->first - in_file->shift, in_file->last - in_file->shift, NULL, 0};

        /* Days are not assigned if the user has shifted the logs differently. */
        if (!in_file->timed || log.first >= DAY || log.last >= PWS_YEAR ||
            in_file->link_type != WTAP_ENCAP_WIRESHARK_UPPER_PDU ||
            (logs->len > 0 && in_file->shift != g_array_index(logs, undated, 0).in_file->shift))
            continue;

        char **pieces = g_regex_split_simple("(?:\\.(\\d{1,4}))?(?:\\.(?:gz|zst|lz4))?$", in_file->name,
                                             G_REGEX_RAW, G_REGEX_MATCH_NOTEMPTY);

        log.stem = g_strdup(pieces[0]);
        log.age = pieces[0] && pieces[1] ? (unsigned)g_ascii_strtoull(pieces[1], NULL, 10) : 0;
        g_array_append_val(logs, log);
        g_strfreev(pieces);
    }
    return logs;
}

void pws_days_assign(const GPtrArray *in_files, pws_node *entry)
{
    GArray *logs = find_undated(in_files);

    close_gap(logs);
    g_array_sort(logs, oldest_first);
    for (guint start = 0, end = 0; start < logs->len; start = end) {
        undated *family = &g_array_index(logs, undated, start);

        while (end < logs->len && g_strcmp0(g_array_index(logs, undated, end).stem, family->stem) == 0)
            end++;
        follow_rotation(family, end - start);
    }
    for (guint i = 0; i < logs->len; i++) {
        undated *log = &g_array_index(logs, undated, i);
        int64_t added = log->first - (log->in_file->first - log->in_file->shift);

        log->in_file->shift += added;
        log->in_file->first += added;
        log->in_file->last += added;
        if (added)
            pws_add_remark(entry, "%s has no dates, and is taken to start on day %d.", log->in_file->name,
                           (int)(added / DAY) + 1);
        g_free(log->stem);
    }
    g_array_unref(logs);
}
