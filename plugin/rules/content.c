/* The rules on what a warning says, the same for a broadcast and a request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/content/identifier.h"

static const pws_content *content_of(const pws_check *check)
{
    const pws_event *event = check->event;

    return event->type == PWS_EVENT_SIB ? &event->version->content : &event->request->content;
}

/* PWS_NONE for a request without one. */
static int identifier_of(const pws_check *check)
{
    const pws_event *event = check->event;

    return event->type == PWS_EVENT_SIB ? event->sib->identifier : event->request->message.identifier;
}

/* TS 23.041 9.4.2.2.5 */
void pws_rule_cb_data_malformed(const pws_check *check)
{
    const pws_cb_data *data = content_of(check)->cb_data;

    if (data && data->problem)
        pws_raise(check, PLAINLY, "%s", data->problem);
}

void pws_rule_cb_data_trailing(const pws_check *check)
{
    const pws_cb_data *data = content_of(check)->cb_data;
    bool zeros = true;

    if (!data || data->problem || data->trailing.length == 0)
        return;
    for (size_t i = 0; i < data->trailing.length; i++)
        zeros &= data->trailing.data[i] == 0;
    pws_raise(check, WITH(.severity = zeros ? AS_NOTE : 0), "Page %u is followed by %zu %s%s%s",
              data->page_count, data->trailing.length, zeros ? "zero octet" : "octet",
              pws_plural(data->trailing.length), zeros ? "" : " that no phone shows");
}

/* TS 23.038 5 and 6.1.2.2: each page is packed by itself, in the alphabet that the coding scheme names. */
void pws_rule_text_garbled(const pws_check *check)
{
    const pws_cb_data *data = content_of(check)->cb_data;

    if (data && data->garbled)
        pws_raise(check, PLAINLY, "%s", data->garbled);
}

/* TS 23.041 9.4.2.2.5, with the padding of TS 23.038 6.1.2.2 */
void pws_rule_text_empty(const pws_check *check)
{
    const pws_cb_data *data = content_of(check)->cb_data;

    if (data && pws_cb_data_is_blank(data))
        pws_raise(check, PLAINLY,
                  "The text of %u page%s is nothing but padding, so a phone has nothing to show",
                  data->page_count, pws_plural(data->page_count));
}

/* TS 23.041 9.3.63 */
void pws_rule_area_malformed(const pws_check *check)
{
    const pws_area *area = content_of(check)->area;

    if (area && area->problem)
        pws_raise(check, PLAINLY, "%s", area->problem);
}

/* TS 23.041 9.4.1.2.2 */
void pws_rule_identifier_reserved(const pws_check *check)
{
    int identifier = identifier_of(check);

    if (identifier == PWS_NONE)
        return;
    if (pws_identifier_is_reserved((unsigned)identifier))
        pws_raise(check, PLAINLY, "Identifier %d is in a range that networks must not send", identifier);
    else if (!pws_identifier_is_warning((unsigned)identifier))
        pws_raise(check, WITH(.severity = AS_NOTE),
                  "Identifier %d is allowed, but is no public warning, so a phone shows it only if set to",
                  identifier);
}

/* TS 23.041 9.3.24 */
void pws_rule_warning_type_mismatch(const pws_check *check)
{
    int type = content_of(check)->warning_type;
    int identifier = identifier_of(check);

    if (type == PWS_NONE)
        return;
    if (pws_warning_type_is_reserved((unsigned)type))
        pws_raise(check, PLAINLY, "The warning type 0x%04X has the reserved value %d", (unsigned)type,
                  type >> 9);
    else if (identifier != PWS_NONE && pws_warning_type_contradicts((unsigned)identifier, (unsigned)type))
        pws_raise(check, WITH(.severity = AS_NOTE),
                  "The warning type 0x%04X says %s, which is not what identifier %d says", (unsigned)type,
                  pws_warning_type_name((unsigned)type), identifier);
}
