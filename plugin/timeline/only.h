/* The one warning that a report or an extract is limited to.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_ONLY_H
#define PWS_TIMELINE_ONLY_H

#include "plugin/timeline/model.h"

#define PWS_ONLY_FORM "write ID or ID:SERIAL, each from 0 to 65535, in decimal or with 0x"

bool pws_only_parse(const char *text, pws_only *only);
/* Appends words such as "warning 4371 with serial 0x4010". */
void pws_only_describe(const pws_only *only, GString *out);

/* Whether what has these numbers may belong to the warning. Each may be PWS_NONE. */
bool pws_only_has(const pws_only *only, int32_t identifier, int32_t serial);

/* The warning that the event names; it is not set if there is none. */
pws_only pws_only_of(const pws_event *event);
/* Whether the event names another warning. */
bool pws_only_excludes(const pws_only *only, const pws_event *event);

#endif
