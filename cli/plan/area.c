/* Compares an expected area with a broadcast one.
 *
 * The order of the shapes does not matter, nor where a ring starts, which way it runs, or whether it repeats
 * a point. An encoder may round either way, so each number may be off by one step of its coding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/area.h"

#include "cli/cap/cap.h"
#include "plugin/content/geo.h"
#include "plugin/report/document.h"

#include <math.h>
#include <string.h>

/* Slack for the decimals of a report: a tenth of a millimetre. */
#define ROUNDING 1e-9
#define LATITUDE_STEP (180.0 / (1 << PWS_COORDINATE_BITS) + ROUNDING)
#define LONGITUDE_STEP (360.0 / (1 << PWS_COORDINATE_BITS) + ROUNDING)
#define UNPAIRED (4 * PWS_EARTH_RADIUS) /* more than any distance */

typedef struct {
    bool circle;
    unsigned number; /* among those of its type, from 1 */
    unsigned count;
    pws_point *points; /* a ring's last is not its first again */
    pws_point centre;
    double radius;
    bool matched;
} shape;

typedef struct {
    shape *items;
    unsigned count;
} shapes;

static void read_shape(const pws_node *node, shape *out)
{
    out->circle = strcmp(pws_get_string(node, "type"), "circle") == 0;
    out->radius = pws_get_number(node, "radius");
    out->points = g_new0(pws_point, pws_count(node, "points"));
    for (const pws_node *point = pws_first(node, "points"); point; point = point->next)
        out->points[out->count++] = pws_point_of(point);
    if (out->count > 1 && pws_distance(out->points[0], out->points[out->count - 1]) < 0.001)
        out->count--;
    out->centre = pws_geo_centre(out->points, out->count);
}

static shapes read_shapes(const pws_node *area)
{
    shapes list = {g_new0(shape, pws_count(area, "shapes")), 0};
    unsigned numbers[2] = {0};

    for (const pws_node *node = pws_first(area, "shapes"); node; node = node->next) {
        if (pws_first(node, "points")) {
            shape *added = &list.items[list.count++];

            read_shape(node, added);
            added->number = ++numbers[added->circle];
        }
    }
    return list;
}

static void free_shapes(shapes list)
{
    for (unsigned i = 0; i < list.count; i++)
        g_free(list.items[i].points);
    g_free(list.items);
}

static bool is_near(pws_point a, pws_point b, bool swapped)
{
    if (swapped)
        a = (pws_point){a.longitude, a.latitude};
    return fabs(a.latitude - b.latitude) <= LATITUDE_STEP &&
           fabs(remainder(a.longitude - b.longitude, 360)) <= LONGITUDE_STEP;
}

/* Whether the corners of two rings can be paired in order so that each pair is near, as for the discrete
 * Frechet distance. A corner may be in several pairs, since close corners fall on one point of the grid. */
static bool rings_match(const shape *a, const shape *b, unsigned start, unsigned stride, bool swapped)
{
    bool *reached = g_new0(bool, b->count + 1);
    bool alive = true;

    for (unsigned row = 0; alive && row <= a->count; row++) {
        bool diagonal = row == 0;

        alive = false;
        for (unsigned step = 0; step <= b->count; step++) {
            bool open = diagonal || reached[step] || (step > 0 && reached[step - 1]);

            diagonal = reached[step];
            reached[step] = open && is_near(a->points[row % a->count],
                                            b->points[(start + (size_t)step * stride) % b->count], swapped);
            alive |= reached[step];
        }
    }
    alive = reached[b->count];
    g_free(reached);
    return alive;
}

static bool is_same(const shape *expected, const shape *sent, bool swapped)
{
    if (expected->circle != sent->circle || fabs(expected->radius - sent->radius) > PWS_RADIUS_STEP)
        return false;
    for (unsigned start = 0; start < sent->count; start++) {
        if (is_near(expected->points[0], sent->points[start], swapped) &&
            (rings_match(expected, sent, start, 1, swapped) ||
             rings_match(expected, sent, start, sent->count - 1, swapped)))
            return true;
    }
    return false;
}

static void match_shapes(shapes expected, shapes sent)
{
    for (unsigned one = 0; one < expected.count; one++) {
        for (unsigned other = 0; other < sent.count; other++) {
            if (is_same(&expected.items[one], &sent.items[other], false))
                expected.items[one].matched = sent.items[other].matched = true;
        }
    }
}

static double rough_distance(const shape *a, const shape *b)
{
    return pws_distance(a->centre, b->centre) + fabs(a->radius - b->radius);
}

/* The nearest of its type that has no match, or NULL. */
static const shape *find_counterpart(const shape *wanted, shapes list)
{
    const shape *best = NULL;

    for (unsigned i = 0; i < list.count; i++) {
        const shape *each = &list.items[i];

        if (!each->matched && each->circle == wanted->circle &&
            (!best || rough_distance(wanted, each) < rough_distance(wanted, best)))
            best = each;
    }
    return best;
}

static double sum_gaps(shapes from, shapes to)
{
    double sum = 0;

    for (unsigned i = 0; i < from.count; i++) {
        const shape *each = &from.items[i];
        const shape *counterpart = each->matched ? NULL : find_counterpart(each, to);

        if (!each->matched)
            sum += counterpart ? 1 + rough_distance(each, counterpart) : UNPAIRED;
    }
    return sum;
}

