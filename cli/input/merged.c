/* Writes the merged capture, as pcapng.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/merged.h"

#include "cli/system/platform.h"
#include "plugin/capture/framing.h"

#include <errno.h>
#include <string.h>

struct pws_merged {
    wtap_dumper *file;
    GHashTable *interfaces; /* from a recording and its interface, as GBytes, to their number here plus one */
    bool failed;
    int code;
    char *detail;
};

pws_merged *pws_merged_open(const char *path, const GArray *secrets)
{
    /* Given no interface, Wireshark 4.0 invents one that it cannot write. This one is not copied. */
    wtapng_iface_descriptions_t placeholder = {g_array_new(FALSE, TRUE, sizeof(wtap_block_t))};
    wtap_dump_params params = {.encap = WTAP_ENCAP_PER_PACKET,
                               .tsprec = WTAP_TSPREC_NSEC,
                               .idb_inf = &placeholder,
                               .dsbs_growing = secrets,
                               .dont_copy_idbs = true};
    pws_merged *out = g_new0(pws_merged, 1);
    int descriptor = pws_platform_open(path, true);

    out->code = errno;
    g_array_set_size(placeholder.interface_data, 1);
    if (descriptor >= 0)
        out->file = wtap_dump_fdopen(descriptor, wtap_pcapng_file_type_subtype(), WTAP_UNCOMPRESSED, &params,
                                     &out->code, &out->detail);
    out->failed = !out->file;
    out->interfaces = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_array_unref(placeholder.interface_data);
    return out;
}

static void add_interface(pws_merged *out, int link_type, const char *name)
{
    wtap_block_t block = wtap_block_create(WTAP_BLOCK_IF_ID_AND_INFO);
    wtapng_if_descr_mandatory_t *description = wtap_block_get_mandatory_data(block);

    description->wtap_encap = link_type;
    description->time_units_per_second = PWS_SECOND;
    description->tsprecision = WTAP_TSPREC_NSEC;
    description->snap_len = 0;
    wtap_block_add_uint8_option(block, OPT_IDB_TSRESOL, 9);
    wtap_block_add_string_option(block, OPT_IDB_NAME, name, strlen(name));
    out->failed = !wtap_dump_add_idb(out->file, block, &out->code, &out->detail);
    wtap_block_unref(block);
}

static uint32_t number_interface(pws_merged *out, unsigned recording, pws_interface own, const char *name)
{
    const uint32_t words[] = {recording, own.section, own.link_type, own.number};
    GBytes *key = g_bytes_new(words, sizeof words);
    unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(out->interfaces, key));

    if (!number) {
        add_interface(out, (int)own.link_type, name);
        number = g_hash_table_size(out->interfaces) + 1;
        g_hash_table_insert(out->interfaces, g_bytes_ref(key), GUINT_TO_POINTER(number));
    }
    g_bytes_unref(key);
    return number - 1;
}

/* A packet from an earlier merge loses its old origin. */
static void set_origin(wtap_rec *rec, uint32_t frame, const char *name)
{
    if (!rec->block)
        rec->block = wtap_block_create(WTAP_BLOCK_PACKET);
    for (guint i = wtap_block_count_option(rec->block, OPT_COMMENT); i > 0; i--) {
        char *comment = NULL;

        if (wtap_block_get_nth_string_option_value(rec->block, OPT_COMMENT, i - 1, &comment) ==
                WTAP_OPTTYPE_SUCCESS &&
            g_str_has_prefix(comment, PWS_ORIGIN_COMMENT))
            wtap_block_remove_nth_option_instance(rec->block, OPT_COMMENT, i - 1);
    }
    wtap_block_add_string_option_format(rec->block, OPT_COMMENT, PWS_ORIGIN_COMMENT "%u %s", frame, name);
}

bool pws_merged_write(pws_merged *out, pws_in_file_reader *from, unsigned recording)
{
    if (out->failed)
        return false;

    wtap_rec *rec = &from->record.rec;
    char *name = g_utf8_make_valid(from->in_file->name, -1);
    int64_t when = 0;

    pws_in_file_time(from, &when);
    when = from->in_file->timed ? MAX(when, 0) : 0;
    rec->ts = (nstime_t){(time_t)(when / PWS_SECOND), (int)(when % PWS_SECOND)};
    rec->rec_header.packet_header.interface_id =
        number_interface(out, recording, pws_in_file_interface(from), name);
    rec->section_number = 0;
    rec->presence_flags |= WTAP_HAS_TS | WTAP_HAS_INTERFACE_ID;
    set_origin(rec, from->frame, name);
    out->failed = out->failed || !pws_wtap_record_write(out->file, &from->record, &out->code, &out->detail);
    g_free(name);
    return !out->failed;
}

bool pws_merged_close(pws_merged *out, GPtrArray *problems)
{
    bool written = !out->failed && wtap_dump_close(out->file, NULL, &out->code, &out->detail);

    if (out->failed && out->file)
        (void)wtap_dump_close(out->file, NULL, &(int){0}, &(char *){NULL});
    if (!written)
        pws_records_add_failure(problems, "cannot write the merged capture to a temporary file",
                                out->code ? out->code : WTAP_ERR_CANT_WRITE, out->detail);
    g_hash_table_destroy(out->interfaces);
    g_free(out);
    return written;
}
