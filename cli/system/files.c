/* Reading a whole input, and writing an output whole or not at all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/files.h"

#include "cli/system/platform.h"
#include "plugin/base/escape.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>

char *pws_read_file(const char *path, size_t limit, GByteArray *contents)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : g_fopen(path, "rb");
    uint8_t block[16384];
    size_t size = 0;
    char *problem = NULL;

    while (stream && contents->len <= limit && (size = fread(block, 1, sizeof block, stream)) > 0)
        g_byte_array_append(contents, block, (guint)size);
    if (!stream || ferror(stream))
        problem = g_strdup_printf("cannot read it: %s", g_strerror(errno));
    else if (contents->len > limit)
        problem = g_strdup_printf("it is larger than the limit of %zu MiB", limit >> 20);
    if (stream && stream != stdin)
        (void)fclose(stream);
    return problem;
}

/* Closes the descriptor, which is -1 if errno has the cause. */
static char *write_and_close(int descriptor, pws_bytes contents)
{
    bool written = descriptor >= 0 && pws_platform_write(descriptor, contents.data, contents.length) >= 0;
    char *problem = written ? NULL : g_strdup(g_strerror(errno));

    if (descriptor >= 0 && !g_close(descriptor, NULL) && !problem)
        problem = g_strdup(g_strerror(errno));
    return problem;
}

/* g_file_set_contents would give the new file the default mode. */
static char *replace(const char *path, pws_bytes contents)
{
    char *folder = g_path_get_dirname(path);
    char *draft = g_build_filename(folder, ".pws-check-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(draft, O_WRONLY, g_file_test(path, G_FILE_TEST_EXISTS) ? 0600 : 0666);

    if (descriptor >= 0)
        pws_platform_copy_access(path, descriptor);

    char *problem = write_and_close(descriptor, contents);

    if (!problem && g_rename(draft, path) != 0)
        problem = g_strdup(g_strerror(errno));
    if (problem && descriptor >= 0)
        (void)g_remove(draft);
    g_free(draft);
    g_free(folder);
    return problem;
}

bool pws_is_stream(const char *path)
{
    return strcmp(path, "-") == 0 ? pws_platform_size(PWS_STDIN) < 0 : pws_platform_is_stream(path);
}

static int descriptor_of(const char *output)
{
    return strcmp(output, "-") == 0 ? PWS_STDOUT : pws_platform_named_descriptor(output);
}

bool pws_is_stdout(const char *path)
{
    return descriptor_of(path) == PWS_STDOUT;
}

char *pws_write_file(const char *path, pws_bytes contents)
{
    int ours = descriptor_of(path);

    /* A descriptor that the shell opened is written as it is, so that its position and >> are honoured. */
    if (ours >= 0)
        return write_and_close(pws_platform_duplicate(ours), contents);
    /* A device or pipe cannot be replaced by renaming, and must not be. */
    if (pws_is_stream(path))
        return write_and_close(pws_platform_open(path, true), contents);

    char *target = pws_platform_resolve(path);
    char *problem = replace(target, contents);

    g_free(target);
    return problem;
}

bool pws_is_appended_to(const char *path)
{
    return descriptor_of(path) >= 0 || pws_is_stream(path);
}

void pws_add_problem(GPtrArray *problems, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(problems, g_strchomp(g_strdup_vprintf(format, arguments)));
    va_end(arguments);
}

void pws_add_remark(pws_node *entry, const char *format, ...)
{
    GString *remark = g_string_new(NULL);
    va_list arguments;

    va_start(arguments, format);
    g_string_vprintf(remark, format, arguments);
    va_end(arguments);
    pws_put_built(pws_get(entry, "remarks") ? pws_get(entry, "remarks") : pws_put_array(entry, "remarks"),
                  NULL, remark);
}

void pws_add_cut_short(pws_node *entry, const char *name)
{
    pws_put_string(pws_get(entry, "cut_short") ? pws_get(entry, "cut_short")
                                               : pws_put_array(entry, "cut_short"),
                   NULL, name);
}

void pws_tell(const char *subject, const char *message)
{
    GString *line = g_string_new("pws-check: ");

    if (subject) {
        pws_escape_line(line, subject, 0);
        g_string_append(line, ": ");
    }
    pws_escape_line(line, message, 0);
    g_string_append_c(line, '\n');
    (void)pws_platform_write(PWS_STDERR, line->str, line->len);
    g_string_free(line, TRUE);
}
