/* CAP alerts, and their comparison with a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "cli/cap/cap.h"
#include "cli/plan/expect_match.h"

/* A warning with the text of one <info> and the shapes of another, or of the same. */
static bool compare(const pws_wanted *wanted, const pws_node *for_text, const pws_node *for_area)
{
    pws_node *warning = pws_node_new();
    GString *detail = g_string_new(NULL);

    pws_put_string(warning, "text", pws_get_string(pws_first(for_text, "texts"), "text"));
    pws_put_copy(warning, "area", pws_get(for_area, "area"));
    pws_match_explain(wanted, warning, detail, pws_put_object(warning, "expected"));
    g_assert_true(g_utf8_validate(detail->str, -1, NULL));

    bool exact = pws_match_is_exact(pws_match_of(wanted, warning));

    g_string_free(detail, TRUE);
    pws_node_free(warning);
    return exact;
}

void fuzz_cap(pws_bytes input)
{
    GError *error = NULL;
    pws_wanted wanted = {.kind = PWS_EXPECT_CAP, .alert = pws_cap_parse(input, &error)};
    const pws_node *info = pws_first(wanted.alert, "infos");

    g_assert_true((wanted.alert == NULL) == (error != NULL));
    if (info && info->next)
        compare(&wanted, info, info->next);
    else if (info)
        g_assert_true(compare(&wanted, info, info));
    g_clear_error(&error);
    g_clear_pointer(&wanted.alert, pws_node_free);
}
