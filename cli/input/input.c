/* Makes a capture of each input that is none, has it checked, and completes its entry in the report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/input.h"

#include "cli/cap/cap_preview.h"
#include "cli/extract/save.h"
#include "cli/input/drops.h"
#include "cli/input/handset_clock.h"
#include "cli/input/hex.h"
#include "cli/input/merge.h"
#include "cli/input/modem.h"
#include "cli/input/refusal.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "cli/system/sha256.h"
#include "cli/tshark/tshark.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define MAX_HEX_SIZE ((size_t)PWS_HEX_MAX_MIB << 20)
#define MAX_NAMES 4 /* of merged inputs, in their entry's name */

/* The state while one entry of the report's "inputs" is built. */
typedef struct {
    const pws_options *options;
    pws_workspace *workspace;
    pws_node *entry;
    GPtrArray *problems;
    uint64_t dropped; /* the packets that the statistics of its files count as dropped */
    bool has_tried_extract;
} job;

/* Call it for a file that could not be read. */
static void name_true_cause(const char *path, bool is_hex, GPtrArray *problems)
{
    const char *cause = pws_platform_signals() ? NULL : pws_refusal_of(path, is_hex);

    if (cause) {
        g_ptr_array_set_size(problems, 0);
        pws_add_problem(problems, "%s", cause);
    }
}

/* Returns the path of the capture that the log became; NULL if it has no frame. */
static const char *convert_hex(const job *work, const char *path, bool bare, GPtrArray *problems)
{
    const char *capture = pws_workspace_file(work->workspace);
    guint before = problems->len;
    bool has_frames = pws_hex_convert(path, work->options->hex_kind, bare, capture, problems);

    if (problems->len > before)
        name_true_cause(path, true, problems);
    return has_frames ? capture : NULL;
}

static bool is_file(const char *path)
{
    return strcmp(path, "-") != 0 && !pws_is_stream(path);
}

static bool is_modem_log(const char *path, GPtrArray *problems)
{
    char *advice = pws_modem_advice_on_file(path);

    if (advice)
        g_ptr_array_add(problems, advice);
    return advice != NULL;
}

/* For --hex and --merge. Returns a file that wiretap can read more than once, or NULL. */
static const char *make_file(const job *work, const char *path, GPtrArray *problems)
{
    const pws_options *options = work->options;

    if (!is_file(path)) {
        const char *file = pws_workspace_file(work->workspace);

        if (!pws_feed_store(path, file, options->merge ? 0 : MAX_HEX_SIZE, work->entry, options, problems))
            return NULL;
        return file;
    }
    if (pws_cap_starts_file(path)) {
        pws_add_problem(problems, "it is a CAP file; give it alone, with --expect-cap, or in a plan");
        return NULL;
    }
    return is_modem_log(path, problems) ? NULL : path;
}

/* `capture` is NULL if it is not whole: it would silently lack frames. */
static void save_capture(const job *work, const char *capture)
{
    GError *error = NULL;
    GMappedFile *file = capture ? g_mapped_file_new(capture, FALSE, &error) : NULL;
    char *cause = NULL;

    if (file) {
        cause = pws_write_file(work->options->write, pws_mapped_bytes(file));
        g_mapped_file_unref(file);
    } else {
        cause = g_strdup(error ? error->message : "not all of the input could be read");
    }
    if (cause)
        pws_add_problem(work->problems, "%s was not written: %s", work->options->write, cause);
    g_clear_error(&error);
    g_free(cause);
}

/* Call it before drops become a problem: the extract counts them too. */
static void save_extract(job *work)
{
    if (!work->options->extract || work->has_tried_extract)
        return;

    char *cause = pws_extract_save(work->entry, work->options, work->problems->len > 0);

    if (cause)
        pws_add_problem(work->problems, "%s was not written: %s", work->options->extract, cause);
    work->has_tried_extract = true;
    g_free(cause);
}

/* `path` is NULL for the interfaces. */
static void check_capture(const job *work, const char *path, int copy)
{
    pws_feed *feed = pws_feed_open(path, work->entry, work->options, copy, work->problems);

    if (feed)
        pws_tshark_check(work->workspace, work->options, feed, work->dropped, work->entry, work->problems);
}

