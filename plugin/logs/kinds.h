/* The kinds of PDU that a log can hold: their names, their dissectors, and where one ends.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_KINDS_H
#define PWS_LOGS_KINDS_H

#include "plugin/base/types.h"

#define PWS_HEX_KINDS                                                                                        \
    "nr-bcch, nr-sib6, nr-sib7, nr-sib8, nr-dci, lte-bcch, lte-bcch-br, lte-pcch, lte-direct, nb-bcch, "     \
    "nb-pcch, sbcap, s1ap, ngap, f1ap or cbs-page"

typedef struct {
    const char *name;      /* in hex logs and in frames, so it never changes; NULL if no log has the kind */
    const char *dissector; /* Wireshark's own where every version has one, or ours, or NULL */
    const char *title;
} pws_log_kind;

const pws_log_kind *pws_log_kind_of(pws_pdu_kind kind);
/* PWS_NONE for an unknown name. */
int pws_log_kind_named(const char *name, size_t length);
/* The same among PWS_HEX_KINDS. */
int pws_hex_kind_named(const char *name, size_t length);

static inline bool pws_is_network_kind(pws_pdu_kind kind)
{
    return kind >= PWS_PDU_SBCAP && kind <= PWS_PDU_F1AP;
}

typedef struct {
    bool is_whole;    /* the octets hold all that we read of such a PDU */
    bool has_warning; /* a SIB with a warning's identifier, or a paging flag */
    size_t bits;      /* its length, or 0 if we do not read it to its end */
} pws_extent;

pws_extent pws_log_measure(pws_pdu_kind kind, pws_bytes bytes);

/* These tell what octets are by their content, where no heading does. */

/* A quick test that an assigned identifier of a warning stands near the start. */
bool pws_log_may_start_warning(pws_bytes bytes);
/* The kind as which they are an SI message with a warning and only zeros behind it; or PWS_NONE. With
 * `may_be_bare` they may also be exactly a bare SIB. */
int pws_log_kind_of_warning(pws_bytes bytes, bool may_be_bare);
/* The kind as which they are exactly a valid message of the warning procedures, or `named` if they are any
 * such message as that; or
 * PWS_NONE. */
int pws_log_kind_of_request(pws_bytes bytes, pws_pdu_kind named);
/* Whether they are exactly a paging DCI that has only a Short Message, with etwsAndCmasIndication. */
bool pws_log_is_warning_dci(pws_bytes bytes);
/* Whether they are the start of a warning, SIB1, a flagged paging message, a Short Message or a request. */
bool pws_log_looks_relevant(pws_bytes bytes);

bool pws_log_is_zero_from(pws_bytes bytes, size_t bit);

#endif
