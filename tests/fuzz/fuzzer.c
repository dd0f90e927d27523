/* libFuzzer's entry. The variable PWS_FUZZ_TARGET names the parser.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const fuzz_target *target;

    for (const fuzz_target *each = fuzz_targets; !target; each++) {
        if (!each->name)
            g_error("set PWS_FUZZ_TARGET to the name of a folder in testdata/fuzz");
        if (g_strcmp0(each->name, g_getenv("PWS_FUZZ_TARGET")) == 0)
            target = each;
    }
    target->run((pws_bytes){data, size});
    return 0;
}
