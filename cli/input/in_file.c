/* Reads the inputs of a merge.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/in_file.h"

#include "cli/system/files.h"
#include "plugin/logs/frame.h"

#include <string.h>

#define MAX_SECONDS INT64_C(4500000000) /* leaves room for a shift, in nanoseconds */

static bool goes_on(pws_merge_context *context)
{
    if (!context->gave_up && context->interrupted()) {
        pws_add_problem(context->problems, "interrupted before all of it was read");
        context->gave_up = true;
    }
    return !context->gave_up;
}

pws_in_file_reader *pws_in_file_open(pws_merge_context *context, const pws_in_file *in_file)
{
    int code = 0;
    char *detail = NULL;
    wtap *file =
        goes_on(context) ? wtap_open_offline(in_file->path, WTAP_TYPE_AUTO, &code, &detail, false) : NULL;

    if (!file) {
        pws_records_add_failure(context->problems, in_file->name, code, detail);
        return NULL;
    }

    pws_in_file_reader *reader = g_new(pws_in_file_reader, 1);

    *reader = (pws_in_file_reader){context, in_file, .file = file};
    pws_wtap_record_init(&reader->record);
    return reader;
}

void pws_in_file_close(pws_in_file_reader *reader)
{
    pws_wtap_record_clear(&reader->record);
    wtap_close(reader->file);
    g_free(reader);
}

/* pcapng has no link type for these logs, but it can name their dissectors, in an exported PDU. */
static void export_if_log(pws_wtap_record *record)
{
    wtap_packet_header *header = &record->rec.rec_header.packet_header;
    const char *dissector = header->pkt_encap == WTAP_ENCAP_CATAPULT_DCT2000 ? "dct2000"
                            : header->pkt_encap == WTAP_ENCAP_LOG_3GPP       ? "prot3gpp"
                                                                             : NULL;

    if (!dissector)
        return;

    uint8_t tags[16] = {0, 12, 0, 8}; /* the name in eight octets, and the end of the tags */
    Buffer *octets = pws_wtap_record_octets(record);

    g_strlcpy((char *)tags + 4, dissector, sizeof tags - 4);
    ws_buffer_assure_space(octets, sizeof tags + header->caplen);
    memmove(ws_buffer_start_ptr(octets) + sizeof tags, ws_buffer_start_ptr(octets), header->caplen);
    memcpy(ws_buffer_start_ptr(octets), tags, sizeof tags);
    header->caplen += sizeof tags;
    header->len += sizeof tags;
    header->pkt_encap = WTAP_ENCAP_WIRESHARK_UPPER_PDU;
}

/* Other records hold no traffic, but they count as frames. */
static bool read_packet(pws_in_file_reader *reader)
{
    int code = 0;
    char *detail = NULL;

    while (goes_on(reader->context) && pws_wtap_record_read(reader->file, &reader->record, &code, &detail)) {
        reader->frame++;
        if (reader->record.rec.rec_type == REC_TYPE_PACKET) {
            export_if_log(&reader->record);
            return true;
        }
    }
    reader->cut_short = code == WTAP_ERR_SHORT_READ;
    pws_records_add_failure(reader->context->problems, reader->in_file->name, reader->cut_short ? 0 : code,
                            detail);
    return false;
}

bool pws_in_file_next(pws_in_file_reader *reader)
{
    if (reader->frame >= reader->in_file->frames)
        return false;
    if (read_packet(reader))
        return true;
    if (!reader->context->gave_up)
        pws_add_problem(reader->context->problems, "%s: it changed while it was read", reader->in_file->name);
    return false;
}

bool pws_in_file_time(const pws_in_file_reader *reader, int64_t *when)
{
    const wtap_rec *rec = &reader->record.rec;

    *when = 0;
    if (!(rec->presence_flags & WTAP_HAS_TS))
        return false;
    *when =
        CLAMP((int64_t)rec->ts.secs, 0, MAX_SECONDS) * PWS_SECOND + rec->ts.nsecs + reader->in_file->shift;
    /* A writer that must give a time where it has none gives 0. */
    return rec->ts.secs || rec->ts.nsecs;
}

/* A writer may describe an interface only when it first has a packet of it, so each file may number them
 * anew. */
