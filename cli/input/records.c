/* Starts wiretap, and turns its errors into messages.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/records.h"

#include "cli/system/files.h"
#include "plugin/logs/wiretap.h"

#include <string.h>
#include <wsutil/wslog.h>

void pws_records_start(void)
{
    static bool started;

    if (started)
        return;
    ws_log_set_level(LOG_LEVEL_WARNING);
    wtap_init(false);
    pws_log_register();
    started = true;
}

wtap *pws_records_open_pcap(const char *path)
{
    int code = 0;
    char *detail = NULL;

    pws_records_start();

    wtap *file = wtap_open_offline(path, WTAP_TYPE_AUTO, &code, &detail, false);

    if (file && !strstr(wtap_file_type_subtype_name(wtap_file_type_subtype(file)), "pcap"))
        g_clear_pointer(&file, wtap_close);
    g_free(detail);
    return file;
}

void pws_records_add_failure(GPtrArray *problems, const char *subject, int code, char *detail)
{
    const char *cause =
        code == WTAP_ERR_SHORT_READ ? "it was cut short in the middle of a packet" : wtap_strerror(code);

    if (code)
        pws_add_problem(problems, "%s: %s%s%s", subject, cause, detail ? ": " : "", detail ? detail : "");
    g_free(detail);
}
