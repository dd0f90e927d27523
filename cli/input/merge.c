/* Merges captures and logs with wiretap.
 *
 * wiretap's own merge_files cannot shift a clock, say where a packet came from, or share interfaces among
 * some files only. Each file is read twice: once to find its recording, and once to copy it. The next packet
 * is always the earliest of those that the recordings have next, so none changes its own order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/merge.h"

#include "cli/input/days.h"
#include "cli/input/merged.h"
#include "cli/input/ring.h"
#include "cli/system/files.h"

/* A time zone is at least 15 minutes off. */
#define SUSPICIOUS_GAP (PWS_SECOND * 10 * 60)

struct pws_merge {
    pws_merge_context context;
    pws_node *entry;
    GPtrArray *in_files;
    GPtrArray *recordings; /* each an array of files; NULL until all files are known */
};

/* One recording, and the packet that it has next. */
typedef struct {
    const GPtrArray *in_files;
    unsigned number, next_file;
    pws_in_file_reader *reader;
    int64_t due;
} track;

pws_merge *pws_merge_new(bool (*interrupted)(void), pws_node *entry, GPtrArray *problems)
{
    pws_merge *merge = g_new(pws_merge, 1);

    pws_records_start();
    *merge = (pws_merge){{interrupted, false, problems, g_array_new(FALSE, FALSE, sizeof(wtap_block_t))},
                         entry,
                         g_ptr_array_new_with_free_func(g_free),
                         NULL};
    return merge;
}

void pws_merge_add(pws_merge *merge, const char *name, const char *path, int64_t shift)
{
    pws_in_file in_file = {.name = name, .path = path, .position = merge->in_files->len, .shift = shift};
    guint problems = merge->context.problems->len;

    pws_in_file_survey(&merge->context, &in_file);
    if (in_file.cut_short)
        pws_add_cut_short(merge->entry, name);
    if (in_file.frames)
        g_ptr_array_add(merge->in_files, g_memdup2(&in_file, sizeof in_file));
    else if (merge->context.problems->len == problems && !merge->context.gave_up)
        pws_add_remark(merge->entry, "No packet was read from %s.", name);
}

/* A packet without a time, or with one that is years off the rest of its file, follows the one before it. */
static void set_due(track *from)
{
    const pws_in_file *in_file = from->reader->in_file;
    int64_t when = 0;

    if (pws_in_file_time(from->reader, &when) &&
        (ABS(in_file->last - in_file->first) >= PWS_YEAR || ABS(when - in_file->first) <= PWS_YEAR))
        from->due = when;
    else if (in_file->timed && from->reader->frame == 1)
        from->due = in_file->first;
}

static bool advance(pws_merge *merge, track *from)
{
    while (!from->reader || !pws_in_file_next(from->reader)) {
        g_clear_pointer(&from->reader, pws_in_file_close);
        if (from->next_file == from->in_files->len)
            return false;
        from->reader =
            pws_in_file_open(&merge->context, g_ptr_array_index(from->in_files, from->next_file++));
    }
    set_due(from);
    return true;
}

static int by_due(gconstpointer first, gconstpointer second, void *unused _U_)
{
    const track *a = first;
    const track *b = second;

    return a->due != b->due ? (a->due > b->due) - (a->due < b->due) : (int)a->number - (int)b->number;
}

/* An input without timestamps comes before all others, or after them if it was given after one with them. */
static track *start_tracks(pws_merge *merge, const GPtrArray *recordings, GSequence *waiting)
{
    track *tracks = g_new(track, recordings->len);
    bool after_timed = false;

    for (unsigned i = 0; i < recordings->len; i++) {
        tracks[i] =
            (track){g_ptr_array_index(recordings, i), i, .due = after_timed ? G_MAXINT64 : G_MININT64};
        if (advance(merge, &tracks[i])) {
            g_sequence_insert_sorted(waiting, &tracks[i], by_due, NULL);
            after_timed |= tracks[i].reader->in_file->timed;
        }
    }
    return tracks;
}

static bool write_capture(pws_merge *merge, const GPtrArray *recordings, const char *path)
{
    pws_merged *out = pws_merged_open(path, merge->context.secrets);
    GSequence *waiting = g_sequence_new(NULL);
    track *tracks = start_tracks(merge, recordings, waiting);

    while (!g_sequence_is_empty(waiting)) {
        GSequenceIter *place = g_sequence_get_begin_iter(waiting);
        track *earliest = g_sequence_get(place);

        if (!pws_merged_write(out, earliest->reader, earliest->number))
            break;
        if (advance(merge, earliest))
            g_sequence_sort_changed(place, by_due, NULL);
        else
            g_sequence_remove(place);
    }
    for (unsigned i = 0; i < recordings->len; i++)
        g_clear_pointer(&tracks[i].reader, pws_in_file_close);
    g_free(tracks);
    g_sequence_free(waiting);
    return pws_merged_close(out, merge->context.problems) && !merge->context.gave_up;
}

