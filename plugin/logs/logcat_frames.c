/* Follows a logcat from frame to frame. Wireshark's dissector shows each line, and we add nothing to most.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/logcat_frames.h"

#include "plugin/capture/carriers.h"
#include "plugin/handset/logcat.h"

#include <wiretap/wtap.h>

#define TAG_HEADER 4 /* octets of an exported PDU's tag and length */

typedef struct {
    tvbuff_t *tvb;
    packet_info *pinfo;
} frame_in_hand;

static GHashTable *logcats; /* by interface */
static frame_in_hand current;

/* The marks of what was recorded belong to earlier frames, so they are left out. */
static void take_record(void *context _U_, const pws_logcat_record *record)
{
    if (record->is_mark)
        return;

    unsigned length = (unsigned)strlen(record->text);
    const uint8_t *copy = wmem_memdup(current.pinfo->pool, record->text, length);

    pws_carriers_add(
        current.pinfo,
        pws_found_in(tvb_new_child_real_data(current.tvb, copy, length, (int)length), PWS_PDU_LOGCAT));
}

/* Where the line starts, or PWS_NONE if the frame is none of a logcat. */
static int find_line(tvbuff_t *frame, const packet_info *pinfo)
{
    static int proto_logcat = PWS_NONE;
    int link_type = pws_link_type(pinfo);
    int offset = 0;

    if (link_type != WTAP_ENCAP_WIRESHARK_UPPER_PDU)
        return link_type >= WTAP_ENCAP_LOGCAT_BRIEF && link_type <= WTAP_ENCAP_LOGCAT_LONG ? 0 : PWS_NONE;
    if (proto_logcat == PWS_NONE)
        proto_logcat = proto_get_id_by_filter_name("logcat_text");
    if (!wmem_list_find(pinfo->layers, GINT_TO_POINTER(proto_logcat)))
        return PWS_NONE;
    for (bool is_last = false; !is_last; offset += TAG_HEADER + tvb_get_ntohs(frame, offset + 2)) {
        if (!tvb_bytes_exist(frame, offset, TAG_HEADER))
            return PWS_NONE;
        is_last = tvb_get_ntohs(frame, offset) == 0;
    }
    return tvb_offset_exists(frame, offset) ? offset : PWS_NONE;
}

void pws_logcat_frames_read(tvbuff_t *frame, packet_info *pinfo)
{
    int offset = find_line(frame, pinfo);

    if (offset == PWS_NONE)
        return;

    const wtap_rec *record = pinfo->rec;
    void *key = GUINT_TO_POINTER(
        record->presence_flags & WTAP_HAS_INTERFACE_ID ? record->rec_header.packet_header.interface_id : 0);
    char *line = (char *)tvb_get_string_enc(pinfo->pool, frame, offset,
                                            tvb_captured_length_remaining(frame, offset), ENC_UTF_8);

    if (!logcats)
        logcats = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)pws_logcat_free);
    if (!g_hash_table_contains(logcats, key))
        g_hash_table_insert(logcats, key, pws_logcat_new(take_record, NULL));
    current = (frame_in_hand){frame, pinfo};
    pws_logcat_read_line(g_hash_table_lookup(logcats, key), g_strchomp(line), pinfo->num);
}

void pws_logcat_frames_forget(void)
{
    g_clear_pointer(&logcats, g_hash_table_destroy);
}
