/* Writes pcapng, in the machine's byte order. Wiretap's writer changes its interface with each release, and
 * an extract needs only four kinds of block.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/pcapng.h"

#include <string.h>

enum { INTERFACE = 1, STATISTICS = 5, PACKET = 6, SECTION = 0x0A0D0D0A };
enum { OPTION_END, OPTION_COMMENT, SHB_USERAPPL = 4, ISB_IFDROP = 5, IF_TSRESOL = 9 };

#define BYTE_ORDER_MAGIC 0x1A2B3C4D
#define LINKTYPE_WIRESHARK_UPPER_PDU 252
#define NANOSECONDS 9

static void clear_packet(void *item)
{
    pws_packet *packet = item;

    g_byte_array_unref(packet->octets);
    g_clear_pointer(&packet->comments, g_ptr_array_unref);
}

GArray *pws_packets_new(void)
{
    GArray *packets = g_array_new(FALSE, FALSE, sizeof(pws_packet));

    g_array_set_clear_func(packets, clear_packet);
    return packets;
}

void pws_packet_add_comment(pws_packet *packet, char *comment)
{
    if (!packet->comments)
        packet->comments = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(packet->comments, comment);
}

static void put_padded(GByteArray *out, const void *data, size_t length)
{
    static const uint8_t padding[3];

    g_byte_array_append(out, data, (guint)length);
    g_byte_array_append(out, padding, (guint)(3 - (length + 3) % 4));
}

static void put_word(GByteArray *out, uint32_t word)
{
    put_padded(out, &word, sizeof word);
}

static void put_halves(GByteArray *out, uint16_t first, uint16_t second)
{
    put_padded(out, (const uint16_t[]){first, second}, 2 * sizeof first);
}

static void put_option(GByteArray *out, uint16_t code, const void *data, size_t length)
{
    length = MIN(length, UINT16_MAX);
    put_halves(out, code, (uint16_t)length);
    put_padded(out, data, length);
}

/* Returns where the block starts. */
static guint begin_block(GByteArray *out, uint32_t type)
{
    guint start = out->len;

    put_word(out, type);
    put_word(out, 0);
    return start;
}

static void end_block(GByteArray *out, guint start, bool has_options)
{
    if (has_options)
        put_halves(out, OPTION_END, 0);

    uint32_t length = out->len - start + sizeof length;

    memcpy(out->data + start + sizeof length, &length, sizeof length);
    put_word(out, length);
}

/* Both kinds of block start with the interface and a timestamp. */
static guint begin_timed_block(GByteArray *out, uint32_t type, int64_t when)
{
    guint start = begin_block(out, type);

    put_word(out, 0);
    put_word(out, (uint32_t)(when >> 32));
    put_word(out, (uint32_t)when);
    return start;
}

static void put_packet(GByteArray *out, const pws_packet *packet)
{
    guint start = begin_timed_block(out, PACKET, packet->when);

    put_word(out, packet->octets->len);
    put_word(out, packet->octets->len);
    put_padded(out, packet->octets->data, packet->octets->len);
    for (guint i = 0; packet->comments && i < packet->comments->len; i++) {
        const char *comment = g_ptr_array_index(packet->comments, i);

        put_option(out, OPTION_COMMENT, comment, strlen(comment));
    }
    end_block(out, start, packet->comments != NULL);
}

void pws_pcapng_write(const GArray *packets, const char *comment, uint32_t dropped, GByteArray *out)
{
    static const char application[] = "pws " PWS_VERSION;
    guint start = begin_block(out, SECTION);

    put_word(out, BYTE_ORDER_MAGIC);
    put_halves(out, 1, 0);
    put_padded(out, &(int64_t){-1}, sizeof(int64_t)); /* the section's length is not given */
    put_option(out, OPTION_COMMENT, comment, strlen(comment));
    put_option(out, SHB_USERAPPL, application, strlen(application));
    end_block(out, start, true);

    start = begin_block(out, INTERFACE);
    put_halves(out, LINKTYPE_WIRESHARK_UPPER_PDU, 0);
    put_word(out, 0);
    put_option(out, IF_TSRESOL, &(uint8_t){NANOSECONDS}, 1);
    end_block(out, start, true);

    for (guint i = 0; i < packets->len; i++)
        put_packet(out, &g_array_index(packets, pws_packet, i));
    if (dropped) {
        start = begin_timed_block(out, STATISTICS, g_array_index(packets, pws_packet, packets->len - 1).when);
        put_option(out, ISB_IFDROP, &(uint64_t){dropped}, sizeof(uint64_t));
        end_block(out, start, true);
    }
}
