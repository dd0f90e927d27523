/* Hands an extract to pws-check. It travels in the document, since tshark may be allowed to write no file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/compat.h"

#include "plugin/taps/extract_tap.h"

#include "plugin/extract/extract.h"
#include "plugin/timeline/only.h"

#include <epan/stat_tap_ui.h>
#include <stdlib.h>
#include <wsutil/report_message.h>

#define OPTION "pws,extract"

static bool is_wanted;
static pws_only only;
static pws_journal *journal; /* of the current capture, from its first PDU on */

bool pws_extract_is_wanted(void)
{
    return is_wanted;
}

void pws_extract_tap_add(const pws_session *session, const pws_pdu *pdu, const pws_event *first)
{
    if (!journal)
        journal = pws_journal_new(only.is_set ? only : session->timeline->settings.only);
    pws_journal_add(journal, session->timeline, pdu, first);
}

static void put_only(pws_node *input, const pws_only *limit)
{
    pws_node *node = pws_put_object(input, "only");
    pws_node *gap = pws_put_object(pws_get(input, "unchecked"), NULL);
    GString *why = g_string_new("the input is an extract of ");

    pws_put_number(node, "message_id", limit->identifier);
    pws_put_optional(node, "serial", limit->serial);
    pws_only_describe(limit, why);
    pws_put_string(gap, "what", "other warnings");
    pws_put_built(gap, "why", why);
}

static void put_extract(pws_node *node, const pws_session *session)
{
    static const char *const others[] = {"left out", "requested", "kept"};
    GByteArray *pcapng = g_byte_array_new();
    pws_extract_result result = pws_extract_write(journal, session, pcapng);
    char *encoded = g_base64_encode(pcapng->data, pcapng->len);

    pws_put_string(node, "problem", result.problem);
    pws_put_number(node, "frames", result.frames);
    pws_put_string(node, "other_warnings", others[result.others]);
    pws_put_string(node, "pcapng", encoded);
    g_free(encoded);
    g_byte_array_unref(pcapng);
}

void pws_extract_tap_put(pws_node *input, const pws_session *session)
{
    if (session->timeline->settings.only.is_set)
        put_only(input, &session->timeline->settings.only);
    if (journal)
        put_extract(pws_put_object(input, "extract"), session);
}

static pws_stat_result start(const char *argument, void *context _U_)
{
    const char *rest = argument + strlen(OPTION);

    is_wanted = !*rest || (*rest == ',' && pws_only_parse(rest + 1, &only));
    if (!is_wanted)
        report_failure("-z %s: " PWS_ONLY_FORM ".", argument);
    PWS_STAT_RETURN(is_wanted);
}

static void end_capture(void)
{
    g_clear_pointer(&journal, pws_journal_free);
}

void pws_extract_tap_register(void)
{
    static stat_tap_ui ui = {
        .group = REGISTER_STAT_GROUP_GENERIC, .cli_string = OPTION, .tap_init_cb = start};

    register_stat_tap_ui(&ui, NULL);
    register_cleanup_routine(end_capture);
}
