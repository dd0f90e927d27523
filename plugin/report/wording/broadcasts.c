/* The lines that sum up a warning's broadcasts: their timing, their path, and what phones make of them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#define SHOWN_CHAINS 3
#define NAMED_CELLS 4

static bool has_several_cells(const pws_section *section)
{
    const pws_node *cell = pws_first(section->warning, "cells");

    return cell && cell->next;
}

/* A step that names its file takes a line. */
static void write_chain(pws_writer *to, const pws_node *version, const char *label)
{
    const pws_node *first = pws_first(version, "chain");

    for (const pws_node *step = first; step; step = step->next) {
        if (step != first && pws_get(pws_get(step, "frame_origin"), "file")) {
            pws_end_line(to, label);
            label = "";
        }
        if (step != first)
            g_string_append(to->text, to->text->len ? " > " : "> ");
        g_string_append_printf(to->text, "%s in ", pws_get_string(step, "step"));
        pws_append_frame(to->text, step, "frame");
        if (step != first && pws_get(step, "seconds"))
            g_string_append_printf(to->text, " (%+.3f s)", pws_get_number(step, "seconds"));
    }
    if (pws_get(version, "paged_later_in"))
        pws_append_frame(g_string_append(to->text, "; paged only later, in "), version, "paged_later_in");
    pws_end_line(to, label);
}

/* Of the slowest cell, or else of the first that has one. */
static void write_chains(pws_writer *to, const pws_section *section)
{
    const pws_node *slowest = NULL;
    unsigned timed = 0;

    for (const pws_node *cell = pws_first(section->warning, "cells"); cell; cell = cell->next) {
        timed += pws_get(cell, "delay") != NULL;
        if (pws_first(cell, "entries") &&
            (!slowest || pws_get_number(cell, "delay") > pws_get_number(slowest, "delay")))
            slowest = cell;
    }

    const pws_node *number = pws_first(slowest, "entries");

    for (unsigned at = 0; number && at < SHOWN_CHAINS; at++, number = number->next) {
        if (has_several_cells(section))
            g_string_printf(to->text, "%s%s: ", timed > 1 ? "the slowest, " : "",
                            pws_get_string(slowest, "cell_label"));
        if (pws_count(slowest, "entries") > 1)
            g_string_append_printf(to->text,
                                   "SIB%u: ", pws_get_unsigned(pws_section_entry(section, number), "sib"));
        write_chain(to, pws_section_entry(section, number), at ? "" : "Timing");
    }
}

static void write_periods(pws_writer *to, const pws_section *section, pws_list *sibs)
{
    for (uint32_t at = 0; at < section->versions.count; at++) {
        g_string_printf(to->text, "SIB%u: every ", pws_get_unsigned(section->versions.items[at], "sib"));
        pws_add_to_group(to, sibs, section->versions.items[at]);
    }
    for (uint32_t at = 0; at < sibs->count; at++) {
        const pws_row_group *group = sibs->items[at];

        if (pws_append_seconds(to->text, sibs->count > 1 ? group->key : "every ", &group->nodes,
                               "repetition_period"))
            pws_append_seconds(to->text, ", in bursts every ", &group->nodes, "burst_period");
        pws_end_line(to, "Repeats");
    }
}

/* Writes the key, and the cells or requests that it is about unless those are all. */
static void write_statement(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const pws_node *first = group->nodes.items[0];
    uint32_t all = pws_get(first, "outcome") ? 0 : section->versions.count;

    for (const pws_node *cell = pws_first(section->warning, "cells"); cell; cell = cell->next)
        all += pws_get(first, "outcome") || !pws_first(cell, "entries");
    g_string_assign(to->text, group->key);
    if (pws_get(first, "procedure") &&
        (section->requests.count > group->nodes.count || section->versions.count)) {
        pws_append_messages(g_string_append(to->text, " ["), "request", &group->nodes);
        g_string_append_c(to->text, ']');
    } else if (has_several_cells(section) && group->nodes.count < all &&
               pws_append_cells(to->text, " [", &group->nodes, NAMED_CELLS)) {
        g_string_append_c(to->text, ']');
    }
    pws_end_line(to, "");
}

static void write_statements(pws_writer *to, const pws_section *section, const pws_list *groups,
                             const char *label)
{
    const pws_node *before = to->lines->last;

    pws_write_groups(to, section, groups, write_statement);
    if (groups->count > 0)
        (before ? before->next : to->lines->first)->key = label;
}

static void add_path(pws_writer *to, pws_list *groups, const pws_node *entry)
{
    const pws_node *path = pws_get(entry, "path");

    /* The verdict names a hop that stands alone. */
    for (const pws_node *hop = pws_count(path, "hops") > 1 ? pws_first(path, "hops") : NULL; hop;
         hop = hop->next)
        g_string_append_printf(to->text, "%s%s", pws_get_string(hop, "hop"), hop->next ? " > " : ", ");
    g_string_append(to->text, pws_get_string(path, "verdict"));
    if (path)
        pws_add_to_group(to, groups, entry);
}

