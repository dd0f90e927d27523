/* References to frames in a document, and their times.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/frames.h"

#include "plugin/timeline/origin.h"

#include <stdio.h>

#define KEY_SIZE 40

static const char *origin_key(const char *key, char joined[KEY_SIZE])
{
    (void)snprintf(joined, KEY_SIZE, "%s_origin", key);
    return joined;
}

static void put_origin(pws_node *parent, const char *key, const pws_timeline *timeline, uint32_t frame)
{
    const pws_origin *origin = pws_origin_of(timeline, frame);
    pws_node *node = pws_put_object(parent, key);

    if (origin && origin->file)
        pws_put_string(node, "file", origin->file);
    if (origin && origin->frame)
        pws_put_number(node, "frame", origin->frame);
    if (origin && origin->line)
        pws_put_number(node, "line", origin->line);
    pws_put_string(node, "name", pws_frame_name(timeline, frame));
}

void pws_put_frame(pws_node *parent, const char *key, const pws_timeline *timeline, uint32_t frame)
{
    char joined[KEY_SIZE];

    pws_put_number(parent, key, frame);
    if (pws_origin_of(timeline, frame))
        put_origin(parent, pws_arena_string(parent->arena, origin_key(key, joined)), timeline, frame);
}

void pws_put_origins(pws_node *parent, const char *key, const pws_timeline *timeline, const uint32_t *frames,
                     unsigned count)
{
    char joined[KEY_SIZE];
    unsigned plain = 0;

    while (plain < count && !pws_origin_of(timeline, frames[plain]))
        plain++;
    if (plain == count)
        return;

    pws_node *list = pws_put_array(parent, pws_arena_string(parent->arena, origin_key(key, joined)));

    for (unsigned at = 0; at < count; at++) {
        if (frames[at])
            put_origin(list, NULL, timeline, frames[at]);
        else
            pws_put_string(list, NULL, NULL);
    }
}

void pws_put_time(pws_node *parent, const char *key, pws_stamp stamp)
{
    if (stamp.clock)
        pws_put_number(parent, key, pws_seconds(stamp.when));
}

void pws_put_delay(pws_node *parent, const char *key, pws_stamp from, pws_stamp to)
{
    int64_t delay = 0;

    if (from.frame <= to.frame && pws_duration(from, to, &delay))
        pws_put_number(parent, key, pws_seconds(delay));
}

const pws_node *pws_get_origin(const pws_node *parent, const char *key)
{
    char joined[KEY_SIZE];

    return pws_get(parent, origin_key(key, joined));
}

void pws_append_frame(GString *out, const pws_node *parent, const char *key)
{
    const pws_node *origin = pws_get_origin(parent, key);

    if (origin)
        g_string_append(out, pws_get_string(origin, "name"));
    else
        g_string_append_printf(out, "frame %u", pws_get_unsigned(parent, key));
}

void pws_append_utc(GString *out, double timestamp)
{
    int64_t milliseconds = (int64_t)(CLAMP(timestamp, 0, 1e11) * 1000 + 0.5);
    GDateTime *time = g_date_time_new_from_unix_utc(milliseconds / 1000);
    char *text = g_date_time_format(time, "%Y-%m-%d %H:%M:%S");

    g_string_append_printf(out, "%s.%03d UTC", text, (int)(milliseconds % 1000));
    g_free(text);
    g_date_time_unref(time);
}
