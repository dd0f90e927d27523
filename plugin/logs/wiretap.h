/* The log reader as a file type of wiretap: for its plugin, and for pws-check, which loads no plugins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_WIRETAP_H
#define PWS_LOGS_WIRETAP_H

#include "plugin/logs/reader.h"

/* With this in the environment, every logcat is ours. Only its cell broadcasts then become frames. */
#define PWS_LOGCAT_VARIABLE "PWS_FILTER_LOGCAT"

struct wtap;

/* Call it once, after wtap_init. */
void pws_log_register(void);

/* Opens a file as hex, unless it is another log. With `bare`, the frames of hex are its PDUs alone. It fails
 * as wtap_open_offline does. */
struct wtap *pws_log_open_hex(const char *path, int kind, bool bare, int *code, char **detail);
/* What the last frame of such a file was made of; NULL unless that was hex. */
const pws_log_entry *pws_log_last_hex(struct wtap *file);

/* What pws_log_explain_refusal says. */
typedef struct {
    const char *cause;
    bool is_specific;
} pws_log_refusal;

/* Asks that of a file, which wiretap unpacks if it can. */
pws_log_refusal pws_log_examine(const char *path);

#endif
