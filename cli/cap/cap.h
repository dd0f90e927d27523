/* The alert as its originator wrote it: the Common Alerting Protocol (OASIS CAP 1.2 and 1.1).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CAP_H
#define PWS_CLI_CAP_H

#include "plugin/report/node.h"

/* Returns a tree for the caller to free, or NULL and the cause. Its `infos` has an object for each <info>, or
 * one for all that have the same language and texts:
 *
 *   language   as given, or CAP's default
 *   texts      each with `source` (CMAMtext, CMAMlongtext or description) and `text`
 *   area       `shapes`, as a warning has them in a report
 *   geocoded   whether it names a place by a geocode
 *
 * At least one of them has a text or a shape. */
pws_node *pws_cap_parse(pws_bytes file, GError **error);

/* A copy for the caller to free, with no white space at its ends and one space for each run inside. */
char *pws_cap_fold_space(const char *text);

#endif
