/* A phone's logs and the table of stock Android, without Wireshark. The lines are those of Android's source.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/handset.h"
#include "plugin/handset/logcat.h"
#include "tests/unit/support.h"

#include <string.h>

#define AT(time, tag) "06-15 18:" time "  3360  3360 D " tag ": "
#define G(time) AT(time, "GsmCellBroadcastHandler")
#define A(time) AT(time, "CBAlertService")
#define RIL(time) AT(time, "RILJ    ")
#define OTHER(time) AT(time, "Telecom ") "private\n"
#define HEAD(identifier)                                                                                     \
    "SmsCbMessage{geographicalScope=1, serialNumber=16400, location=[26201,-1,-1], "                         \
    "serviceCategory=" identifier ", language=en, body="
#define TAIL(geo)                                                                                            \
    ", priority=3, SmsCbCmasInfo{messageClass=1}, maximumWaitingTime=5, received time=1750000010500, "       \
    "slotIndex = 0, geo=" geo "}\n"
#define MESSAGE(identifier) HEAD(identifier) "Flood" TAIL("null")
#define NEW(time, identifier) G(time) "Not a duplicate message. " MESSAGE(identifier)
#define SENT(time, identifier) G(time) "Dispatching emergency SMS CB, SmsCbMessage is: " MESSAGE(identifier)
#define SHOW(time) A(time) "onStartCommand: cellbroadcastreceiver.SHOW_NEW_ALERT\n"

static pws_arena *arena;
static pws_handset *handset;
static GString *marks, *kept;
static uint32_t frames;
static unsigned problems;

static void receive(pws_pdu_kind kind, pws_bytes bytes, int64_t when)
{
    const pws_handset_record *record = pws_handset_decode(arena, kind, bytes);

    problems += record->problem != NULL;
    if (!record->problem)
        pws_handset_receive(arena, handset, record, (pws_stamp){.frame = ++frames, .when = when});
}

static void receive_text(pws_pdu_kind kind, const char *text, int64_t when)
{
    receive(kind, (pws_bytes){(const uint8_t *)text, strlen(text)}, when);
}

static void take_record(void *context G_GNUC_UNUSED, const pws_logcat_record *record)
{
    if (record->is_mark)
        g_string_append_printf(marks, strcmp(record->text, PWS_MARK_START) ? "%u]" : "[%u-", record->line);
    g_string_append(kept, record->text);
    receive_text(PWS_PDU_LOGCAT, record->text, record->when);
}

static void start(void)
{
    handset = PWS_NEW(arena, pws_handset);
    problems = 0;
    g_string_truncate(marks, 0);
    g_string_truncate(kept, 0);
}

static const pws_reception *reception(unsigned position)
{
    g_assert_cmpuint(position, <, handset->receptions.count);
    return handset->receptions.items[position];
}

/* Returns each reception's identifier and outcome. */
static const char *read_logcat(const char *text)
{
    pws_logcat *logcat = pws_logcat_new(take_record, NULL);
    char **lines = g_strsplit(text, "\n", -1);
    GString *all = g_string_new(NULL);

    start();
    for (unsigned i = 0; lines[i]; i++)
        pws_logcat_read_line(logcat, g_strchomp(lines[i]), i + 1);
    pws_logcat_end(logcat);
    pws_logcat_free(logcat);
    g_strfreev(lines);
    for (unsigned i = 0; i < handset->receptions.count; i++)
        g_string_append_printf(all, "%u %s;", reception(i)->message.identifier,
                               pws_handset_outcome_name(reception(i)->outcome));

    const char *result = pws_arena_string(arena, all->str);

    g_string_free(all, TRUE);
    return result;
}

