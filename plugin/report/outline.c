/* What the reports for people share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/outline.h"

#include <string.h>

#define SHOWN_FRAMES 8
#define SHOWN_SHAPES 3

static void clear_section(void *section)
{
    g_ptr_array_unref(((pws_section *)section)->findings);
}

static int by_frame(gconstpointer first, gconstpointer second)
{
    unsigned a = pws_get_unsigned(((const pws_section *)first)->entry, "frame");
    unsigned b = pws_get_unsigned(((const pws_section *)second)->entry, "frame");

    return (a > b) - (a < b);
}

static bool reaches_air(const pws_node *request)
{
    const pws_node *hops = pws_get(pws_get(request, "path"), "hops");

    return hops && strcmp(pws_get_string(hops->last, "hop"), "air") == 0;
}

static GHashTable *group_findings(const pws_node *input)
{
    GHashTable *groups = g_hash_table_new(NULL, NULL);

    for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next) {
        void *key = GUINT_TO_POINTER(pws_get_unsigned(finding, "entry"));

        if (!g_hash_table_contains(groups, key))
            g_hash_table_insert(groups, key, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(groups, key), finding);
    }
    return groups;
}

GArray *pws_outline(const pws_node *input)
{
    static const char *const lists[] = {"requests", "warnings", "incomplete"};
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(pws_section));
    GHashTable *groups = group_findings(input);
    pws_section others = {NULL, g_hash_table_lookup(groups, NULL)};

    g_array_set_clear_func(sections, clear_section);
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (const pws_node *entry = pws_first(input, lists[list]); entry; entry = entry->next) {
            pws_section section = {
                entry, g_hash_table_lookup(groups, GUINT_TO_POINTER(pws_get_unsigned(entry, "entry")))};

            if (!section.findings && list == 0 && reaches_air(entry))
                continue;
            section.findings = section.findings ? section.findings : g_ptr_array_new();
            g_array_append_val(sections, section);
        }
    }
    g_array_sort(sections, by_frame);
    if (others.findings)
        g_array_append_val(sections, others);
    g_hash_table_destroy(groups);
    return sections;
}

static void append_count(GString *out, const char *before, unsigned count, const char *noun)
{
    g_string_append_printf(out, "%s%u %s%s", before, count, noun, pws_plural(count));
}

void pws_phrase_totals(const pws_node *input, GString *out)
{
    static const char *const kinds[][2] = {
        {"si", "SI"}, {"sib1", "SIB1"}, {"paging", "paging"}, {"network", "network"}};
    const pws_node *messages = pws_get(input, "messages");
    const char *separator = " (";

    append_count(out, "", pws_get_unsigned(messages, "read"), "message");
    g_string_append(out, " read");
    for (size_t index = 0; index < G_N_ELEMENTS(kinds); index++) {
        if (pws_get_unsigned(messages, kinds[index][0])) {
            g_string_append_printf(out, "%s%u %s", separator, pws_get_unsigned(messages, kinds[index][0]),
                                   kinds[index][1]);
            separator = ", ";
        }
    }
    if (*separator == ',')
        g_string_append_c(out, ')');
    if (pws_get_unsigned(input, "cells"))
        append_count(out, " from ", pws_get_unsigned(input, "cells"), "cell");
    append_count(out, ": ", pws_count(input, "warnings"), "warning");
    if (pws_first(input, "incomplete"))
        g_string_append_printf(out, ", %u incomplete", pws_count(input, "incomplete"));
    if (pws_first(input, "requests"))
        append_count(out, ", ", pws_count(input, "requests"), "request");
    append_count(out, ", ", pws_count(input, "findings"), "finding");
}

void pws_phrase_title(const pws_node *entry, GString *out)
{
    bool request = pws_get(entry, "protocol") != NULL;

    if (!entry) {
        g_string_append(out, "Paging and unreadable messages");
        return;
    }
    if (request)
        g_string_append_printf(out, "%s %s", pws_get_string(entry, "protocol"),
                               pws_get_string(entry, "procedure"));
    else
        g_string_append_printf(out, "%s SIB%u", pws_get_string(entry, "rat"), pws_get_unsigned(entry, "sib"));
    if (pws_get_number(entry, "cancel_all") != 0)
        g_string_append(out, ": all warnings");
    else if (pws_get(entry, "message_id"))
        g_string_append_printf(out, ": %u %s, serial 0x%04X", pws_get_unsigned(entry, "message_id"),
                               pws_get_string(entry, "name"), pws_get_unsigned(entry, "serial"));
    if (!request)
        g_string_append(out,
                        pws_get_number(entry, "complete") != 0 ? ", complete" : ", INCOMPLETE, last seen");
    g_string_append_printf(out, "%s in frame %u", request ? "," : "", pws_get_unsigned(entry, "frame"));
}

void pws_phrase_frames(const pws_node *finding, GString *out)
{
    const pws_node *frame = pws_first(finding, "frames");
    unsigned count = pws_get_unsigned(finding, "count");

    if (count > 1)
        g_string_append_printf(out, "%u times, ", count);
    g_string_append(out, frame && frame->next ? "frames" : "frame");
    for (unsigned index = 0; frame && index < SHOWN_FRAMES; index++, frame = frame->next)
        g_string_append_printf(out, "%s %.0f", index ? "," : "", frame->number);
    if (frame)
        g_string_append_printf(out, " ... %u", pws_get_unsigned(finding, "last_frame"));
}

typedef struct {
    pws_line_visitor visit;
    void *context;
    GString *text;
} writer;

static void emit(const writer *to, const char *label)
{
    if (to->text->len)
        to->visit(label, to->text->str, to->context);
    g_string_truncate(to->text, 0);
}

static void write_content(const writer *to, const pws_node *entry)
{
    const pws_node *type = pws_get(entry, "warning_type");

    if (type)
        g_string_printf(to->text, "%s%s%s", pws_get_string(type, "name"),
                        pws_get_number(type, "user_alert") != 0 ? ", user alert" : "",
                        pws_get_number(type, "popup") != 0 ? ", popup" : "");
    emit(to, "Type");
    if (pws_get(entry, "text"))
        to->visit("Text", pws_get_string(entry, "text"), to->context);
    for (const pws_node *each = pws_first(entry, "trigger"); each; each = each->next)
        g_string_append_printf(to->text, "%u/0x%04X%s", pws_get_unsigned(each, "message_id"),
                               pws_get_unsigned(each, "serial"), each->next ? ", " : "");
    emit(to, "Trigger");
    if (pws_get(entry, "coding")) {
        append_count(to->text, "", pws_get_unsigned(entry, "pages"), "page");
        if (pws_get(entry, "segments"))
            append_count(to->text, " in ", pws_count(entry, "segments"), "segment");
        g_string_append_printf(to->text, ", coding %s%s%s", pws_get_string(entry, "coding"),
                               pws_get(entry, "language") ? ", language " : "",
                               pws_get_string(entry, "language"));
    }
    emit(to, "CB data");
}

static void write_area(const writer *to, const pws_node *area)
{
    const pws_node *shape = pws_first(area, "shapes");

    g_string_append(to->text, pws_get_string(area, "summary"));
    if (pws_get(area, "max_wait") && pws_get_unsigned(area, "max_wait") != 255)
        g_string_append_printf(to->text, "; wait at most %u s", pws_get_unsigned(area, "max_wait"));
    if (pws_get(area, "contains_ue"))
        g_string_append_printf(to->text, "; the phone is %s",
                               pws_get_number(area, "contains_ue") != 0 ? "inside" : "outside");
    emit(to, "Area");
    for (unsigned index = 0; shape && index < SHOWN_SHAPES; index++, shape = shape->next) {
        const pws_node *point = pws_first(shape, "points");

        if (pws_get(shape, "radius"))
            g_string_printf(to->text, "circle of %.0f m around", pws_get_number(shape, "radius"));
        else
            g_string_printf(to->text, "polygon of %u points from", pws_count(shape, "points"));
        g_string_append_printf(to->text, " %.5f, %.5f%s", pws_get_number(point, "latitude"),
                               pws_get_number(point, "longitude"),
                               index + 1 == SHOWN_SHAPES && shape->next ? "; and more" : "");
        emit(to, "");
    }
}

static void write_timing(const writer *to, const pws_node *entry)
{
    for (const pws_node *step = pws_first(entry, "chain"); step; step = step->next) {
        bool first = to->text->len == 0;

        g_string_append_printf(to->text, "%s%s #%u", first ? "" : " > ", pws_get_string(step, "step"),
                               pws_get_unsigned(step, "frame"));
        if (!first)
            g_string_append_printf(to->text, " (%+.3f s)", pws_get_number(step, "seconds"));
    }
    emit(to, "Chain");
    if (pws_get(entry, "repetition_period"))
        g_string_printf(to->text, "every %.3f s", pws_get_number(entry, "repetition_period"));
    if (pws_get(entry, "requested_period"))
        g_string_append_printf(to->text, "%srequested every %u s", to->text->len ? "; " : "",
                               pws_get_unsigned(entry, "requested_period"));
    emit(to, "Repeats");
    g_string_append(to->text, pws_get_string(pws_get(entry, "path"), "summary"));
    emit(to, "Path");
}

static bool same_outcome(const pws_node *a, const pws_node *b)
{
    return strcmp(pws_get_string(a, "outcome"), pws_get_string(b, "outcome")) == 0 &&
           strcmp(pws_get_string(a, "reason"), pws_get_string(b, "reason")) == 0 &&
           pws_get_unsigned(a, "frame") == pws_get_unsigned(b, "frame");
}

/* One line for all models that fare alike. */
static void write_phones(const writer *to, const pws_node *entry)
{
    const pws_node *first = pws_first(entry, "phones");

    for (const pws_node *phone = first; phone; phone = phone->next) {
        const pws_node *other = first;

        while (!same_outcome(other, phone))
            other = other->next;
        if (other != phone)
            continue;
        g_string_append(to->text, pws_get_string(phone, "outcome"));
        if (pws_get_unsigned(phone, "frame") != pws_get_unsigned(entry, "frame"))
            g_string_append_printf(to->text, " in frame %u, from a repeat", pws_get_unsigned(phone, "frame"));
        for (; other; other = other->next) {
            if (same_outcome(other, phone))
                g_string_append_printf(to->text, "%s %s", other == phone ? ":" : ",",
                                       pws_get_string(other, "model"));
        }
        if (pws_get(phone, "reason"))
            g_string_append_printf(to->text, " (%s, frame %u)", pws_get_string(phone, "reason"),
                                   pws_get_unsigned(phone, "cause_in"));
        emit(to, phone == first ? "Phones" : "");
    }
}

