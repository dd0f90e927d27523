# pws: a Wireshark plugin for cellular emergency alerts.
# It builds by itself, or inside Wireshark's source tree as plugins/epan/pws.
#
# SPDX-License-Identifier: GPL-2.0-or-later

cmake_minimum_required(VERSION 3.18)

set(PWS_VERSION 0.3.0)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
    project(pws VERSION ${PWS_VERSION} LANGUAGES C)
    set(PWS_STANDALONE ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

option(PWS_WERROR "Treat compiler warnings as errors" OFF)
option(PWS_FUZZ "Build the fuzzers, with sanitizers; needs clang" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PWS_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
    add_compile_definitions(PWS_ARENA_EXACT)
endif()

include(cmake/wireshark.cmake)
include(cmake/asn1.cmake)

# What all our own code is compiled with.
add_library(pws_common INTERFACE)
target_include_directories(pws_common INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pws_common INTERFACE PWS_VERSION="${PWS_VERSION}")
target_link_libraries(pws_common INTERFACE pws_glib)
if(NOT MSVC)
    target_compile_options(pws_common INTERFACE -Wall -Wextra -Wshadow -Wformat=2 -Wmissing-prototypes
                           $<$<BOOL:${PWS_WERROR}>:-Werror>)
    target_link_libraries(pws_common INTERFACE m)
endif()

# Each folder adds its own sources to these. pws_core is all that needs no epan.
add_library(pws_core STATIC)
target_link_libraries(pws_core PUBLIC pws_common pws_wsutil PRIVATE pws_asn1)

add_library(pws MODULE)
set_target_properties(pws PROPERTIES PREFIX "")
target_link_libraries(pws PRIVATE pws_core pws_epan)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT PWS_FUZZ)
    # A plugin with an undefined symbol fails to load, and tshark still exits 0.
    target_link_options(pws PRIVATE -Wl,--no-undefined)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND PWS_STANDALONE
   AND CMAKE_BUILD_TYPE MATCHES "^Rel")
    # A repeat passes through many small functions in many files, and the overhead target needs them inlined.
    # Only the plugin is linked that way, since it takes long.
    target_compile_options(pws_core PRIVATE -flto -ffat-lto-objects)
    target_compile_options(pws PRIVATE -flto)
    target_link_options(pws_core INTERFACE $<IF:$<STREQUAL:$<TARGET_PROPERTY:NAME>,pws>,-flto=auto,-fno-lto>)
endif()

add_subdirectory(asn1)
add_subdirectory(reassembly)
add_subdirectory(plugin)
add_subdirectory(cli)

include(cmake/install.cmake)
if(PWS_STANDALONE)
    enable_testing()
    add_subdirectory(tests)
else()
    set(plugins "$<TARGET_FILE_DIR:epan>/plugins/${PWS_PLUGIN_VERSION_DIR}")
    set_target_properties(pws PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${plugins}/epan")
    set_target_properties(pws-logs PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${plugins}/wiretap")
    add_dependencies(plugins pws pws-logs)
endif()
