/* A CAP file as an input of its own: what its alert would need on the air.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap_preview.h"

#include "cli/cap/cap.h"
#include "cli/cap/cap_class.h"
#include "cli/system/files.h"
#include "plugin/content/alphabet_tables.h"
#include "plugin/content/area.h"
#include "plugin/content/cb_data.h"
#include "plugin/content/identifier.h"

#include <glib/gstdio.h>
#include <string.h>

#define MAX_PAGES 15                           /* TS 23.041 9.4.2.2.5 */
#define PAGE_SEPTETS (PWS_PAGE_OCTETS * 8 / 7) /* TS 23.038 6.1.2.2 */
#define PAGE_UCS2 (PWS_PAGE_OCTETS / 2)
#define MAX_RADIUS (((1 << PWS_RADIUS_BITS) - 1) * PWS_RADIUS_STEP)
/* An SI message's own bits, the identifier, the serial number, the segment's number, the coding scheme and
 * two lengths, rounded up. */
#define SEGMENT_OVERHEAD 12
#define SNIFFED 4096 /* octets */

/* The largest SI message in octets: TS 38.331 5.2.1 and TS 36.331 5.2.1.1. */
static const struct {
    const char *name;
    unsigned octets;
} radios[] = {{"NR", 2976 / 8}, {"LTE", 2216 / 8}};

bool pws_cap_starts_file(const char *path)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
    char start[SNIFFED + 1];
    size_t size = file ? fread(start, 1, SNIFFED, file) : 0;
    size_t kept = 0;

    if (file)
        (void)fclose(file);
    /* Keeps only the ASCII characters, which works in any encoding and drops a byte order mark. */
    for (size_t at = 0; at < size; at++) {
        if (g_ascii_isgraph(start[at]) ||
            (kept == 0 && g_ascii_iscntrl(start[at]) && start[at] && !g_ascii_isspace(start[at])))
            start[kept++] = start[at];
    }
    start[kept] = '\0';
    return *start == '<' &&
           (strstr(start, "<alert") || strstr(start, ":alert") || strstr(start, "emergency:cap"));
}

static bool is_in_table(const uint16_t *table, gunichar character)
{
    for (unsigned code = 0; code < 128; code++) {
        if (table[code] == character)
            return true;
    }
    return false;
}

/* In the default alphabet and its extension (TS 23.038 6.2.1); 0 if it is in neither. */
static unsigned septets_of(gunichar character)
{
    return is_in_table(pws_locking_shift[0], character)  ? 1
           : is_in_table(pws_single_shift[0], character) ? 2
                                                         : 0;
}

static gunichar find_foreign(const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        if (septets_of(g_utf8_get_char(text)) == 0)
            return g_utf8_get_char(text);
    }
    return 0;
}

/* An escape and its character stay on one page, and so do the halves of a surrogate pair. */
static unsigned count_pages(const char *text, bool ucs2)
{
    unsigned pages = 0;
    unsigned room = 0;

    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        unsigned size = ucs2 ? 1U + (character > G_MAXUINT16) : septets_of(character);

        if (size > room) {
            pages++;
            room = ucs2 ? PAGE_UCS2 : PAGE_SEPTETS;
        }
        room -= size;
    }
    return pages;
}

G_GNUC_PRINTF(2, 3) static void add_fault(pws_node *preview, const char *format, ...)
{
    GString *text = g_string_new(NULL);
    va_list arguments;

    va_start(arguments, format);
    g_string_vprintf(text, format, arguments);
    va_end(arguments);
    pws_put_built(pws_get(preview, "faults"), NULL, text);
}

