# Finds Wireshark and GLib. Defines the targets pws_glib, pws_wsutil, pws_wiretap and pws_epan, and the plugin's folders.
#
# SPDX-License-Identifier: GPL-2.0-or-later

add_library(pws_glib INTERFACE)
add_library(pws_wsutil INTERFACE)
add_library(pws_wiretap INTERFACE)
add_library(pws_epan INTERFACE)
target_link_libraries(pws_wiretap INTERFACE pws_wsutil)

if(PWS_STANDALONE)
    # Debian ships Wireshark's pkg-config file, but not its CMake package.
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.70)
    pkg_check_modules(WIRESHARK REQUIRED IMPORTED_TARGET wireshark)
    if(WIRESHARK_VERSION VERSION_LESS 4.0)
        unset(WIRESHARK_FOUND CACHE) # so that the next run looks again
        message(FATAL_ERROR "pws needs Wireshark 4.0 or later, and this is ${WIRESHARK_VERSION}. "
                            "docs/install.md says how to get one.")
    endif()
    pkg_get_variable(plugin_dir wireshark plugindir)
    pkg_get_variable(PWS_WIRESHARK_PREFIX wireshark prefix)
    target_link_libraries(pws_glib INTERFACE PkgConfig::GLIB)
    target_link_libraries(pws_epan INTERFACE PkgConfig::WIRESHARK)
    target_include_directories(pws_wsutil SYSTEM INTERFACE ${WIRESHARK_INCLUDE_DIRS})
    foreach(name wsutil wiretap)
        find_library(PWS_LIBRARY_${name} ${name} HINTS ${WIRESHARK_LIBDIR} ${WIRESHARK_LIBRARY_DIRS} REQUIRED)
        target_link_libraries(pws_${name} INTERFACE ${PWS_LIBRARY_${name}})
    endforeach()
    get_filename_component(PWS_PLUGIN_VERSION_DIR "${plugin_dir}" NAME)
    get_filename_component(PWS_SYSTEM_PLUGIN_DIR "${plugin_dir}/epan" ABSOLUTE)
else()
    target_include_directories(pws_glib SYSTEM INTERFACE ${GLIB2_INCLUDE_DIRS})
    target_link_libraries(pws_glib INTERFACE ${GLIB2_LIBRARIES})
    target_link_libraries(pws_wsutil INTERFACE wsutil)
    target_link_libraries(pws_wiretap INTERFACE wiretap)
    target_link_libraries(pws_epan INTERFACE epan)
    set(PWS_PLUGIN_VERSION_DIR "${PLUGIN_PATH_ID}")
    set(PWS_SYSTEM_PLUGIN_DIR "${CMAKE_INSTALL_PREFIX}/${PLUGIN_INSTALL_VERSION_LIBDIR}/epan")
endif()
if(WIN32)
    # The build's own folder means nothing on the machine that a ZIP goes to.
    set(PWS_SYSTEM_PLUGIN_DIR "C:/Program Files/Wireshark/plugins/${PWS_PLUGIN_VERSION_DIR}/epan")
endif()
