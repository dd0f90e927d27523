/* The Info column.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_COLUMN_H
#define PWS_VIEW_COLUMN_H

#include "plugin/view/draw.h"

/* Puts the frame's events in front of what the other dissectors wrote, which can be long. `findings` has a
 * bit for each one to name. */
void pws_write_column(const pws_view *view, const pws_event *first, uint64_t findings);

#endif
