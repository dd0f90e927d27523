/* What entries of all kinds have: names, cells, frames and times.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/content/identifier.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/origin.h"

void pws_put_name(pws_node *entry, int identifier, int serial)
{
    pws_put_optional(entry, "message_id", identifier);
    pws_put_optional(entry, "serial", serial);
    if (identifier != PWS_NONE) {
        GString *name = g_string_new(NULL);

        pws_identifier_name((unsigned)identifier, name);
        pws_put_built(entry, "name", name);
    }
}

void pws_put_cell(pws_node *entry, const pws_timeline *timeline, const pws_cell *cell)
{
    GString *name = g_string_new(NULL);

    pws_put_number(entry, "cell", cell->ordinal);
    pws_cell_describe(cell, UINT32_MAX, name);
    pws_put_built(entry, "cell_name", name);
    pws_put_string(entry, "cell_label", pws_cell_name(timeline, cell));
}

pws_node *pws_put_unchecked(pws_node *list, const char *what, const char *format, ...)
{
    pws_node *node = list->first;
    va_list arguments;

    va_start(arguments, format);

    char *why = g_strdup_vprintf(format, arguments);

    va_end(arguments);
    while (node && !pws_is(node, "why", why))
        node = node->next;
    if (!node) {
        node = pws_put_object(list, NULL);
        pws_put_string(node, "what", what);
        pws_put_string(node, "why", why);
    }
    g_free(why);
    return node;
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

static const char *origin_key(const pws_node *parent, const char *key)
{
    char joined[40];

    g_snprintf(joined, sizeof joined, "%s_origin", key);
    return pws_arena_string(parent->arena, joined);
}

void pws_put_frame(pws_node *parent, const char *key, const pws_timeline *timeline, uint32_t frame)
{
    pws_put_number(parent, key, frame);
    if (pws_origin_of(timeline, frame))
        put_origin(parent, origin_key(parent, key), timeline, frame);
}

void pws_put_origins(pws_node *parent, const char *key, const pws_timeline *timeline, const uint32_t *frames,
                     unsigned count)
{
    unsigned plain = 0;

    while (plain < count && !pws_origin_of(timeline, frames[plain]))
        plain++;
    if (plain == count)
        return;

    pws_node *list = pws_put_array(parent, key);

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

void pws_put_interval(pws_node *list, int64_t from, int64_t to)
{
    pws_node *pair = pws_put_array(list, NULL);

    pws_put_number(pair, NULL, pws_seconds(from));
    pws_put_number(pair, NULL, pws_seconds(to));
}

void pws_put_intervals(pws_node *parent, const char *key, const pws_intervals *intervals)
{
    pws_node *list = pws_put_array(parent, key);

    for (uint32_t at = 0; at < MIN(intervals->count, PWS_MAX_INTERVALS); at++) {
        if (intervals->items[at].first.clock)
            pws_put_interval(list, intervals->items[at].first.when, intervals->items[at].last.when);
    }
}

void pws_append_frame(GString *out, const pws_node *parent, const char *key)
{
    const pws_node *origin = parent ? pws_get(parent, origin_key(parent, key)) : NULL;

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
