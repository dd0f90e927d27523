/* tshark's -z pws,report, and -z pws,document, which hands the same facts to pws-check.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TAPS_REPORT_TAP_H
#define PWS_TAPS_REPORT_TAP_H

#include "plugin/phone/session.h"

void pws_report_tap_register(pws_session *const *session);

/* Whether -z pws,document is given, as by pws-check. */
bool pws_document_is_wanted(void);

#endif
