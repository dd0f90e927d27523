/* platform.h for Windows. Names and text are UTF-8 here, and UTF-16 in every call to Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <io.h>
#include <string.h>
#include <windows.h>

#include <aclapi.h> /* after windows.h */

#define MAX_LONG_PATH 32768
#define BLOCK_SIZE 65536
#define ANY_SHARING (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

static gint signal_count;

static wchar_t *to_wide(const char *text, gssize length)
{
    char *valid = g_utf8_make_valid(text, length);
    wchar_t *wide = g_utf8_to_utf16(valid, -1, NULL, NULL, NULL);

    g_free(valid);
    return wide;
}

/* For a call that returned `length`, which is 0 or too large if it failed. */
static char *from_path_buffer(const wchar_t *buffer, DWORD length)
{
    return length && length < MAX_LONG_PATH ? g_utf16_to_utf8(buffer, length, NULL, NULL, NULL) : NULL;
}

static HANDLE handle_of(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor);
}

static int fail_with_last_error(void)
{
    switch (GetLastError()) {
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        errno = ENOSPC;
        break;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
        errno = EPIPE;
        break;
    case ERROR_ACCESS_DENIED:
    case ERROR_LOCK_VIOLATION:
        errno = EACCES;
        break;
    case ERROR_INVALID_HANDLE:
        errno = EBADF;
        break;
    default:
        errno = EIO;
    }
    return -1;
}

char **pws_platform_start(char **argv)
{
    (void)argv; /* it is in the ANSI code page, which lacks most scripts */
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    /* A missing DLL must end a child, and not leave it waiting with a message box. */
    SetErrorMode(SEM_FAILCRITICALERRORS);
    return g_win32_get_command_line();
}

char *pws_platform_own_path(const char *argv0)
{
    wchar_t path[MAX_LONG_PATH];

    (void)argv0;
    return from_path_buffer(path, GetModuleFileNameW(NULL, path, MAX_LONG_PATH));
}

/* _isatty would count NUL too. A console before Windows 10 knows no escape sequences, and does not count. */
bool pws_platform_is_terminal(FILE *stream)
{
    HANDLE console = handle_of(_fileno(stream));
    DWORD mode = 0;

    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* Absolute, by the name alone; or NULL. */
static char *full_name(const char *path)
{
    wchar_t *name = to_wide(path, -1);
    wchar_t buffer[MAX_LONG_PATH];
    char *full = from_path_buffer(buffer, GetFullPathNameW(name, MAX_LONG_PATH, buffer, NULL));

    g_free(name);
    return full;
}

/* By the name alone, since each look at a named pipe uses up one of its connections. */
bool pws_platform_is_stream(const char *path)
{
    char *device = full_name(path);
    bool is_stream = device && g_str_has_prefix(device, "\\\\.\\") && !strchr(device, ':');

    g_free(device);
    return is_stream;
}

/* A file or a folder. */
static HANDLE open_for_query(const char *path)
{
    wchar_t *name = to_wide(path, -1);
    HANDLE file = pws_platform_is_stream(path) ? INVALID_HANDLE_VALUE
                                               : CreateFileW(name, 0, ANY_SHARING, NULL, OPEN_EXISTING,
                                                             FILE_FLAG_BACKUP_SEMANTICS, NULL);

    g_free(name);
    return file;
}

static bool identify(HANDLE file, BY_HANDLE_FILE_INFORMATION *identity)
{
    /* Some network drives give every file the index 0. */
    return file != INVALID_HANDLE_VALUE && GetFileType(file) == FILE_TYPE_DISK &&
           GetFileInformationByHandle(file, identity) &&
           (identity->nFileIndexHigh || identity->nFileIndexLow);
}

static bool identify_path(const char *path, BY_HANDLE_FILE_INFORMATION *identity)
{
    HANDLE file = open_for_query(path);
    bool known = identify(file, identity);

    if (file != INVALID_HANDLE_VALUE)
        CloseHandle(file);
    return known;
}

static bool is_one_file(const BY_HANDLE_FILE_INFORMATION *a, const BY_HANDLE_FILE_INFORMATION *b)
{
    return a->dwVolumeSerialNumber == b->dwVolumeSerialNumber && a->nFileIndexHigh == b->nFileIndexHigh &&
           a->nFileIndexLow == b->nFileIndexLow;
}

static char *folded_name(const char *path)
{
    char *full = pws_platform_resolve(path);
    char *folded = g_utf8_strup(full, -1);

    g_free(full);
    return folded;
}

bool pws_platform_same_file(const char *first, const char *second)
{
    BY_HANDLE_FILE_INFORMATION a;
    BY_HANDLE_FILE_INFORMATION b;

    if (identify_path(first, &a) && identify_path(second, &b))
        return is_one_file(&a, &b);

    char *names[] = {folded_name(first), folded_name(second)};
    bool same = !pws_platform_is_stream(first) && strcmp(names[0], names[1]) == 0;

    g_free(names[0]);
    g_free(names[1]);
    return same;
}

/* Windows puts \\?\ in front, after which it reads neither ".." nor "/". Only a long name needs that. */
static char *final_name(HANDLE file)
{
    static const char verbatim[] = "\\\\?\\";
    static const char verbatim_server[] = "\\\\?\\UNC";
    wchar_t buffer[MAX_LONG_PATH];
    DWORD length = GetFinalPathNameByHandleW(file, buffer, MAX_LONG_PATH, 0);
    char *name = from_path_buffer(buffer, length);

    if (!name || length >= MAX_PATH || !g_str_has_prefix(name, verbatim))
        return name;

    char *plain = g_str_has_prefix(name, verbatim_server)
                      ? g_strconcat("\\", name + strlen(verbatim_server), NULL)
                      : g_strdup(name + strlen(verbatim));

    g_free(name);
    return plain;
}

char *pws_platform_resolve(const char *path)
{
    HANDLE file = open_for_query(path);
    char *resolved = NULL;

    if (file != INVALID_HANDLE_VALUE) {
        resolved = final_name(file);
        CloseHandle(file);
    }
    if (!resolved)
        resolved = full_name(path);
    return resolved ? resolved : g_strdup(path);
}

static bool is_redirected_to(FILE *stream, const char *path)
{
    BY_HANDLE_FILE_INFORMATION opened;
    BY_HANDLE_FILE_INFORMATION named;

    return identify(handle_of(_fileno(stream)), &opened) && identify_path(path, &named) &&
           is_one_file(&opened, &named);
}

/* Windows has no /dev, but a job's script may serve several systems. */
int pws_platform_named_descriptor(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0 || is_redirected_to(stdout, path))
        return _fileno(stdout);
    return strcmp(path, "/dev/stderr") == 0 || is_redirected_to(stderr, path) ? _fileno(stderr) : -1;
}

