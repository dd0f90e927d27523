/* The area of a CAP alert.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap.h"

#include "plugin/content/area.h"

static bool has_shapes(const pws_node *holder)
{
    return pws_first(pws_get(holder, "area"), "shapes") != NULL;
}

/* A translation need not repeat the shapes. Where there are only geocodes, the shapes that a CBC makes of
 * them cannot be checked. */
const pws_node *pws_cap_area_of(const pws_node *alert, const pws_node *info)
{
    for (const pws_node *other = pws_first(alert, "infos"); other && !has_shapes(info); other = other->next) {
        if (has_shapes(other) && !pws_get_flag(info, "geocoded"))
            return pws_get(other, "area");
    }
    return has_shapes(info) || !pws_get_flag(info, "geocoded") ? pws_get(info, "area") : NULL;
}

/* ATIS-0700041 5.2: each shape has a header, and is filled up to whole octets. */
unsigned pws_cap_area_octets(const pws_node *area)
{
    unsigned octets = 0;

    for (const pws_node *shape = pws_first(area, "shapes"); shape; shape = shape->next) {
        unsigned radius_bits = pws_get(shape, "radius") ? PWS_RADIUS_BITS : 0;

        octets +=
            PWS_AREA_HEADER + (pws_count(shape, "points") * 2 * PWS_COORDINATE_BITS + radius_bits + 7) / 8;
    }
    return octets;
}
