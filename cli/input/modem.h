/* Recognises the binary logs of modems, which SCAT converts and we do not read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_MODEM_H
#define PWS_CLI_MODEM_H

#include "plugin/base/types.h"

/* How to convert a file with this name and these first octets, to free with g_free; NULL for other files. */
char *pws_modem_advice(const char *path, pws_bytes start);
/* The same for a file that is no pipe. A capture is none, whatever its name. */
char *pws_modem_advice_on_file(const char *path);

#endif
