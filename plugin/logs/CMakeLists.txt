# SPDX-License-Identifier: GPL-2.0-or-later

file(GLOB format_sources CONFIGURE_DEPENDS formats/*.c)
target_sources(pws_core PRIVATE
    frame.c kinds.c message.c reader.c record.c refusal.c stray.c ${format_sources}
    rebuild/encoder.c rebuild/notation.c rebuild/rebuild.c rebuild/rebuild_sib1.c
    text/clock.c text/container.c text/dump.c text/lines.c text/prefix.c)
target_sources(pws PRIVATE dissector.c logcat_frames.c)

# The file type, for the wiretap plugin and for pws-check.
add_library(pws_log_type STATIC wiretap.c)
target_link_libraries(pws_log_type PUBLIC pws_core pws_wiretap)

add_library(pws-logs MODULE plugin.c)
set_target_properties(pws-logs PROPERTIES PREFIX "")
target_link_libraries(pws-logs PRIVATE pws_log_type)
target_link_options(pws-logs PRIVATE $<TARGET_PROPERTY:pws,LINK_OPTIONS>)
if(PWS_STANDALONE)
    set_target_properties(pws-logs PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