/* The models assume that the phone reads the SIB. Only the whole capture shows that it had no reason to. */
static void write_caveat(const writer *to, const pws_section *section)
{
    for (unsigned index = 0; index < section->findings->len; index++) {
        const char *name = pws_get_string(g_ptr_array_index(section->findings, index), "name");

        if (strcmp(name, "not_paged") == 0 || strcmp(name, "not_scheduled") == 0)
            g_string_printf(to->text, "but only if the phone reads this SIB at all: see %s", name);
        if (pws_first(section->entry, "phones"))
            emit(to, "");
    }
}

void pws_outline_lines(const pws_section *section, pws_line_visitor visit, void *context)
{
    const pws_node *entry = section->entry;
    writer to = {visit, context, g_string_new(NULL)};

    write_content(&to, entry);
    write_area(&to, pws_get(entry, "area"));
    if (pws_get(entry, "cell"))
        g_string_printf(to.text, "%u: %s", pws_get_unsigned(entry, "cell"),
                        pws_get_string(entry, "cell_name"));
    emit(&to, "Cell");
    g_string_append(to.text, pws_get_string(entry, "addresses"));
    emit(&to, "Link");
    write_timing(&to, entry);
    write_phones(&to, entry);
    write_caveat(&to, section);
    g_string_free(to.text, TRUE);
}
