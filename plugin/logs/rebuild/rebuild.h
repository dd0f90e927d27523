/* Encodes a message again from the fields that a log printed.
 *
 * Only what the plugin reads is kept: the warning SIBs, the identity and schedule of SIB1, and the paging
 * flags.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_REBUILD_H
#define PWS_LOGS_REBUILD_H

#include "plugin/logs/rebuild/encoder.h"

#define PWS_DEDICATED_FIELD "dedicatedSystemInformationDelivery"

typedef enum {
    PWS_COPIED, /* the text has the PDU as an octet string */
    PWS_REBUILT,
    PWS_REBUILT_AS_STAND_IN, /* the octets mean the same to the plugin, but have fields that were not sent */
    PWS_TEXT_ABSENT,
    PWS_TEXT_CUT,
    PWS_TEXT_UNKNOWN /* a field is missing or not valid, or we rebuild no such message */
} pws_rebuilding;

/* Appends the PDU to `octets`, which is empty. `start` is what the log has of its hex. */
pws_rebuilding pws_rebuild(pws_pdu_kind kind, const char *text, pws_bytes start, GByteArray *octets);

/* These write the type SIB1, without the choices around it. */
void pws_rebuild_nr_sib1(pws_encoder *out, const pws_value *sib1);
void pws_rebuild_lte_sib1(pws_encoder *out, const pws_value *sib1);
void pws_rebuild_nb_sib1(pws_encoder *out, const pws_value *sib1);

#endif
