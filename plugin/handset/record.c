/* Hands a record to the decoder of its kind.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/record.h"

#include <string.h>

const pws_handset_record *pws_handset_decode(pws_arena *arena, pws_pdu_kind kind, pws_bytes bytes)
{
    pws_handset_record *record = PWS_NEW(arena, pws_handset_record);

    record->identifier = record->message.warning_type = PWS_NONE;
    record->message.area_code = record->message.cell = PWS_NONE;
    if (kind == PWS_PDU_CBS_PAGE) {
        pws_cbs_decode(arena, bytes, record);
        return record;
    }

    char *text = g_utf8_make_valid(bytes.length ? (const char *)bytes.data : "", (gssize)bytes.length);

    if (strcmp(text, PWS_MARK_START) == 0)
        record->type = PWS_RECORD_START;
    else if (strcmp(text, PWS_MARK_LOCAL_START) == 0)
        record->type = PWS_RECORD_LOCAL_START;
    else if (strcmp(text, PWS_MARK_STOP) == 0)
        record->type = PWS_RECORD_STOP;
    else
        (kind == PWS_PDU_AT ? pws_at_decode : pws_logcat_decode)(arena, text, record);
    g_free(text);
    return record;
}

const char *pws_handset_outcome_name(pws_handset_outcome outcome)
{
    static const char *const names[] = {"received", "alert", "duplicate", "outside area", "ignored"};

    return names[outcome];
}
