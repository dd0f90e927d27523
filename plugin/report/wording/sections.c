/* A section for each warning of an input, with its requests, broadcasts and findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include "plugin/rules/findings.h"

static pws_list index_entries(pws_arena *arena, const pws_node *input)
{
    static const char *const lists[] = {"warnings", "incomplete", "requests", "handset"};
    pws_list entries = {.count = 1};

    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (const pws_node *entry = pws_first(input, lists[list]); entry; entry = entry->next)
            entries.count =
                MAX(entries.count, MIN(pws_get_unsigned(entry, "entry"), 3 * PWS_MAX_ENTRIES) + 1);
    }
    entries.items = pws_arena_alloc(arena, entries.count * sizeof *entries.items);
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (pws_node *entry = pws_first(input, lists[list]); entry; entry = entry->next)
            entries.items[MIN(pws_get_unsigned(entry, "entry"), entries.count - 1)] = entry;
    }
    return entries;
}

const pws_node *pws_section_entry(const pws_section *section, const pws_node *number)
{
    bool is_valid = number && number->number >= 1 && number->number < section->entries.count;

    return is_valid ? section->entries.items[(unsigned)number->number] : NULL;
}

/* `sections` has the section of each entry, by its number. */
static void add_entries(pws_arena *arena, pws_section *section, pws_list *list, const pws_node *number,
                        void **sections)
{
    for (; number; number = number->next) {
        if (pws_section_entry(section, number)) {
            pws_list_append(arena, list, (void *)pws_section_entry(section, number));
            sections[(unsigned)number->number] = section;
        }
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
    pws_arena *arena = to->root->arena;
    pws_section blank = {input, .entries = index_entries(arena, input)};
    pws_section *others = pws_arena_copy(arena, &blank, sizeof blank);
    void **by_entry = pws_arena_alloc(arena, blank.entries.count * sizeof *by_entry);
    pws_list sections = {0};

    for (const pws_node *warning = pws_first(input, "by_warning"); warning; warning = warning->next) {
        pws_section *section = pws_arena_copy(arena, &blank, sizeof blank);

        section->warning = warning;
        add_entries(arena, section, &section->requests, pws_first(warning, "requests"), by_entry);
        add_entries(arena, section, &section->receptions, pws_first(warning, "handset"), by_entry);
        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            add_entries(arena, section, &section->versions, pws_first(cell, "entries"), by_entry);
        pws_list_append(arena, &sections, section);
    }
    for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        unsigned entry = pws_get_unsigned(finding, "entry");
        pws_section *section = entry < blank.entries.count && by_entry[entry] ? by_entry[entry] : others;

        pws_list_append(arena, &section->findings, finding);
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

const char *pws_section_title(pws_writer *to, const pws_section *section)
{
    static const char *const outcomes[][2] = {{"sent", "sent by "},
                                              {"not sent", "NOT SENT by "},
                                              {"incomplete", "INCOMPLETE in "},
                                              {"configured", "only configured in "},
                                              {"unknown", "unknown for "},
                                              {"ended early", "ended early in "},
                                              {"sent elsewhere", "already on the air in "}};
    const pws_node *warning = section->warning;
    const char *separator = ": ";

    g_string_assign(to->text, pws_section_name(to, section));
    for (size_t at = 0; at < G_N_ELEMENTS(outcomes); at++) {
        unsigned count = 0;

        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            count += pws_is(cell, "outcome", outcomes[at][0]);
        if (count > 0) {
            pws_append_count(g_string_append(to->text, separator), outcomes[at][1], count, "cell");
            separator = ", ";
        }
    }
    if (*separator == ':' && pws_get(warning, "message_id") && !pws_get_flag(warning, "cancel_all"))
        g_string_append(to->text, section->requests.count || !section->receptions.count
                                      ? ": no broadcast in this input"
                                      : ": only in the phone's log");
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
