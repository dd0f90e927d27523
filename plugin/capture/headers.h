/* Finds the recorder's header in a frame, and reads what is behind it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_HEADERS_H
#define PWS_CAPTURE_HEADERS_H

#include "plugin/capture/finder.h"
#include "plugin/capture/framing.h"

typedef struct {
    pws_framing framing;
    pws_slice payload;
} pws_header;

/* Runs a reader on some octets. */
bool pws_header_read(pws_slice octets, pws_framing_reader read, pws_header *header);
/* The same with the reader that fits the payload of a datagram between these ports. */
bool pws_header_read_datagram(pws_slice payload, uint32_t from, uint32_t to, pws_header *header);

/* Finds the frame's header, whichever of Wireshark's dissectors ran. */
bool pws_header_find(const pws_finder *finder, pws_header *header);

/* Delivers the payload. False if that is left to Wireshark's dissectors. */
bool pws_header_deliver(pws_finder *finder, const pws_header *header);

#endif
