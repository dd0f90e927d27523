/* The settings that tshark needs for the recorders' framings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/recorders.h"

#include <string.h>

#define SHORTCUT "pws.shortcut:"
#define LINK_TYPE(user, dlt, dissector)                                                                      \
    "-ouat:user_dlts:\"User " #user " (DLT=" #dlt ")\",\"" dissector "\",\"0\",\"\",\"0\",\"\""

/* docs/captures.md says which recorder needs which. The profile has the same settings. */
static const char *const recorder_options[] = {
    "--enable-heuristic=mac_lte_udp",    "--enable-heuristic=mac_nr_udp",
    "--enable-heuristic=rlc_lte_udp",    "--enable-heuristic=rlc_nr_udp",
    "--enable-heuristic=pdcp_lte_udp",   "--enable-heuristic=pdcp_nr_udp",
    LINK_TYPE(0, 147, "mac-lte-framed"), LINK_TYPE(2, 149, "udp"),
    LINK_TYPE(3, 150, "s1ap"),           LINK_TYPE(5, 152, "ngap"),
    LINK_TYPE(7, 154, "f1ap"),           LINK_TYPE(10, 157, "mac-nr-framed"),
};

static gboolean sets_shortcut(const void *option, const void *unused G_GNUC_UNUSED)
{
    return strstr(option, SHORTCUT) != NULL;
}

void pws_recorders_add_options(GPtrArray *command)
{
    if (!g_ptr_array_find_with_equal_func(command, NULL, sets_shortcut, NULL))
        g_ptr_array_add(command, (char *)"-o" SHORTCUT "TRUE");
    for (size_t i = 0; i < G_N_ELEMENTS(recorder_options); i++)
        g_ptr_array_add(command, (char *)recorder_options[i]);
}
