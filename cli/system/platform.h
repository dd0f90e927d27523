/* The only calls that differ between POSIX and Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLATFORM_H
#define PWS_CLI_PLATFORM_H

#include "plugin/base/types.h"

#include <stdio.h>

#ifdef _WIN32
#define PWS_NULL_DEVICE "NUL"
#define PWS_TEMP_VARIABLE "TEMP"
#else
#define PWS_NULL_DEVICE "/dev/null"
#define PWS_TEMP_VARIABLE "TMPDIR"
#endif

/* Call it first. Returns a copy of the arguments in GLib's file name encoding. From then on, a write to a
 * closed pipe fails, and does not kill. */
char **pws_platform_start(char **argv);
/* The running program's file, or NULL. */
char *pws_platform_own_path(const char *argv0);
bool pws_platform_is_terminal(FILE *stream);
/* Whether it names a pipe or a device. It does not open it. */
bool pws_platform_is_stream(const char *path);
bool pws_platform_same_file(const char *first, const char *second);
/* One name for a file or folder that exists, however it is spelt and through whatever symbolic links. */
char *pws_platform_resolve(const char *path);

/* The number of our own descriptor that a name such as /dev/stdout stands for, or -1. The name of the file
 * that standard output or error goes to counts too. */
int pws_platform_named_descriptor(const char *path);
/* Gives a new file the owner and mode of the one that it will replace, as far as that is allowed. */
void pws_platform_copy_access(const char *old_path, int descriptor);

/* Each returns -1 and sets errno on failure. A signal does not interrupt a read or a write. */
int pws_platform_open(const char *path, bool for_writing);
int pws_platform_duplicate(int descriptor);
int64_t pws_platform_seek(int descriptor, int whence); /* with an offset of 0 */
int64_t pws_platform_size(int descriptor);             /* fails for all but a regular file */
gssize pws_platform_read(int descriptor, void *buffer, size_t size);
gssize pws_platform_write(int descriptor, const void *data, size_t size); /* all of it */

/* Whether tshark would refuse plugins from a private folder: it does for root. It then runs as nobody. */
bool pws_platform_is_privileged(void);
/* Whether the user that tshark runs as can reach and read the path. */
bool pws_platform_child_can_read(const char *path);
/* Makes a symbolic link, where the system allows it. */
bool pws_platform_link(const char *target, const char *link);

/* From now on, Ctrl-C and other requests to end are only counted. They do interrupt the opening of a FIFO. */
void pws_platform_catch_signals(void);
unsigned pws_platform_signals(void);

typedef enum { PWS_CHILD_PIPE = -1, PWS_CHILD_OUR_INPUT = -2 } pws_child_input;

typedef struct {
    GPid pid;
    int input, output, errors; /* our ends of its pipes; `input` is -1 if it has none */
} pws_process;

/* Looks for the program on the PATH. `input` is a descriptor or a pws_child_input. A `shielded` child drops
 * root, and does not get the signals that we catch. */
bool pws_platform_spawn(pws_process *process, char **command, char **environment, bool shielded, int input,
                        GError **error);
/* Asks a child to end, or forces it. */
void pws_platform_end_child(GPid child, bool force);
/* Waits for a child's end, and closes its handle. The result is for g_spawn_check_wait_status. */
int pws_platform_wait(GPid child);

#endif