void pws_platform_copy_access(const char *old_path, int descriptor)
{
    wchar_t *name = to_wide(old_path, -1);
    HANDLE file = ReOpenFile(handle_of(descriptor), READ_CONTROL | WRITE_DAC, ANY_SHARING, 0);
    PSECURITY_DESCRIPTOR old = NULL;
    SECURITY_DESCRIPTOR_CONTROL control = 0;
    DWORD revision = 0;
    PACL list = NULL;

    if (file != INVALID_HANDLE_VALUE &&
        GetNamedSecurityInfoW(name, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL, &list, NULL,
                              &old) == ERROR_SUCCESS &&
        list && GetSecurityDescriptorControl(old, &control, &revision)) {
        SECURITY_INFORMATION inheritance = control & SE_DACL_PROTECTED
                                               ? PROTECTED_DACL_SECURITY_INFORMATION
                                               : UNPROTECTED_DACL_SECURITY_INFORMATION;

        SetSecurityInfo(file, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION | inheritance, NULL, NULL, list,
                        NULL);
    }
    if (file != INVALID_HANDLE_VALUE)
        CloseHandle(file);
    LocalFree(old);
    g_free(name);
}

int pws_platform_open(const char *path, bool for_writing)
{
    int create = pws_platform_is_stream(path) ? 0 : _O_CREAT | _O_TRUNC;

    return g_open(path, _O_BINARY | _O_NOINHERIT | (for_writing ? _O_WRONLY | create : _O_RDONLY), 0600);
}

int pws_platform_duplicate(int descriptor)
{
    return _dup(descriptor);
}

int64_t pws_platform_seek(int descriptor, int whence)
{
    /* On a pipe, Windows would report a success. */
    if (pws_platform_size(descriptor) < 0) {
        errno = ESPIPE;
        return -1;
    }
    return _lseeki64(descriptor, 0, whence);
}

int64_t pws_platform_size(int descriptor)
{
    HANDLE file = handle_of(descriptor);
    LARGE_INTEGER size;

    return GetFileType(file) == FILE_TYPE_DISK && GetFileSizeEx(file, &size) ? size.QuadPart : -1;
}

