/* Every parser of ours behind one signature, for libFuzzer and for the tests that replay its
 * inputs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TESTS_FUZZ_TARGETS_H
#define PWS_TESTS_FUZZ_TARGETS_H

#include "plugin/base/types.h"

#include <fuzz_names.h> /* FUZZ_TARGETS, which the build makes from the files fuzz_NAME.c */

typedef struct {
    const char *name; /* also that of its folder in testdata/fuzz */
    void (*run)(pws_bytes input);
} fuzz_target;

/* Ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

#define FUZZ_DECLARE(name) void fuzz_##name(pws_bytes input);
FUZZ_TARGETS(FUZZ_DECLARE)

/* Takes the first octet, which selects something. */
unsigned fuzz_take(pws_bytes *input);
pws_pdu_kind fuzz_kind(unsigned octet);
/* The input without a last record that is cut short. A record is `prefix` octets, a length of two octets, and
 * that many more. */
pws_bytes fuzz_whole_records(pws_bytes input, unsigned prefix);
/* Whether `previous`, which starts as NULL, holds these octets from the call before. Most cuts of an input
 * leave the same whole records or shapes, and what is made from those alone need not be made again. */
bool fuzz_is_repeat(GBytes **previous, pws_bytes octets);

#endif
