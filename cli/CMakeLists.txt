# SPDX-License-Identifier: GPL-2.0-or-later

# All but main(), so that the tests can link it.
add_library(pws_cli STATIC options.c reports.c verdict.c)
target_link_libraries(pws_cli PUBLIC pws_core pws_log_type pws_wiretap)
target_compile_definitions(pws_cli PUBLIC
    PWS_PLUGIN_FILE="$<TARGET_FILE_NAME:pws>"
    PWS_PLUGIN_SUFFIX="${CMAKE_SHARED_MODULE_SUFFIX}"
    PWS_PLUGIN_VERSION_DIR="${PWS_PLUGIN_VERSION_DIR}"
    PWS_SYSTEM_PLUGIN_DIR="${PWS_SYSTEM_PLUGIN_DIR}")

# Wireshark itself needs Libgcrypt, but its headers may be missing.
if(UNIX AND PKG_CONFIG_FOUND)
    pkg_check_modules(PWS_GCRYPT IMPORTED_TARGET libgcrypt)
endif()
if(PWS_GCRYPT_FOUND)
    target_link_libraries(pws_cli PRIVATE PkgConfig::PWS_GCRYPT)
    target_compile_definitions(pws_cli PRIVATE PWS_HAS_GCRYPT)
endif()

foreach(folder system cap plan extract tshark input)
    add_subdirectory(${folder})
endforeach()

add_executable(pws-check main.c)
target_link_libraries(pws-check PRIVATE pws_cli)
add_dependencies(pws-check pws pws-logs)
if(PWS_STANDALONE)
    set_target_properties(pws-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