/* Adds to `problems`, unless the user accepts lost packets. */
static void tell_drops(const job *work, const char *name, uint64_t dropped, GPtrArray *problems)
{
    if (dropped && work->options->ignored[PWS_TRUNCATED])
        pws_add_remark(work->entry, "Packets that the recorder of %s dropped: %" G_GUINT64_FORMAT ".", name,
                       dropped);
    else if (dropped)
        pws_add_problem(
            problems,
            "the recorder of %s dropped packets: %" G_GUINT64_FORMAT
            "; leave other traffic out with a capture filter. --ignore truncated accepts such input",
            name, dropped);
}

/* Wireshark 4.6 says of a short text that it is cut short. */
static bool is_unknown_format(const char *problem)
{
    return strstr(problem, "isn't a capture file") ||
           (g_str_has_prefix(problem, "tshark says") && strstr(problem, "cut short"));
}

static void check_file(job *work, const char *path)
{
    work->dropped = is_file(path) ? pws_drops_in_file(path) : 0;
    check_capture(work, path, -1);
    if (work->dropped)
        save_extract(work);
    tell_drops(work, path, work->dropped, work->problems);
    if (pws_get_unsigned(pws_get(work->entry, "messages"), "read") > 0)
        return;
    if (is_file(path))
        name_true_cause(path, false, work->problems);
    else if (work->problems->len == 1 && is_unknown_format(g_ptr_array_index(work->problems, 0)))
        pws_add_problem(work->problems, "a pipe must show its format within 4 KiB; save it to a file, which "
                                        "is read or refused with its cause");
}

static void check_made_capture(const job *work, const char *capture)
{
    bool lacks_packet = pws_get(work->entry, "cut_short") && !work->options->ignored[PWS_TRUNCATED];

    if (work->options->write)
        save_capture(work, work->problems->len || lacks_packet ? NULL : capture);
    if (capture)
        check_capture(work, capture, -1);
}

/* The saved capture has bare PDUs, so that it opens in any Wireshark. */
static void check_hex(const job *work, const char *path)
{
    const char *log = make_file(work, path, work->problems);
    const char *capture = log ? convert_hex(work, log, false, work->problems) : NULL;

    if (work->options->write)
        save_capture(work, work->problems->len || !log ? NULL : convert_hex(work, log, true, work->problems));
    if (capture)
        check_capture(work, capture, -1);
}

static void check_interfaces(const job *work)
{
    const char *file = work->options->write ? pws_workspace_file(work->workspace) : NULL;
    int copy = file ? pws_platform_open(file, true) : -1;

    if (file && copy < 0) {
        pws_add_problem(work->problems, "cannot write a temporary file: %s", g_strerror(errno));
        return;
    }
    check_capture(work, NULL, copy);
    if (file) {
        bool has_octets = pws_platform_size(copy) > 0;

        g_close(copy, NULL);
        save_capture(work, has_octets ? file : NULL);
    }
}

static void check_merged(job *work)
{
    pws_merge *merge = pws_merge_new(pws_feed_take_signal, work->entry, work->problems);
    const char *merged = pws_workspace_file(work->workspace);
    GPtrArray *drops = g_ptr_array_new(); /* kept apart, so that the merged capture is still saved */

    for (size_t i = 0; work->options->inputs[i]; i++) {
        const char *name = work->options->inputs[i];
        GPtrArray *problems = g_ptr_array_new_with_free_func(g_free);
        const char *file = make_file(work, name, problems);

        if (file && work->options->hex && !pws_merge_is_pcap(file))
            file = convert_hex(work, file, false, problems);

        const char *cause = file ? pws_refusal_of(file, false) : NULL;

        if (cause) {
            pws_add_problem(problems, "%s", cause);
            file = NULL;
        }
        for (guint each = 0; each < problems->len; each++)
            pws_add_problem(work->problems, "%s: %s", name, (const char *)g_ptr_array_index(problems, each));
        if (file) {
            uint64_t dropped = pws_drops_in_file(file);

            pws_merge_add(merge, name, file, work->options->shifts[i]);
            tell_drops(work, name, dropped, drops);
            work->dropped += dropped;
        }
        g_ptr_array_unref(problems);
    }
    pws_handset_clocks_align(merge, work->options, work->workspace, work->entry);
    check_made_capture(work, pws_merge_finish(merge, merged) ? merged : NULL);
    save_extract(work);
    g_ptr_array_extend_and_steal(work->problems, drops);
}

