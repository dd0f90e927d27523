/* A section's lines, and of those the ones that sum up its broadcasts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/lines.h"

#include "plugin/report/cell_lines.h"
#include "plugin/report/content_lines.h"
#include "plugin/report/frames.h"
#include "plugin/report/handset_lines.h"
#include "plugin/report/hop_lines.h"

#include <string.h>

#define SHOWN_FOLDS 8
#define SHOWN_CHAINS 3

static bool has_several_cells(const pws_section *section)
{
    const pws_node *cell = pws_first(section->warning, "cells");

    return cell && cell->next;
}

static bool has_several_sibs(const pws_section *section)
{
    pws_range sibs = pws_range_of(section->versions, "sib");

    return sibs.least != sibs.greatest;
}

/* A step that names its file takes a line. */
static void write_chain(const pws_writer *to, const pws_node *version, const char *label)
{
    const pws_node *first = pws_first(version, "chain");

    for (const pws_node *step = first; step; step = step->next) {
        const pws_node *origin = pws_get_origin(step, "frame");

        if (step != first && pws_get(origin, "file")) {
            pws_emit(to, label);
            label = "";
        }
        if (step != first)
            g_string_append(to->text, to->text->len ? " > " : "> ");
        g_string_append(to->text, pws_get_string(step, "step"));
        if (origin)
            pws_append_frame(g_string_append(to->text, " in "), step, "frame");
        else
            g_string_append_printf(to->text, " #%u", pws_get_unsigned(step, "frame"));
        if (step != first && pws_get(step, "seconds"))
            g_string_append_printf(to->text, " (%+.3f s)", pws_get_number(step, "seconds"));
    }
    if (pws_get(version, "paged_later_in"))
        pws_append_frame(g_string_append(to->text, "; paged only later, in "), version, "paged_later_in");
    pws_emit(to, label);
}

/* Of the slowest cell, or else of the first that has one. */
static void write_chains(const pws_writer *to)
{
    const pws_node *slowest = NULL;
    unsigned timed = 0;

    for (const pws_node *cell = pws_first(to->section->warning, "cells"); cell; cell = cell->next) {
        timed += pws_get(cell, "delay") != NULL;
        if (pws_first(cell, "entries") &&
            (!slowest || pws_get_number(cell, "delay") > pws_get_number(slowest, "delay")))
            slowest = cell;
    }

    const pws_node *number = pws_first(slowest, "entries");

    for (unsigned at = 0; number && at < SHOWN_CHAINS; at++, number = number->next) {
        const pws_node *version = pws_entry_numbered(to->section, number->number);

        if (has_several_cells(to->section))
            g_string_append_printf(to->text, "%s%s: ", timed > 1 ? "the slowest, " : "",
                                   pws_get_string(slowest, "cell_label"));
        if (pws_count(slowest, "entries") > 1)
            g_string_append_printf(to->text, "SIB%u: ", pws_get_unsigned(version, "sib"));
        write_chain(to, version, at ? "" : "Chain");
    }
}

static void write_periods(const pws_writer *to)
{
    pws_folds sibs = pws_folds_new();

    for (unsigned at = 0; at < to->section->versions->len; at++) {
        const pws_node *version = g_ptr_array_index(to->section->versions, at);

        g_string_printf(to->text, "SIB%u: ", pws_get_unsigned(version, "sib"));
        pws_folds_add(sibs, to->text, version);
    }
    for (unsigned at = 0, shown = 0; at < sibs.list->len; at++) {
        const pws_fold *fold = pws_fold_at(sibs, at);
        pws_range periods = pws_range_of(fold->members, "repetition_period");
        pws_range bursts = pws_range_of(fold->members, "burst_period");

        if (periods.count == 0)
            continue;
        g_string_printf(to->text, "%severy ", sibs.list->len > 1 ? fold->key : "");
        pws_append_seconds(to->text, periods);
        if (bursts.count > 0)
            pws_append_seconds(g_string_append(to->text, ", in bursts every "), bursts);
        pws_emit(to, shown++ ? "" : "Repeats");
    }
    pws_folds_free(sibs);
}

/* How many members a line must have to hold for all of a section's cells. */
static unsigned count_all_versions(const pws_section *section)
{
    unsigned count = section->versions->len;

    for (const pws_node *cell = pws_first(section->warning, "cells"); cell; cell = cell->next)
        count += !pws_first(cell, "entries");
    return count;
}

/* Each key is a line. It names its cells if not all of `total` members agree, and its request if there are
 * other lines. Frees the folds. */
static void write_folds(const pws_writer *to, pws_folds folds, unsigned total, const char *label)
{
    bool names_cells = has_several_cells(to->section);

    for (unsigned at = 0; at < MIN(folds.list->len, SHOWN_FOLDS); at++) {
        const pws_fold *fold = pws_fold_at(folds, at);

        g_string_assign(to->text, fold->key);
        if (names_cells && fold->members->len < total && pws_get(pws_member(fold, 0), "cell_label")) {
            pws_append_cells(g_string_append(to->text, " ["), fold->members, 0);
            g_string_append_c(to->text, ']');
        } else if (folds.list->len > 1 && pws_get(pws_member(fold, 0), "procedure")) {
            pws_append_frame(g_string_append(to->text, " [request in "), pws_member(fold, 0), "frame");
            if (fold->members->len > 1)
                g_string_append_printf(to->text, " and %u more", fold->members->len - 1);
            g_string_append_c(to->text, ']');
        }
        pws_emit(to, at ? "" : label);
    }
    if (folds.list->len > SHOWN_FOLDS)
        g_string_printf(to->text, "and %u more, in the JSON report", folds.list->len - SHOWN_FOLDS);
    pws_emit(to, "");
    pws_folds_free(folds);
}

