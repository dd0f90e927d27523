/* Frees the events of old repeats, so that a monitor's memory does not grow with them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TAPS_REPEATS_H
#define PWS_TAPS_REPEATS_H

#include "plugin/timeline/model.h"

/* Call it between frames, and only where no frame is dissected twice. The reports stay the same. */
void pws_repeats_forget(pws_timeline *timeline);

#endif