static void check_cap(const job *work, const char *path)
{
    pws_cap_preview_file(path, work->entry, work->problems);
    if (work->options->inputs[1])
        pws_add_remark(work->entry, "It is not compared with the other inputs; --expect-cap does that.");
}

static void check_one(job *work, const char *path)
{
    if (work->options->interfaces)
        check_interfaces(work);
    else if (work->options->merge)
        check_merged(work);
    else if (work->options->hex)
        check_hex(work, path);
    else if (is_file(path) && pws_cap_starts_file(path))
        check_cap(work, path);
    else if (!is_modem_log(path, work->problems))
        check_file(work, path);
}

/* A stream is hashed by its feed. */
static void check_and_hash(job *work, char **names, unsigned count)
{
    bool has_files = !work->options->interfaces;
    GThread *first = has_files && is_file(names[0]) ? pws_sha256_start(names[0]) : NULL;

    check_one(work, names[0]);
    for (unsigned i = 0; has_files && i < count; i++) {
        if (i == 0 ? first != NULL : is_file(names[i]))
            pws_add_sha256(work->entry, names[i], g_thread_join(i == 0 ? first : pws_sha256_start(names[i])));
    }
}

static const char *why_nothing_was_read(const pws_node *entry)
{
    const pws_node *messages = pws_get(entry, "messages");
    const char *path = pws_get_string(entry, "file");
    GStatBuf status;

    if (is_file(path) && g_stat(path, &status) == 0 && status.st_size == 0)
        return "it is empty";
    if (pws_get_unsigned(messages, "unreadable") || pws_first(entry, "findings"))
        return "no cellular signalling could be decoded: see the findings";
    if (pws_get(entry, "handset_logs"))
        return "the phone's log has no line about cell broadcast; --merge holds it against a capture";
    if (pws_get_unsigned(messages, "other"))
        return "it has cellular traffic, but no system information, paging or warning request";
    return "no cellular signalling recognised: it has no LTE or NR system information or paging, "
           "and no SBc-AP, S1AP, NGAP or F1AP";
}

/* The keys that a reader of the JSON can count on, even for an input that could not be opened. */
static void finish_entry(pws_node *entry, GPtrArray *problems)
{
    static const char *const lists[] = {"problems", "warnings", "incomplete",
                                        "requests", "handset",  "findings"};

    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (!pws_get(entry, lists[i]))
            pws_put_array(entry, lists[i]);
    }
    if (problems->len == 0 && !pws_get(entry, "cap") &&
        pws_get_unsigned(pws_get(entry, "messages"), "read") == 0)
        pws_add_problem(problems, "%s", why_nothing_was_read(entry));
    for (guint i = 0; i < problems->len; i++)
        pws_put_string(pws_get(entry, "problems"), NULL, g_ptr_array_index(problems, i));
}

static GString *join_names(char **names, unsigned count)
{
    GString *joined = g_string_new(names[0]);

    if (count > MAX_NAMES)
        g_string_append_printf(joined, " + %u more", count - 1);
    for (unsigned i = 1; i < count && count <= MAX_NAMES; i++)
        g_string_append_printf(joined, " + %s", names[i]);
    return joined;
}

void pws_inputs_check(pws_node *inputs, const pws_options *options, pws_workspace *workspace,
                      const char *obstacle)
{
    char **names = options->interfaces ? options->interfaces : options->inputs;
    unsigned together = options->interfaces || options->merge ? g_strv_length(names) : 1;

    for (char **name = names; *name; name += together) {
        job work = {options, workspace, pws_put_object(inputs, NULL),
                    .problems = g_ptr_array_new_with_free_func(g_free)};

        pws_put_built(work.entry, "file", join_names(name, together));
        if (obstacle || (name != names && pws_platform_signals()))
            pws_add_problem(work.problems, "%s", obstacle ? obstacle : "interrupted before it was read");
        else
            check_and_hash(&work, name, together);
        save_extract(&work);
        finish_entry(work.entry, work.problems);
        g_ptr_array_unref(work.problems);
    }
}