/* Reads and writes bypass the C library: it locks a descriptor while it waits, and may change line ends. */
gssize pws_platform_read(int descriptor, void *buffer, size_t size)
{
    HANDLE file = handle_of(descriptor);
    DWORD count = 0;

    /* A pipe's writer may write nothing, which is not its end. A socket has a pipe's type, but no peeking. */
    while (ReadFile(file, buffer, (DWORD)MIN(size, BLOCK_SIZE), &count, NULL)) {
        if (count || !size || !PeekNamedPipe(file, NULL, 0, NULL, NULL, NULL))
            return count;
    }
    switch (GetLastError()) {
    case ERROR_MORE_DATA:
        return count; /* a part of a pipe's message */
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
        return 0;
    default:
        return fail_with_last_error();
    }
}

/* As UTF-16, so that the console's code page neither matters nor has to change. */
static bool write_to_console(HANDLE console, const char *text, size_t size)
{
    wchar_t *wide = to_wide(text, (gssize)size);
    size_t length = wcslen(wide);
    size_t done = 0;

    for (DWORD count = 0; done < length; done += count) {
        count = (DWORD)MIN(length - done, BLOCK_SIZE / 4);
        count += IS_HIGH_SURROGATE(wide[done + count - 1]);
        if (!WriteConsoleW(console, wide + done, count, &count, NULL) || !count)
            break;
    }
    g_free(wide);
    return done == length;
}

gssize pws_platform_write(int descriptor, const void *data, size_t size)
{
    HANDLE file = handle_of(descriptor);
    DWORD mode = 0;
    DWORD count = 0;

    if (GetFileType(file) == FILE_TYPE_CHAR && GetConsoleMode(file, &mode))
        return write_to_console(file, data, size) ? (gssize)size : fail_with_last_error();
    for (size_t done = 0; done < size; done += count) {
        if (!WriteFile(file, (const char *)data + done, (DWORD)MIN(size - done, BLOCK_SIZE), &count, NULL))
            return fail_with_last_error();
    }
    return (gssize)size;
}

bool pws_platform_is_privileged(void)
{
    return false;
}

bool pws_platform_child_can_read(const char *path)
{
    (void)path;
    return true;
}

/* A symbolic link needs a privilege. */
bool pws_platform_link(const char *target, const char *link)
{
    (void)target;
    (void)link;
    return false;
}

