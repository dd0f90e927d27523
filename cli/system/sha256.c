/* The SHA-256 of each input.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/sha256.h"

#include "cli/system/platform.h"

#include <glib/gstdio.h>
#ifdef PWS_HAS_GCRYPT
#include <gcrypt.h>
#endif

#define BLOCK_SIZE 65536

/* Returns false after an error or a signal. */
static bool read_blocks(int file, void (*add)(void *sum, const char *block, size_t size), void *sum)
{
    char *block = g_malloc(BLOCK_SIZE);
    gssize count = pws_platform_seek(file, SEEK_SET) == 0 ? 1 : -1;

    while (count > 0 && !pws_platform_signals() && (count = pws_platform_read(file, block, BLOCK_SIZE)) > 0)
        add(sum, block, (size_t)count);
    g_free(block);
    return count == 0;
}

#ifdef PWS_HAS_GCRYPT
static void add_block(void *sum, const char *block, size_t size)
{
    gcry_md_write(sum, block, size);
}

/* Libgcrypt uses the processor's SHA instructions. GLib's hash takes longer than checking a log does. */
char *pws_sha256_of(int file)
{
    gcry_md_hd_t sum = NULL;

    if (!gcry_check_version(NULL) || gcry_md_open(&sum, GCRY_MD_SHA256, 0))
        return NULL;

    const unsigned char *digest =
        read_blocks(file, add_block, sum) ? gcry_md_read(sum, GCRY_MD_SHA256) : NULL;
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; digest && i < gcry_md_get_algo_dlen(GCRY_MD_SHA256); i++)
        g_string_append_printf(text, "%02x", digest[i]);
    gcry_md_close(sum);
    return g_string_free(text, digest == NULL);
}
#else
static void add_block(void *sum, const char *block, size_t size)
{
    g_checksum_update(sum, (const guchar *)block, (gssize)size);
}

char *pws_sha256_of(int file)
{
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    char *sha256 = read_blocks(file, add_block, sum) ? g_strdup(g_checksum_get_string(sum)) : NULL;

    g_checksum_free(sum);
    return sha256;
}
#endif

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
