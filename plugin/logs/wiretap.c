/* Gives wiretap the entries of a log as frames. wiretap undoes gzip, zstd and LZ4.
 *
 * A record cannot be read again without those before it, which give its date and its cell. So where frames
 * are wanted in any order, as in Wireshark, they are kept; the rest of the log is not.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/wiretap.h"

#include "plugin/logs/frame.h"
#include "plugin/logs/wiretap_compat.h"

#define DESCRIPTION "Cellular text log (PWS)"
/* What wiretap can give back to the other readers, if a pipe is no log. */
#define PIPE_SEARCH 4096

typedef struct {
    int64_t nanoseconds;
    bool untimed;
    guint start, length; /* in `octets` */
} frame;

typedef struct {
    const pws_wtap_head *head;
    pws_log_reader *log;
    const pws_log_entry *entry;
    bool bare;
    GByteArray *octets;
    GArray *frames;
} reading;

static int file_type = -1;
static size_t tail_offset;

/* Set while pws_log_open_hex or pws_log_examine calls wiretap, whose open routines take no argument. */
static struct {
    bool is_hex, bare;
    int kind;
    pws_log_refusal *refusal; /* to fill in, in place of opening the file */
} request = {.kind = PWS_NONE};

static pws_wtap_tail *tail_of(wtap *file)
{
    return (pws_wtap_tail *)(void *)((char *)file + tail_offset);
}

/* A pipe is read a line at a time, so that a live log is not held up. */
static size_t read_source(void *context, char *buffer, size_t size)
{
    const pws_wtap_head *head = context;

    if (head->ispipe && size > 1) {
        const char *end = file_getsp(buffer, (int)size, head->fh);

        return end ? (size_t)(end - buffer) : 0;
    }

    /* Where compressed data end early, file_read fills a part of the buffer, and returns only the error. */
    int64_t start = file_tell(head->fh);

    (void)file_read(buffer, (unsigned)size, head->fh);
    return (size_t)(file_tell(head->fh) - start);
}

static void fill_record(const reading *in, guint i, wtap_rec *rec, Buffer *buffer)
{
    const frame *kept = &g_array_index(in->frames, frame, i);

    PWS_SET_UP_PACKET(rec, WTAP_ENCAP_WIRESHARK_UPPER_PDU);
    rec->block = wtap_block_create(WTAP_BLOCK_PACKET);
    rec->presence_flags = kept->untimed ? 0 : WTAP_HAS_TS;
    rec->ts = (nstime_t){(time_t)(kept->nanoseconds / PWS_SECOND), (int)(kept->nanoseconds % PWS_SECOND)};
    rec->rec_header.packet_header.caplen = rec->rec_header.packet_header.len = kept->length;
    ws_buffer_clean(buffer);
    ws_buffer_append(buffer, in->octets->data + kept->start, kept->length);
}

/* A frame's offset is its index. */
static pws_wtap_bool read_next(wtap *file, PWS_RECORD_PARAMETERS, int *code, char **detail, int64_t *offset)
{
    reading *in = tail_of(file)->priv;

    in->entry = pws_log_next(in->log);
    if (!in->entry) {
        *code = file_error(in->head->fh, detail);
        return false;
    }
    if (!in->head->random_fh) {
        g_byte_array_set_size(in->octets, 0);
        g_array_set_size(in->frames, 0);
    } else if (in->octets->len > G_MAXINT) {
        *code = WTAP_ERR_BAD_FILE;
        *detail = g_strdup("pws: the log has more than 2 GiB of PDUs; split it");
        return false;
    }

    const pws_pdu *pdu = &in->entry->pdu;
    frame made = {pdu->stamp.when, pdu->untimed, in->octets->len, 0};

    (in->bare && in->entry->is_hex && !pdu->problem ? pws_log_frame_write_bare
                                                    : pws_log_frame_write)(in->entry, in->octets);
    made.length = in->octets->len - made.start;
    *offset = in->frames->len;
    g_array_append_val(in->frames, made);
    fill_record(in, in->frames->len - 1, rec, PWS_RECORD_BUFFER);
    return true;
}

static pws_wtap_bool read_again(wtap *file, int64_t offset, PWS_RECORD_PARAMETERS, int *code, char **detail)
{
    const reading *in = tail_of(file)->priv;

    if (offset < 0 || offset >= in->frames->len) {
        *code = WTAP_ERR_BAD_FILE;
        *detail = g_strdup("pws: a frame of the log was asked for before it was read");
        return false;
    }
    fill_record(in, (guint)offset, rec, PWS_RECORD_BUFFER);
    return true;
}

/* wiretap frees the struct itself. */
static void close_log(wtap *file)
{
    reading *in = tail_of(file)->priv;

    pws_log_close(in->log);
    g_byte_array_unref(in->octets);
    g_array_unref(in->frames);
}

