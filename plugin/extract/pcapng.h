/* An extract's file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_PCAPNG_H
#define PWS_EXTRACT_PCAPNG_H

#include "plugin/base/types.h"

/* Wireshark refuses a file with a longer one. */
#define PWS_MAX_PACKET 262144

typedef struct {
    GByteArray *octets;  /* an exported PDU */
    GPtrArray *comments; /* or NULL */
    int64_t when;
    uint32_t original; /* its frame in the capture, or 0 */
} pws_packet;

/* An array of pws_packet, which owns what they point to. */
GArray *pws_packets_new(void);
/* It takes the string. */
void pws_packet_add_comment(pws_packet *packet, char *comment);

/* `dropped` counts the packets that the recorder dropped. */
void pws_pcapng_write(const GArray *packets, const char *comment, uint32_t dropped, GByteArray *out);

#endif