static void put_text(pws_node *preview, const pws_node *text, pws_node *entry)
{
    const char *words = pws_get_string(text, "text");
    const char *source = pws_get_string(text, "source");
    gunichar foreign = find_foreign(words);
    unsigned pages = count_pages(words, foreign != 0);
    long characters = g_utf8_strlen(words, -1);
    long most = strcmp(source, "CMAMtext") == 0 ? 90 : strcmp(source, "CMAMlongtext") == 0 ? 360 : G_MAXLONG;
    const char *name = pws_get_string(preview, "name");

    pws_put_string(preview, "text", words);
    pws_put_number(preview, "characters", (double)characters);
    pws_put_string(preview, "coding", foreign ? "UCS-2" : "GSM 7-bit");
    pws_put_number(preview, "pages", pages);
    pws_put_number(preview, "text_octets", 1 + pages * PWS_PAGE_STRIDE);
    if (foreign)
        pws_add_remark(entry, "%s needs UCS-2, as the GSM 7-bit default alphabet lacks U+%04X.", name,
                       foreign);
    if (characters > most)
        pws_add_remark(entry, "%s is longer than the %ld characters that IPAWS allows.", name, most);
    if (pages > MAX_PAGES)
        add_fault(preview, "The text does not fit: it needs %u pages, and a warning has at most %d", pages,
                  MAX_PAGES);
}

static void put_area(pws_node *preview, const pws_node *area)
{
    unsigned octets = pws_cap_area_octets(area);
    unsigned points = 0;

    for (const pws_node *shape = pws_first(area, "shapes"); shape; shape = shape->next) {
        points += pws_count(shape, "points");
        if (pws_get_number(shape, "radius") > MAX_RADIUS)
            add_fault(preview, "A circle's radius is more than the %.0f km that its coding holds",
                      MAX_RADIUS / 1000);
    }
    pws_put_number(preview, "shapes", pws_count(area, "shapes"));
    pws_put_number(preview, "coordinates", points);
    pws_put_number(preview, "area_octets", octets);
    if (octets > PWS_MAX_AREA_OCTETS)
        add_fault(preview,
                  "The area does not fit: it needs %u octets, and a request holds %d; simplify its shapes",
                  octets, PWS_MAX_AREA_OCTETS);
}

/* A plain cut fills each segment with what is left of the text, and then with coordinates. */
static void put_cut(pws_node *cut, const pws_node *preview, size_t radio, pws_node *entry)
{
    unsigned room = radios[radio].octets - SEGMENT_OVERHEAD;
    unsigned text = pws_get_unsigned(preview, "text_octets");
    unsigned area = pws_get_unsigned(preview, "area_octets");
    unsigned segments = (text + area + room - 1) / room;
    unsigned empty = segments - (text + room - 1) / room;
    const char *name = pws_get_string(preview, "name");

    pws_put_string(cut, "rat", radios[radio].name);
    pws_put_number(cut, "segments", segments);
    pws_put_number(cut, "empty_message_segments", empty);
    if (empty == 0)
        pws_add_remark(entry,
                       "%s: in %s, a plain cut into %u segment%s of up to %u octets leaves none empty.", name,
                       radios[radio].name, segments, pws_plural(segments), room);
    else
        pws_add_remark(
            entry,
            "%s: in %s, a plain cut into %u segments of up to %u octets leaves %u with an empty text "
            "segment. The sender must spread the text over all of them.",
            name, radios[radio].name, segments, room, empty);
}

static void put_summary(pws_node *preview, int identifier)
{
    unsigned pages = pws_get_unsigned(preview, "pages");
    unsigned shapes = pws_get_unsigned(preview, "shapes");
    unsigned points = pws_get_unsigned(preview, "coordinates");
    GString *summary = g_string_new(NULL);

    if (pages)
        g_string_printf(summary, "%u characters in %s, %u page%s", pws_get_unsigned(preview, "characters"),
                        pws_get_string(preview, "coding"), pages, pws_plural(pages));
    else
        g_string_append(summary, "no text");
    if (shapes)
        g_string_append_printf(summary, "; %u shape%s with %u coordinate%s in %u octets", shapes,
                               pws_plural(shapes), points, pws_plural(points),
                               pws_get_unsigned(preview, "area_octets"));
    else
        g_string_append(summary, "; no coordinates");
    if (identifier != PWS_NONE) {
        g_string_append_printf(summary, "; its class is %d ", identifier);
        pws_identifier_name((unsigned)identifier, summary);
    }
    pws_put_optional(preview, "message_id", identifier);
    pws_put_built(preview, "summary", summary);
}

