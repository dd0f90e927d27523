/* The alert as its originator wrote it: the Common Alerting Protocol (OASIS CAP 1.2, 1.1 and 1.0).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CAP_H
#define PWS_CLI_CAP_H

#include "plugin/report/node.h"

#define PWS_MAX_AREA_OCTETS 1024 /* WarningAreaCoordinates in TS 36.413 and TS 38.413 */

/* Returns a tree for the caller to free, or NULL and the cause. It has the alert's `status`. Its `infos` has
 * an object for each <info>, or one for all that have the same language, class and texts:
 *
 *   language   as given, or CAP's default; `names_language` tells which
 *   texts      each with `source` (CMAMtext, CMAMlongtext, WirelessText or description) and `text`
 *   area       `shapes`, as a warning has them in a report
 *   geocoded   whether it names a place by a geocode
 *   event, urgency, severity, certainty, event_code (of SAME) and handling (WEAHandling), where given
 *
 * At least one of them has a text or a shape. */
pws_node *pws_cap_parse(pws_bytes file, GError **error);
pws_node *pws_cap_read(const char *path, GError **error);

/* The area that goes with an <info>'s text. NULL if the alert gives it by geocodes alone. */
const pws_node *pws_cap_area_of(const pws_node *alert, const pws_node *info);
/* The size of its Warning Area Coordinates, with every point as written. */
unsigned pws_cap_area_octets(const pws_node *area);

/* A copy for the caller to free, with no white space at its ends and one space for each run inside. */
char *pws_cap_fold_space(const char *text);
/* Whether `folded` is that copy of `text`. */
bool pws_cap_is_folded(const char *folded, const char *text);

#endif
