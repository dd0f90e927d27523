/* A session without Wireshark, and input for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TESTS_UNIT_SUPPORT_H
#define PWS_TESTS_UNIT_SUPPORT_H

#include "plugin/phone/session.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/timeline.h"

typedef struct {
    pws_session *session;
    pws_stamp now;
    int32_t arfcn;
} test_capture;

/* NULL gives the default settings. */
test_capture *test_capture_new(const pws_settings *settings);
void test_capture_free(test_capture *capture);

/* Each is the next frame, 160 ms on. */
const pws_event *test_send(test_capture *capture, pws_pdu_kind kind, pws_bytes bytes);
/* A bare NR SIB8 with identifier 4371. An `area` without data is absent. */
const pws_event *test_send_segment(test_capture *capture, unsigned serial, unsigned number, bool last,
                                   pws_bytes text, pws_bytes area);

/* Whether the event has the finding, by all that has been sent. */
bool test_has(const test_capture *capture, const pws_event *event, pws_finding finding);

/* Hex with any spaces, as octets in the arena. */
pws_bytes test_hex(pws_arena *arena, const char *hex);
#define TEST_TEXT(literal) ((pws_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})
#define TEST_ABSENT ((pws_bytes){NULL, 0})

#endif
