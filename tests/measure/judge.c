/* Judges captures without tshark, whose start takes a hundred times longer than a small capture does.
 *
 * Each line of standard input is a PDU: KIND NANOSECONDS INTERFACE PCI FROM TO STREAM STATUS TRANSPORT HEX
 * JSON. A time or PCI of -1 is none, and FROM and TO are the last octets of two addresses, or 0. STREAM,
 * STATUS and JSON, which is in hex too, are for HTTP/2. TRANSPORT has the bits of the enum below. A line "set
 * GRACE COMPLETE" begins a capture with those settings. An empty line ends a capture, and prints its document
 * on one line. tests/pwslab/judge.py is the other side.
 *
 * Before a capture's PDUs, "extract" or "extract ID:SERIAL" adds its extract to the document, in base64. A
 * line "frame NANOSECONDS HEX" is a frame of an extract.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/extract.h"
#include "plugin/extract/replay.h"
#include "plugin/report/document.h"
#include "plugin/timeline/only.h"
#include "tests/unit/support.h"

#include <stdio.h>
#include <string.h>

enum { KIND, TIME, INTERFACE, PCI, FROM, TO, STREAM, STATUS, TRANSPORT, HEX, JSON, WORDS };
enum { NUMBERED = 1, FOLLOWS_GAP = 2, ACKNOWLEDGED = 4 };

#define MAX_LINE (1 << 18)

static pws_pdu_kind kind_named(const char *name)
{
    static const char *const names[PWS_PDU_KINDS] = {
        [PWS_PDU_NR_BCCH] = "nr-bcch",   [PWS_PDU_NR_DCI] = "nr-dci",
        [PWS_PDU_LTE_BCCH] = "lte-bcch", [PWS_PDU_LTE_PCCH] = "lte-pcch",
        [PWS_PDU_SBCAP] = "sbcap",       [PWS_PDU_S1AP] = "s1ap",
        [PWS_PDU_NGAP] = "ngap",         [PWS_PDU_F1AP] = "f1ap",
        [PWS_PDU_OTHER] = "other",       [PWS_PDU_NAMF] = "namf",
        [PWS_PDU_LOGCAT] = "logcat",     [PWS_PDU_AT] = "at",
        [PWS_PDU_UNREAD] = "unread",     [PWS_PDU_LTE_BCCH_BR] = "lte-bcch-br",
        [PWS_PDU_NB_BCCH] = "nb-bcch",   [PWS_PDU_NB_PCCH] = "nb-pcch"};

    for (int kind = 0; kind < PWS_PDU_KINDS; kind++) {
        if (g_strcmp0(names[kind], name) == 0)
            return (pws_pdu_kind)kind;
    }
    g_error("unknown kind %s", name);
}

static pws_journal *journal; /* or NULL */

static void receive(const pws_pdu *pdu, void *context)
{
    pws_session *session = context;
    const pws_event *first = pws_session_receive(session, pdu);

    if (journal)
        pws_journal_add(journal, session->timeline, pdu, first);
}

static void start_journal(char *warning)
{
    pws_only only = {0};

    pws_only_parse(g_strstrip(warning), &only);
    journal = pws_journal_new(only);
}

static void replay_line(test_capture *capture, const char *line)
{
    static pws_replay replay;
    pws_arena *octets = pws_arena_new();
    char *hex = NULL;
    pws_stamp stamp = {++capture->now.frame, 0, g_ascii_strtoll(line, &hex, 10)};

    if (stamp.frame == 1)
        replay = (pws_replay){capture->session->timeline, receive, .context = capture->session};
    pws_replay_frame(&replay, test_hex(octets, hex), false, stamp);
    pws_arena_free(octets);
}

static void put_extract(pws_node *document, const pws_session *session)
{
    GByteArray *pcapng = g_byte_array_new();
    pws_extract_result result = pws_extract_write(journal, session, pcapng);
    char *encoded = g_base64_encode(pcapng->data, pcapng->len);

    pws_put_string(document, "extract", encoded);
    pws_put_number(document, "tolerance", (double)result.tolerance);
    pws_put_number(document, "others", result.others);
    g_free(encoded);
    g_byte_array_unref(pcapng);
    g_clear_pointer(&journal, pws_journal_free);
}

static void receive_line(test_capture *capture, const char *line)
{
    static const bool yes = true;
    char **words = g_strsplit(line, " ", WORDS);
    pws_arena *octets = pws_arena_new();
    int64_t numbers[WORDS] = {0};

    g_assert_cmpuint(g_strv_length(words), ==, WORDS);
    for (int word = TIME; word < HEX; word++)
        numbers[word] = g_ascii_strtoll(words[word], NULL, 10);

    pws_pdu pdu = {kind_named(words[KIND]), test_hex(octets, words[HEX]),
                   .untimed = numbers[TIME] == PWS_NONE, .source = PWS_NO_SOURCE,
                   .stamp = {.frame = ++capture->now.frame, .when = MAX(numbers[TIME], 0)}};

    pdu.http =
        (pws_http){test_hex(octets, words[JSON]), (uint32_t)numbers[STREAM], (uint32_t)numbers[STATUS]};
    pdu.transport = (pws_transport){.acknowledged = numbers[TRANSPORT] & ACKNOWLEDGED ? &yes : NULL,
                                    .is_numbered = numbers[TRANSPORT] & NUMBERED,
                                    .follows_gap = numbers[TRANSPORT] & FOLLOWS_GAP};
    /* A network PDU without octets stands for a heartbeat. */
    if (pdu.kind >= PWS_PDU_SBCAP && pdu.kind <= PWS_PDU_F1AP && !pdu.bytes.length && !pdu.http.json.length &&
        !pdu.http.status) {
        pdu.transport.protocol = pdu.kind;
        pdu.kind = PWS_PDU_OTHER;
    }
    pdu.source.interface_id = (uint32_t)numbers[INTERFACE];
    pdu.source.pci = (int32_t)numbers[PCI];
    pdu.source.address_length = numbers[FROM] ? 4 : 0;
    pdu.source.from[3] = (uint8_t)numbers[FROM];
    pdu.source.to[3] = (uint8_t)numbers[TO];
    receive(&pdu, capture->session);
    pws_arena_free(octets);
    g_strfreev(words);
}

static void print_document(const pws_session *session)
{
    pws_node *document = pws_document_of(session);
    GString *out = g_string_new(NULL);

    if (journal)
        put_extract(document, session);
    pws_node_write_line(document, out);
    puts(out->str);
    g_string_free(out, TRUE);
    pws_node_free(document);
}

int main(void)
{
    static char line[MAX_LINE];
    test_capture *capture = test_capture_new(NULL);

    while (fgets(line, sizeof line, stdin)) {
        if (g_str_has_prefix(line, "set ")) {
            char *rest = NULL;

            capture->session->timeline->settings.start_grace =
                g_ascii_strtoll(line + 4, &rest, 10) * PWS_SECOND;
            capture->session->timeline->settings.complete = g_ascii_strtoll(rest, NULL, 10);
            continue;
        }
        if (*line != '\n') {
            line[strcspn(line, "\n")] = '\0';
            if (g_str_has_prefix(line, "extract"))
                start_journal(line + strlen("extract"));
            else if (g_str_has_prefix(line, "frame "))
                replay_line(capture, line + strlen("frame "));
            else
                receive_line(capture, line);
            continue;
        }
        print_document(capture->session);
        test_capture_free(capture);
        capture = test_capture_new(NULL);
    }
    test_capture_free(capture);
    return 0;
}
