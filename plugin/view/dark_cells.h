/* The cells that do not send a requested warning, so that their SIB1 frames can say so.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_DARK_CELLS_H
#define PWS_VIEW_DARK_CELLS_H

#include "plugin/timeline/model.h"

/* For a SIB1, the request whose not_broadcast it is evidence of; else NULL. */
const pws_event *pws_unmet_request(const pws_timeline *timeline, const pws_event *sib1);

/* Call it when a session ends. */
void pws_dark_cells_reset(void);

#endif
