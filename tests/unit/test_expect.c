/* CAP files, and how a warning compares with an expectation.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap.h"
#include "cli/plan/match.h"

#include <string.h>

#define NAMESPACE "\"urn:oasis:names:tc:emergency:cap:1.2\""
#define ALERT(infos) "<alert xmlns=" NAMESPACE ">" infos "</alert>"
#define INFO(text, area) "<info><description>" text "</description><area>" area "</area></info>"
#define POLYGON(points) "<polygon>" points "</polygon>"
#define CIRCLE(numbers) "<circle>" numbers "</circle>"
#define PARAMETER(name, value)                                                                               \
    "<parameter><valueName>" name "</valueName><value>" value "</value></parameter>"
#define SQUARE POLYGON("48,11 49,11 49,12 48,12 48,11")

static pws_node *parse(const char *xml, GError **error)
{
    return pws_cap_parse((pws_bytes){(const uint8_t *)xml, strlen(xml)}, error);
}

static void assert_says(const char *message, const char *words)
{
    if (!strstr(message, words))
        g_error("\"%s\" lacks \"%s\"", message, words);
}

/* `shapes` are the warning's, in CAP's notation. */
static void assert_match(const pws_step *wanted, const char *text, const char *shapes, bool exact,
                         const char *says)
{
    char *xml = g_strdup_printf(ALERT(INFO("-", "%s")), shapes);
    pws_node *warning = parse(xml, NULL);
    GString *detail = g_string_new(NULL);

    pws_put_string(warning, "text", text);
    pws_put_copy(warning, "area", pws_get(pws_first(warning, "infos"), "area"));

    pws_entry entry = pws_entry_of(warning);

    pws_node *explained = pws_match_explain(wanted, &entry);

    for (const pws_node *each = pws_first(explained, "remarks"); each; each = each->next)
        g_string_append_printf(detail, "%s; ", pws_get_string(each, "text"));
    pws_node_free(explained);
    assert_says(detail->str, says);
    g_assert_cmpint(pws_match_is_exact(pws_match_of(wanted, &entry)), ==, exact);
    g_assert_cmpint(pws_step_matches(wanted, &entry), ==, exact);
    g_string_free(detail, TRUE);
    pws_node_free(warning);
    g_free(xml);
}

static void assert_alert(const char *xml, const char *text, const char *shapes, bool exact, const char *says)
{
    GError *error = NULL;
    pws_node *alert = parse(xml, &error);
    pws_step wanted = PWS_BLANK_STEP;

    wanted.alert = alert;
    g_assert_no_error(error);
    assert_match(&wanted, text, shapes, exact, says);
    pws_node_free(alert);
}

static void test_text(void)
{
    pws_step wanted = PWS_BLANK_STEP;

    wanted.text = "Gr\xc3\xbcn ist gut";
    assert_match(&wanted, wanted.text, "", true, "");
    assert_match(&wanted, "Gr\xc3\xbcn ist", "", false, "ends after character 8, without \" gut\"");
    assert_match(&wanted, "Gr\xc3\xbcn ist gut ", "", false, "goes on after character 12");
    assert_match(&wanted, "Gr\xc3\xb6n ist gut", "", false, "from character 3 ");
    assert_match(&wanted, "Gr\xc3\xbcn\xc2\xa0ist gut", "", false, "(U+00A0 for U+0020)");
    assert_match(&wanted, "gut ist Gr\xc3\xbcn", "", false, "from character 1 ");
    assert_match(&wanted, NULL, "", false, "it has no text");
}

static void test_texts_of_an_alert(void)
{
    /* clang-format off */
    const char *xml = ALERT("<info><description>\n  Long &amp;\n  <![CDATA[<wide>]]>\n</description>"
                            PARAMETER("CMAMtext", "Short") PARAMETER("CMAMlongtext", "Longer")
                            PARAMETER("WEAHandling", "Other") "<area>" SQUARE "</area></info>"
                            "<info><language>es-US</language><headline>Title</headline>"
                            PARAMETER("CMAMtext", "Corto") "</info>");
    /* clang-format on */

    assert_alert(xml, "Long & <wide>", SQUARE, true, "description in en-US");
    assert_alert(xml, "Short", SQUARE, true, "CMAMtext in en-US");
    assert_alert(xml, "Longer", SQUARE, true, "CMAMlongtext");
    assert_alert(xml, "Corto", SQUARE, true, "CMAMtext in es-US");
    assert_alert(xml, "Corto", "", false, "it has no shape");
    assert_alert(xml, "Corte", SQUARE, false, "from character 5 ");
    assert_alert(xml, "Other", SQUARE, false, "from character 1 ");
    assert_alert(xml, "Title", SQUARE, false, "from character 1 ");
}

static void test_several_blocks_in_one_language(void)
{
    const char *xml =
        ALERT(INFO("Flood", SQUARE) INFO("Storm", CIRCLE("1,2 3")) INFO("Flood", CIRCLE("50,8 2")));

    assert_alert(xml, "Flood", CIRCLE("50,8 2") SQUARE, true, "2 shapes");
    assert_alert(xml, "Flood", SQUARE, false, "circle 1, around 50,8, is missing");
    assert_alert(xml, "Storm", CIRCLE("1,2 3"), true, "1 shape");
    assert_alert(xml, "Storm", SQUARE, false, "is missing");
}

