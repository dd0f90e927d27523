/* Makes the frames of an extract from a journal: some PDUs get one, and the others are declared.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_THINNING_H
#define PWS_EXTRACT_THINNING_H

#include "plugin/extract/journal.h"
#include "plugin/extract/pcapng.h"

/* What becomes of the other warnings than the journal's `only`. */
typedef enum { PWS_OTHERS_LEFT_OUT, PWS_OTHERS_REQUESTED, PWS_OTHERS_KEPT } pws_others;

typedef struct {
    pws_others others;
    /* How far a declared time may be off, in nanoseconds. With PWS_NONE, each PDU gets a frame. */
    int64_t tolerance;
    GHashTable *evidence; /* the set of the capture's frames whose PDUs get a frame in any case */
    int64_t start;        /* the timestamp of the capture's first frame */
} pws_thinning;

/* Returns an array of pws_packet. */
GArray *pws_thin(const pws_journal *journal, const pws_thinning *how);

#endif
