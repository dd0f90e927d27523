/* Replays the fuzzers' seeds and the inputs that they found, whole and cut short. The targets hold the
 * assertions. ./test --long cuts at every length, and ./test at every fifth.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

/* Each cut of a long input would take minutes in all. */
#define MAX_CUTS 1024

static void replay(const fuzz_target *target, const char *contents, size_t length)
{
    /* A copy of the exact size, so that a sanitizer sees a read past its end. */
    uint8_t *copy = g_memdup2(contents, length);

    target->run((pws_bytes){copy, length});
    g_free(copy);
}

static unsigned replay_folder(const fuzz_target *target, const char *variable, const char *below)
{
    char *path = g_build_filename(g_getenv(variable), below, target->name, NULL);
    GDir *folder = g_dir_open(path, 0, NULL);
    size_t stride = g_getenv("PWS_LONG") ? 1 : 5;
    unsigned count = 0;

    for (const char *name = NULL; folder && (name = g_dir_read_name(folder)); count++) {
        char *file = g_build_filename(path, name, NULL);
        char *contents = NULL;
        gsize size = 0;

        g_assert_true(g_file_get_contents(file, &contents, &size, NULL));
        for (size_t length = 0; length < size && length <= MAX_CUTS; length += stride)
            replay(target, contents, length);
        replay(target, contents, size);
        g_free(contents);
        g_free(file);
    }
    if (folder)
        g_dir_close(folder);
    g_free(path);
    return count;
}

static void test_target(gconstpointer target)
{
    g_assert_cmpuint(replay_folder(target, "PWS_BUILD", "tests/seeds"), >, 0);
    replay_folder(target, "PWS_SOURCE", "testdata/fuzz");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        char *name = g_strconcat("/fuzz-inputs/", target->name, NULL);

        g_test_add_data_func(name, target, test_target);
        g_free(name);
    }
    return g_test_run();
}
