/* A whole capture, through the timeline, the rules and every report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "plugin/base/bits.h"
#include "plugin/report/document.h"
#include "plugin/report/formats.h"
#include "plugin/report/node.h"
#include "tests/unit/support.h"

#include <string.h>

static void write_reports(const pws_session *session)
{
    pws_node *document = pws_document_of(session);
    pws_node *report = pws_node_new();
    pws_node *input = pws_put_object(pws_put_array(report, "inputs"), NULL);
    GString *out = g_string_new(NULL);

    pws_node_write_json(document, out);
    g_assert_cmpuint(pws_json_read(out->str, input), ==, 0);
    pws_text_report(report, false, g_string_truncate(out, 0));
    pws_node_write_json(report, out);
    pws_junit_report(report, out);
    pws_html_report(report, out);
    pws_geojson_report(report, out);
    g_assert_true(g_utf8_validate(out->str, (gssize)out->len, NULL));
    g_assert_null(strchr(out->str, '\033'));
    g_string_free(out, TRUE);
    pws_node_free(report);
    pws_node_free(document);
}

/* A whole capture, through the analysis and every report. A record is a kind, an octet for its source and
 * time, a length of two octets, and the PDU. */
void fuzz_session(pws_bytes input)
{
    static const int64_t steps[] = {PWS_SECOND / 10, 11 * PWS_SECOND, 2 * PWS_HOUR, -PWS_SECOND};
    static GBytes *previous;
    pws_settings settings = pws_settings_default();
    pws_bits bits = pws_bits_over(input);
    pws_pdu pdu = {.source = PWS_NO_SOURCE};

    if (fuzz_is_repeat(&previous, fuzz_whole_records(input, 2)))
        return;
    settings.has_location = true;
    settings.location = (pws_point){48, 11};
    settings.max_cells = 6;
    settings.max_versions = 12;

    test_capture *capture = test_capture_new(&settings);

    for (;;) {
        pdu.kind = fuzz_kind(pws_bits_read(&bits, 8));
        pdu.cut = pws_bits_read(&bits, 4) == 15;
        pdu.source.arfcn = (int32_t)pws_bits_read(&bits, 2) - 1;
        pdu.stamp.when += steps[pws_bits_read(&bits, 2)];
        pdu.stamp.frame++;
        pdu.bytes = pws_bits_octets(&bits, pws_bits_read(&bits, 16));
        if (bits.failed)
            break;
        pws_session_receive(capture->session, &pdu);
    }
    write_reports(capture->session);
    test_capture_free(capture);
}
