/* The one warning that a report or an extract is limited to.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/only.h"

static bool read_number(const char *text, int32_t *number)
{
    bool is_hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 value = 0;
    bool valid =
        g_ascii_string_to_unsigned(text + (is_hex ? 2 : 0), is_hex ? 16 : 10, 0, UINT16_MAX, &value, NULL);

    *number = (int32_t)value;
    return valid;
}

bool pws_only_parse(const char *text, pws_only *only)
{
    char **parts = g_strsplit(text, ":", 2);

    only->serial = PWS_NONE;
    only->is_set = parts[0] && read_number(parts[0], &only->identifier) &&
                   (!parts[1] || read_number(parts[1], &only->serial));
    g_strfreev(parts);
    return only->is_set;
}

void pws_only_describe(const pws_only *only, GString *out)
{
    g_string_append_printf(out, "warning %d", only->identifier);
    if (only->serial != PWS_NONE)
        g_string_append_printf(out, " with serial 0x%04X", (unsigned)only->serial);
}

bool pws_only_has(const pws_only *only, int32_t identifier, int32_t serial)
{
    return !only->is_set || identifier == PWS_NONE ||
           (identifier == only->identifier &&
            (serial == only->serial || serial == PWS_NONE || only->serial == PWS_NONE));
}

/* A Cancel-All is about every warning, whichever it names. */
static pws_only named_by(const pws_message *message)
{
    int32_t identifier = message->cancel_all ? PWS_NONE : message->identifier;

    return (pws_only){identifier != PWS_NONE, identifier, message->serial};
}

pws_only pws_only_of(const pws_event *event)
{
    if (event->type == PWS_EVENT_SIB)
        return (pws_only){true, event->sib->identifier, event->sib->serial};
    if (event->type == PWS_EVENT_REQUEST)
        return named_by(&event->request->message);
    if (event->type == PWS_EVENT_RESPONSE)
        return named_by(event->response->request ? &event->response->request->message
                                                 : &event->response->message);
    if (event->type == PWS_EVENT_HANDSET && event->reception)
        return (pws_only){true, event->reception->message.identifier, event->reception->message.serial};
    /* A page of a message that is not complete yet belongs to no reception. */
    if (event->type == PWS_EVENT_HANDSET && event->record->type == PWS_RECORD_PAGE)
        return (pws_only){true, event->record->message.identifier, event->record->message.serial};
    return (pws_only){false, PWS_NONE, PWS_NONE};
}

bool pws_only_excludes(const pws_only *only, const pws_event *event)
{
    if (!only->is_set)
        return false;

    pws_only named = pws_only_of(event);

    return !pws_only_has(only, named.identifier, named.serial);
}
