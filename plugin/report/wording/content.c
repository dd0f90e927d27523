/* The lines that give each distinct type, text and area of a warning once, and what a phone's own log has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/wording/wording.h"

#include <string.h>

#define SHOWN_SHAPES 3
#define SHOWN_DIGITS 32  /* of CB data that is no text */
#define DEFAULT_WAIT 255 /* the phone's own applies */

/* 8-bit data above 0x7F reads as spaces. */
static bool has_text(const pws_node *entry)
{
    const char *text = pws_get_string(entry, "text");

    return text[strspn(text, " ")] != '\0';
}

/* Returns false if the entry has no such field. Padding does not count. */
static bool make_key(GString *key, const pws_node *entry, pws_content_field field)
{
    const pws_node *type = pws_get(entry, "warning_type");

    if (field == PWS_FIELD_TYPE && type)
        g_string_printf(key, "%s%s%s", pws_get_string(type, "name"),
                        pws_get_flag(type, "user_alert") ? ", user alert" : "",
                        pws_get_flag(type, "popup") ? ", popup" : "");
    else if (field == PWS_FIELD_TEXT && pws_get(entry, "coding"))
        g_string_printf(key, "%u %s", pws_get_unsigned(entry, "dcs"),
                        pws_get_string(entry, has_text(entry) ? "text" : "cb_data"));
    else if (field == PWS_FIELD_AREA)
        g_string_assign(key, pws_get_string(pws_get(entry, "area"), "octets"));
    return key->len > 0;
}

/* An ETWS type and its text travel apart from F1AP on. */
static bool might_have(const pws_node *entry, pws_content_field field)
{
    if (field == PWS_FIELD_AREA)
        return pws_get(entry, "coding") != NULL;
    return pws_get(entry, "procedure") && !pws_get_flag(entry, "cancel") &&
           !pws_is(entry, "protocol", pws_hop_name(PWS_PDU_F1AP));
}

void pws_append_variants(pws_writer *to, const pws_section *section, const pws_node *entry)
{
    static const char *const nouns[PWS_FIELDS] = {"type", "text", "area"};

    for (pws_content_field field = 0; field < PWS_FIELDS; field++) {
        const pws_list *groups = &section->contents[field];
        const char *before = pws_take_text(to);
        const pws_row_group *group = make_key(to->text, entry, field) ? pws_find_group(to, groups) : NULL;

        g_string_assign(to->text, before);
        if (group && groups->count > 1)
            g_string_append_printf(to->text, "; %s %u", nouns[field], group->number);
        else if (!group && groups->count > 0 && might_have(entry, field))
            g_string_append_printf(to->text, "; no %s", nouns[field]);
    }
}

static const char *label_of(pws_writer *to, const pws_section *section, pws_content_field field,
                            const pws_row_group *group)
{
    static const char *const labels[PWS_FIELDS] = {"Type", "Text", "Area"};

    g_string_printf(to->text, section->contents[field].count > 1 ? "%s %u" : "%s", labels[field],
                    group->number);
    return pws_take_text(to);
}

static void write_type(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    pws_add_line(to, label_of(to, section, PWS_FIELD_TYPE, group), "%s", group->key);
}

static void write_text(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const char *label = label_of(to, section, PWS_FIELD_TEXT, group);
    const pws_node *entry = group->nodes.items[0];
    unsigned fewest = G_MAXUINT;
    unsigned most = 0;

    if (has_text(entry))
        pws_add_line(to, label, "%s", pws_get_string(entry, "text"));
    else if (!pws_get(entry, "trigger") || section->contents[PWS_FIELD_TEXT].count > 1)
        pws_add_line(to, label, "(none; the CB data starts with %.*s)", SHOWN_DIGITS,
                     pws_get_string(entry, "cb_data"));
    for (const pws_node *each = pws_first(entry, "trigger"); each; each = each->next)
        g_string_append_printf(to->text, "%u/0x%04X%s", pws_get_unsigned(each, "message_id"),
                               pws_get_unsigned(each, "serial"), each->next ? ", " : "");
    pws_end_line(to, "Trigger");
    for (uint32_t at = 0; at < group->nodes.count; at++) {
        unsigned segments = pws_count(group->nodes.items[at], "segments");

        fewest = segments ? MIN(fewest, segments) : fewest;
        most = MAX(most, segments);
    }
    pws_append_count(to->text, "", pws_get_unsigned(entry, "pages"), "page");
    if (fewest < most)
        g_string_append_printf(to->text, " in %u to %u segments", fewest, most);
    else if (most > 0)
        pws_append_count(to->text, " in ", most, "segment");
    pws_add_line(to, "CB data", ", coding %s%s%s", pws_get_string(entry, "coding"),
                 pws_get(entry, "language") ? ", language " : "", pws_get_string(entry, "language"));
}

