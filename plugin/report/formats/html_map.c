/* A warning area drawn to scale, as inline SVG. North is up at each map's centre.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/formats/private.h"

#include <math.h>

#define SIZE 300        /* pixels */
#define REACH 125       /* pixels from the centre to the farthest point */
#define NEARBY 6        /* things within this many radii share a map */
#define MIN_RADIUS 50.0 /* metres */
#define MAX_MAPS 6

typedef struct {
    GPtrArray *outlines;
    unsigned actual; /* the outlines after this many are the expected ones */
    GArray *points;  /* of all outlines */
    pws_point centre;
    double radius;
} map;

/* Centres on the middle of the extent, since a circle's many corners would pull a mean their way. */
static void frame_points(const GArray *points, pws_point *centre, double *radius)
{
    pws_point mean = pws_geo_centre(&g_array_index(points, pws_point, 0), points->len);
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-INFINITY, -INFINITY};

    for (unsigned at = 0; at < points->len; at++) {
        double offset[2];

        pws_geo_offset(mean, g_array_index(points, pws_point, at), &offset[0], &offset[1]);
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = fmin(low[axis], offset[axis]);
            high[axis] = fmax(high[axis], offset[axis]);
        }
    }
    *centre = pws_geo_travel(mean, atan2(low[0] + high[0], low[1] + high[1]),
                             hypot(low[0] + high[0], low[1] + high[1]) / 2);
    *radius = MIN_RADIUS;
    for (unsigned at = 0; at < points->len; at++)
        *radius = fmax(*radius, pws_distance(*centre, g_array_index(points, pws_point, at)));
}

static void place_outline(map *maps, unsigned *count, GArray *outline, bool is_expected)
{
    pws_point centre;
    double radius = 0;
    map *on = maps;

    frame_points(outline, &centre, &radius);
    while (on < maps + *count && pws_distance(on->centre, centre) > NEARBY * (on->radius + radius))
        on++;
    if (on == maps + MAX_MAPS) {
        on--;
    } else if (on == maps + *count) {
        on->outlines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
        on->points = g_array_new(FALSE, FALSE, sizeof(pws_point));
        on->actual = 0;
        on->centre = centre;
        on->radius = radius;
        ++*count;
    }
    g_ptr_array_add(on->outlines, outline);
    on->actual += !is_expected;
    g_array_append_vals(on->points, outline->data, outline->len);
    on->radius = fmax(on->radius, pws_distance(on->centre, centre) + radius);
}

/* Tenths of a pixel, so that no decimal point depends on the locale. A far point is drawn at the rim. */
static void to_picture(const map *on, pws_point point, long *x, long *y)
{
    double east = 0;
    double north = 0;

    pws_geo_offset(on->centre, point, &east, &north);

    double scale = REACH / fmax(on->radius, hypot(east, north) * REACH / (SIZE / 2.0 - 10));

    *x = lround(10 * (SIZE / 2.0 + east * scale));
    *y = lround(10 * (SIZE / 2.0 - north * scale));
}

static void append_length(GString *out, double metres)
{
    g_string_append_printf(out, metres < 1000 ? "%.0f m" : "%.0f km", metres < 1000 ? metres : metres / 1000);
}

static void draw_scale(const map *on, GString *out)
{
    double metres = pow(10, floor(log10(on->radius)));

    if (metres * 5 <= on->radius)
        metres *= 5;
    else if (metres * 2 <= on->radius)
        metres *= 2;
    g_string_append_printf(out,
                           "<path class=\"scale\" d=\"M100 2860v50h%ldv-50\"/><text x=\"100\" y=\"2820\">",
                           lround(10 * REACH * metres / on->radius));
    append_length(out, metres);
    g_string_append(out, "</text><text x=\"2720\" y=\"180\">N &#8593;</text>");
}

static void draw_outlines(const map *on, GString *out)
{
    long x = 0;
    long y = 0;

    for (unsigned shape = 0; shape < on->outlines->len; shape++) {
        const GArray *outline = g_ptr_array_index(on->outlines, shape);

        g_string_append_printf(out, "<path class=\"%s\" d=\"", shape < on->actual ? "shape" : "expected");
        for (unsigned at = 0; at < outline->len; at++) {
            to_picture(on, g_array_index(outline, pws_point, at), &x, &y);
            g_string_append_printf(out, "%c%ld %ld", at ? 'L' : 'M', x, y);
        }
        g_string_append(out, "Z\"/>");
    }
}

static void draw_map(map *on, const pws_node *location, GString *out)
{
    pws_point phone = pws_point_of(location);
    bool phone_is_near = location && pws_distance(on->centre, phone) <= NEARBY * on->radius;
    long x = 0;
    long y = 0;

    if (phone_is_near)
        g_array_append_val(on->points, phone);
    frame_points(on->points, &on->centre, &on->radius);
    g_string_append_printf(
        out, "<figure><svg class=\"map\" role=\"img\" aria-label=\"Warning area\" viewBox=\"0 0 %d %d\">",
        10 * SIZE, 10 * SIZE);
    draw_outlines(on, out);
    draw_scale(on, out);
    if (location) {
        to_picture(on, phone, &x, &y);
        g_string_append_printf(out,
                               "<circle class=\"phone%s\" cx=\"%ld\" cy=\"%ld\" r=\"55\"/>"
                               "<text text-anchor=\"%s\" x=\"%ld\" y=\"%ld\">%s</text>",
                               phone_is_near ? "" : " far", x, y, x > 5L * SIZE ? "end" : "start",
                               x > 5L * SIZE ? x - 90 : x + 90, y + 40,
                               phone_is_near ? "phone" : "to the phone");
    }
    g_string_append_printf(out, "</svg><figcaption>Around %.4f, %.4f", on->centre.latitude,
                           on->centre.longitude);
    if (location && !phone_is_near) {
        g_string_append(out, "; the phone is ");
        append_length(out, pws_distance(on->centre, phone));
        g_string_append(out, " away");
    }
    g_string_append(out, "</figcaption></figure>\n");
}

void pws_map_draw(const pws_node *area, const pws_node *expected, const pws_node *location, GString *out)
{
    map maps[MAX_MAPS];
    unsigned count = 0;

    for (const pws_node *shape = pws_first(area, "shapes"); shape; shape = shape->next)
        place_outline(maps, &count, pws_shape_outline(shape), false);
    for (const pws_node *shape = pws_first(expected, "shapes"); shape; shape = shape->next)
        place_outline(maps, &count, pws_shape_outline(shape), true);
    for (unsigned at = 0; at < count; at++) {
        draw_map(&maps[at], location, out);
        g_ptr_array_unref(maps[at].outlines);
        g_array_unref(maps[at].points);
    }
}