/* A request whose path leads to a broadcast has nothing to add to that broadcast's. */
static void write_paths(pws_writer *to, const pws_section *section)
{
    pws_list *groups = pws_groups_new(to);

    for (uint32_t at = 0; at < section->versions.count; at++)
        add_path(to, groups, section->versions.items[at]);
    for (uint32_t at = 0; at < section->requests.count; at++) {
        const pws_node *hops = pws_get(pws_get(section->requests.items[at], "path"), "hops");

        if (hops && !pws_is(hops->last, "hop", "air"))
            add_path(to, groups, section->requests.items[at]);
    }
    write_statements(to, section, groups, "Path");
}

static const char *behaviour_of(const pws_node *phone)
{
    static const char *const behaviours[PWS_MODELS] = {
        [PWS_MODEL_STANDARD] = "follows the standard",
        [PWS_MODEL_LEGACY] = "predates Release 15",
        [PWS_MODEL_NO_EMPTY] = "refuses empty segments",
        [PWS_MODEL_RELEASE_AREA] = "releases stored coordinates",
        [PWS_MODEL_STOP_ON_ZERO] = "stops reading at a Short Message without the flag",
        [PWS_MODEL_ANDROID] = "has stock Android"};
    pws_model model = 0;

    while (model < PWS_MODELS - 1 && !pws_is(phone, "model", pws_model_name(model)))
        model++;
    return behaviours[model];
}

static bool same_outcome(const pws_node *a, const pws_node *b)
{
    return pws_is(a, "outcome", pws_get_string(b, "outcome")) &&
           pws_is(a, "reason", pws_get_string(b, "reason")) &&
           pws_get_unsigned(a, "frame") == pws_get_unsigned(b, "frame");
}

/* One line for all models that fare like this one. Frames differ from cell to cell, so only one cell gets
 * them. */
static void append_phones(GString *out, const pws_node *version, const pws_node *phone, bool with_frames)
{
    bool is_standard = pws_is(phone, "model", pws_model_name(PWS_MODEL_STANDARD));
    unsigned others = 0;

    g_string_append(out, pws_get_string(phone, "outcome"));
    if (pws_get_unsigned(phone, "frame") != pws_get_unsigned(version, "frame")) {
        if (with_frames)
            pws_append_frame(g_string_append(out, " in "), phone, "frame");
        g_string_append(out, ", from a repeat");
    }
    for (const pws_node *other = phone; other; other = other->next) {
        if (is_standard && other != phone)
            others += same_outcome(other, phone);
        else if (same_outcome(other, phone))
            g_string_append_printf(out, "%s that %s", other == phone ? ": a simulated phone" : ", or",
                                   behaviour_of(other));
    }
    if (others > 0)
        pws_append_count(out, ", and ", others, "other model");
    if (!pws_get(phone, "reason"))
        return;
    g_string_append_printf(out, " (%s", pws_get_string(phone, "reason"));
    if (with_frames && pws_get_unsigned(phone, "cause_in"))
        pws_append_frame(g_string_append(out, ", "), phone, "cause_in");
    g_string_append_c(out, ')');
}

static void write_phones(pws_writer *to, const pws_section *section, bool names_sib)
{
    pws_list *groups = pws_groups_new(to);

    for (uint32_t at = 0; at < section->versions.count; at++) {
        const pws_node *version = section->versions.items[at];

        for (const pws_node *phone = pws_first(version, "phones"); phone; phone = phone->next) {
            const pws_node *other = pws_first(version, "phones");

            while (!same_outcome(other, phone))
                other = other->next;
            if (other != phone)
                continue;
            if (names_sib)
                g_string_printf(to->text, "SIB%u: ", pws_get_unsigned(version, "sib"));
            append_phones(to->text, version, phone, !has_several_cells(section));
            pws_add_to_group(to, groups, version);
        }
    }
    pws_sort_groups(groups);
    write_statements(to, section, groups, "Phones");
}

static void add_unchecked(pws_writer *to, pws_list *groups, const pws_node *holder)
{
    for (const pws_node *each = pws_first(holder, "unchecked"); each; each = each->next) {
        pws_append_unchecked(to->text, each);
        pws_add_to_group(to, groups, holder);
    }
}

void pws_write_broadcasts(pws_writer *to, const pws_section *section)
{
    pws_list *unchecked = pws_groups_new(to);
    pws_list *sibs = pws_groups_new(to);

    write_chains(to, section);
    write_periods(to, section, sibs);
    write_paths(to, section);
    write_phones(to, section, sibs->count > 1);
    pws_write_receptions(to, section);
    add_unchecked(to, unchecked, section->warning);
    for (const pws_node *cell = pws_first(section->warning, "cells"); cell; cell = cell->next)
        add_unchecked(to, unchecked, cell);
    write_statements(to, section, unchecked, "Unchecked");
}
