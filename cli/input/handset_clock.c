/* Only the plugin knows what the phone received and the cells sent. So the inputs are checked once as they
 * are, and that document says how far each log is off.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/handset_clock.h"

#include "cli/system/files.h"
#include "cli/tshark/tshark.h"

#include <math.h>

/* The real check meets the same problems, and reports them. */
static void check_draft(const char *capture, pws_options options, const pws_workspace *workspace,
                        pws_node *document)
{
    GPtrArray *problems = g_ptr_array_new_with_free_func(g_free);

    options.follow = options.until_expected = false;
    options.timeout = 0;
    options.extract = NULL;

    pws_feed *feed = pws_feed_open(capture, document, &options, -1, problems);

    if (feed)
        pws_tshark_check(workspace, &options, feed, 0, document, problems);
    g_ptr_array_unref(problems);
}

/* The merged capture has each name as valid UTF-8. */
static int find_input(const pws_options *options, const char *file)
{
    int found = PWS_NONE;

    for (int i = 0; options->inputs[i] && found == PWS_NONE; i++) {
        char *name = g_utf8_make_valid(options->inputs[i], -1);

        found = g_str_equal(name, file) ? i : PWS_NONE;
        g_free(name);
    }
    return found;
}

static void align(pws_merge *merge, const pws_options *options, const pws_node *log, pws_node *entry)
{
    const pws_node *clock = pws_get(log, "clock");
    int input = find_input(options, pws_get_string(log, "file"));

    if (!clock || input == PWS_NONE)
        return;

    const char *name = options->inputs[input];
    double date = pws_get_number(clock, "date_shift");
    double shift = options->is_shifted[input] ? 0 : pws_get_number(clock, "shift");

    if (!pws_merge_shift_handset(merge, name, llround((date + shift) * 1000) * (PWS_SECOND / 1000)))
        return;
    if (date != 0)
        pws_add_remark(entry, "%s has no full date, and is given the nearest to the other inputs.", name);
    if (options->is_shifted[input])
        return;
    if (shift != 0)
        pws_add_remark(entry, "%s is shifted by %+.3f s: %s. --shift overrules that.", name, shift,
                       pws_get_string(clock, "basis"));
    else
        pws_add_remark(entry, "The clock of %s is taken as right: %s. --shift corrects it.", name,
                       pws_get_string(clock, "basis"));
}

void pws_handset_clocks_align(pws_merge *merge, const pws_options *options, pws_workspace *workspace,
                              pws_node *entry)
{
    if (!pws_merge_compares_handset(merge))
        return;

    const char *capture = pws_workspace_file(workspace);
    pws_node *document = pws_node_new();

    if (pws_merge_write_draft(merge, capture))
        check_draft(capture, *options, workspace, document);
    for (const pws_node *log = pws_first(document, "handset_logs"); log; log = log->next)
        align(merge, options, log, entry);
    pws_node_free(document);
}