static BOOL WINAPI count_signal(DWORD event)
{
    g_atomic_int_inc(&signal_count);
    /* When the window closes, Windows ends us as soon as this returns, or after five seconds. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

void pws_platform_catch_signals(void)
{
    SetConsoleCtrlHandler(count_signal, TRUE);
}

unsigned pws_platform_signals(void)
{
    return (unsigned)g_atomic_int_get(&signal_count);
}

/* Beside pws-check, or on the PATH. Windows and GLib would also look in the current folder, among the
 * captures. */
static wchar_t *find_program(const char *name)
{
    char *own = pws_platform_own_path(NULL);
    char *folder = own ? g_path_get_dirname(own) : NULL;
    char *folders = g_strjoin(";", folder ? folder : "", g_getenv("PATH"), NULL);
    wchar_t *wide_folders = to_wide(folders, -1);
    wchar_t *wide_name = to_wide(name, -1);
    wchar_t *found = g_new(wchar_t, MAX_LONG_PATH);
    DWORD length = SearchPathW(wide_folders, wide_name, L".exe", MAX_LONG_PATH, found, NULL);

    if (!length || length >= MAX_LONG_PATH)
        g_clear_pointer(&found, g_free);
    g_free(wide_name);
    g_free(wide_folders);
    g_free(folders);
    g_free(folder);
    g_free(own);
    return found;
}

/* The inverse of CommandLineToArgvW. wsutil's protect_arg loses an empty argument, and a last backslash. */
static wchar_t *make_command_line(char **command)
{
    GString *line = g_string_new(NULL);

    for (char **argument = command; *argument; argument++) {
        g_string_append(line, line->len ? " \"" : "\"");
        for (const char *at = *argument; *at; at++) {
            char after_backslashes = at[strspn(at, "\\")];

            if (after_backslashes == '"' || after_backslashes == '\0')
                g_string_append_c(line, '\\');
            g_string_append_c(line, *at);
        }
        g_string_append_c(line, '"');
    }

    wchar_t *wide = to_wide(line->str, -1);

    g_string_free(line, TRUE);
    return wide;
}

static wchar_t *make_environment(char **environment)
{
    GArray *block = g_array_new(TRUE, FALSE, sizeof(wchar_t));

    for (char **variable = environment; *variable; variable++) {
        wchar_t *wide = to_wide(*variable, -1);

        g_array_append_vals(block, wide, (guint)wcslen(wide) + 1);
        g_free(wide);
    }
    return (wchar_t *)g_array_free(block, FALSE);
}

/* Returns the end that the child inherits, or NULL. */
static HANDLE make_pipe(bool child_reads, int *ours)
{
    HANDLE ends[2];

    if (!CreatePipe(&ends[0], &ends[1], NULL, BLOCK_SIZE))
        return NULL;
    *ours =
        _open_osfhandle((intptr_t)ends[child_reads], _O_NOINHERIT | (child_reads ? _O_WRONLY : _O_RDONLY));
    SetHandleInformation(ends[!child_reads], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return ends[!child_reads];
}

static HANDLE share(int descriptor)
{
    HANDLE self = GetCurrentProcess();
    HANDLE copy = NULL;

    return DuplicateHandle(self, handle_of(descriptor), self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS) ? copy
                                                                                                     : NULL;
}

/* So that no capture goes on after we are killed. Windows closes the job when we end. */
static void end_with_us(HANDLE child)
{
    static HANDLE job;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};

    if (!job && (job = CreateJobObjectW(NULL, NULL)))
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    if (job)
        AssignProcessToJobObject(job, child);
}

/* Returns Windows' error code. A child without a console hears no Ctrl-C; one with a group of its own hears
 * only the Ctrl-Break of pws_platform_end_child. */
static DWORD create_process(pws_process *process, char **command, char **environment, bool shielded,
                            STARTUPINFOW *streams)
{
    wchar_t *program = find_program(command[0]);
    wchar_t *line = make_command_line(command);
    wchar_t *variables = make_environment(environment);
    DWORD flags = CREATE_UNICODE_ENVIRONMENT | CREATE_NEW_PROCESS_GROUP |
                  (shielded || !GetConsoleCP() ? DETACHED_PROCESS : 0);
    PROCESS_INFORMATION child;
    DWORD failure = ERROR_SUCCESS;

    if (program && CreateProcessW(program, line, NULL, NULL, TRUE, flags, variables, NULL, streams, &child)) {
        end_with_us(child.hProcess);
        CloseHandle(child.hThread);
        process->pid = child.hProcess;
    } else {
        failure = program ? GetLastError() : ERROR_FILE_NOT_FOUND;
    }
    g_free(variables);
    g_free(line);
    g_free(program);
    return failure;
}

/* g_spawn needs a helper program that Wireshark's installer does not have, and cannot shield a child. */
bool pws_platform_spawn(pws_process *process, char **command, char **environment, bool shielded, int input,
                        GError **error)
{
    STARTUPINFOW streams = {.cb = sizeof streams, .dwFlags = STARTF_USESTDHANDLES};

    *process = (pws_process){.input = -1, .output = -1, .errors = -1};
    streams.hStdInput = input == PWS_CHILD_PIPE ? make_pipe(true, &process->input) : share(MAX(input, 0));
    streams.hStdOutput = make_pipe(false, &process->output);
    streams.hStdError = make_pipe(false, &process->errors);

    DWORD failure = streams.hStdOutput && streams.hStdError
                        ? create_process(process, command, environment, shielded, &streams)
                        : ERROR_TOO_MANY_OPEN_FILES;
    HANDLE theirs[] = {streams.hStdInput, streams.hStdOutput, streams.hStdError};
    int ours[] = {process->input, process->output, process->errors};

    for (size_t i = 0; i < G_N_ELEMENTS(theirs); i++) {
        if (theirs[i])
            CloseHandle(theirs[i]);
        if (failure && ours[i] >= 0)
            _close(ours[i]);
    }
    if (failure) {
        char *cause = g_win32_error_message((gint)failure);

        g_set_error_literal(error, G_SPAWN_ERROR,
                            failure == ERROR_FILE_NOT_FOUND ? G_SPAWN_ERROR_NOENT : G_SPAWN_ERROR_FAILED,
                            cause);
        g_free(cause);
    }
    return !failure;
}

void pws_platform_end_child(GPid child, bool force)
{
    if (force || !GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, GetProcessId(child)))
        TerminateProcess(child, EXIT_FAILURE);
}

int pws_platform_wait(GPid child)
{
    DWORD status = EXIT_FAILURE;

    WaitForSingleObject(child, INFINITE);
    GetExitCodeProcess(child, &status);
    CloseHandle(child);
    return (int)status;
}
