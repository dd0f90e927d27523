/* A temporary home for tshark, with our plugin and none of the user's settings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_WORKSPACE_H
#define PWS_CLI_WORKSPACE_H

#include "plugin/base/types.h"

typedef struct {
    char *folder;
    GPtrArray *paths; /* all that was made, to remove in reverse */
} pws_workspace;

/* `plugin` is the file to load, or NULL to look for it. Call pws_workspace_remove whatever it returns. */
bool pws_workspace_make(pws_workspace *workspace, const char *argv0, const char *plugin, GError **error);
void pws_workspace_remove(pws_workspace *workspace);

/* The path for a new file in it, which is removed with it. */
const char *pws_workspace_file(pws_workspace *workspace);
/* tshark's environment. */
char **pws_workspace_environment(const pws_workspace *workspace);

#endif
