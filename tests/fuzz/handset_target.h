/* What the fuzz targets of a phone's logs share: every record is decoded, and tied to its reception.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TESTS_FUZZ_HANDSET_TARGET_H
#define PWS_TESTS_FUZZ_HANDSET_TARGET_H

#include "tests/fuzz/log_target.h"

#include "plugin/handset/handset.h"

#include <string.h>

typedef struct {
    pws_arena *arena;
    pws_handset handset;
    uint32_t frames;
} fuzz_phone;

static inline void fuzz_phone_receive(fuzz_phone *phone, pws_pdu_kind kind, pws_bytes bytes, int64_t when)
{
    const pws_handset_record *record = pws_handset_decode(phone->arena, kind, bytes);
    pws_stamp stamp = {.frame = ++phone->frames, .when = when};
    const pws_reception *reception =
        record->problem ? NULL : pws_handset_receive(phone->arena, &phone->handset, record, stamp);

    g_assert_cmpint(when, >=, 0);
    if (!reception)
        return;

    const pws_handset_message *message = &reception->message;

    g_assert_true(!message->text || g_utf8_validate(message->text, -1, NULL));
    g_assert_true(!message->language || g_utf8_validate(message->language, -1, NULL));
    g_assert_true((reception->outcome == PWS_HANDSET_RECEIVED) == !reception->decision);
    g_assert_true(reception->outcome <= PWS_HANDSET_ALERT ||
                  (reception->decision->reason && reception->decision->advice));
    g_assert_nonnull(
        pws_handset_find_warning(phone->arena, &phone->handset, message->identifier, message->serial));
    (void)pws_handset_channel_off(&phone->handset, message->identifier, stamp.frame);
}

/* The first octet says in what pieces the text arrives. */
static inline void fuzz_phone_log(pws_bytes input)
{
    fuzz_log_source source = {.step = fuzz_take(&input) * 16U + 1};
    pws_log_options options = {.search = PWS_LOG_SEARCH, .hex_kind = PWS_NONE, .takes_logcat = true};
    fuzz_phone phone = {.arena = pws_arena_new()};

    source.rest = input;

    pws_log_reader *log = pws_log_open(fuzz_log_read, &source, &options);

    for (const pws_log_entry *entry = NULL; log && (entry = pws_log_next(log));) {
        if (pws_pdu_is_from_handset(entry->pdu.kind))
            fuzz_phone_receive(&phone, entry->pdu.kind, entry->pdu.bytes, entry->pdu.stamp.when);
    }
    g_clear_pointer(&log, pws_log_close);
    pws_arena_free(phone.arena);
}

#endif
