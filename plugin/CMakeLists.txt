# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws PRIVATE packet-pws.c)
foreach(folder base capture content fapi handset logs timeline coverage rules phone extract report view taps)
    add_subdirectory(${folder})
endforeach()
