/* What the phone models share with the rules on a phone's own log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_RULES_HANDSET_H
#define PWS_RULES_HANDSET_H

#include "plugin/timeline/model.h"

/* The SIM that the user has named, or else one of this PLMN, which may be NULL. */
pws_sim pws_sim_for(const pws_timeline *timeline, const char *plmn);

/* Why `not_received` says nothing of a warning that this log lacks; NULL if it does, or if the log has it.
 * `versions` are the warning's, and `write` is its request or NULL. */
const char *pws_handset_silence(const pws_timeline *timeline, const pws_handset_log *log,
                                const pws_list *versions, const pws_request *write);

#endif
