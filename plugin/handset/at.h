/* A modem's reports of cell broadcast: +CBM and +CSCB of TS 27.005, and +CPNERU of TS 27.007.
 *
 * The record of a report is its line. For +CBM, a line feed and the page follow.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_AT_H
#define PWS_HANDSET_AT_H

#include "plugin/base/types.h"

#define PWS_PAGE_CHARACTERS 93

typedef enum {
    PWS_AT_WHOLE,
    PWS_AT_AWAITS_HEX, /* the next line that is not empty */
    PWS_AT_AWAITS_TEXT /* up to PWS_PAGE_CHARACTERS, on any number of lines */
} pws_at_shape;

/* Whether the text starts with one of the reports. */
bool pws_at_is_report(const char *text);
/* What follows the line of a report. */
pws_at_shape pws_at_shape_of(const char *report);

#endif
