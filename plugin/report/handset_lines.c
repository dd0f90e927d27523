/* The lines that give what a phone's own log says of a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/handset_lines.h"

#include "plugin/report/frames.h"

#define SHOWN_FOLDS 8

static void append_outcome(GString *out, const pws_node *reception)
{
    g_string_append(out, pws_get_string(reception, "outcome"));
    if (pws_get(reception, "on_screen_in"))
        g_string_append(out, ", on the screen");
    if (pws_get(reception, "reason"))
        g_string_append_printf(out, " (\"%s\")", pws_get_string(reception, "reason"));
}

/* A text or an area is given only where the lines above do not have it. */
static void write_fold(const pws_writer *to, const pws_fold *fold, const char *label)
{
    const pws_node *reception = pws_member(fold, 0);
    const pws_node *area = pws_get(reception, "area");
    const GPtrArray *texts = to->contents.of[PWS_FACET_TEXT].list;
    bool is_known = !pws_get(reception, "text");

    if (fold->members->len > 1)
        g_string_append_printf(to->text, "%u x ", fold->members->len);
    append_outcome(to->text, reception);
    pws_append_frame(g_string_append(to->text, fold->members->len > 1 ? ", from " : ", "), reception,
                     "frame");
    pws_emit(to, label);
    for (unsigned at = 0; at < texts->len && !is_known; at++)
        is_known = g_str_equal(pws_get_string(pws_member(g_ptr_array_index(texts, at), 0), "text"),
                               pws_get_string(reception, "text"));
    if (!is_known)
        g_string_printf(to->text, "text: %s", pws_get_string(reception, "text"));
    else if (pws_get(reception, "warning_type"))
        g_string_printf(to->text, "primary notification: %s",
                        pws_get_string(pws_get(reception, "warning_type"), "name"));
    pws_emit(to, "");
    if (area &&
        !g_hash_table_contains(to->contents.of[PWS_FACET_AREA].by_key, pws_get_string(area, "octets")))
        g_string_printf(to->text, "area: %s", pws_get_string(area, "summary"));
    pws_emit(to, "");
}

void pws_write_handset_lines(const pws_writer *to)
{
    const GPtrArray *receptions = to->section->receptions;
    pws_folds folds = pws_folds_new();

    for (unsigned at = 0; at < receptions->len; at++) {
        const pws_node *reception = g_ptr_array_index(receptions, at);

        g_string_printf(to->text, "%u %s ", pws_get_unsigned(reception, "log"),
                        pws_get_string(reception, "text"));
        append_outcome(to->text, reception);
        pws_folds_add(folds, to->text, reception);
    }
    for (unsigned at = 0; at < MIN(folds.list->len, SHOWN_FOLDS); at++)
        write_fold(to, pws_fold_at(folds, at), at ? "" : "Handset");
    if (folds.list->len > SHOWN_FOLDS)
        g_string_printf(to->text, "and %u more, in the JSON report", folds.list->len - SHOWN_FOLDS);
    pws_emit(to, "");
    pws_folds_free(folds);
}
