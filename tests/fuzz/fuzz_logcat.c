/* A logcat, from its lines to the phone's receptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/handset_target.h"

#include "plugin/handset/logcat.h"

static void take_record(void *phone, const pws_logcat_record *record)
{
    fuzz_phone_receive(phone, PWS_PDU_LOGCAT,
                       (pws_bytes){(const uint8_t *)record->text, strlen(record->text)}, record->when);
}

void fuzz_logcat(pws_bytes input)
{
    (void)fuzz_take(&input);

    fuzz_phone phone = {.arena = pws_arena_new()};
    pws_logcat *logcat = pws_logcat_new(take_record, &phone);
    char *text = g_strndup(input.length ? (const char *)input.data : "", input.length);
    char **lines = g_strsplit_set(text, "\n", -1);

    for (uint32_t i = 0; lines[i]; i++)
        pws_logcat_read_line(logcat, lines[i], i + 1);
    pws_logcat_end(logcat);
    g_strfreev(lines);
    g_free(text);
    pws_logcat_free(logcat);
    pws_arena_free(phone.arena);
}