static const pws_in_file *last_of(const GPtrArray *recording)
{
    return g_ptr_array_index(recording, recording->len - 1);
}

/* Inputs that share no time cannot be compared, and the usual cause is a clock. */
static void remark_on_gap(const GPtrArray *recordings, pws_node *entry)
{
    const pws_in_file *late = NULL;
    const GPtrArray *early = NULL;

    for (unsigned i = 0; i < recordings->len; i++) {
        const GPtrArray *each = g_ptr_array_index(recordings, i);
        const pws_in_file *head = g_ptr_array_index(each, 0);

        if (head->timed && (!late || head->first > late->first))
            late = head;
        if (head->timed && (!early || last_of(each)->last < last_of(early)->last))
            early = each;
    }
    if (late && late != g_ptr_array_index(early, 0) && late->first - last_of(early)->last > SUSPICIOUS_GAP)
        pws_add_remark(entry,
                       "%s begins %" G_GINT64_FORMAT
                       " s after %s ends. If a clock is wrong, correct it with --shift.",
                       late->name, (late->first - last_of(early)->last) / PWS_SECOND, last_of(early)->name);
}

static void describe(const GPtrArray *recordings, pws_node *entry)
{
    pws_node *list = pws_put_array(entry, "merged");

    for (unsigned number = 0; number < recordings->len; number++) {
        const GPtrArray *in_files = g_ptr_array_index(recordings, number);

        for (unsigned i = 0; i < in_files->len; i++) {
            const pws_in_file *in_file = g_ptr_array_index(in_files, i);
            pws_node *node = pws_put_object(list, NULL);

            pws_put_string(node, "file", in_file->name);
            pws_put_number(node, "recording", number + 1);
            pws_put_number(node, "frames", in_file->frames);
            pws_put_number(node, "shift", pws_seconds(in_file->shift));
            if (!in_file->timed && recordings->len > 1)
                pws_add_remark(entry,
                               "%s has no timestamps, so the order of the inputs places it. Give requests "
                               "before broadcasts.",
                               in_file->name);
        }
        if (in_files->len > 1)
            pws_add_remark(entry,
                           "The %u files from %s to %s are taken for one recording, and share their cells.",
                           in_files->len, ((const pws_in_file *)g_ptr_array_index(in_files, 0))->name,
                           last_of(in_files)->name);
    }
    remark_on_gap(recordings, entry);
}

bool pws_merge_compares_handset(const pws_merge *merge)
{
    guint count = 0;

    for (guint i = 0; i < merge->in_files->len; i++)
        count += pws_in_file_is_handset(g_ptr_array_index(merge->in_files, i));
    return count > 0 && count < merge->in_files->len;
}

bool pws_merge_write_draft(pws_merge *merge, const char *path)
{
    if (!merge->recordings) {
        pws_days_assign(merge->in_files, merge->entry);
        merge->recordings = pws_ring_group(merge->in_files);
    }
    return merge->recordings->len > 0 && !merge->context.gave_up &&
           write_capture(merge, merge->recordings, path);
}

bool pws_merge_shift_handset(pws_merge *merge, const char *name, int64_t shift)
{
    for (guint number = 0; number < merge->recordings->len; number++) {
        const GPtrArray *in_files = g_ptr_array_index(merge->recordings, number);
        const pws_in_file *head = g_ptr_array_index(in_files, 0);

        if (!g_str_equal(head->name, name) || !pws_in_file_is_handset(head))
            continue;
        for (guint i = 0; i < in_files->len; i++) {
            pws_in_file *in_file = g_ptr_array_index(in_files, i);

            in_file->shift += shift;
            in_file->first += shift;
            in_file->last += shift;
        }
        return true;
    }
    return false;
}

bool pws_merge_finish(pws_merge *merge, const char *path)
{
    bool written = pws_merge_write_draft(merge, path);

    describe(merge->recordings, merge->entry);
    g_ptr_array_unref(merge->recordings);
    wtap_block_array_free(merge->context.secrets);
    g_ptr_array_unref(merge->in_files);
    g_free(merge);
    return written;
}

bool pws_merge_is_pcap(const char *path)
{
    wtap *file = pws_records_open_pcap(path);

    if (file)
        wtap_close(file);
    return file != NULL;
}
