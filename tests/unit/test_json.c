/* The JSON writer, and a document's way from the plugin to pws-check.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include <locale.h>
#include <math.h>
#include <string.h>

static char *line_of(const pws_node *node)
{
    GString *out = g_string_new(NULL);

    pws_node_write_line(node, out);
    return g_string_free(out, FALSE);
}

static void assert_same(const pws_node *first, const pws_node *second)
{
    char *lines[] = {line_of(first), line_of(second)};

    g_assert_cmpstr(lines[0], ==, lines[1]);
    g_free(lines[0]);
    g_free(lines[1]);
}

static bool read_lines(char *text, pws_node *input)
{
    pws_json_reader reader = {.open = {input}};

    for (char *end = strchr(text, '\n'); end; text = end + 1, end = strchr(text, '\n')) {
        *end = '\0';
        if (pws_json_read_line(&reader, text))
            return true;
    }
    return false;
}

static void assert_arrives(const pws_node *sent)
{
    GString *text = g_string_new("A line of tshark's own\n");
    pws_node *received = pws_node_new();

    pws_node_write_json(sent, text);
    g_string_replace(text, "\n", "\r\n", text->len < 1000 ? 0 : 1);
    g_assert_true(read_lines(text->str, received));
    assert_same(sent, received);
    pws_put_copy(received, "copy", sent);
    assert_same(sent, pws_get(received, "copy"));
    pws_node_free(received);
    g_string_free(text, TRUE);
}

/* RFC 8259 6 and 7. */
static void test_values(void)
{
    pws_node *root = pws_node_new();
    pws_node *list = pws_put_array(root, "a");

    /* NOLINTNEXTLINE(misc-misleading-bidirectional): the override is what must be escaped */
    pws_put_string(list, NULL, "\"\\\n\x1b\x7f\xc2\x9b\xe2\x80\xae\xef\xbf\xbe|\xff|\xc3\xa9|\xed\xa0");
    pws_put_number(list, NULL, 0.8);
    pws_put_number(list, NULL, -4294967295.0);
    pws_put_number(list, NULL, NAN);
    pws_put_flag(list, NULL, true);
    pws_put_string(list, NULL, NULL);

    char *line = line_of(root);

    g_assert_cmpstr(line, ==,
                    "{\"a\":[\"\\\"\\\\\\n\\u001b\\u007F\\u009B\\u202E\\uFFFE|\xef\xbf\xbd|\xc3\xa9|"
                    "\xef\xbf\xbd\xef\xbf\xbd\",0.8,-4294967295,null,true,null]}");
    assert_arrives(root);
    g_free(line);
    pws_node_free(root);
}

static void fill(pws_node *parent, GRand *random, unsigned depth) /* NOLINT(misc-no-recursion) */
{
    int most = depth < 2 && g_rand_int_range(random, 0, 8) == 0 ? 300 : 5;

    for (int left = g_rand_int_range(random, 0, most); left > 0; left--) {
        char text[4] = {0};
        int kind = g_rand_int_range(random, 0, depth < 5 ? 5 : 3);

        for (size_t i = 0; i + 1 < sizeof text; i++)
            text[i] = (char)g_rand_int(random);
        if (kind == 0)
            pws_put_string(parent, "text", text);
        else if (kind == 1)
            pws_put_number(parent, "number", g_rand_double_range(random, -180, 180));
        else if (kind == 2)
            pws_put_flag(parent, "flag", g_rand_boolean(random));
        else
            fill((kind == 3 ? pws_put_array : pws_put_object)(parent, "inner"), random, depth + 1);
    }
}

static void test_any_tree_arrives(void)
{
    GRand *random = g_rand_new_with_seed(1);

    for (unsigned round = 0; round < 100; round++) {
        pws_node *root = pws_node_new();

        fill(root, random, 0);
        assert_arrives(root);
        pws_node_free(root);
    }
    g_rand_free(random);
}

static void test_damage_is_refused(void)
{
    static const char *const lines[] = {"\"a\": {",
                                        "\"a\": [\n}",
                                        "]",
                                        "1",
                                        "\"a\"",
                                        "words",
                                        "\"a\": 1}{",
                                        "\"a\": \"\\ud800\"",
                                        "\"a\": [[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]"};

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        char *text = g_strdup_printf("{\n%s\n}\n", lines[i]);
        pws_node *root = pws_node_new();

        g_assert_false(read_lines(text, root));
        pws_node_free(root);
        g_free(text);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    (void)setlocale(LC_NUMERIC, "de_DE.UTF-8"); /* where it is installed */
    g_test_add_func("/json/values", test_values);
    g_test_add_func("/json/any-tree-arrives", test_any_tree_arrives);
    g_test_add_func("/json/damage-is-refused", test_damage_is_refused);
    return g_test_run();
}
