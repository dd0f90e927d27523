/* A postdissector that wants the plugin's fields and does nothing. The benchmark measures it as the least
 * that the plugin can cost.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#define WS_BUILD_DLL
#include "plugin/compat.h"

#include "plugin/capture/builtin.h"

static dissector_handle_t postdissector;

static int dissect_nothing(tvbuff_t *tvb _U_, packet_info *pinfo _U_, proto_tree *tree _U_, void *data _U_)
{
    return 0;
}

static void want_fields(void)
{
    pws_builtin_want(postdissector, true);
}

static void proto_register_floor(void)
{
    int proto = proto_register_protocol("Floor", "Floor", "floor");

    postdissector = create_dissector_handle(
        dissect_nothing, proto_register_protocol_in_name_only("Floor postdissector", "Floor postdissector",
                                                              "floor_postdissector", proto, FT_PROTOCOL));
    register_postdissector(postdissector);
    register_init_routine(want_fields);
}

WS_DLL_PUBLIC_DEF const char plugin_version[] = PWS_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

WS_DLL_PUBLIC void plugin_register(void);

void plugin_register(void)
{
    static const proto_plugin plugin = {proto_register_floor, NULL};

    proto_register_plugin(&plugin);
}