static wtap_open_return_val open_file(wtap *file, bool takes_logcat)
{
    pws_wtap_head *head = (pws_wtap_head *)(void *)file;
    pws_wtap_tail *tail = tail_of(file);
    pws_log_options options = {head->ispipe ? PIPE_SEARCH : PWS_LOG_SEARCH, request.is_hex, request.kind,
                               takes_logcat};
    /* This is how wiretap hands a file to an open routine; anything else is another layout. */
    bool is_as_declared =
        tail->file_tsprec == wtap_file_tsprec(file) && tail->pathname && !tail->priv && !tail->subtype_close;

    if (is_as_declared && request.refusal) {
        request.refusal->cause = pws_log_explain_refusal(read_source, head, &request.refusal->is_specific);
        return WTAP_OPEN_NOT_MINE;
    }

    pws_log_reader *log = is_as_declared ? pws_log_open(read_source, head, &options) : NULL;

    if (!log)
        return WTAP_OPEN_NOT_MINE;

    reading in = {
        head, log, NULL, request.bare, g_byte_array_new(), g_array_new(FALSE, FALSE, sizeof(frame))};

    head->file_type_subtype = file_type;
    head->snapshot_length = 0;
    tail->priv = g_memdup2(&in, sizeof in);
    tail->subtype_read = read_next;
    tail->subtype_seek_read = read_again;
    tail->subtype_close = close_log;
    tail->file_encap = WTAP_ENCAP_WIRESHARK_UPPER_PDU;
    tail->file_tsprec = WTAP_TSPREC_USEC;
    wtap_add_generated_idb(file);
    return WTAP_OPEN_MINE;
}

/* Wireshark's own reader shows every line of a logcat, so that is left to it. */
static wtap_open_return_val open_log(wtap *file, int *code _U_, char **detail _U_)
{
    return open_file(file, g_getenv(PWS_LOGCAT_VARIABLE) != NULL);
}

/* It is asked last, for what that reader refuses: Android Studio's format, a bug report, or UTF-16. */
static wtap_open_return_val open_other_logcat(wtap *file, int *code _U_, char **detail _U_)
{
    return ((pws_wtap_head *)(void *)file)->ispipe ? WTAP_OPEN_NOT_MINE : open_file(file, true);
}

/* It is asked first: other readers take some logs for their own, or read more of a pipe than can be given
 * back. It declines a binary file by its first eight octets. */
void pws_log_register(void)
{
    static const struct supported_block_type blocks[] = {
        {WTAP_BLOCK_PACKET, MULTIPLE_BLOCKS_SUPPORTED, NO_OPTIONS_SUPPORTED}};
    static const struct file_type_subtype_info type = {.description = DESCRIPTION,
                                                       .name = "pws-log",
                                                       .default_file_extension = "log",
                                                       .additional_file_extensions = "txt;hex",
                                                       .num_supported_blocks = G_N_ELEMENTS(blocks),
                                                       .supported_blocks = blocks};
    static const struct file_extension_info names = {DESCRIPTION, true, "log;txt;hex"};
    struct open_info opener = {.name = DESCRIPTION, .type = OPEN_INFO_MAGIC, .open_routine = open_log};
    /* A reader with no extension, or with the file's, would be asked before Wireshark's own. */
    struct open_info last = {.name = "Android log (PWS)",
                             .type = OPEN_INFO_HEURISTIC,
                             .open_routine = open_other_logcat,
                             .extensions = "pws-logcat"};

    if (!pws_wtap_find_tail(&tail_offset)) {
        ws_warning("pws: this version of wiretap is not known, so text logs are not read");
        return;
    }
    file_type = wtap_register_file_type_subtype(&type);
    wtap_register_file_type_extension(&names);
    wtap_register_open_info(&opener, true);
    wtap_register_open_info(&last, false);
}

wtap *pws_log_open_hex(const char *path, int kind, bool bare, int *code, char **detail)
{
    if (file_type < 0) {
        *code = WTAP_ERR_FILE_UNKNOWN_FORMAT;
        return NULL;
    }
    request.is_hex = true;
    request.kind = kind;
    request.bare = bare;

    wtap *file = wtap_open_offline(path, open_info_name_to_type(DESCRIPTION), code, detail, false);

    request.is_hex = request.bare = false;
    request.kind = PWS_NONE;
    return file;
}

pws_log_refusal pws_log_examine(const char *path)
{
    pws_log_refusal refusal = {0};
    int code = 0;
    char *detail = NULL;

    request.refusal = &refusal;

    wtap *file = file_type >= 0
                     ? wtap_open_offline(path, open_info_name_to_type(DESCRIPTION), &code, &detail, false)
                     : NULL;

    request.refusal = NULL;
    g_clear_pointer(&file, wtap_close);
    g_free(detail);
    return refusal;
}

const pws_log_entry *pws_log_last_hex(wtap *file)
{
    const reading *in = tail_of(file)->priv;

    return in->entry && in->entry->is_hex ? in->entry : NULL;
}
