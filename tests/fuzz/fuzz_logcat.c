/* A logcat, from its lines to the phone's receptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/handset_target.h"

void fuzz_logcat(pws_bytes input)
{
    fuzz_phone_log(input);
}
