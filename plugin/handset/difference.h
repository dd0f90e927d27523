/* Compares what a phone holds with what was sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_DIFFERENCE_H
#define PWS_HANDSET_DIFFERENCE_H

#include "plugin/handset/record.h"

/* What the phone holds instead, as a phrase in the arena; NULL if the log shows no difference. `sent` has the
 * message's part. */
const char *pws_handset_difference(pws_arena *arena, const pws_handset_message *held,
                                   const pws_content *sent);

#endif
