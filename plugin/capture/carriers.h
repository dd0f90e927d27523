/* Dissectors of our own, for PDUs that no built-in dissector delivers.
 *
 * They only leave their PDU with the frame. The postdissector then treats it like any other.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_CARRIERS_H
#define PWS_CAPTURE_CARRIERS_H

#include "plugin/capture/finder.h"

void pws_carriers_register(int proto);
void pws_carriers_handoff(void);

/* Keeps a PDU for the postdissector. What `pdu.details` points to must last as long as `pinfo->pool`. */
void pws_carriers_add(packet_info *pinfo, pws_found pdu);

/* The PDUs that these dissectors added in this frame, on the first pass: an array of pws_found, or NULL. */
wmem_array_t *pws_carriers_pdus(packet_info *pinfo);

#endif
