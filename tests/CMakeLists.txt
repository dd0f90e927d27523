# SPDX-License-Identifier: GPL-2.0-or-later

# A test or fuzz target is a file: unit/test_NAME.c, e2e/test_NAME.py or fuzz/fuzz_NAME.c.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
list(TRANSFORM fuzz_sources REPLACE ".*/fuzz_(.*)\\.c" "each(\\1)" OUTPUT_VARIABLE fuzz_names)
list(JOIN fuzz_names " " fuzz_names)
file(CONFIGURE OUTPUT fuzz_names.h CONTENT "#define FUZZ_TARGETS(each) ${fuzz_names}\n")

add_library(pws_test_support STATIC unit/support.c fuzz/targets.c ${fuzz_sources})
target_include_directories(pws_test_support SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(pws_test_support PUBLIC pws_core pws_cli)

file(GLOB unit_names CONFIGURE_DEPENDS unit/test_*.c)
list(TRANSFORM unit_names REPLACE ".*/test_(.*)\\.c" "\\1")
foreach(name IN LISTS unit_names)
    add_executable(test_${name} unit/test_${name}.c)
    target_link_libraries(test_${name} PRIVATE pws_test_support)
    add_test(NAME unit-${name} COMMAND test_${name})
endforeach()

add_executable(read-message measure/read_message.c)
target_link_libraries(read-message PRIVATE pws_test_support)

add_executable(judge measure/judge.c)
target_link_libraries(judge PRIVATE pws_test_support)

add_executable(verdict measure/verdict.c)
target_link_libraries(verdict PRIVATE pws_test_support)

add_executable(read-cb-data EXCLUDE_FROM_ALL measure/read_cb_data.c)
target_link_libraries(read-cb-data PRIVATE pws_core)

add_executable(android-default EXCLUDE_FROM_ALL measure/android_default.c)
target_link_libraries(android-default PRIVATE pws_core)

# The linker keeps only that part of builtin.c which asks for the fields.
add_library(floor MODULE EXCLUDE_FROM_ALL measure/floor.c ../plugin/capture/builtin.c)
set_target_properties(floor PROPERTIES PREFIX "")
target_compile_options(floor PRIVATE -ffunction-sections)
target_link_libraries(floor PRIVATE pws_common pws_epan -Wl,--gc-sections)

# Without Python its tests fail, and do not vanish. The system's comes first, as ./test installs that one.
find_program(PWS_PYTHON python3 HINTS /usr/bin)

if(PWS_FUZZ)
    add_executable(pws-fuzzer fuzz/fuzzer.c)
    target_link_libraries(pws-fuzzer PRIVATE pws_test_support)
    target_link_options(pws-fuzzer PRIVATE -fsanitize=fuzzer)
else()
    file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
    foreach(script IN LISTS scripts)
        get_filename_component(module "${script}" NAME_WE)
        string(REPLACE "test_" "e2e-" name "${module}")
        add_test(NAME ${name} COMMAND "${PWS_PYTHON}" -m unittest ${module}
                 WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/e2e")
    endforeach()
    # The longest start first, so that no core waits for one of them at the end.
    set_tests_properties(e2e-verdicts e2e-cases e2e-check e2e-live e2e-findings e2e-network PROPERTIES COST 1000)
endif()

# The fuzzers' seeds are made anew, and the inputs that they found are in testdata.
add_test(NAME fuzz-seeds COMMAND "${PWS_PYTHON}" -m pwslab.fuzz_seeds "${CMAKE_CURRENT_BINARY_DIR}/seeds")
set_tests_properties(fuzz-seeds PROPERTIES FIXTURES_SETUP seeds)
set_tests_properties(unit-fuzz_inputs PROPERTIES FIXTURES_REQUIRED seeds)

get_property(all_tests DIRECTORY PROPERTY TESTS)
set(environment "PWS_BUILD=${PROJECT_BINARY_DIR}" "PWS_SOURCE=${PROJECT_SOURCE_DIR}"
                "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests" "PYTHONPYCACHEPREFIX=${CMAKE_CURRENT_BINARY_DIR}/pycache")
set_tests_properties(${all_tests} PROPERTIES ENVIRONMENT "${environment}")
