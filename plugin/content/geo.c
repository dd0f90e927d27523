/* Geometry on the sphere. Points become unit vectors, so the antimeridian and the poles are no
 * special case.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/geo.h"

#include <math.h>

#define RADIANS (G_PI / 180)

typedef struct {
    double x, y, z;
} vector;

static bool parse_degrees(const char **text, double limit, double *value)
{
    char *end = NULL;

    *value = g_ascii_strtod(*text, &end);
    if (end == *text || !(fabs(*value) <= limit))
        return false;
    while (g_ascii_isspace(*end))
        end++;
    *text = end;
    return true;
}

bool pws_geo_parse(const char *text, pws_point *point)
{
    return parse_degrees(&text, 90, &point->latitude) && *text++ == ',' &&
           parse_degrees(&text, 180, &point->longitude) && *text == '\0';
}

/* `point` as seen from above `centre`: x east, y north, z up. */
static vector seen_from(pws_point centre, pws_point point)
{
    double across = (point.longitude - centre.longitude) * RADIANS;
    double height = sin(point.latitude * RADIANS);
    double width = cos(point.latitude * RADIANS);

    return (vector){
        width * sin(across),
        cos(centre.latitude * RADIANS) * height - sin(centre.latitude * RADIANS) * width * cos(across),
        sin(centre.latitude * RADIANS) * height + cos(centre.latitude * RADIANS) * width * cos(across)};
}

pws_point pws_geo_centre(const pws_point *points, size_t count)
{
    vector sum = {0, 0, 0};

    for (size_t i = 0; i < count; i++) {
        vector one = seen_from((pws_point){0, 0}, points[i]);

        sum = (vector){sum.x + one.x, sum.y + one.y, sum.z + one.z};
    }
    return (pws_point){atan2(sum.y, hypot(sum.x, sum.z)) / RADIANS, atan2(sum.x, sum.z) / RADIANS};
}

void pws_geo_offset(pws_point centre, pws_point point, double *east, double *north)
{
    vector seen = seen_from(centre, point);
    double distance = atan2(hypot(seen.x, seen.y), seen.z) * PWS_EARTH_RADIUS;
    double bearing = atan2(seen.x, seen.y);

    *east = distance * sin(bearing);
    *north = distance * cos(bearing);
}

double pws_distance(pws_point a, pws_point b)
{
    double east = 0;
    double north = 0;

    pws_geo_offset(a, b, &east, &north);
    return hypot(east, north);
}

pws_point pws_geo_travel(pws_point start, double bearing, double distance)
{
    double angle = distance / PWS_EARTH_RADIUS;
    double latitude = start.latitude * RADIANS;
    double north = sin(angle) * cos(bearing);
    vector end = {sin(angle) * sin(bearing), sin(latitude) * cos(angle) + cos(latitude) * north,
                  cos(latitude) * cos(angle) - sin(latitude) * north};

    return (pws_point){atan2(end.y, hypot(end.x, end.z)) / RADIANS,
                       remainder(start.longitude + atan2(end.x, end.z) / RADIANS, 360)};
}

/* With `depth` 0 this is the gnomonic projection, which keeps great circles straight but shows only a
 * hemisphere. With 1 it is the stereographic one, which shows everything. */
static vector project(pws_point centre, pws_point point, double depth)
{
    vector seen = seen_from(centre, point);

    seen.z += depth;
    return seen.z > 0 ? (vector){seen.x / seen.z, seen.y / seen.z, seen.z} : seen;
}

/* The even-odd rule, which holds for concave polygons too. */
static bool polygon_contains(const pws_area_element *polygon, pws_point point)
{
    pws_point centre = pws_geo_centre(polygon->points, polygon->point_count);
    double depth = 0;
    bool inside = false;

    for (unsigned i = 0; i < polygon->point_count; i++) {
        if (seen_from(centre, polygon->points[i]).z < 0.01)
            depth = 1;
    }

    vector phone = project(centre, point, depth);
    vector a = project(centre, polygon->points[polygon->point_count - 1], depth);

    for (unsigned i = 0; i < polygon->point_count && phone.z > 0; i++) {
        vector b = project(centre, polygon->points[i], depth);

        if ((a.y > phone.y) != (b.y > phone.y) && phone.x < a.x + (b.x - a.x) * (phone.y - a.y) / (b.y - a.y))
            inside = !inside;
        a = b;
    }
    return inside;
}

static bool circle_contains(const pws_area_element *circle, pws_point point)
{
    double east = 0;
    double north = 0;

    pws_geo_offset(circle->points[0], point, &east, &north);
    return hypot(east, north) <= circle->radius;
}

pws_geo_fencing pws_geo_fence(const pws_area *area, pws_point point)
{
    if (area->problem || area->polygons + area->circles == 0)
        return PWS_FENCE_UNKNOWN;
    for (unsigned i = 0; i < area->elements.count; i++) {
        const pws_area_element *element = area->elements.items[i];

        if ((element->tag == PWS_AREA_POLYGON && polygon_contains(element, point)) ||
            (element->tag == PWS_AREA_CIRCLE && circle_contains(element, point)))
            return PWS_FENCE_INSIDE;
    }
    return PWS_FENCE_OUTSIDE;
}
