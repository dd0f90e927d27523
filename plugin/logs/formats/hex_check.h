/* Checks that what a hex log gives as one PDU is one, and of the kind that was named.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_HEX_CHECK_H
#define PWS_LOGS_HEX_CHECK_H

#include "plugin/logs/record.h"

/* Refuses a message that is surely of another kind, and reports the octets behind one. */
void pws_hex_check(pws_log *log, pws_log_message *message);

#endif