/* `text` is NULL for an <info> that has none. */
static void put_preview(const pws_node *alert, const pws_node *info, const pws_node *text, pws_node *entry)
{
    pws_node *preview = pws_put_object(pws_get(pws_get(entry, "cap"), "texts"), NULL);
    GString *name = g_string_new(text ? pws_get_string(text, "source") : "info");

    g_string_append_printf(name, " in %s", pws_get_string(info, "language"));
    pws_put_built(preview, "name", name);
    pws_put_string(preview, "language", pws_get_string(info, "language"));
    pws_put_array(preview, "faults");
    if (text)
        put_text(preview, text, entry);
    else
        add_fault(preview, "It has no CMAMtext, CMAMlongtext, WirelessText or description");
    put_area(preview, pws_cap_area_of(alert, info));
    pws_put_flag(preview, "fits", !pws_first(preview, "faults"));

    pws_node *cuts = pws_put_array(preview, "cuts");

    for (size_t radio = 0; radio < G_N_ELEMENTS(radios) && pws_get_flag(preview, "fits"); radio++)
        put_cut(pws_put_object(cuts, NULL), preview, radio, entry);
    put_summary(preview, pws_cap_identifier(alert, info));
}

static bool is_description(const pws_node *text)
{
    return strcmp(pws_get_string(text, "source"), "description") == 0;
}

/* Beside a text for phones, the description is for other channels. */
static void put_info(const pws_node *alert, const pws_node *info, pws_node *entry)
{
    bool has_own_text = false;

    for (const pws_node *text = pws_first(info, "texts"); text; text = text->next)
        has_own_text |= !is_description(text);
    for (const pws_node *text = pws_first(info, "texts"); text; text = text->next) {
        if (!has_own_text || !is_description(text))
            put_preview(alert, info, text, entry);
    }
    if (!pws_first(info, "texts"))
        put_preview(alert, info, NULL, entry);
}

void pws_cap_preview(const pws_node *alert, pws_node *entry)
{
    pws_node *cap = pws_put_object(entry, "cap");
    const char *status = pws_get_string(alert, "status");
    GString *summary = g_string_new("a CAP alert");

    pws_put_string(cap, "status", *status ? status : NULL);
    pws_put_array(cap, "texts");
    for (const pws_node *info = pws_first(alert, "infos"); info; info = info->next)
        put_info(alert, info, entry);
    if (*status)
        g_string_append_printf(summary, " of status %s", status);
    g_string_append_printf(summary, ", with %u text%s", pws_count(cap, "texts"),
                           pws_plural(pws_count(cap, "texts")));
    pws_put_built(cap, "summary", summary);
}

void pws_cap_preview_file(const char *path, pws_node *entry, GPtrArray *problems)
{
    GError *error = NULL;
    pws_node *alert = pws_cap_read(path, &error);

    if (!alert) {
        pws_add_problem(problems, "%s", error->message);
        g_error_free(error);
        return;
    }
    pws_cap_preview(alert, entry);
    pws_node_free(alert);
}

void pws_cap_put_steps(pws_node *report)
{
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *each = pws_first(pws_get(input, "cap"), "texts"); each; each = each->next) {
            pws_node *step = pws_put_object(pws_get(report, "steps"), NULL);
            GString *name = g_string_new(pws_get_string(input, "file"));

            g_string_append_printf(name, ": %s", pws_get_string(each, "name"));
            pws_put_built(step, "name", name);
            pws_put_string(step, "verdict", pws_get_flag(each, "fits") ? "pass" : "fail");
            pws_put_copy(step, "reasons", pws_get(each, "faults"));
            pws_put_string(step, "warning", pws_get_string(each, "summary"));
        }
    }
}
