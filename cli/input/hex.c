/* Copies the frames that the log reader makes of hex to pcapng, and lists the lines that it refuses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/hex.h"

#include "cli/input/records.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"
#include "plugin/logs/wiretap.h"

#include <errno.h>
#include <string.h>

#define FIRST_DIGITS 8 /* more than a word of prose starts with */

typedef struct {
    wtap *log;
    wtap_dumper *capture;
    GPtrArray *problems;
    unsigned frames, bad_lines;
    int code; /* of a failure to write */
    char *detail;
} conversion;

int pws_hex_kind(const char *name)
{
    return pws_hex_kind_named(name, strlen(name));
}

/* Frees `detail`. */
static void add_failure(GPtrArray *problems, const char *what, int code, char *detail)
{
    const char *cause = code == WTAP_ERR_NOT_REGULAR_FILE ? "it is no file" : wtap_strerror(code);

    pws_add_problem(problems, "%s: %s%s%s", what, cause, detail ? ": " : "", detail ? detail : "");
    g_free(detail);
}

/* Returns whether to go on. */
static bool copy_frame(conversion *work, pws_wtap_record *record)
{
    const pws_log_entry *hex = pws_log_last_hex(work->log);

    if (hex && hex->pdu.problem) {
        if (++work->bad_lines <= PWS_HEX_MAX_PROBLEMS)
            pws_add_problem(work->problems, "line %u: %s", hex->pdu.origin.line, hex->pdu.problem);
        return true;
    }
    if (hex && work->frames == PWS_HEX_MAX_FRAMES) {
        pws_add_problem(work->problems, "line %u: the limit is %d PDUs; split the log", hex->pdu.origin.line,
                        PWS_HEX_MAX_FRAMES);
        return false;
    }
    work->frames++;
    return pws_wtap_record_write(work->capture, record, &work->code, &work->detail);
}

static void copy_frames(conversion *work)
{
    pws_wtap_record record;
    int code = 0;
    char *detail = NULL;

    pws_wtap_record_init(&record);
    while (pws_wtap_record_read(work->log, &record, &code, &detail) && copy_frame(work, &record))
        continue;
    pws_wtap_record_clear(&record);
    if (work->bad_lines > PWS_HEX_MAX_PROBLEMS)
        pws_add_problem(work->problems, "%u more lines cannot be read",
                        work->bad_lines - PWS_HEX_MAX_PROBLEMS);
    if (code)
        add_failure(work->problems, "cannot read it", code, detail);
    else if (work->frames + work->bad_lines == 0)
        pws_add_problem(work->problems, "the log has no line of hex");
}

static void write_capture(conversion *work, const char *path)
{
    wtap_dump_params params = {.encap = wtap_file_encap(work->log), .tsprec = wtap_file_tsprec(work->log)};
    int descriptor = pws_platform_open(path, true);

    work->code = descriptor < 0 ? errno : 0;
    if (descriptor >= 0)
        work->capture = wtap_dump_fdopen(descriptor, wtap_pcapng_file_type_subtype(), WTAP_UNCOMPRESSED,
                                         &params, &work->code, &work->detail);
    if (!work->capture)
        return;
    copy_frames(work);
    if (work->code)
        (void)wtap_dump_close(work->capture, NULL, &(int){0}, &(char *){NULL});
    else
        (void)wtap_dump_close(work->capture, NULL, &work->code, &work->detail);
}

bool pws_hex_convert(const char *log, int kind, bool bare, const char *capture, GPtrArray *problems)
{
    conversion work = {.problems = problems};

    pws_records_start();
    work.log = pws_log_open_hex(log, kind, bare, &work.code, &work.detail);
    if (!work.log) {
        add_failure(problems, "cannot read it", work.code, work.detail);
        return false;
    }

    int64_t size = wtap_file_size(work.log, &(int){0});

    write_capture(&work, capture);
    if (wtap_file_size(work.log, &(int){0}) < size)
        pws_add_problem(problems, PWS_FILE_SHRANK);
    wtap_close(work.log);
    if (work.code)
        add_failure(problems, "cannot write a temporary file", work.code, work.detail);
    return work.frames > 0 && !work.code;
}

bool pws_hex_starts_file(const char *path)
{
    GMappedFile *file = g_mapped_file_new(path, FALSE, NULL);
    pws_bytes bytes = file ? pws_mapped_bytes(file) : (pws_bytes){0};
    size_t digits = 0;

    for (size_t i = 0; i < bytes.length && digits < FIRST_DIGITS; i++) {
        if (g_ascii_isxdigit(bytes.data[i]))
            digits++;
        else if (!bytes.data[i] || !strchr(" \t\r\n:,x", bytes.data[i]))
            break;
    }
    g_clear_pointer(&file, g_mapped_file_unref);
    return digits == FIRST_DIGITS;
}
