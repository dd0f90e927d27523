/* A section for each warning of an input, with its requests, broadcasts and findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include "plugin/rules/findings.h"

typedef struct {
    const pws_node *node;
    pws_section *section;
} entry;

/* Each input has a table of its entries, by their numbers. */
static entry *find_entry(const pws_section *section, const pws_node *number)
{
    unsigned key = number ? (unsigned)CLAMP(number->number, 0, G_MAXINT) : 0;

    return pws_arena_slot(section->arena, section->input, PWS_KEY(key), sizeof(entry));
}

const pws_node *pws_section_entry(const pws_section *section, const pws_node *number)
{
    return find_entry(section, number)->node;
}

static void add_entries(pws_section *section, pws_list *list, const pws_node *number)
{
    for (; number; number = number->next) {
        find_entry(section, number)->section = section;
        if (pws_section_entry(section, number))
            pws_list_append(section->arena, list, (void *)pws_section_entry(section, number));
    }
}

static void rank_sections(const pws_list *sections)
{
    unsigned rank = 0;

    for (int severity = PWS_SEVERITIES; severity >= PWS_NONE; severity--) {
        for (uint32_t at = 0; at < sections->count; at++) {
            pws_section *section = sections->items[at];
            int gravest = section->warning ? PWS_NONE : PWS_SEVERITIES;

            for (uint32_t each = 0; each < section->findings.count; each++)
                gravest = MAX(
                    gravest, pws_severity_by_name(pws_get_string(section->findings.items[each], "severity")));
            if (gravest == severity)
                section->rank = rank++;
        }
    }
}

pws_list pws_sections_of(pws_writer *to, const pws_node *input)
{
    static const char *const lists[] = {"warnings", "incomplete", "requests", "handset"};
    pws_arena *arena = to->root->arena;
    pws_section blank = {.input = input, .arena = arena};
    pws_section *others = pws_arena_copy(arena, &blank, sizeof blank);
    pws_list sections = {0};

    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (const pws_node *each = pws_first(input, lists[list]); each; each = each->next)
            find_entry(others, pws_get(each, "entry"))->node = each;
    }
    for (const pws_node *warning = pws_first(input, "by_warning"); warning; warning = warning->next) {
        pws_section *section = pws_arena_copy(arena, &blank, sizeof blank);

        section->warning = warning;
        add_entries(section, &section->requests, pws_first(warning, "requests"));
        add_entries(section, &section->receptions, pws_first(warning, "handset"));
        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            add_entries(section, &section->versions, pws_first(cell, "entries"));
        pws_list_append(arena, &sections, section);
    }
    for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        pws_section *section = find_entry(others, pws_get(finding, "entry"))->section;

        pws_list_append(arena, section ? &section->findings : &others->findings, finding);
    }
    if (others->findings.count > 0 || pws_first(input, "indications"))
        pws_list_append(arena, &sections, others);
    rank_sections(&sections);
    return sections;
}

const char *pws_section_name(pws_writer *to, const pws_section *section)
{
    const pws_node *warning = section->warning;

    if (!warning)
        return "Paging, indications and unread messages";
    if (pws_get_flag(warning, "cancel_all"))
        return "Cancel of all warnings";
    if (!pws_get(warning, "message_id") || !pws_get(warning, "serial"))
        return "Request without identifier or serial number";
    g_string_printf(to->text, "%u %s, serial 0x%04X", pws_get_unsigned(warning, "message_id"),
                    pws_get_string(warning, "name"), pws_get_unsigned(warning, "serial"));
    return pws_take_text(to);
}

const pws_node *pws_section_lines(pws_writer *to, pws_section *section)
{
    pws_begin_lines(to);
    pws_write_content(to, section);
    pws_write_requests(to, section);
    pws_write_cells(to, section);
    pws_write_broadcasts(to, section);
    return to->lines;
}
