/* One line for an event: the Info column, and the label of its tree.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_SUMMARY_H
#define PWS_VIEW_SUMMARY_H

#include "plugin/phone/session.h"

void pws_summarise(const pws_timeline *timeline, const pws_event *event, GString *out);
/* Appends, for instance, "4371/0x4010 Extreme alert". */
void pws_summarise_name(unsigned identifier, unsigned serial, GString *out);
/* What the list holds, in the singular, such as "tracking area". */
const char *pws_target_noun(const pws_target_list *list);

#endif
