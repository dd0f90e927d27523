/* SCTP chunks that their receiver acknowledges, and that the capture lacks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_SCTP_GAPS_H
#define PWS_CAPTURE_SCTP_GAPS_H

#include "plugin/capture/finder.h"
#include "plugin/capture/sequence.h"

/* For each DATA chunk. `sender` is a key for its association and direction, whose sequence it returns. For
 * signalling it sets the finder's `pdu.transport`. */
pws_sequence *pws_sctp_gaps_data(pws_finder *finder, pws_bytes sender, uint32_t number, pws_pdu_kind kind);
/* For each SACK chunk, which acknowledges all up to `number`. */
void pws_sctp_gaps_acknowledged(pws_finder *finder, uint32_t number);
/* The kind of signalling that the frame's path has carried in either direction, or PWS_PDU_OTHER. */
pws_pdu_kind pws_sctp_gaps_protocol(const pws_finder *finder);

#endif
