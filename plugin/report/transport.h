/* How a document gets from the plugin in tshark to pws-check.
 *
 * GLib has no JSON parser, so each value takes one line. The form is private to one version of the
 * project.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_TRANSPORT_H
#define PWS_REPORT_TRANSPORT_H

#include "plugin/report/node.h"

void pws_transport_write(const pws_node *input, GString *out);

/* Adds the members that `text` holds to `input`, and overwrites `text`. Returns false unless it is one whole
 * document of this version. */
bool pws_transport_read(char *text, pws_node *input);

#endif
