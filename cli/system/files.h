/* Reading a whole input, and writing an output whole or not at all. "-" is standard input or
 * output.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_FILES_H
#define PWS_CLI_FILES_H

#include "plugin/report/node.h"

#define PWS_FILE_SHRANK                                                                                      \
    "it shrank while it was read, so a part may be missing; check a copy that nothing writes to"

enum { PWS_STDIN, PWS_STDOUT, PWS_STDERR };

/* Whether it is a pipe or a device. */
bool pws_is_stream(const char *path);
/* Whether an output is "-", or another name for where standard output goes. */
bool pws_is_stdout(const char *path);

/* Each returns the cause of a failure, to free with g_free, or NULL. */
char *pws_read_file(const char *path, size_t limit, GByteArray *contents);
char *pws_write_file(const char *path, pws_bytes contents);
/* Whether that writes to a stream or to one of our own descriptors, and replaces nothing. */
bool pws_is_appended_to(const char *path);

static inline pws_bytes pws_mapped_bytes(GMappedFile *file)
{
    return (pws_bytes){(const uint8_t *)g_mapped_file_get_contents(file), g_mapped_file_get_length(file)};
}

/* `problems` frees its strings with g_free. */
G_GNUC_PRINTF(2, 3) void pws_add_problem(GPtrArray *problems, const char *format, ...);
/* A sentence on how an input was read, which is no problem, for its entry in the report. */
G_GNUC_PRINTF(2, 3) void pws_add_remark(pws_node *entry, const char *format, ...);
/* Records in an input's entry that a file or stream of that name ends in the middle of a packet. */
void pws_add_cut_short(pws_node *entry, const char *name);
/* Writes a line to standard error. `subject` may be NULL. */
void pws_tell(const char *subject, const char *message);

#endif
