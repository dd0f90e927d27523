/* IP fragments of signalling.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_FRAGMENTS_H
#define PWS_CAPTURE_FRAGMENTS_H

#include "plugin/capture/transport.h"

/* Whether the captured start of a UDP payload of `length` octets is signalling for a dissector of our own. */
typedef bool (*pws_datagram_test)(pws_bytes start, size_t length);

void pws_fragments_set_test(pws_datagram_test test);

/* Whether an IP packet, or a fragment of one, may hold signalling. Of UDP, only the first fragment shows it.
 */
bool pws_fragments_may_be_signalling(const pws_ip *ip);

/* Reports a fragment's packet as lost, and clears the report when Wireshark reassembles the packet. */
void pws_fragments_check(pws_finder *finder);

#endif