double pws_area_gap(const pws_node *expected, const pws_node *sent)
{
    shapes wanted = read_shapes(expected);
    shapes found = read_shapes(sent);

    match_shapes(wanted, found);

    double gap = sum_gaps(wanted, found) + sum_gaps(found, wanted);

    free_shapes(wanted);
    free_shapes(found);
    return gap;
}

static double distance_to_outline(pws_point point, const shape *ring)
{
    double least = UNPAIRED;
    double x = 0;
    double y = 0;

    pws_geo_offset(point, ring->points[ring->count - 1], &x, &y);
    for (unsigned i = 0; i < ring->count; i++) {
        double from_x = x;
        double from_y = y;

        pws_geo_offset(point, ring->points[i], &x, &y);

        double along_x = x - from_x;
        double along_y = y - from_y;
        double square = along_x * along_x + along_y * along_y;
        double share = square > 0 ? CLAMP(-(from_x * along_x + from_y * along_y) / square, 0, 1) : 0;

        least = fmin(least, hypot(from_x + share * along_x, from_y + share * along_y));
    }
    return least;
}

/* The middles of the edges count too, or the same corners in another order would be no distance apart. */
static void find_farthest(const shape *from, const shape *to, double *distance, pws_point *place)
{
    for (unsigned i = 0; i < from->count; i++) {
        pws_point edge[2] = {from->points[i], from->points[(i + 1) % from->count]};

        for (size_t ends = 1; ends <= 2; ends++) {
            pws_point point = pws_geo_centre(edge, ends);
            double here = distance_to_outline(point, to);

            if (here > *distance) {
                *distance = here;
                *place = point;
            }
        }
    }
}

static void append_point(GString *out, pws_point point)
{
    pws_append_number(out, round(point.latitude * 1e5) / 1e5);
    g_string_append_c(out, ',');
    pws_append_number(out, round(point.longitude * 1e5) / 1e5);
}

static double explain_polygon(const shape *expected, const shape *sent, GString *out)
{
    double distance = 0;
    pws_point place = expected->points[0];

    find_farthest(expected, sent, &distance, &place);
    find_farthest(sent, expected, &distance, &place);
    g_string_append_printf(out, "polygon %u is up to %.0f m off, at ", expected->number, distance);
    append_point(out, place);
    if (expected->count != sent->count)
        g_string_append_printf(out, ", and has %u corners for %u", sent->count, expected->count);
    return distance;
}

static double explain_circle(const shape *expected, const shape *sent, GString *out)
{
    bool moved = !is_near(expected->points[0], sent->points[0], false);
    double shift = moved ? pws_distance(expected->centre, sent->centre) : 0;
    double growth = fabs(expected->radius - sent->radius);

    g_string_append_printf(out, "circle %u", expected->number);
    if (moved)
        g_string_append_printf(out, " has its centre %.0f m off", shift);
    if (growth <= PWS_RADIUS_STEP)
        return shift;
    g_string_append_printf(out, "%s has a radius of %.0f m for %.0f m", moved ? ", and" : "", sent->radius,
                           expected->radius);
    return shift + growth;
}

static const shape *first_unmatched(shapes list, unsigned *count)
{
    const shape *first = NULL;

    *count = 0;
    for (unsigned i = 0; i < list.count; i++) {
        if (!list.items[i].matched && ++*count == 1)
            first = &list.items[i];
    }
    return first;
}

static void explain_alone(const shape *alone, const char *fault, GString *out)
{
    g_string_append_printf(out, "%s %u, around ", alone->circle ? "circle" : "polygon", alone->number);
    append_point(out, alone->centre);
    g_string_append_printf(out, ", %s", fault);
}

static void explain_missed(const shape *missed, shapes found, GString *out, pws_node *entry)
{
    const shape *counterpart = find_counterpart(missed, found);

    if (!counterpart) {
        explain_alone(missed, "is missing", out);
        return;
    }
    pws_put_number(entry, "distance",
                   round((missed->circle ? explain_circle : explain_polygon)(missed, counterpart, out)));
    for (unsigned i = 0; i < found.count; i++) {
        if (is_same(missed, &found.items[i], true)) {
            g_string_append(out, ": latitude and longitude are swapped");
            break;
        }
    }
}

void pws_area_explain(const pws_node *expected, const pws_node *sent, GString *out, pws_node *entry)
{
    shapes wanted = read_shapes(expected);
    shapes found = read_shapes(sent);
    unsigned missed_count = 0;
    unsigned added_count = 0;

    match_shapes(wanted, found);

    const shape *missed = first_unmatched(wanted, &missed_count);
    const shape *added = first_unmatched(found, &added_count);

    if (found.count == 0)
        g_string_append_printf(out, "it has no shape, and the alert has %u", wanted.count);
    else if (missed)
        explain_missed(missed, found, out, entry);
    else if (added)
        explain_alone(added, "is not in the alert", out);
    if (found.count > 0 && MAX(missed_count, added_count) > 1)
        g_string_append_printf(out, " (%u shapes differ in all)", MAX(missed_count, added_count));
    if (pws_cap_area_octets(expected) > PWS_MAX_AREA_OCTETS)
        g_string_append_printf(
            out,
            "; the alert's shapes need %u octets and a request holds %d, so the CBC had to simplify them",
            pws_cap_area_octets(expected), PWS_MAX_AREA_OCTETS);
    free_shapes(wanted);
    free_shapes(found);
}