static void add_path(pws_folds folds, const pws_node *entry, GString *key)
{
    const pws_node *path = pws_get(entry, "path");

    /* The verdict names a hop that stands alone. */
    for (const pws_node *hop = pws_count(path, "hops") > 1 ? pws_first(path, "hops") : NULL; hop;
         hop = hop->next)
        g_string_append_printf(key, "%s%s", pws_get_string(hop, "hop"), hop->next ? " > " : ", ");
    if (path)
        pws_folds_add(folds, g_string_append(key, pws_get_string(path, "verdict")), entry);
}

/* A request whose path leads to a broadcast has nothing to add to that broadcast's. */
static void write_paths(const pws_writer *to)
{
    const pws_section *section = to->section;
    pws_folds folds = pws_folds_new();

    for (unsigned at = 0; at < section->versions->len; at++)
        add_path(folds, g_ptr_array_index(section->versions, at), to->text);
    for (unsigned at = 0; at < section->requests->len; at++) {
        const pws_node *request = g_ptr_array_index(section->requests, at);
        const pws_node *hops = pws_get(pws_get(request, "path"), "hops");

        if (hops && !g_str_equal(pws_get_string(hops->last, "hop"), "air"))
            add_path(folds, request, to->text);
    }
    write_folds(to, folds, count_all_versions(section), "Path");
}

static bool same_outcome(const pws_node *a, const pws_node *b)
{
    return strcmp(pws_get_string(a, "outcome"), pws_get_string(b, "outcome")) == 0 &&
           strcmp(pws_get_string(a, "reason"), pws_get_string(b, "reason")) == 0 &&
           pws_get_unsigned(a, "frame") == pws_get_unsigned(b, "frame");
}

/* One line for all models that fare like this one. Frames differ from cell to cell, so only one cell gets
 * them. */
static void append_phones(GString *out, const pws_node *version, const pws_node *phone, bool with_frames)
{
    g_string_append(out, pws_get_string(phone, "outcome"));
    if (pws_get_unsigned(phone, "frame") != pws_get_unsigned(version, "frame")) {
        if (with_frames)
            pws_append_frame(g_string_append(out, " in "), phone, "frame");
        g_string_append(out, ", from a repeat");
    }
    for (const pws_node *other = phone; other; other = other->next) {
        if (same_outcome(other, phone))
            g_string_append_printf(out, "%s %s", other == phone ? ":" : ",", pws_get_string(other, "model"));
    }
    if (!pws_get(phone, "reason"))
        return;
    g_string_append_printf(out, " (%s", pws_get_string(phone, "reason"));
    if (with_frames && pws_get_unsigned(phone, "cause_in"))
        pws_append_frame(g_string_append(out, ", "), phone, "cause_in");
    g_string_append_c(out, ')');
}

static void write_phones(const pws_writer *to)
{
    const GPtrArray *versions = to->section->versions;
    bool names_sib = has_several_sibs(to->section);
    pws_folds folds = pws_folds_new();

    for (unsigned at = 0; at < versions->len; at++) {
        const pws_node *version = g_ptr_array_index(versions, at);

        for (const pws_node *phone = pws_first(version, "phones"); phone; phone = phone->next) {
            const pws_node *other = pws_first(version, "phones");

            while (!same_outcome(other, phone))
                other = other->next;
            if (other != phone)
                continue;
            if (names_sib)
                g_string_printf(to->text, "SIB%u: ", pws_get_unsigned(version, "sib"));
            append_phones(to->text, version, phone, !has_several_cells(to->section));
            pws_folds_add(folds, to->text, version);
        }
    }
    g_ptr_array_sort(folds.list, pws_fold_by_size);
    write_folds(to, folds, count_all_versions(to->section), "Phones");
}

static void add_gaps(pws_folds folds, const pws_node *holder, GString *key)
{
    for (const pws_node *gap = pws_first(holder, "unchecked"); gap; gap = gap->next) {
        pws_phrase_gap(gap, key);
        pws_folds_add(folds, key, holder);
    }
}

static void write_gaps(const pws_writer *to)
{
    const pws_node *warning = to->section->warning;
    pws_folds folds = pws_folds_new();

    add_gaps(folds, warning, to->text);
    for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
        add_gaps(folds, cell, to->text);
    write_folds(to, folds, pws_count(warning, "cells"), "Unchecked");
}

void pws_section_lines(const pws_section *section, pws_line_visitor visit, void *context)
{
    pws_writer to = {section, pws_contents_of(section), visit, context, g_string_new(NULL)};

    pws_write_content_lines(&to);
    pws_write_hop_lines(&to);
    pws_write_cell_lines(&to);
    write_chains(&to);
    write_periods(&to);
    write_paths(&to);
    write_phones(&to);
    pws_write_handset_lines(&to);
    write_gaps(&to);
    g_string_free(to.text, TRUE);
    pws_contents_free(to.contents);
}
