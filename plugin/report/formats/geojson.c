/* Warning areas as GeoJSON: RFC 7946.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

#include <math.h>

#define COLLECTION_START "{\"type\": \"FeatureCollection\", \"features\": ["
#define COLLECTION_END "\n]}\n"

#define AT(ring, at) g_array_index(ring, pws_point, (at) % (ring)->len)

static void add_point(GArray *ring, double latitude, double longitude)
{
    pws_point point = {latitude, longitude};

    g_array_append_val(ring, point);
}

/* Makes longitudes continuous, even beyond 180 degrees. A ring around a pole is closed over that pole. */
static void unwrap(GArray *ring)
{
    pws_point first = AT(ring, 0);
    double pole = pws_geo_centre(&AT(ring, 0), ring->len).latitude > 0 ? 90 : -90;

    for (unsigned at = 1; at < ring->len; at++)
        AT(ring, at).longitude -= 360 * round((AT(ring, at).longitude - AT(ring, at - 1).longitude) / 360);

    double turn = 360 * round((AT(ring, ring->len - 1).longitude - first.longitude) / 360);

    if (turn != 0) {
        add_point(ring, first.latitude, first.longitude + turn);
        add_point(ring, pole, first.longitude + turn);
        add_point(ring, pole, first.longitude);
    }
}

/* Keeps the part east (`side` 1) or west (-1) of a meridian. */
static GArray *clip(const GArray *ring, double meridian, double side)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(pws_point));

    for (unsigned at = 0; at < ring->len; at++) {
        pws_point a = AT(ring, at);
        pws_point b = AT(ring, at + 1);

        if (side * (a.longitude - meridian) >= 0)
            g_array_append_val(kept, a);
        if ((a.longitude - meridian) * (b.longitude - meridian) < 0)
            add_point(kept,
                      a.latitude +
                          (b.latitude - a.latitude) * (meridian - a.longitude) / (b.longitude - a.longitude),
                      meridian);
    }
    return kept;
}

static void put_position(pws_node *parent, const char *key, pws_point point)
{
    pws_node *position = pws_put_array(parent, key);

    /* The coding's own step is 43 millionths of a degree. */
    pws_put_number(position, NULL, round(point.longitude * 1e7) / 1e7);
    pws_put_number(position, NULL, round(point.latitude * 1e7) / 1e7);
}

/* 3.1.6: a ring is closed, and counterclockwise. */
static void put_ring(pws_node *polygon, const GArray *ring)
{
    pws_node *positions = pws_put_array(polygon, NULL);
    double area = 0;

    for (unsigned at = 0; at < ring->len; at++)
        area += (AT(ring, at).longitude - AT(ring, at + 1).longitude) *
                (AT(ring, at).latitude + AT(ring, at + 1).latitude);
    for (unsigned at = 0; ring->len > 0 && at <= ring->len; at++)
        put_position(positions, NULL, AT(ring, area >= 0 ? at : ring->len - at));
}

/* 3.1.9: a shape across the antimeridian is cut in two. */
static GPtrArray *cut(const GArray *ring)
{
    GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    double west = INFINITY;
    double east = -INFINITY;

    for (unsigned at = 0; at < ring->len; at++) {
        west = fmin(west, AT(ring, at).longitude);
        east = fmax(east, AT(ring, at).longitude);
    }
    for (int turn = (int)floor((west + 180) / 360); parts->len == 0 || 360.0 * turn - 180 < east; turn++) {
        GArray *half = clip(ring, 360.0 * turn - 180, 1);
        GArray *part = clip(half, 360.0 * turn + 180, -1);

        for (unsigned at = 0; at < part->len; at++)
            AT(part, at).longitude -= 360.0 * turn;
        g_ptr_array_add(parts, part);
        g_array_unref(half);
    }
    return parts;
}

static void put_geometry(pws_node *geometry, GArray *ring)
{
    if (ring->len < 3) {
        pws_put_string(geometry, "type", "Point");
        put_position(geometry, "coordinates", AT(ring, 0));
        return;
    }
    unwrap(ring);

    GPtrArray *parts = cut(ring);

    pws_put_string(geometry, "type", parts->len == 1 ? "Polygon" : "MultiPolygon");

    pws_node *coordinates = pws_put_array(geometry, "coordinates");

    for (unsigned at = 0; at < parts->len; at++)
        put_ring(parts->len == 1 ? coordinates : pws_put_array(coordinates, NULL),
                 g_ptr_array_index(parts, at));
    g_ptr_array_unref(parts);
}

static void copy_property(pws_node *properties, const pws_node *from, const char *key)
{
    const pws_node *value = pws_get(from, key);

    if (value)
        pws_put_copy(properties, key, value);
}

static void put_feature(pws_node *feature, const pws_node *input, const pws_node *entry,
                        const pws_node *shape)
{
    static const char *const keys[] = {"frame",      "frame_origin", "rat",  "sib", "protocol",
                                       "message_id", "serial",       "name", "text"};
    GArray *ring = pws_shape_outline(shape);

    pws_put_string(feature, "type", "Feature");

    pws_node *properties = pws_put_object(feature, "properties");

    copy_property(properties, input, "file");
    for (size_t at = 0; at < G_N_ELEMENTS(keys); at++)
        copy_property(properties, entry, keys[at]);
    copy_property(properties, pws_get(entry, "area"), "max_wait");
    pws_put_string(properties, "shape", pws_get_string(shape, "type"));
    copy_property(properties, shape, "radius");
    if (pws_get(shape, "radius"))
        put_position(properties, "centre", pws_point_of(pws_first(shape, "points")));
    put_geometry(pws_put_object(feature, "geometry"), ring);
    g_array_unref(ring);
}

/* One feature at a time, since ten octets of a circle become hundreds of nodes. */
static void write_features(const pws_node *input, const pws_node *entry, GString *out)
{
    for (const pws_node *shape = pws_first(pws_get(entry, "area"), "shapes"); shape; shape = shape->next) {
        pws_node *feature = pws_node_new();

        put_feature(feature, input, entry, shape);
        g_string_append(out, out->str[out->len - 1] == '[' ? "\n" : ",\n");
        pws_node_write_line(feature, out);
        pws_node_free(feature);
    }
}

void pws_geojson_report(const pws_node *report, GString *out)
{
    g_string_append(out, COLLECTION_START);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *entry = pws_first(input, "warnings"); entry; entry = entry->next)
            write_features(input, entry, out);
        /* A request that reached the air unchanged would only draw the same shapes again. */
        for (const pws_node *entry = pws_first(input, "requests"); entry; entry = entry->next) {
            if (!pws_is(pws_get(entry, "path"), "state", "intact"))
                write_features(input, entry, out);
        }
    }
    g_string_append(out, COLLECTION_END);
}

void pws_geojson_of_content(const pws_content *content, uint32_t frame, unsigned identifier, unsigned serial,
                            GString *out)
{
    pws_node *entry = pws_node_new();

    pws_put_number(entry, "frame", frame);
    pws_put_number(entry, "message_id", identifier);
    pws_put_number(entry, "serial", serial);
    pws_put_content(entry, content, PWS_FENCE_UNKNOWN);
    g_string_append(out, COLLECTION_START);
    write_features(NULL, entry, out);
    g_string_append(out, COLLECTION_END);
    pws_node_free(entry);
}
