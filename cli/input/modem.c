/* Qualcomm logs are known by their content, and the others by the names that SCAT goes by.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/input/modem.h"

#include "cli/input/merge.h"
#include "cli/system/files.h"

#include <wireshark.h>

#include <glib/gstdio.h>
#include <wsutil/crc16.h>

#define START_SIZE 65536
#define HDLC_END 0x7E
#define HDLC_ESCAPE 0x7D
#define PACKET_HEADER 12 /* length (2), log code (2) and time (8), little-endian */
#define ENOUGH 3         /* frames or packets */

static const struct {
    const char *extension, *maker, *type;
} formats[] = {
    {".qmdl", "Qualcomm", "qc"},   {".dlf", "Qualcomm", "qc"},    {".qmdl2", "Qualcomm", "qc"},
    {".mi2log", "Qualcomm", "qc"}, {".hdf", "Qualcomm", "qc"},    {".sdm", "Samsung", "sec"},
    {".sdmraw", "Samsung", "sec"}, {".lpd", "HiSilicon", "hisi"},
};

enum { QMDL, DLF };

static unsigned word_at(const uint8_t *octets)
{
    return octets[0] | (unsigned)octets[1] << 8;
}

/* HDLC frames, each with its CRC. */
static bool is_qmdl(pws_bytes start)
{
    GByteArray *frame = g_byte_array_new();
    unsigned valid = 0;
    unsigned invalid = 0;

    for (size_t at = 0; at < start.length && valid < ENOUGH && invalid < ENOUGH; at++) {
        uint8_t octet = start.data[at];

        if (octet != HDLC_END) {
            if (octet == HDLC_ESCAPE && at + 1 < start.length)
                octet = start.data[++at] ^ 0x20;
            g_byte_array_append(frame, &octet, 1);
        } else if (frame->len > 2) {
            guint length = frame->len - 2;

            *(crc16_ccitt(frame->data, length) == word_at(frame->data + length) ? &valid : &invalid) += 1;
            g_byte_array_set_size(frame, 0);
        }
    }
    g_byte_array_unref(frame);
    return valid == ENOUGH || (valid > 0 && invalid == 0);
}

/* Log packets back to back. Most have other codes, but those of LTE and NR start with 0xB. */
static bool is_dlf(pws_bytes start)
{
    unsigned cellular = 0;
    size_t at = 0;

    while (at + PACKET_HEADER <= start.length && word_at(start.data + at) >= PACKET_HEADER) {
        cellular += start.data[at + 3] >> 4 == 0xB;
        at += word_at(start.data + at);
    }
    return cellular >= (at == start.length ? 1 : ENOUGH * ENOUGH) && at + PACKET_HEADER > start.length;
}

static bool is_named(const char *path, const char *extension)
{
    char *name = g_ascii_strdown(path, -1);

    if (g_str_has_suffix(name, ".gz"))
        name[strlen(name) - strlen(".gz")] = '\0';

    bool matches = g_str_has_suffix(name, extension);

    g_free(name);
    return matches;
}

static int format_named(const char *path)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(formats); i++) {
        if (is_named(path, formats[i].extension))
            return i;
    }
    return PWS_NONE;
}

char *pws_modem_advice(const char *path, pws_bytes start)
{
    if (is_named(path, ".isf"))
        return g_strdup("it is a binary log of QXDM, which SCAT does not read; export its text with QCAT");

    int named = format_named(path);
    int format = named != PWS_NONE ? named : is_qmdl(start) ? QMDL : is_dlf(start) ? DLF : PWS_NONE;

    if (format == PWS_NONE)
        return NULL;

    char *name = g_strconcat(path, named == PWS_NONE ? formats[format].extension : "", NULL);
    char *quoted = g_shell_quote(name);
    char *advice =
        g_strdup_printf("it is a binary log of a %s modem; %s it with SCAT, and check the result: "
                        "scat -t %s -d %s -F out.pcap",
                        formats[format].maker, named == PWS_NONE ? "rename and convert" : "convert",
                        formats[format].type, quoted);

    g_free(name);
    g_free(quoted);
    return advice;
}

char *pws_modem_advice_on_file(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 || pws_is_stream(path) ? NULL : g_fopen(path, "rb");

    if (!file)
        return NULL;

    uint8_t *start = g_malloc(START_SIZE);
    char *advice = pws_modem_advice(path, (pws_bytes){start, fread(start, 1, START_SIZE, file)});

    (void)fclose(file);
    g_free(start);
    if (advice && pws_merge_is_pcap(path))
        g_clear_pointer(&advice, g_free);
    return advice;
}