static uint32_t rank_in_link_type(wtap *file, uint32_t interface_id, int link_type)
{
    wtapng_iface_descriptions_t *all = wtap_file_get_idb_info(file);
    uint32_t rank = interface_id;

    for (guint i = 0; i < MIN(interface_id, all->interface_data->len); i++) {
        const wtapng_if_descr_mandatory_t *other =
            wtap_block_get_mandatory_data(g_array_index(all->interface_data, wtap_block_t, i));

        rank -= other->wtap_encap != link_type;
    }
    g_free(all); /* its array is the file's own */
    return rank;
}

pws_interface pws_in_file_interface(const pws_in_file_reader *reader)
{
    const wtap_rec *rec = &reader->record.rec;
    const wtap_packet_header *header = &rec->rec_header.packet_header;
    uint32_t section = rec->presence_flags & WTAP_HAS_SECTION_NUMBER ? rec->section_number : 0;
    uint32_t id = rec->presence_flags & WTAP_HAS_INTERFACE_ID ? header->interface_id : 0;

    return (pws_interface){section, (uint32_t)header->pkt_encap,
                           section || !id ? id : rank_in_link_type(reader->file, id, header->pkt_encap)};
}

/* Returns false for a packet that cannot be merged. */
static bool survey_packet(const pws_in_file_reader *reader, pws_in_file *in_file)
{
    GPtrArray *problems = reader->context->problems;
    int link_type = reader->record.rec.rec_header.packet_header.pkt_encap;
    int64_t when = 0;
    bool has_time = pws_in_file_time(reader, &when);

    if ((!in_file->frames || link_type != in_file->link_type) &&
        !wtap_dump_can_write_encap(wtap_pcapng_file_type_subtype(), link_type)) {
        pws_add_problem(problems, "%s: pcapng cannot hold %s packets, so check it without --merge",
                        in_file->name, wtap_encap_description(link_type));
        return false;
    }
    if (has_time && when < 0) {
        pws_add_problem(problems,
                        "%s: the shift moves it before 1970; shift the other inputs forwards instead",
                        in_file->name);
        return false;
    }
    if (!in_file->frames)
        in_file->link_type = link_type;
    if (has_time) {
        /* In a file whose times count from 0, the frames stamped 0 have a time too. */
        if (!in_file->timed)
            in_file->first = in_file->frames && when - in_file->shift < PWS_YEAR ? in_file->shift : when;
        in_file->last = when;
        in_file->timed = true;
    }
    return true;
}

static void survey_kind(pws_wtap_record *record, pws_in_file *in_file)
{
    static const uint8_t tags[16] = "\0\14\0\10" PWS_LOG_DISSECTOR; /* as in export_if_log */
    const uint8_t *octets = ws_buffer_start_ptr(pws_wtap_record_octets(record));
    size_t length = record->rec.rec_header.packet_header.caplen;
    pws_log_entry entry;
    bool is_log = length > sizeof tags && memcmp(octets, tags, sizeof tags) == 0 &&
                  pws_log_frame_read((pws_bytes){octets + sizeof tags, length - sizeof tags}, &entry);

    if (is_log && pws_pdu_is_from_handset(entry.pdu.kind))
        in_file->has_handset = true;
    else if (!is_log || entry.pdu.kind < PWS_PDU_OTHER)
        in_file->has_others = true;
}

static void keep_secrets(wtap *file, GArray *secrets)
{
    wtap_dump_params held = WTAP_DUMP_PARAMS_INIT;

    wtap_dump_params_init_no_idbs(&held, file);
    for (guint i = 0; held.dsbs_growing && i < held.dsbs_growing->len; i++) {
        wtap_block_t block = wtap_block_ref(g_array_index(held.dsbs_growing, wtap_block_t, i));

        g_array_append_val(secrets, block);
    }
    g_free(held.idb_inf); /* its array is the file's own */
    wtap_dump_params_cleanup(&held);
}

void pws_in_file_survey(pws_merge_context *context, pws_in_file *in_file)
{
    pws_in_file_reader *reader = pws_in_file_open(context, in_file);

    if (!reader)
        return;

    int code = 0;
    int64_t size = wtap_file_size(reader->file, &code);

    while (read_packet(reader) && survey_packet(reader, in_file)) {
        in_file->frames = reader->frame;
        if (!in_file->has_others)
            survey_kind(&reader->record, in_file);
    }
    in_file->cut_short = reader->cut_short;
    if (wtap_file_size(reader->file, &code) < size)
        pws_add_problem(context->problems, "%s: " PWS_FILE_SHRANK, in_file->name);
    keep_secrets(reader->file, context->secrets);
    pws_in_file_close(reader);
}
