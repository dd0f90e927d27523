/* -z pws,extract[,ID[:SERIAL]], with which pws-check asks for an extract in the document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TAPS_EXTRACT_TAP_H
#define PWS_TAPS_EXTRACT_TAP_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

void pws_extract_tap_register(void);

bool pws_extract_is_wanted(void);
/* As pws_journal_add. Call it only if an extract is wanted. */
void pws_extract_tap_add(const pws_session *session, const pws_pdu *pdu, const pws_event *first);

/* Adds "extract" to the document if one is wanted, and "only" if the capture is an extract of one warning. */
void pws_extract_tap_put(pws_node *input, const pws_session *session);

#endif
