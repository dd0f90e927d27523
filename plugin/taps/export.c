/* Export Objects: the text, CB data and area of each warning and request.
 *
 * A file's name is made of numbers, never of text from the capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/taps/taps.h"

#include "plugin/taps/export.h"

#include "plugin/report/formats.h"

#include <epan/export_object.h>
#include <epan/tap.h>

typedef struct {
    export_object_list_t *list;
    uint32_t frame;
    char origin[24];
    unsigned identifier, serial;
} subject;

static void add_object(const subject *of, const char *suffix, const char *type, const void *data,
                       size_t length)
{
    export_object_entry_t *entry = g_new0(export_object_entry_t, 1);

    entry->pkt_num = of->frame;
    entry->hostname = g_strdup(of->origin);
    entry->content_type = g_strdup(type);
    entry->filename =
        g_strdup_printf("pws-%u-%04X-frame%u.%s", of->identifier, of->serial, of->frame, suffix);
    entry->payload_len = length;
    entry->payload_data = g_memdup2(data, length);
    of->list->add_entry(of->list->gui_data, entry);
}

static void add_content(const subject *of, const pws_content *content)
{
    const pws_cb_data *data = content->cb_data;

    if (data && data->text)
        add_object(of, "txt", "text/plain; charset=utf-8", data->text, strlen(data->text));
    if (data && data->bytes.length > 0)
        add_object(of, "cbdata", "application/octet-stream", data->bytes.data, data->bytes.length);
    if (content->area && content->area->polygons + content->area->circles > 0) {
        GString *json = g_string_new(NULL);

        pws_geojson_of_content(content, of->frame, of->identifier, of->serial, json);
        add_object(of, "geojson", "application/geo+json", json->str, json->len);
        g_string_free(json, TRUE);
    }
}

static tap_packet_status export_event(void *list, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                      const void *data, tap_flags_t flags _U_)
{
    const pws_event *event = ((const pws_tap_data *)data)->event;
    subject of = {.list = list, .frame = event->stamp.frame};

    if (event->type == PWS_EVENT_SIB && event->version->completion == event && !event->cell->is_link) {
        (void)snprintf(of.origin, sizeof of.origin, "%s cell %u", pws_rat_name(event->rat),
                       event->cell->ordinal);
        of.identifier = event->sib->identifier;
        of.serial = event->sib->serial;
        add_content(&of, &event->version->content);
    } else if (event->type == PWS_EVENT_REQUEST) {
        (void)snprintf(of.origin, sizeof of.origin, "%s request",
                       pws_hop_name(event->request->message.protocol));
        of.identifier = (unsigned)event->request->message.identifier;
        of.serial = (unsigned)event->request->message.serial;
        add_content(&of, &event->request->content);
    } else {
        return TAP_PACKET_DONT_REDRAW;
    }
    return TAP_PACKET_REDRAW;
}

int pws_export_register(int proto)
{
    return register_export_object(proto, export_event, NULL);
}
