/* What the readers of the command line share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_USAGE_H
#define PWS_CLI_USAGE_H

#include "plugin/base/types.h"

#include <math.h>
#include <string.h>

#define PWS_MAX_TYPED_SECONDS 4e9 /* plus or minus; enough to shift 1970 to the present */

/* Sets the error, and evaluates to false. */
#define PWS_BAD_USAGE(error, ...)                                                                            \
    (g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, __VA_ARGS__), false)

/* A decimal number with a point, whatever the locale. */
static inline bool pws_read_seconds(const char *text, double *seconds)
{
    char *end = NULL;

    *seconds = g_ascii_strtod(text, &end);
    return end != text && !*end && !text[strspn(text, "+-.0123456789")] &&
           fabs(*seconds) <= PWS_MAX_TYPED_SECONDS;
}

#endif
