/* A modem's reports and CBS pages, from the log's lines to the phone's receptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/handset_target.h"

void fuzz_at(pws_bytes input)
{
    fuzz_phone_log(input);
}
