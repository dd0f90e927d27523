/* What the fuzz targets of the log formats share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TESTS_FUZZ_LOG_TARGET_H
#define PWS_TESTS_FUZZ_LOG_TARGET_H

#include "tests/fuzz/targets.h"

#include "plugin/logs/frame.h"

typedef struct {
    pws_bytes rest;
    size_t step;
} fuzz_log_source;

static inline size_t fuzz_log_read(void *context, char *buffer, size_t size)
{
    fuzz_log_source *source = context;
    size_t count = MIN(MIN(size, source->step), source->rest.length);

    if (count > 0) {
        memcpy(buffer, source->rest.data, count);
        source->rest = (pws_bytes){source->rest.data + count, source->rest.length - count};
    }
    return count;
}

/* Every entry must come back from its frame, and have either a PDU or a problem. */
static inline void fuzz_log_check(const pws_log_entry *entry, GByteArray *frame)
{
    pws_log_entry again;
    size_t at = 0;

    g_byte_array_set_size(frame, 0);
    pws_log_frame_write(entry, frame);
    while (frame->data[at + 1] != 0)
        at += 4U + frame->data[at + 3];
    g_assert_true(pws_log_frame_read((pws_bytes){frame->data + at + 4, frame->len - at - 4}, &again));
    g_assert_cmpint(again.pdu.kind, ==, entry->pdu.kind);
    g_assert_cmpuint(again.pdu.origin.line, ==, entry->pdu.origin.line);
    g_assert_cmpmem(again.pdu.bytes.data, again.pdu.bytes.length, entry->pdu.bytes.data,
                    entry->pdu.bytes.length);
    g_assert_true(entry->pdu.kind >= PWS_PDU_LOST ? entry->pdu.problem != NULL : entry->pdu.bytes.length > 0);
    g_assert_cmpint(entry->pdu.stamp.when, >=, 0);
}

/* The first octet says in what pieces the text arrives. */
static inline void fuzz_log(pws_bytes input, bool is_hex, int kind)
{
    fuzz_log_source source = {.step = fuzz_take(&input) * 16U + 1};
    pws_log_options options = {PWS_LOG_SEARCH, is_hex, kind, true};

    source.rest = input;

    pws_log_reader *log = pws_log_open(fuzz_log_read, &source, &options);
    GByteArray *frame = g_byte_array_new();

    for (const pws_log_entry *entry = NULL; log && (entry = pws_log_next(log));)
        fuzz_log_check(entry, frame);
    g_clear_pointer(&log, pws_log_close);
    g_byte_array_unref(frame);
    source.rest = input;
    (void)pws_log_explain_refusal(fuzz_log_read, &source, &(bool){false});
}

#endif
