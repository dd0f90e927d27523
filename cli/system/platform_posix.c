/* platform.h for POSIX.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#define _DEFAULT_SOURCE  /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "cli/system/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <grp.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* GLib has no wrapper for this, and wsutil/file_util.h, which has this one, is not installed. */
#define ws_fstat64 fstat

#define NOBODY 65534
#define MAX_LINKS 8
/* dumpcap ends on it as cleanly as on SIGTERM, and nobody sends it to a whole process group. */
#define OUR_END_SIGNAL SIGPIPE

static const int end_signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t signal_count;

char **pws_platform_start(char **argv)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL); /* if it is ignored, a child's status is lost */
    return g_strdupv(argv);
}

char *pws_platform_own_path(const char *argv0)
{
    char *path = g_file_read_link("/proc/self/exe", NULL);

    return path ? path : g_find_program_in_path(argv0);
}

bool pws_platform_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

bool pws_platform_is_stream(const char *path)
{
    GStatBuf status;

    return g_stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool is_one_file(const GStatBuf *a, const GStatBuf *b)
{
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool pws_platform_same_file(const char *first, const char *second)
{
    GStatBuf a;
    GStatBuf b;

    return g_stat(first, &a) == 0 && g_stat(second, &b) == 0 && is_one_file(&a, &b);
}

char *pws_platform_resolve(const char *path)
{
    char resolved[PATH_MAX];

    return g_strdup(realpath(path, resolved) ? resolved : path);
}

static bool holds_descriptors(const char *folder)
{
    char *given = pws_platform_resolve(folder);
    char *ours = pws_platform_resolve("/dev/fd");
    bool same = strcmp(given, ours) == 0 || strcmp(folder, "/proc/self/fd") == 0;

    g_free(given);
    g_free(ours);
    return same;
}

static int redirected_to(const char *path)
{
    GStatBuf named;
    GStatBuf opened;

    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (g_stat(path, &named) == 0 && ws_fstat64(descriptor, &opened) == 0 && is_one_file(&named, &opened))
            return descriptor;
    }
    return -1;
}

int pws_platform_named_descriptor(const char *path)
{
    char *name = g_strdup(path);
    gint64 number = -1;

    for (int links = 0; name && number < 0 && links < MAX_LINKS; links++) {
        char *folder = g_path_get_dirname(name);
        char *base = g_path_get_basename(name);
        char *target = g_file_read_link(name, NULL);

        if (holds_descriptors(folder))
            (void)g_ascii_string_to_signed(base, 10, 0, G_MAXINT, &number, NULL);
        g_free(name);
        name = target ? g_build_filename(g_path_is_absolute(target) ? "/" : folder, target, NULL) : NULL;
        g_free(folder);
        g_free(base);
        g_free(target);
    }
    g_free(name);
    return number >= 0 ? (int)number : redirected_to(path);
}

void pws_platform_copy_access(const char *old_path, int descriptor)
{
    GStatBuf status;

    if (g_stat(old_path, &status) != 0)
        return;
    /* If the group cannot be kept, its permissions must not pass to another group. */
    if (fchown(descriptor, status.st_uid, status.st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, status.st_gid) != 0)
        status.st_mode &= ~(mode_t)S_IRWXG | (status.st_mode & S_IRWXO) << 3;
    (void)fchmod(descriptor, status.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

int pws_platform_open(const char *path, bool for_writing)
{
    return open(path, for_writing ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY, 0600);
}

int pws_platform_duplicate(int descriptor)
{
    return dup(descriptor);
}

int64_t pws_platform_seek(int descriptor, int whence)
{
    return lseek(descriptor, 0, whence);
}

int64_t pws_platform_size(int descriptor)
{
    GStatBuf status;

    return ws_fstat64(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

/* Whoever shares a pipe with us may have made it non-blocking. */
static bool may_try_again(int descriptor, gushort events)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    (void)g_poll(&(GPollFD){descriptor, events, 0}, 1, -1);
    return true;
}

gssize pws_platform_read(int descriptor, void *buffer, size_t size)
{
    gssize count = 0;

    do
        count = read(descriptor, buffer, size);
    while (count < 0 && may_try_again(descriptor, G_IO_IN));
    return count;
}

gssize pws_platform_write(int descriptor, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        gssize count = write(descriptor, (const char *)data + done, size - done);

        if (count < 0 && !may_try_again(descriptor, G_IO_OUT))
            return -1;
        done += (size_t)MAX(count, 0);
    }
    return (gssize)size;
}

bool pws_platform_is_privileged(void)
{
    return geteuid() == 0;
}

static void block_end_signals(void)
{
    sigset_t blocked;

    sigemptyset(&blocked);
    for (size_t i = 0; i < G_N_ELEMENTS(end_signals); i++)
        sigaddset(&blocked, end_signals[i]);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
}

/* A terminal, GNU timeout and systemd signal all our processes. That would end dumpcap at once, before it has
 * the packets that the kernel still holds. */
static void leave_end_to_us(void *unused G_GNUC_UNUSED)
{
    block_end_signals();
    (void)signal(OUR_END_SIGNAL, SIG_DFL);
#ifdef __linux__
    (void)prctl(PR_SET_PDEATHSIG, OUR_END_SIGNAL); /* if we are killed, only its next packet would tell it */
#endif
}

static void shield(void *unused G_GNUC_UNUSED)
{
    block_end_signals();
    /* If this fails, tshark runs as root and loads a plugin that is installed system-wide, or none. */
    if (pws_platform_is_privileged() && setgroups(0, NULL) == 0 && setgid(NOBODY) == 0 && setuid(NOBODY) != 0)
        _exit(EXIT_FAILURE);
}

bool pws_platform_spawn(pws_process *process, char **command, char **environment, bool shielded, int input,
                        GError **error)
{
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        (input == PWS_CHILD_OUR_INPUT ? G_SPAWN_CHILD_INHERITS_STDIN : 0);

    *process = (pws_process){.input = -1, .output = -1, .errors = -1};
    return g_spawn_async_with_pipes_and_fds(
        NULL, (const char *const *)command, (const char *const *)environment, flags,
        shielded ? shield : leave_end_to_us, NULL, MAX(input, -1), -1, -1, NULL, NULL, 0, &process->pid,
        input == PWS_CHILD_PIPE ? &process->input : NULL, &process->output, &process->errors, error);
}

bool pws_platform_child_can_read(const char *path)
{
    char *part = pws_platform_resolve(path);
    bool readable = true;

    for (bool at_root = false; readable && !at_root && pws_platform_is_privileged();) {
        GStatBuf status;
        char *parent = g_path_get_dirname(part);

        readable =
            g_stat(part, &status) == 0 && status.st_mode & (S_ISDIR(status.st_mode) ? S_IXOTH : S_IROTH);
        at_root = strcmp(parent, part) == 0;
        g_free(part);
        part = parent;
    }
    g_free(part);
    return readable;
}

bool pws_platform_link(const char *target, const char *link)
{
    return symlink(target, link) == 0;
}

static void count_signal(int number)
{
    (void)number;
    signal_count++;
}

void pws_platform_catch_signals(void)
{
    struct sigaction action = {.sa_handler = count_signal};

    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < G_N_ELEMENTS(end_signals); i++) {
        struct sigaction before;

        /* nohup keeps its meaning. */
        if (sigaction(end_signals[i], &action, &before) == 0 && end_signals[i] == SIGHUP &&
            before.sa_handler == SIG_IGN)
            sigaction(SIGHUP, &before, NULL);
    }
}

unsigned pws_platform_signals(void)
{
    return (unsigned)signal_count;
}

void pws_platform_end_child(GPid child, bool force)
{
    kill(child, force ? SIGKILL : OUR_END_SIGNAL);
}

int pws_platform_wait(GPid child)
{
    int status = -1;

    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    g_spawn_close_pid(child);
    return status;
}
