/* Warning area coordinates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "plugin/content/geo.h"
#include "plugin/report/formats.h"

#include <string.h>

static pws_bytes valid_elements(const pws_area *area)
{
    pws_bytes valid = {area->bytes.data, 0};

    for (uint32_t i = 0; i < area->elements.count; i++) {
        const pws_area_element *element = area->elements.items[i];

        if (element->valid)
            valid.length = MIN(area->bytes.length, element->offset + element->length);
    }
    return valid;
}

void fuzz_area(pws_bytes input)
{
    static GBytes *previous;
    pws_arena *arena = pws_arena_new();
    pws_content content = {PWS_NONE, NULL, pws_area_decode(arena, input)};
    GString *json = g_string_new(NULL);

    pws_geo_fence(content.area, (pws_point){48, 11});
    pws_area_describe(content.area, json);
    if (!fuzz_is_repeat(&previous, valid_elements(content.area)))
        pws_geojson_of_content(&content, 1, 4371, 0, g_string_truncate(json, 0));
    g_assert_null(strstr(json->str, "nan"));
    g_string_free(json, TRUE);
    pws_arena_free(arena);
}
