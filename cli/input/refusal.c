/* Some of wiretap's readers take almost any file, and then call it damaged or cut short. So what they say of
 * an archive or a text is replaced.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/refusal.h"

#include "cli/input/hex.h"
#include "cli/input/records.h"
#include "plugin/logs/wiretap.h"

#include <string.h>

typedef enum { NOT_READ, READ_BY_GUESS, READ } reading;

/* These readers recognise their files reliably, so their error messages are kept. */
static reading try_wiretap(const char *path)
{
    static const char *const types[] = {"pcap", "pws-log", "dct2000", "3gpp", "k12text"};
    int code = 0;
    char *detail = NULL;
    wtap *file = wtap_open_offline(path, WTAP_TYPE_AUTO, &code, &detail, false);
    reading result = NOT_READ;
    pws_wtap_record record;

    for (size_t i = 0; file && i < G_N_ELEMENTS(types); i++) {
        if (strstr(wtap_file_type_subtype_name(wtap_file_type_subtype(file)), types[i]))
            result = READ;
    }
    pws_wtap_record_init(&record);
    if (file && result == NOT_READ && pws_wtap_record_read(file, &record, &code, &detail))
        result = READ_BY_GUESS;
    pws_wtap_record_clear(&record);
    g_clear_pointer(&file, wtap_close);
    g_free(detail);
    return result;
}

const char *pws_refusal_of(const char *path, bool is_hex)
{
    pws_records_start();

    reading result = try_wiretap(path);

    if (result == READ)
        return NULL;

    pws_log_refusal refusal = pws_log_examine(path);

    if (refusal.is_specific)
        return refusal.cause;
    if (is_hex)
        return NULL;
    if (pws_hex_starts_file(path))
        return "it looks like hex or a dump; name its kind with --hex=KIND";
    return result == NOT_READ ? refusal.cause : NULL;
}
