/* The SHA-256 of each input.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/sha256.h"

#include "cli/system/platform.h"

#include <glib/gstdio.h>

#define BLOCK_SIZE 65536

char *pws_sha256_of(int file)
{
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    char *block = g_malloc(BLOCK_SIZE);
    gssize count = pws_platform_seek(file, SEEK_SET) == 0 ? 1 : -1;

    while (count > 0 && !pws_platform_signals() && (count = pws_platform_read(file, block, BLOCK_SIZE)) > 0)
        g_checksum_update(sum, (const guchar *)block, count);

    char *sha256 = count == 0 ? g_strdup(g_checksum_get_string(sum)) : NULL;

    g_free(block);
    g_checksum_free(sum);
    return sha256;
}

static void *hash_file(void *path)
{
    int file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? pws_platform_open(path, false) : -1;
    char *sha256 = file >= 0 ? pws_sha256_of(file) : NULL;

    if (file >= 0)
        g_close(file, NULL);
    return sha256;
}

GThread *pws_sha256_start(const char *path)
{
    return g_thread_new("sha256", hash_file, (void *)path);
}

void pws_add_sha256(pws_node *entry, const char *name, char *sha256)
{
    if (!sha256)
        return;

    pws_node *file = pws_put_object(
        pws_get(entry, "files") ? pws_get(entry, "files") : pws_put_array(entry, "files"), NULL);

    pws_put_string(file, "file", name);
    pws_put_string(file, "sha256", sha256);
    g_free(sha256);
}
