/* A session without Wireshark, and input for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/unit/support.h"

#include "plugin/rules/findings.h"

#include "reassembly/plain.h"

#include <string.h>

/* Stands in for Wireshark's reassembly tables, which the end-to-end tests cover. */
static void join(const pws_assembly *assembly, pws_joined *joined, void *context)
{
    pws_plain_join(assembly, joined, ((test_capture *)context)->session->arena);
}

test_capture *test_capture_new(const pws_settings *settings)
{
    test_capture *capture = g_new0(test_capture, 1);
    pws_settings defaults = pws_settings_default();

    capture->session = pws_session_new(settings ? settings : &defaults, join, capture);
    capture->arfcn = PWS_NONE;
    return capture;
}

void test_capture_free(test_capture *capture)
{
    pws_session_free(capture->session);
    g_free(capture);
}

const pws_event *test_send(test_capture *capture, pws_pdu_kind kind, pws_bytes bytes)
{
    capture->now.frame++;
    capture->now.when += PWS_SECOND * 16 / 100;

    pws_pdu pdu = {
        kind, bytes,
        .source = {.arfcn = capture->arfcn, .pci = PWS_NONE, .carrier = PWS_NONE, .recorder_cell = PWS_NONE},
        .stamp = capture->now};

    return pws_session_receive(capture->session, &pdu);
}

typedef struct {
    uint8_t octets[4096];
    size_t bits;
} writer;

static void put(writer *out, size_t value, unsigned bits)
{
    for (; bits > 0; bits--, out->bits++)
        out->octets[out->bits / 8] |= (uint8_t)((value >> (bits - 1) & 1) << (7 - out->bits % 8));
}

static void put_string(writer *out, pws_bytes bytes)
{
    put(out, bytes.length < 128 ? bytes.length : 0x8000 | bytes.length, bytes.length < 128 ? 8 : 16);
    for (size_t i = 0; i < bytes.length; i++)
        put(out, bytes.data[i], 8);
}

/* TS 38.331 6.3.1 */
const pws_event *test_send_segment(test_capture *capture, unsigned serial, unsigned number, bool last,
                                   pws_bytes text, pws_bytes area)
{
    writer out = {{0}, 0};

    g_assert_cmpuint(text.length + area.length, <, sizeof out.octets - 16);
    put(&out, (number == 0 ? 4U : 0U) | (area.data ? 2U : 0U), 4);
    put(&out, 4371, 16);
    put(&out, serial, 16);
    put(&out, last, 1);
    put(&out, number, 6);
    put_string(&out, text);
    if (number == 0)
        put(&out, 0x01, 8);
    if (area.data)
        put_string(&out, area);
    return test_send(capture, PWS_PDU_NR_SIB8, (pws_bytes){out.octets, (out.bits + 7) / 8});
}

bool test_has(const test_capture *capture, const pws_event *event, pws_finding finding)
{
    return pws_event_has(capture->session->timeline, event, PWS_SECOND_PASS, finding);
}

pws_bytes test_hex(pws_arena *arena, const char *hex)
{
    uint8_t *octets = pws_arena_alloc(arena, strlen(hex) / 2);
    size_t digits = 0;

    for (; *hex; hex++) {
        if (*hex != ' ') {
            octets[digits / 2] = (uint8_t)(octets[digits / 2] << 4 | g_ascii_xdigit_value(*hex));
            digits++;
        }
    }
    return (pws_bytes){octets, digits / 2};
}
