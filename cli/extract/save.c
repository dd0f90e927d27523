/* Saves the extract that the plugin has made.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/extract/save.h"

#include "cli/extract/narrow.h"
#include "cli/system/files.h"

static const char *find_obstacle(const pws_node *input, const pws_node *extract, const pws_only *only,
                                 bool has_problems)
{
    /* The extract would pass for a whole one. */
    if (has_problems || pws_first(input, "problems"))
        return "not all of the input could be read";
    if (!extract)
        return "the input has no cellular signalling";
    if (only->is_set && !pws_input_has_warning(input, only))
        return "the input lacks the warning that --only names";
    return pws_get(extract, "problem") ? pws_get_string(extract, "problem") : NULL;
}

static void tell(pws_node *input, const pws_node *extract, const pws_options *options, size_t size)
{
    const char *others = pws_get_string(extract, "other_warnings");
    pws_node *node = pws_put_object(input, "extract");

    pws_put_string(node, "file", options->extract);
    pws_put_number(node, "frames", pws_get_number(extract, "frames"));
    pws_put_number(node, "size", (double)size);
    pws_add_remark(input, "The extract %s has %u frames in %zu octets, and gives the same findings.",
                   options->extract, pws_get_unsigned(extract, "frames"), size);
    if (!options->only.is_set)
        return;
    pws_put_string(node, "other_warnings", others);
    if (!g_str_equal(others, "left out"))
        pws_add_remark(input, "It also holds the other warnings%s, since this one's findings rest on them.",
                       g_str_equal(others, "requested") ? "' requests" : "");
}

char *pws_extract_save(pws_node *input, const pws_options *options, bool has_problems)
{
    const pws_node *extract = pws_take_member(input, "extract");
    const char *obstacle = find_obstacle(input, extract, &options->only, has_problems);

    if (obstacle)
        return g_strdup(obstacle);

    gsize size = 0;
    uint8_t *pcapng = g_base64_decode(pws_get_string(extract, "pcapng"), &size);
    char *cause = pws_write_file(options->extract, (pws_bytes){pcapng, size});

    if (!cause)
        tell(input, extract, options, size);
    g_free(pcapng);
    return cause;
}
