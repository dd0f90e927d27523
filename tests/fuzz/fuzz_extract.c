/* The frames of an extract, through the timeline and the rules, and into an extract again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "plugin/extract/extract.h"
#include "plugin/extract/replay.h"
#include "plugin/report/document.h"
#include "tests/unit/support.h"

/* Of the limit on declared PDUs, only this much work is left, so that it is reached and each input is quick.
 */
#define WORK_LEFT 4096

typedef struct {
    pws_session *session;
    pws_journal *journal;
} receiver;

static void receive(const pws_pdu *pdu, void *context)
{
    const receiver *to = context;

    pws_journal_add(to->journal, to->session->timeline, pdu, pws_session_receive(to->session, pdu));
}

/* A record is a signed step in tenths of a second, a length of two octets, and the frame. */
void fuzz_extract(pws_bytes input)
{
    static GBytes *previous;
    pws_bytes records = fuzz_whole_records(input, 1);

    if (fuzz_is_repeat(&previous, records))
        return;

    test_capture *capture = test_capture_new(NULL);
    receiver to = {capture->session, pws_journal_new((pws_only){input.length % 2 == 1, 4371, PWS_NONE})};
    pws_replay replay = {to.session->timeline, receive, &to, 0, PWS_MAX_WORK - WORK_LEFT};
    pws_bits bits = pws_bits_over(records);
    GByteArray *again = g_byte_array_new();

    for (pws_stamp stamp = {1, 0, 1000 * PWS_HOUR}; pws_bits_left(&bits) > 0; stamp.frame++) {
        stamp.when += (int8_t)pws_bits_read(&bits, 8) * PWS_SECOND / 10;
        pws_replay_frame(&replay, pws_bits_octets(&bits, pws_bits_read(&bits, 16)), false, stamp);
    }
    pws_node_free(pws_document_of(to.session));
    pws_extract_write(to.journal, to.session, again);
    g_byte_array_unref(again);
    pws_journal_free(to.journal);
    test_capture_free(capture);
}