/* clang-format off */
static void test_outcomes(void)
{
    static const struct {
        const char *log, *outcomes;
    } cases[] = {
        {NEW("00:00.000", "4371"), "4371 received;"},
        /* The app accepts the first in silence, drops the second, and only then shows the first. */
        {SENT("00:00.000", "4370") SENT("00:00.010", "4383")
         A("00:00.020") "ignoring the alert due to language mismatch. Message lang=en, device lang=de\n"
         SHOW("00:00.030"), "4370 alert;4383 ignored;"},
        {SENT("00:00.000", "4380") SENT("00:00.010", "4371")
         A("00:00.020") "ignoring alert of type 4380 by user preference\n", "4380 ignored;4371 received;"},
        {SENT("00:00.000", "4371") SHOW("01:00.000"), "4371 received;"},
        {SENT("00:00.000", "4371") SHOW("00:00.100") A("00:00.101") "Not active user, ignore the alert display\n",
         "4371 ignored;"},
        /* Android 9 finds duplicates in the app. */
        {SENT("00:00.000", "4371") SHOW("00:00.100") SENT("00:05.000", "4371")
         A("00:05.100") "ignoring the duplicate alert {mServiceCategory: 4371 serial number: 16400}\n",
         "4371 alert;4371 duplicate;"},
        {NEW("00:00.000", "4371") G("00:05.000") "Waiting: broadcast location timed out\n", "4371 outside area;"},
        /* A geo-fencing trigger releases it. */
        {NEW("00:00.000", "4371") G("00:05.000") "Waiting: broadcast location timed out\n"
         SENT("20:00.000", "4371") SHOW("20:00.100"), "4371 alert;"},
        /* The modem's octets and Android's message are one reception. */
        {RIL("00:00.000") "[UNSL]< UNSOL_RESPONSE_NEW_BROADCAST_SMS 40101113011146f6fb4d06 [PHONE0]\n"
         NEW("00:00.020", "4371") SENT("00:00.060", "4371") SHOW("00:00.100"), "4371 alert;"},
        {RIL("00:00.000") "[UNSL]< UNSOL_RESPONSE_NEW_BROADCAST_SMS 40101113601146f6fb4d06 [SUB0]\n"
         G("00:00.020") "Can't create SmsCbHeader, ex = IllegalArgumentException\n", "4371 ignored;"},
        /* adb reconnects, and prints the buffer again. */
        {SENT("00:00.000", "4371") SHOW("00:00.100") "--------- beginning of main\n"
         SENT("00:00.000", "4371") SHOW("00:00.100"), "4371 alert;"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_cmpstr(read_logcat(cases[i].log), ==, cases[i].outcomes);
        g_assert_cmpuint(problems, ==, 0);
    }
}

static void test_texts_and_areas(void)
{
    read_logcat(G("00:00.000") "Not a duplicate message. " HEAD("4371") "One, priority=1}\n" G("00:00.000") "\n"
                G("00:00.000") " two" TAIL("circle|48.099989891052246,11.49993896484375|203.125"));
    g_assert_cmpstr(reception(0)->message.text, ==, "One, priority=1}\n\n two");
    g_assert_cmpstr(reception(0)->message.plmn, ==, "26201");

    const pws_area_element *circle = reception(0)->message.area->elements.items[1];

    g_assert_cmpfloat(circle->points[0].latitude, ==, 48.099989891052246);
    g_assert_cmpfloat(circle->points[0].longitude, ==, 11.49993896484375);
    g_assert_cmpfloat(circle->radius, ==, 203.125);

    /* Android 9 logs no area, and logd may cut one. */
    read_logcat(G("00:00.000") "Dispatching SMS CB, SmsCbMessage is: " HEAD("919") "Old, priority=0}\n"
                G("00:01.000") "Not a duplicate message. " HEAD("4371") "Cut, priority=3, geo=polygon|48.1,11");
    g_assert_cmpstr(reception(0)->message.text, ==, "Old");
    g_assert_cmpstr(reception(1)->message.text, ==, "Cut");
    g_assert_false(reception(0)->message.tells_area || reception(1)->message.tells_area);
}

static void test_only_known_lines_are_kept(void)
{
    read_logcat(OTHER("00:00.000") G("00:01.000") "onLocationUpdate: location=private\n"
                G("00:01.500") "Device location is outside the broadcast area private\n"
                G("00:02.000") "Not a duplicate message. " HEAD("4371") "cut\n" G("00:02.000") "private\n"
                OTHER("00:03.000"));
    g_assert_null(strstr(kept->str, "private"));
    g_assert_cmpuint(problems, ==, 1);
}

static void test_recorded_times(void)
{
    static const struct {
        const char *log, *lines;
    } cases[] = {
        {OTHER("00:00.000") OTHER("00:09.000") OTHER("00:30.000") OTHER("00:31.000"), "[1-2][3-4]"},
        {"--------- beginning of radio\n" RIL("00:00.000") "x\n--------- beginning of main\n"
         OTHER("00:01.000") RIL("00:02.000") "x\n", "[4-5]"},
        {RIL("00:00.000") "x\n" OTHER("00:01.000"), ""},
        {"06-15 18:00:00.000  1  1 I Tag: without the debug level\n", ""},
        {OTHER("00:00.000") AT("00:01.000", "chatty  ") "uid=1001(radio) expire 4 lines\n" OTHER("00:02.000")
         AT("00:03.000", "chatty  ") "uid=1001(radio) identical 4 lines\n", "[1-1][3-4]"},
        {"12-31 23:59:59.000  1  1 D Tag: x\n01-01 00:00:01.000  1  1 D Tag: x\n", "[1-2]"},
        {"02-28 23:59:59.000  1  1 D Tag: x\n03-01 00:00:01.000  1  1 D Tag: x\n", "[1-2]"},
        {"02-29 23:59:59.000  1  1 D Tag: x\n03-01 00:00:01.000  1  1 D Tag: x\n", "[1-2]"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        read_logcat(cases[i].log);
        g_assert_cmpstr(marks->str, ==, cases[i].lines);
    }
}

static void test_channels(void)
{
    read_logcat(RIL("00:00.000") "[0412]> GSM_SET_BROADCAST_CONFIG with 1 configs :  [PHONE0]\n"
                RIL("00:00.000") "SmsBroadcastConfigInfo: Id [4370,4372] Code [0,255] ENABLED [PHONE0]\n"
                RIL("00:00.000") "[0413]> GSM_SET_BROADCAST_CONFIG with 1 configs :  [PHONE1]\n"
                RIL("00:00.000") "SmsBroadcastConfigInfo: Id [4380,4380] Code [0,255] ENABLED [PHONE1]\n");
    g_assert_null(pws_handset_channel_off(handset, 4372, frames + 1));
    g_assert_null(pws_handset_channel_off(handset, 4380, frames + 1));
    g_assert_nonnull(pws_handset_channel_off(handset, 4373, frames + 1));
    g_assert_null(pws_handset_channel_off(handset, 4373, 1));

    start();
    receive_text(PWS_PDU_AT, "+CSCB: 0,\"4370,4371-4378\",\"\"", 0);
    receive_text(PWS_PDU_AT, "+CSCB: 1,\"4378\",\"\"", 0);
    g_assert_null(pws_handset_channel_off(handset, 4378, frames));
    g_assert_nonnull(pws_handset_channel_off(handset, 4379, frames));
    g_assert_nonnull(pws_handset_channel_off(handset, 4378, frames + 1));
    g_assert_null(pws_handset_channel_off(handset, 4379, frames + 1));
}
/* clang-format on */

static void test_modem_reports(void)
{
    static const char *const malformed[] = {"+CBM: 88\n401011130111",    "+CBM: 6",  "+CBM: 1,2\n00",
                                            "+CBM: 6\n401011130132",     "+CSCB: 2", "+CSCB: 0,\"4x\"",
                                            "+CPNERU: \"1100\",\"3000\""};

    start();
    /* Pages come in any order. A modem may end UCS-2 in the middle of its padding. */
    receive_text(PWS_PDU_AT, "+CBM: 11\n4010111348220042000D00", 0);
    receive_text(PWS_PDU_AT, "+CBM: 16400,4371,72,1,2\n0416", 0);
    receive_text(PWS_PDU_AT, "+CBM: 16416,4371,16,1,1\nde\nFlut\n\n", 0);
    receive_text(PWS_PDU_AT, "+CPNERU: \"1100\",\"3000\",\"0180\"", 0);
    receive(PWS_PDU_CBS_PAGE, test_hex(arena, "3000 1101 0380"), 0);
    g_assert_cmpuint(problems, ==, 0);
    g_assert_cmpstr(reception(0)->message.text, ==, "\u0416B");
    g_assert_cmpstr(reception(1)->message.text, ==, "Flut");
    g_assert_cmpstr(reception(1)->message.language, ==, "de");
    g_assert_cmpint(reception(2)->message.warning_type, ==, 0x0180);
    g_assert_cmpuint(reception(2)->message.identifier, ==, 4352);
    g_assert_cmpint(reception(3)->message.warning_type, ==, 0x0380);
    for (size_t i = 0; i < G_N_ELEMENTS(malformed); i++) {
        receive_text(PWS_PDU_AT, malformed[i], 0);
        g_assert_cmpuint(problems, ==, i + 1);
    }
}

/* The expected values are those of Android's config.xml files. */
static void test_stock_android(void)
{
    static const struct {
        const char *sim;
        unsigned identifier;
        const char *language, *refusal;
    } cases[] = {{"999", 4371, "en", NULL},
                 {"999", 4380, "en", "\"Test alerts\" is off by default"},
                 {"999", 4396, "en", "not listed"},
                 {"001-01", 4396, "en", NULL},
                 {"26201", 4371, "de", "not listed for a SIM of MCC 262"},
                 {"262", 4383, "en", "only a phone set to \"en\""},
                 {"262", 4383, NULL, NULL},
                 {"262", 4380, "de", "testing mode"},
                 {"310", 4383, "es", "second language, \"es\", are off"},
                 {"310", 4383, "fr", "another language"},
                 {"208", 4381, "fr", NULL},
                 {"440", 4354, "ja", NULL},
                 {"440-50", 4354, "ja", "not listed"}};
    pws_sim sim;

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(pws_sim_parse(cases[i].sim, &sim));

        const char *refusal =
            pws_android_refusal(arena, pws_android_for(sim),
                                (pws_android_message){cases[i].identifier, .language = cases[i].language});

        g_test_message("%s %u: %s", cases[i].sim, cases[i].identifier, refusal ? refusal : "shown");
        g_assert_true(cases[i].refusal ? refusal && strstr(refusal, cases[i].refusal) : !refusal);
    }
    g_assert_cmpint(pws_android_memory(pws_android_for((pws_sim){214, 1})), ==, PWS_HOUR);
    g_assert_cmpint(pws_android_memory(pws_android_for(PWS_NO_SIM)), ==, 24 * PWS_HOUR);
    g_assert_false(pws_sim_parse("26", &sim) || pws_sim_parse("262-", &sim) || pws_sim_parse("262-1", &sim) ||
                   pws_sim_parse("2620001", &sim));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    arena = pws_arena_new();
    marks = g_string_new(NULL);
    kept = g_string_new(NULL);
    g_test_add_func("/handset/outcomes", test_outcomes);
    g_test_add_func("/handset/texts_and_areas", test_texts_and_areas);
    g_test_add_func("/handset/only_known_lines_are_kept", test_only_known_lines_are_kept);
    g_test_add_func("/handset/recorded_times", test_recorded_times);
    g_test_add_func("/handset/channels", test_channels);
    g_test_add_func("/handset/modem_reports", test_modem_reports);
    g_test_add_func("/handset/stock_android", test_stock_android);
    return g_test_run();
}
