/* The rules that one SIB, or one finished content, can break by itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_CHECKS_H
#define PWS_ANALYSIS_CHECKS_H

#include "plugin/analysis/model.h"

/* For a SIB event whose version is set. */
void pws_check_sib(pws_session *session, pws_event *event);
/* `bits` is the size of the SI message without its padding. */
void pws_check_size(pws_session *session, pws_event *event, size_t bits);
void pws_check_content(pws_session *session, pws_event *event, const pws_content *content);

/* Appends how the text of a complete version could have been cut so that no segment is empty. */
void pws_advise_spread(const pws_version *version, GString *out);

#endif
