/* Geometry on the sphere: is the phone in the warning area?
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CONTENT_GEO_H
#define PWS_CONTENT_GEO_H

#include "plugin/content/area.h"

#define PWS_EARTH_RADIUS 6371008.8 /* mean, in metres */

typedef enum { PWS_FENCE_UNKNOWN, PWS_FENCE_INSIDE, PWS_FENCE_OUTSIDE } pws_geo_fencing;

/* Reads "lat,lon" in degrees. */
bool pws_geo_parse(const char *text, pws_point *point);
/* What to tell a user whose location did not parse. */
#define PWS_GEO_FORM                                                                                         \
    "write LAT,LON in degrees, latitude -90 to 90 and longitude -180 to 180, as in 48.137,11.575"

/* Unknown for an area that is malformed or has no shape. A polygon's edges are great circles. */
pws_geo_fencing pws_geo_fence(const pws_area *area, pws_point point);

/* The mean direction of some points. */
pws_point pws_geo_centre(const pws_point *points, size_t count);
/* Metres east and north of `centre`, true in distance and bearing from there. */
void pws_geo_offset(pws_point centre, pws_point point, double *east, double *north);
double pws_distance(pws_point a, pws_point b); /* in metres */
/* The point `distance` metres from `start`, on a bearing in radians. */
pws_point pws_geo_travel(pws_point start, double bearing, double distance);

#endif
