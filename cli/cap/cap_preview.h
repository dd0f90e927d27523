/* A CAP file as an input of its own: what its alert would need on the air.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CAP_PREVIEW_H
#define PWS_CLI_CAP_PREVIEW_H

#include "plugin/report/node.h"

/* Whether a regular file starts as XML does, and names CAP or an alert near its start. */
bool pws_cap_starts_file(const char *path);
/* Adds `cap` and remarks to the input's entry in the report, or a cause to `problems`. */
void pws_cap_preview_file(const char *path, pws_node *entry, GPtrArray *problems);
/* The same for an alert from pws_cap_parse. */
void pws_cap_preview(const pws_node *alert, pws_node *entry);
/* Adds to the report's `steps` one for each text of each such input. It fails if that cannot be sent. */
void pws_cap_put_steps(pws_node *report);

#endif