/* ATIS-0700041 codes a position in steps of 180 and 360 degrees over 2^22, and a radius in 64ths of a km. A
 * degree of latitude is 111.2 km. */
static void test_shapes(void)
{
    static const struct {
        const char *expected, *sent;
        bool exact;
        const char *says;
    } cases[] = {
        {SQUARE, POLYGON("49,12 49,11 48,11 48,12"), true, "1 shape"},
        {SQUARE, POLYGON("47.99996,10.99992 49,11 49,11 49,12 48,12"), true, "1 shape"},
        {SQUARE, POLYGON("48,11 49.0001,11 49,12 48,12"), false,
         "polygon 1 is up to 11 m off, at 49.0001,11"},
        {SQUARE, POLYGON("48,11 49,12 49,11 48,12"), false, "polygon 1 is up to"},
        {SQUARE, POLYGON("48,11 49,11 49,12"), false, "3 corners for 4"},
        {SQUARE, POLYGON("11,48 11,49 12,49 12,48"), false, "latitude and longitude are swapped"},
        {SQUARE CIRCLE("50,8 2"), CIRCLE("50,8 2.015") SQUARE, true, "2 shapes"},
        {SQUARE CIRCLE("50,8 2"), SQUARE, false, "circle 1, around 50,8, is missing"},
        {SQUARE, SQUARE CIRCLE("50,8 2"), false, "is not in the alert"},
        {CIRCLE("50,8 2"), CIRCLE("50,8 2.02"), false, "a radius of 2020 m for 2000 m"},
        {CIRCLE("50,8 2"), CIRCLE("50.001,8 2"), false, "centre 111 m off"},
        {CIRCLE("0,180 2"), CIRCLE("0,-180 2"), true, "1 shape"},
        {"", SQUARE, false, "is not in the alert"},
        {"<geocode/>", SQUARE, true, "not compared"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        char *xml = g_strdup_printf(ALERT(INFO("Text", "%s")), cases[i].expected);

        assert_alert(xml, "Text", cases[i].sent, cases[i].exact, cases[i].says);
        g_free(xml);
    }
}

static void test_a_polygon_that_no_request_holds(void)
{
    GString *xml = g_string_new(ALERT(INFO("Text", POLYGON("POINTS"))));

    for (unsigned i = 0; i < 186; i++)
        g_string_replace(xml, "POINTS", i % 2 ? "48,11 POINTS" : "49,12 POINTS", 1);
    g_string_replace(xml, "POINTS", "", 1);
    assert_alert(xml->str, "Text", SQUARE, false, "need 1025 octets");
    g_string_free(xml, TRUE);
}

static void test_forms_of_a_file(void)
{
    static const char *const encodings[] = {"UTF-8",  "UTF-16",     "UTF-16BE",
                                            "UTF-32", "ISO-8859-1", "windows-1252"};

    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        char *xml = g_strdup_printf("<?xml version='1.0' encoding='%s'?>\r\n<feed><c:alert xmlns:c=" NAMESPACE
                                    "><c:info><description>Foreign</description><c:description>Gr\xc3\xbcn"
                                    "</c:description></c:info></c:alert></feed>",
                                    encodings[i]);
        gsize size = 0;
        char *file = g_convert(xml, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        pws_node *alert = pws_cap_parse((pws_bytes){(const uint8_t *)file, size}, NULL);

        g_assert_cmpstr(pws_get_string(pws_first(pws_first(alert, "infos"), "texts"), "text"), ==,
                        "Gr\xc3\xbcn");
        pws_node_free(alert);
        g_free(file);
        g_free(xml);
    }
}

static void test_causes(void)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {"{\"alert\": 1}", "not CAP"},
        {"<html/>", "no <alert>"},
        {"<alert>" INFO("a", "") "</alert>", "namespace"},
        {"<alert xmlns=" NAMESPACE ">" INFO("a", ""), "damaged"},
        {ALERT(""), "no <info>"},
        {ALERT(INFO(" ", "<geocode/>")), "nothing to compare"},
        {ALERT(INFO("\xfc", "")), "from octet 72 it is no text in UTF-8"},
        {"<!DOCTYPE alert [<!ENTITY e \"a\">]>" ALERT(INFO("&e;", "")), "not CAP"},
        {ALERT(INFO("a<b/>", "")), "only text"},
        {ALERT(INFO("a", POLYGON("1,2 3,4"))), "three or more"},
        {ALERT(INFO("a", POLYGON("1,2 3,4 95,6"))), "point 3 of a polygon"},
        {ALERT(INFO("a", CIRCLE("1,2 nan"))), "radius"},
        {"<feed>" ALERT(INFO("a", "")) ALERT(INFO("b", "")) "</feed>", "second alert"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;

        g_assert_null(parse(cases[i][0], &error));
        assert_says(error->message, cases[i][1]);
        g_error_free(error);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/expect/text", test_text);
    g_test_add_func("/expect/texts-of-an-alert", test_texts_of_an_alert);
    g_test_add_func("/expect/several-blocks-in-one-language", test_several_blocks_in_one_language);
    g_test_add_func("/expect/shapes", test_shapes);
    g_test_add_func("/expect/a-polygon-that-no-request-holds", test_a_polygon_that_no_request_holds);
    g_test_add_func("/expect/forms-of-a-file", test_forms_of_a_file);
    g_test_add_func("/expect/causes", test_causes);
    return g_test_run();
}
