/* A log has a text and an area as the phone decoded them, so their octets cannot be compared.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/difference.h"

#include "plugin/content/identifier.h"

#include <math.h>
#include <string.h>

/* Android's decoder and its printing each round. These allow a step and a half. */
#define SAME_DEGREES (1.5 * 360 / (1 << PWS_COORDINATE_BITS))
#define SAME_METRES (1.5 * PWS_RADIUS_STEP)

/* A log keeps neither the kind of a line end nor the blanks around it. */
static const char *skip_line_end(const char *text)
{
    size_t length = strspn(text, " \r\n");

    return !text[length] || strspn(text, " ") < length ? text + length : text;
}

static void compare_text(pws_arena *arena, const pws_handset_message *message, const char *sent,
                         const char **difference)
{
    const char *held = message->text ? message->text : "";
    const char *own = skip_line_end(held);
    const char *other = skip_line_end(sent);

    while (*own && g_utf8_get_char(own) == g_utf8_get_char(other)) {
        own = skip_line_end(g_utf8_next_char(own));
        other = skip_line_end(g_utf8_next_char(other));
    }
    if (!*own && !*other)
        return;
    /* The phone supplies its own text for a primary notification, and a modem's character set may lack a
     * character. */
    if ((message->may_be_primary && (*own || !*held)) ||
        (message->is_transcoded && *own && !g_ascii_isalnum(*other) && *other))
        return;
    if (!*own)
        pws_complain(arena, difference, "only %ld of the text's %ld characters", g_utf8_strlen(held, -1),
                     g_utf8_strlen(sent, -1));
    else
        pws_complain(arena, difference, "another text from character %ld on",
                     g_utf8_pointer_to_offset(held, own) + 1);
}

static const pws_area_element *next_shape(const pws_area *area, uint32_t *position)
{
    while (area && *position < area->elements.count) {
        const pws_area_element *element = area->elements.items[(*position)++];

        if (element->point_count > 0)
            return element;
    }
    return NULL;
}

static bool is_same_shape(const pws_area_element *a, const pws_area_element *b)
{
    bool is_same =
        a->tag == b->tag && a->point_count == b->point_count && fabs(a->radius - b->radius) <= SAME_METRES;

    for (unsigned at = 0; is_same && at < a->point_count; at++)
        is_same = fabs(a->points[at].latitude - b->points[at].latitude) <= SAME_DEGREES &&
                  fabs(a->points[at].longitude - b->points[at].longitude) <= SAME_DEGREES;
    return is_same;
}

static void compare_area(pws_arena *arena, const pws_area *held, const pws_area *sent,
                         const char **difference)
{
    uint32_t positions[2] = {0};

    for (unsigned number = 1; !*difference; number++) {
        const pws_area_element *own = next_shape(held, &positions[0]);
        const pws_area_element *other = next_shape(sent, &positions[1]);

        if (!own && !other)
            return;
        if (number == 1 && (!own || !other))
            *difference = own ? "an area that was not sent" : "no area";
        else if (!own || !other || !is_same_shape(own, other))
            pws_complain(arena, difference, "another area from shape %u on", number);
    }
}

/* Malformed content is not compared: a phone's behaviour is unspecified, and other findings report it. */
const char *pws_handset_difference(pws_arena *arena, const pws_handset_message *held, const pws_content *sent)
{
    const char *difference = NULL;

    if (held->warning_type != PWS_NONE) {
        if ((held->warning_type ^ sent->warning_type) & PWS_WARNING_TYPE_VALUE)
            pws_complain(arena, &difference, "the warning type 0x%04X for 0x%04X",
                         (unsigned)held->warning_type, (unsigned)sent->warning_type);
        return difference;
    }
    if (sent->cb_data->text && !sent->cb_data->problem && sent->cb_data->coding.alphabet != PWS_ALPHABET_8BIT)
        compare_text(arena, held, sent->cb_data->text, &difference);
    if (held->tells_area && !held->may_be_primary && !(sent->area && sent->area->problem))
        compare_area(arena, held->area, sent->area, &difference);
    return difference;
}
