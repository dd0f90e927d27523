/* For each line "MCC-MNC IDENTIFIER", prints whether stock Android has that channel on: true or false.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/android.h"

#include <stdio.h>
#include <string.h>

int main(void)
{
    char line[32];

    while (fgets(line, sizeof line, stdin)) {
        char *blank = strchr(line, ' ');
        pws_sim sim;

        if (!blank)
            return 1;
        *blank = '\0';
        if (!pws_sim_parse(line, &sim))
            return 1;
        puts(pws_android_is_on(pws_android_for(sim), (unsigned)g_ascii_strtoull(blank + 1, NULL, 10))
                 ? "true"
                 : "false");
    }
    return 0;
}