static void write_area(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const char *label = label_of(to, section, PWS_FIELD_AREA, group);
    /* Versions come last, and only they know where the phone is. */
    const pws_node *area = pws_get(group->nodes.items[group->nodes.count - 1], "area");
    const pws_node *shape = pws_first(area, "shapes");

    g_string_append(to->text, pws_get_string(area, "summary"));
    if (pws_get(area, "max_wait") && pws_get_unsigned(area, "max_wait") != DEFAULT_WAIT)
        g_string_append_printf(to->text, "; wait at most %u s", pws_get_unsigned(area, "max_wait"));
    if (pws_get(area, "contains_ue"))
        g_string_append_printf(to->text, "; the phone is %s",
                               pws_get_flag(area, "contains_ue") ? "inside" : "outside");
    pws_end_line(to, label);
    for (unsigned at = 0; shape && at < SHOWN_SHAPES; at++, shape = shape->next) {
        pws_point point = pws_point_of(pws_first(shape, "points"));

        if (pws_get(shape, "radius"))
            g_string_printf(to->text, "circle of %.0f m around", pws_get_number(shape, "radius"));
        else
            g_string_printf(to->text, "polygon of %u points from", pws_count(shape, "points"));
        pws_add_line(to, "", " %.5f, %.5f%s", point.latitude, point.longitude,
                     at + 1 == SHOWN_SHAPES && shape->next ? "; and more" : "");
    }
}

void pws_write_content(pws_writer *to, pws_section *section)
{
    static const pws_group_writer writers[PWS_FIELDS] = {write_type, write_text, write_area};
    uint32_t requests = section->requests.count;

    for (pws_content_field field = 0; field < PWS_FIELDS; field++) {
        for (uint32_t at = 0; at < requests + section->versions.count; at++) {
            const pws_node *entry =
                at < requests ? section->requests.items[at] : section->versions.items[at - requests];

            if (make_key(to->text, entry, field))
                pws_add_to_group(to, &section->contents[field], entry);
        }
        pws_write_groups(to, section, &section->contents[field], writers[field]);
    }
}

static void append_outcome(GString *out, const pws_node *reception)
{
    g_string_append_printf(out, "%s%s", pws_get_string(reception, "outcome"),
                           pws_get(reception, "on_screen_in") ? ", on the screen" : "");
    if (pws_get(reception, "reason"))
        g_string_append_printf(out, " (\"%s\")", pws_get_string(reception, "reason"));
}

/* A text or an area is given only where the lines above do not have it. */
static void write_reception(pws_writer *to, const pws_section *section, const pws_row_group *group)
{
    const pws_node *reception = group->nodes.items[0];
    const pws_list *texts = &section->contents[PWS_FIELD_TEXT];
    bool is_known = !pws_get(reception, "text");

    append_outcome(to->text, reception);
    pws_append_messages(to->text, pws_take_text(to), &group->nodes);
    pws_end_line(to, group->number == 1 ? "Handset" : "");
    for (uint32_t at = 0; at < texts->count && !is_known; at++)
        is_known = pws_is(((pws_row_group *)texts->items[at])->nodes.items[0], "text",
                          pws_get_string(reception, "text"));
    if (!is_known)
        pws_add_line(to, "", "text: %s", pws_get_string(reception, "text"));
    else if (pws_get(reception, "warning_type"))
        pws_add_line(to, "", "primary notification: %s",
                     pws_get_string(pws_get(reception, "warning_type"), "name"));
    if (make_key(to->text, reception, PWS_FIELD_AREA) &&
        !pws_find_group(to, &section->contents[PWS_FIELD_AREA]))
        pws_add_line(to, "", "area: %s", pws_get_string(pws_get(reception, "area"), "summary"));
}

void pws_write_receptions(pws_writer *to, const pws_section *section)
{
    pws_list *groups = pws_groups_new(to);

    for (uint32_t at = 0; at < section->receptions.count; at++) {
        const pws_node *reception = section->receptions.items[at];

        g_string_printf(to->text, "%u %s ", pws_get_unsigned(reception, "log"),
                        pws_get_string(reception, "text"));
        append_outcome(to->text, reception);
        pws_add_to_group(to, groups, reception);
    }
    pws_write_groups(to, section, groups, write_reception);
}
