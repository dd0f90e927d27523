/* Writes the reports that the options ask for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_REPORTS_H
#define PWS_CLI_REPORTS_H

#include "cli/options.h"

/* A report without inputs. */
pws_node *pws_report_new(const pws_options *options);
/* Returns false after telling why one could not be written. */
bool pws_reports_write(const pws_node *report, const pws_options *options);

/* Whether some report goes to a file that can be replaced while the run goes on. */
bool pws_reports_can_be_replaced(const pws_options *options);
/* Replaces those files, with the plugin's document so far of the input that has this entry. */
void pws_reports_write_interim(const pws_node *entry, const pws_node *document, const pws_options *options);

#endif
