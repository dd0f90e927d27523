# SPDX-License-Identifier: GPL-2.0-or-later

add_library(pws_test_support STATIC unit/support.c fuzz/targets.c)
target_link_libraries(pws_test_support PUBLIC pws_core pws_hex)

if(PWS_FUZZ)
    add_executable(pws-fuzzer fuzz/fuzzer.c)
    target_link_libraries(pws-fuzzer PRIVATE pws_test_support)
    target_link_options(pws-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
