/* A phone's duplicate detection: TS 23.041 8.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_DUPLICATES_H
#define PWS_ANALYSIS_DUPLICATES_H

#include "plugin/analysis/model.h"

/* Returns the frame in which the model already got this warning. If that is 0, it has got it now. */
uint32_t pws_duplicates_check(pws_session *session, const pws_event *event, pws_model model);

#endif
