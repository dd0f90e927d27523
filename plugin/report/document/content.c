/* A warning's content as members of its entry, and the shapes of its area read back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/content/identifier.h"

#define CIRCLE_CORNERS 72

void pws_put_hex(pws_node *parent, const char *key, pws_bytes bytes)
{
    GString *hex = g_string_sized_new(2 * bytes.length);

    for (size_t at = 0; at < 2 * bytes.length; at++)
        g_string_append_c(hex, "0123456789abcdef"[bytes.data[at / 2] >> (at % 2 ? 0 : 4) & 0xF]);
    pws_put_built(parent, key, hex);
}

void pws_put_point(pws_node *parent, const char *key, pws_point point)
{
    pws_node *node = pws_put_object(parent, key);

    pws_put_number(node, "latitude", point.latitude);
    pws_put_number(node, "longitude", point.longitude);
}

static void put_shape(pws_node *shape, const pws_area_element *element)
{
    pws_put_string(shape, "type", element->tag == PWS_AREA_CIRCLE ? "circle" : "polygon");
    if (element->tag == PWS_AREA_CIRCLE)
        pws_put_number(shape, "radius", element->radius);

    pws_node *points = pws_put_array(shape, "points");

    for (unsigned at = 0; at < element->point_count; at++)
        pws_put_point(points, NULL, element->points[at]);
}

/* Every cell of a warning has the same, and they may be most of its entry. */
static void put_shapes(pws_node *parent, const pws_area *area)
{
    PWS_TABLE(by_octets, pws_node *);
    pws_node **shapes = PWS_AT(parent->arena, by_octets, area->bytes);

    if (*shapes) {
        pws_put_shared(parent, "shapes", *shapes);
        return;
    }
    *shapes = pws_put_array(parent, "shapes");
    for (unsigned at = 0; at < area->elements.count; at++) {
        const pws_area_element *element = area->elements.items[at];

        if (element->valid && element->point_count > 0)
            put_shape(pws_put_object(*shapes, NULL), element);
    }
}

void pws_put_area(pws_node *entry, const pws_area *area, pws_geo_fencing fence)
{
    pws_node *node = pws_put_object(entry, "area");
    GString *summary = g_string_new(NULL);
    int64_t wait = PWS_NONE;

    for (unsigned at = 0; at < area->elements.count; at++) {
        const pws_area_element *element = area->elements.items[at];

        if (element->valid && element->tag == PWS_AREA_WAIT)
            wait = element->wait;
    }
    put_shapes(node, area);
    pws_area_describe(area, summary);
    pws_put_built(node, "summary", summary);
    pws_put_optional(node, "max_wait", wait);
    if (fence != PWS_FENCE_UNKNOWN)
        pws_put_flag(node, "contains_ue", fence == PWS_FENCE_INSIDE);
    pws_put_hex(node, "octets", area->bytes);
}

static void put_trigger(pws_node *entry, const pws_cb_data *data)
{
    pws_node *list = pws_put_array(entry, "trigger");

    for (unsigned at = 0; at < data->trigger->count; at++) {
        pws_node *reference = pws_put_object(list, NULL);
        unsigned identifier = 0;
        unsigned serial = 0;

        pws_trigger_reference(data, at, &identifier, &serial);
        pws_put_number(reference, "message_id", identifier);
        pws_put_number(reference, "serial", serial);
    }
}

void pws_put_warning_type(pws_node *entry, int field)
{
    pws_node *type = pws_put_object(entry, "warning_type");

    pws_put_number(type, "value", field >> 9);
    pws_put_string(type, "name", pws_warning_type_name((unsigned)field));
    pws_put_flag(type, "user_alert", field & PWS_WARNING_TYPE_USER_ALERT);
    pws_put_flag(type, "popup", field & PWS_WARNING_TYPE_POPUP);
}

void pws_put_content(pws_node *entry, const pws_content *content, pws_geo_fencing fence)
{
    const pws_cb_data *data = content->cb_data;

    pws_put_string(entry, "text", data ? data->text : NULL);
    if (content->warning_type != PWS_NONE)
        pws_put_warning_type(entry, content->warning_type);
    if (data) {
        pws_put_string(entry, "language", data->language);
        pws_put_optional(entry, "dcs", data->dcs);
        pws_put_string(entry, "coding", data->coding.name);
        pws_put_number(entry, "pages", data->page_count);
        pws_put_hex(entry, "cb_data", data->bytes);
    }
    if (data && data->trigger)
        put_trigger(entry, data);
    if (content->area)
        pws_put_area(entry, content->area, fence);
}

void pws_put_segment(pws_node *segments, unsigned number, const pws_sib *sib, uint32_t frame)
{
    pws_node *segment = pws_put_object(segments, NULL);

    pws_put_number(segment, "number", number);
    pws_put_flag(segment, "missing", sib == NULL);
    if (sib) {
        pws_put_number(segment, "frame", frame);
        pws_put_flag(segment, "last", sib->last);
        pws_put_number(segment, "message_length", sib->text_length);
        pws_put_optional(segment, "area_length", sib->has_area ? (int64_t)sib->area_length : PWS_NONE);
    }
}

pws_point pws_point_of(const pws_node *point)
{
    return (pws_point){pws_get_number(point, "latitude"), pws_get_number(point, "longitude")};
}

GArray *pws_shape_outline(const pws_node *shape)
{
    GArray *outline = g_array_new(FALSE, FALSE, sizeof(pws_point));
    const pws_node *first = pws_first(shape, "points");
    pws_point start = pws_point_of(first);
    double radius = pws_get_number(shape, "radius");

    for (int corner = 0; radius > 0 && corner < CIRCLE_CORNERS; corner++) {
        pws_point point = pws_geo_travel(start, -2 * G_PI * (corner + 0.5) / CIRCLE_CORNERS, radius);

        g_array_append_val(outline, point);
    }
    for (const pws_node *node = first; radius <= 0 && node; node = node->next) {
        pws_point point = pws_point_of(node);

        if (node == first || node->next || point.latitude != start.latitude ||
            point.longitude != start.longitude)
            g_array_append_val(outline, point);
    }
    return outline;
}
