/* Where each frame stood before it became part of the capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/origin.h"

#include "plugin/base/escape.h"
#include "plugin/timeline/event.h"

#include <string.h>

#define MAX_NAME 40 /* characters of a file's name in a message */

typedef struct {
    pws_origin origin;
    uint32_t frame;
} entry;

typedef struct {
    const char *file;
    bool several;
} namesakes;

PWS_TABLE(base_names, namesakes); /* the files of one name, in different folders */

static pws_bytes base_name(const char *file)
{
    const char *start = file + strlen(file);

    while (start > file && !G_IS_DIR_SEPARATOR(start[-1]))
        start--;
    return (pws_bytes){(const uint8_t *)start, strlen(start)};
}

void pws_origin_record(pws_timeline *timeline, const pws_pdu *pdu)
{
    const pws_list *list = &timeline->origins;
    const entry *last = list->count ? list->items[list->count - 1] : NULL;
    entry added = {pdu->origin, pdu->stamp.frame};

    if ((!added.origin.file && !added.origin.line) || (last && last->frame == added.frame))
        return;
    if (added.origin.file) {
        added.origin.file = pws_arena_string(timeline->arena, added.origin.file);

        namesakes *same = PWS_AT(timeline->arena, base_names, base_name(added.origin.file));

        same->several |= same->file && same->file != added.origin.file;
        same->file = added.origin.file;
    }
    pws_list_append(timeline->arena, &timeline->origins,
                    pws_arena_copy(timeline->arena, &added, sizeof added));
}

static bool is_before(const void *item, int64_t frame)
{
    return ((const entry *)item)->frame < frame;
}

const pws_origin *pws_origin_of(const pws_timeline *timeline, uint32_t frame)
{
    uint32_t position = pws_list_search(&timeline->origins, is_before, frame);
    const entry *found = position < timeline->origins.count ? timeline->origins.items[position] : NULL;

    return found && found->frame == frame ? &found->origin : NULL;
}

const char *pws_frame_name(const pws_timeline *timeline, uint32_t frame)
{
    const pws_origin *origin = pws_origin_of(timeline, frame);
    GString *text = g_string_new(NULL);

    if (origin && origin->file) {
        pws_bytes base = base_name(origin->file);
        const namesakes *same = PWS_FIND(timeline->arena, base_names, base);
        const char *name = same->several ? origin->file : (const char *)base.data;

        /* Files differ at the ends of their names. */
        if (g_utf8_validate(name, -1, NULL))
            name = g_utf8_offset_to_pointer(name, MAX(g_utf8_strlen(name, -1) - MAX_NAME, 0));
        g_string_printf(text, "%s %u of ", origin->line ? "line" : "frame",
                        origin->line ? origin->line : origin->frame);
        pws_escape_line(text, name, MAX_NAME);
    } else if (origin) {
        g_string_printf(text, "frame %u (line %u)", frame, origin->line);
    } else {
        g_string_printf(text, "frame %u", frame);
    }

    const char *kept = pws_arena_string(timeline->arena, text->str);

    g_string_free(text, TRUE);
    return kept;
}
