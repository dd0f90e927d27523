/* An XML file's character encoding, which GMarkup leaves to its caller.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CAP_ENCODING_H
#define PWS_CLI_CAP_ENCODING_H

#include "plugin/base/types.h"

/* Returns the file as UTF-8 without a byte order mark, for the caller to free; or NULL and the cause. */
char *pws_xml_to_utf8(pws_bytes file, GError **error);

#endif
