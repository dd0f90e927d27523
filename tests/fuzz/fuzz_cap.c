/* CAP alerts, and their comparison with a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "cli/cap/cap.h"
#include "cli/cap/cap_preview.h"
#include "cli/plan/match.h"

/* A warning with the text of one <info> and the shapes of another, or of the same. */
static bool compare(const pws_node *alert, const pws_node *for_text, const pws_node *for_area, int identifier)
{
    pws_node *warning = pws_node_new();
    pws_step step = PWS_BLANK_STEP;

    step.alert = alert;
    pws_put_optional(warning, "message_id", identifier);
    pws_put_string(warning, "text", pws_get_string(pws_first(for_text, "texts"), "text"));
    pws_put_copy(warning, "area", pws_get(for_area, "area"));

    pws_entry entry = pws_entry_of(warning);
    bool exact = pws_match_is_exact(pws_match_of(&step, &entry));

    g_assert_cmpint(pws_step_matches(&step, &entry), ==, exact);

    pws_node *explained = pws_match_explain(&step, &entry);

    for (const pws_node *each = pws_first(explained, "remarks"); each; each = each->next)
        g_assert_true(g_utf8_validate(pws_get_string(each, "text"), -1, NULL));
    pws_node_free(explained);
    pws_node_free(warning);
    return exact;
}

void fuzz_cap(pws_bytes input)
{
    GError *error = NULL;
    pws_node *alert = pws_cap_parse(input, &error);
    const pws_node *info = pws_first(alert, "infos");

    g_assert_true((alert == NULL) == (error != NULL));
    if (info && info->next)
        compare(alert, info, info->next, 4370 + (int)(input.length % 32));
    else if (info)
        g_assert_true(compare(alert, info, info, PWS_NONE));
    if (alert)
        pws_cap_preview(alert, pws_put_object(alert, "entry"));
    g_clear_error(&error);
    g_clear_pointer(&alert, pws_node_free);
}
