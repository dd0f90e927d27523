/* A program that we run, and what it writes to standard error.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_CHILD_H
#define PWS_CLI_CHILD_H

#include "cli/system/platform.h"

typedef struct {
    GPid pid;
    int input, output; /* our ends of its pipes, which the caller closes; `input` is -1 if it has none */
    GThread *errors;
} pws_child;

/* As pws_platform_spawn. */
bool pws_child_start(pws_child *child, char **command, char **environment, bool shielded, int input,
                     GError **error);
/* Waits for its end. Sets `failure` unless it exits with 0. Returns its standard error, to free with g_free.
 */
char *pws_child_finish(pws_child *child, GError **failure);

/* What one of Wireshark's programs said, on one line and without its routine remarks. Free it with g_free. */
char *pws_child_summarise(const char *errors);

#endif
