/* Whether a phone shows what its RRC passed upward.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_PHONE_DISPLAY_H
#define PWS_PHONE_DISPLAY_H

#include "plugin/phone/phone.h"

typedef struct pws_delivery pws_delivery;

/* `outcome` is the one before duplicate detection: lost, or what the coordinates decide. */
pws_delivery *pws_display_receive(const pws_timeline *timeline, const pws_outcome *outcome);
pws_outcome pws_display_outcome(const pws_timeline *timeline, pws_delivery *delivery, pws_pass pass);

/* The source without its cell: one interface and address pair is the closest that a capture comes to naming a
 * phone. */
pws_source pws_phone_source(const pws_cell *cell);

#endif
