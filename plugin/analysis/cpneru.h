/* The line that a modem reports for an ETWS primary notification: TS 27.007 8.70.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_CPNERU_H
#define PWS_ANALYSIS_CPNERU_H

#include "plugin/analysis/model.h"

/* Sets `event->cpneru` unless the modem would take the notification for a duplicate. */
void pws_cpneru_receive(pws_session *session, pws_event *event);
void pws_cpneru_format(const pws_sib *sib, GString *out);

#endif
