/* Reads a capture's interface statistics, which Wireshark shows to no dissector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/drops.h"

#include "cli/input/records.h"
#include "cli/system/files.h"
#include "cli/system/platform.h"

#include <string.h>

#define STATISTICS_BLOCK 5
#define SMALLEST_BLOCK 12

/* A quick test that saves reading most files twice. dumpcap writes the statistics last. */
static bool may_have_statistics(pws_bytes file)
{
    static const char *const compressed[] = {"\x1F\x8B\x08", "\x28\xB5\x2F",
                                             "\x04\x22\x4D"}; /* gzip, zstd, LZ4 */
    uint32_t length = 0;
    uint32_t type = 0;

    if (file.length < SMALLEST_BLOCK)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(compressed); i++) {
        if (memcmp(file.data, compressed[i], strlen(compressed[i])) == 0)
            return true;
    }
    memcpy(&length, file.data + file.length - sizeof length, sizeof length);
    length = MIN(length, GUINT32_SWAP_LE_BE(length));
    if (length >= SMALLEST_BLOCK && length <= file.length)
        memcpy(&type, file.data + file.length - length, sizeof type);
    return MIN(type, GUINT32_SWAP_LE_BE(type)) == STATISTICS_BLOCK;
}

static uint64_t count_in(wtap_block_t statistics, unsigned option)
{
    uint64_t count = 0;

    return wtap_block_get_uint64_option_value(statistics, option, &count) == WTAP_OPTTYPE_SUCCESS ? count : 0;
}

/* The counts start with the capture, so the highest is the total. */
static uint64_t dropped_on(wtap_block_t description)
{
    const wtapng_if_descr_mandatory_t *known = wtap_block_get_mandatory_data(description);
    uint64_t most = 0;

    for (guint i = 0; known->interface_statistics && i < known->interface_statistics->len; i++) {
        wtap_block_t block = g_array_index(known->interface_statistics, wtap_block_t, i);

        most = MAX(most, count_in(block, OPT_ISB_IFDROP) + count_in(block, OPT_ISB_OSDROP));
    }
    return most;
}

static uint64_t read_drops(wtap *file)
{
    int code = 0;
    char *detail = NULL;
    pws_wtap_record record;
    uint64_t dropped = 0;

    pws_wtap_record_init(&record);
    while (!pws_platform_signals() && pws_wtap_record_read(file, &record, &code, &detail))
        continue;
    pws_wtap_record_clear(&record);
    g_free(detail);

    wtapng_iface_descriptions_t *all = wtap_file_get_idb_info(file);

    for (guint i = 0; i < all->interface_data->len; i++)
        dropped += dropped_on(g_array_index(all->interface_data, wtap_block_t, i));
    g_free(all); /* its array is the file's own */
    return dropped;
}

uint64_t pws_drops_in_file(const char *path)
{
    GMappedFile *mapped = g_mapped_file_new(path, FALSE, NULL);
    bool is_worth_reading = mapped && may_have_statistics(pws_mapped_bytes(mapped));

    g_clear_pointer(&mapped, g_mapped_file_unref);

    wtap *file = is_worth_reading ? pws_records_open_pcap(path) : NULL;
    uint64_t dropped = file ? read_drops(file) : 0;

    g_clear_pointer(&file, wtap_close);
    return dropped;
}
