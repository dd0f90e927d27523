/* The settings that tshark needs for the recorders' framings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/tshark/recorders.h"

#include <string.h>

#define SHORTCUT "pws.shortcut:"
/* Linux gave VXLAN this port before IANA assigned one, and flannel and Cilium still use it. */
#define LINUX_VXLAN "udp.port==8472,"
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

static gboolean contains(const void *option, const void *text)
{
    return strstr(option, text) != NULL;
}

/* Of two such options the later one wins, and the user's come first. */
static void add_unless_given(GPtrArray *command, const char *name, const char *option)
{
    if (!g_ptr_array_find_with_equal_func(command, name, contains, NULL))
        g_ptr_array_add(command, (char *)option);
}

void pws_recorders_add_options(GPtrArray *command)
{
    add_unless_given(command, SHORTCUT, "-o" SHORTCUT "TRUE");
    add_unless_given(command, LINUX_VXLAN, "-d" LINUX_VXLAN "vxlan");
    for (size_t i = 0; i < G_N_ELEMENTS(recorder_options); i++)
        g_ptr_array_add(command, (char *)recorder_options[i]);
}
