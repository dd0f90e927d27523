/* Reads an extract: turns its frames into the PDUs that they hold or declare.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_REPLAY_H
#define PWS_EXTRACT_REPLAY_H

#include "plugin/extract/format.h"

/* The work that the declarations of one capture may cause. A PDU that leaves nothing on the timeline counts
 * 1, and any other this much for each of its warning SIBs, or once if it has none. */
#define PWS_PDU_WORK 16
#define PWS_MAX_WORK ((uint64_t)PWS_PDU_WORK << 23)

/* It is all zeros, but for its first three members. */
typedef struct {
    pws_timeline *timeline; /* whose arena it uses, and whose setting `only` it sets */
    void (*receive)(const pws_pdu *pdu, void *context);
    void *context;
    uint32_t frames; /* that were read */
    uint64_t work;   /* that the declarations have caused */
} pws_replay;

/* `bytes` passes pws_is_extract_frame. Returns false for a declaration, whose PDUs are not in the frame. What
 * cannot be read becomes a PWS_PDU_UNREAD. */
bool pws_replay_frame(pws_replay *replay, pws_bytes bytes, bool is_cut, pws_stamp stamp);

#endif
