/* A small capture that gives the same findings as the whole, and holds nothing of any subscriber.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_EXTRACT_EXTRACT_H
#define PWS_EXTRACT_EXTRACT_H

#include "plugin/extract/thinning.h"
#include "plugin/phone/session.h"

typedef struct {
    const char *problem; /* why there is no extract, or NULL */
    uint32_t frames;
    pws_others others;
    int64_t tolerance; /* as in pws_thinning */
} pws_extract_result;

/* Appends the pcapng. The journal has all that the session has received. */
pws_extract_result pws_extract_write(const pws_journal *journal, const pws_session *session, GByteArray *out);

#endif
