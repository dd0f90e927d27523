/* The records of S1AP, NGAP and F1AP, which several formats have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_REQUESTS_H
#define PWS_LOGS_REQUESTS_H

#include "plugin/logs/record.h"

/* Whether a title names a message of the warning procedures. */
bool pws_names_warning_procedure(const char *title);
/* Drops the current message unless it is about warnings, or about the node that they go to. */
void pws_request_end(pws_log *log);

#endif
