# Runs ASN1C on MODULES in an empty FOLDER, and shows its chatter only if it fails.
#
# SPDX-License-Identifier: GPL-2.0-or-later

file(REMOVE_RECURSE "${FOLDER}")
file(MAKE_DIRECTORY "${FOLDER}")
execute_process(COMMAND "${ASN1C}" -gen-PER -fcompound-names ${MODULES}
    WORKING_DIRECTORY "${FOLDER}" RESULT_VARIABLE status OUTPUT_VARIABLE log ERROR_VARIABLE log)
if(NOT status EQUAL 0)
    message(FATAL_ERROR "asn1c failed:\n${log}")
endif()
