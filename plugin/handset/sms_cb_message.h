/* Android's SmsCbMessage, as it prints itself:
 *
 *     SmsCbMessage{geographicalScope=1, serialNumber=16400, location=[00101,-1,-1], serviceCategory=4371,
 *     language=en, body=TEXT, priority=3, SmsCbCmasInfo{...}, maximumWaitingTime=255,
 *     received time=1750000010500, slotIndex = 0, geo=null}
 *
 * The text is not escaped, and may have line breaks. Older versions end before any of the last four.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_SMS_CB_MESSAGE_H
#define PWS_HANDSET_SMS_CB_MESSAGE_H

#include "plugin/handset/record.h"

#define PWS_SMS_CB_MESSAGE "SmsCbMessage{"

/* Whether this line is the last of one. `*received` becomes the phone's clock in nanoseconds, or 0. */
bool pws_sms_cb_message_ends(const char *line, int64_t *received);

/* `text` starts with PWS_SMS_CB_MESSAGE. Returns false if it is malformed or cut. */
bool pws_sms_cb_message_read(pws_arena *arena, const char *text, pws_handset_message *message);

#endif
