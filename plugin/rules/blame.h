/* Which box stands where on a warning's path, so that a message can name the one that the evidence points to.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_BLAME_H
#define PWS_RULES_BLAME_H

#include "plugin/timeline/model.h"

/* "CBC", "MME", "eNB" and so on: TS 23.041 3.3 and 3.4, TS 38.401 6.1.1. */
const char *pws_sender_of(const pws_message *request);
const char *pws_receiver_of(const pws_message *request);

/* The box that a request went through to become `next`, or with NULL a broadcast. Where a hop between them is
 * not captured, it names each: "MME or eNB". */
const char *pws_box_between(const pws_message *request, const pws_message *next);

/* The box that sent the event's message. With `for_content`, the first on the path that had the same content.
 * NULL for a message that was not read. */
const char *pws_box_of(const pws_timeline *timeline, const pws_event *event, bool for_content);

#endif
