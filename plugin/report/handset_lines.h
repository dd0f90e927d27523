/* The lines that give what a phone's own log says of a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_HANDSET_LINES_H
#define PWS_REPORT_HANDSET_LINES_H

#include "plugin/report/writer.h"

void pws_write_handset_lines(const pws_writer *to);

#endif
