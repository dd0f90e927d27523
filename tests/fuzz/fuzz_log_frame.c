/* The frames of a log, as a saved capture has them; and the first octets of a modem log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "cli/input/modem.h"
#include "plugin/logs/frame.h"

void fuzz_log_frame(pws_bytes input)
{
    pws_log_entry entry;

    if (pws_log_frame_read(input, &entry))
        g_assert_cmpuint(entry.pdu.bytes.length, <, input.length);
    g_free(pws_modem_advice("log", input));
}
