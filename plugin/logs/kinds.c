/* The table of kinds.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/kinds.h"

#include "asn1/network.h"
#include "asn1/rrc.h"
#include "plugin/content/dci.h"
#include "plugin/content/identifier.h"

#include <string.h>

#define MAX_IDENTIFIER_BIT 48 /* where the identifier of an SI message's first SIB can start */
#define MAX_SI 2048           /* octets */
#define MIN_SIB1 12
#define MAX_FLAGS_ONLY 3 /* octets of a paging message without records */
#define MIN_DCI 4
#define MAX_DCI 6

static const pws_log_kind kinds[PWS_PDU_KINDS] = {
    [PWS_PDU_NR_BCCH] = {"nr-bcch", "nr-rrc.bcch.dl.sch", "NR system information"},
    [PWS_PDU_NR_DEDICATED] = {"nr-dedicated", NULL, "NR dedicated system information"},
    [PWS_PDU_NR_SIB6] = {"nr-sib6", "pws.nr.sib6", "NR SIB6"},
    [PWS_PDU_NR_SIB7] = {"nr-sib7", "pws.nr.sib7", "NR SIB7"},
    [PWS_PDU_NR_SIB8] = {"nr-sib8", "pws.nr.sib8", "NR SIB8"},
    [PWS_PDU_NR_DCI] = {"nr-dci", "pws.nr.dci", "NR paging DCI"},
    [PWS_PDU_LTE_BCCH] = {"lte-bcch", "lte_rrc.bcch_dl_sch", "LTE system information"},
    [PWS_PDU_LTE_BCCH_BR] = {"lte-bcch-br", "lte_rrc.bcch_dl_sch_br", "eMTC system information"},
    [PWS_PDU_LTE_PCCH] = {"lte-pcch", "lte_rrc.pcch", "LTE paging"},
    [PWS_PDU_LTE_DIRECT] = {"lte-direct", "pws.lte.direct", "eMTC Direct Indication"},
    [PWS_PDU_NB_BCCH] = {"nb-bcch", "lte_rrc.bcch_dl_sch.nb", "NB-IoT system information"},
    [PWS_PDU_NB_PCCH] = {"nb-pcch", "lte_rrc.pcch.nb", "NB-IoT paging"},
    [PWS_PDU_SBCAP] = {"sbcap", "sbcap", "an SBc-AP message"},
    [PWS_PDU_S1AP] = {"s1ap", "s1ap", "an S1AP message"},
    [PWS_PDU_NGAP] = {"ngap", "ngap", "an NGAP message"},
    [PWS_PDU_F1AP] = {"f1ap", "f1ap", "an F1AP message"},
    [PWS_PDU_CBS_PAGE] = {"cbs-page", "pws.cbs.page", "CBS page"},
    [PWS_PDU_AT] = {"at", NULL, "A modem's report"},
    [PWS_PDU_LOGCAT] = {"logcat", NULL, "A message of logcat"},
    [PWS_PDU_LOST] = {"lost", NULL, "Cut record"},
    [PWS_PDU_UNREAD] = {"unread", NULL, "Unread record"},
};

const pws_log_kind *pws_log_kind_of(pws_pdu_kind kind)
{
    return &kinds[kind];
}

int pws_log_kind_named(const char *name, size_t length)
{
    char first = g_ascii_tolower(*name);

    for (int kind = 0; kind < PWS_PDU_KINDS; kind++) {
        const char *own = kinds[kind].name;

        if (own && first == *own && strlen(own) == length && g_ascii_strncasecmp(name, own, length) == 0)
            return kind;
    }
    return PWS_NONE;
}

int pws_hex_kind_named(const char *name, size_t length)
{
    int kind = pws_log_kind_named(name, length);

    return kind != PWS_NONE && kinds[kind].dissector ? kind : PWS_NONE;
}

/* Three octets, then an open type. X.691 11.9.3.8: from 16K on it comes in fragments. */
static pws_extent measure_network(pws_bytes bytes)
{
    for (size_t at = 3; at < bytes.length;) {
        unsigned first = bytes.data[at++];

        if (first >= 0xC0) {
            at += (size_t)(first & 0x3F) * 16384;
            continue;
        }
        if (first >= 0x80 && at == bytes.length)
            break;
        at += first < 0x80 ? first : 1 + ((first & 0x3F) << 8 | bytes.data[at]);
        return (pws_extent){.is_whole = at <= bytes.length, .bits = at * 8};
    }
    return (pws_extent){0};
}

pws_extent pws_log_measure(pws_pdu_kind kind, pws_bytes bytes)
{
    if (pws_is_network_kind(kind))
        return measure_network(bytes);
    if (kind == PWS_PDU_NR_DCI || kind == PWS_PDU_LTE_DIRECT)
        return (pws_extent){.is_whole = bytes.length >= (kind == PWS_PDU_NR_DCI ? 2U : 1U)};
    if (pws_pdu_is_from_handset(kind))
        return (pws_extent){.is_whole = true, .has_warning = true, .bits = bytes.length * 8};
    if (kind >= PWS_PDU_OTHER || bytes.length == 0)
        return (pws_extent){0};

    pws_arena *arena = pws_arena_new();
    pws_rrc rrc;
    pws_extent extent = {.is_whole = pws_rrc_decode(arena, kind, bytes, &rrc) && rrc.type != PWS_RRC_OTHER};
    bool is_bare = kind >= PWS_PDU_NR_SIB6 && kind <= PWS_PDU_NR_SIB8;

    if (extent.is_whole && rrc.type == PWS_RRC_SI) {
        extent.has_warning = rrc.sib_count > 0 && pws_identifier_is_warning(rrc.sibs[0]->identifier);
        extent.bits = rrc.bits - (is_bare ? PWS_NR_SI_HEADER_BITS : 0);
    }
    extent.has_warning |= extent.is_whole && rrc.type == PWS_RRC_PAGING && (rrc.etws || rrc.cmas);
    pws_arena_free(arena);
    return extent;
}

bool pws_log_is_zero_from(pws_bytes bytes, size_t bit)
{
    for (size_t at = bit / 8; at < bytes.length; at++) {
        if (bytes.data[at] & (at == bit / 8 ? 0xFF >> bit % 8 : 0xFF))
            return false;
    }
    return true;
}

/* TS 23.041 9.4.1.2.2: they lie from 4352 to 4415, and so start with the same ten bits. */
bool pws_log_may_start_warning(pws_bytes bytes)
{
    uint64_t start = 0;

    for (size_t i = 0; i < sizeof start; i++)
        start = start << 8 | (i < bytes.length ? bytes.data[i] : 0);
    for (unsigned bit = 0; bit <= MAX_IDENTIFIER_BIT; bit++) {
        if (start << bit >> 54 == 4352 >> 6)
            return true;
    }
    return false;
}

int pws_log_kind_of_warning(pws_bytes bytes, bool may_be_bare)
{
    static const pws_pdu_kind candidates[] = {PWS_PDU_NR_BCCH, PWS_PDU_LTE_BCCH, PWS_PDU_NB_BCCH,
                                              PWS_PDU_NR_SIB8, PWS_PDU_NR_SIB7,  PWS_PDU_NR_SIB6};

    for (size_t i = 0; pws_log_may_start_warning(bytes) && i < G_N_ELEMENTS(candidates); i++) {
        bool is_bare = candidates[i] >= PWS_PDU_NR_SIB6 && candidates[i] <= PWS_PDU_NR_SIB8;
        pws_extent extent = !is_bare || may_be_bare ? pws_log_measure(candidates[i], bytes) : (pws_extent){0};

        if (extent.has_warning && pws_log_is_zero_from(bytes, extent.bits) &&
            (!is_bare || (extent.bits + 7) / 8 == bytes.length))
            return (int)candidates[i];
    }
    return PWS_NONE;
}

/* A message of another protocol with the same procedure code lacks the mandatory IEs. */
static bool is_request(pws_pdu_kind kind, pws_bytes bytes)
{
    pws_arena *arena = pws_arena_new();
    pws_message message;

    pws_message_decode(arena, &(pws_pdu){.kind = kind, .bytes = bytes}, &message);

    bool is_valid = message.type != PWS_MESSAGE_OTHER && !message.problem && !message.invalid &&
                    message.identifier != PWS_NONE;

    pws_arena_free(arena);
    return is_valid;
}

int pws_log_kind_of_request(pws_bytes bytes, pws_pdu_kind named)
{
    const pws_pdu_kind candidates[] = {named, PWS_PDU_NGAP, PWS_PDU_S1AP, PWS_PDU_F1AP, PWS_PDU_SBCAP};

    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (pws_is_network_kind(candidates[i]) && measure_network(bytes).bits == bytes.length * 8 &&
            is_request(candidates[i], bytes))
            return (int)candidates[i];
    }
    return PWS_NONE;
}

/* A log may cut the hex, so zeros stand in for the rest. */
static bool starts_system_information(pws_bytes bytes)
{
    static const pws_pdu_kind candidates[] = {PWS_PDU_NR_BCCH, PWS_PDU_LTE_BCCH, PWS_PDU_NB_BCCH};
    uint8_t padded[MAX_SI] = {0};
    bool is_sib1 = bytes.length >= MIN_SIB1 && bytes.data[0] >> 6 == 1;
    bool may_be_warning = pws_log_may_start_warning(bytes);

    memcpy(padded, bytes.data, MIN(bytes.length, sizeof padded));
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (is_sib1 ? pws_log_measure(candidates[i], bytes).is_whole
                    : may_be_warning &&
                          pws_log_measure(candidates[i], (pws_bytes){padded, sizeof padded}).has_warning)
            return true;
    }
    return false;
}

/* TS 38.212 7.3.1.2.1: the indicator 10, the Short Message, and reserved bits. */
static bool is_short_message_alone(pws_bytes dci)
{
    return dci.data[0] >> 6 == PWS_DCI_HAS_SHORT_MESSAGE && pws_log_is_zero_from(dci, 10);
}

static bool is_flagged_dci(pws_bytes bytes)
{
    pws_dci dci;

    return pws_dci_decode(bytes, 0, &dci) && dci.indicator & PWS_DCI_HAS_SHORT_MESSAGE &&
           (dci.short_message & (PWS_SHORT_MESSAGE_WARNING | PWS_SHORT_MESSAGE_UNUSED)) ==
               PWS_SHORT_MESSAGE_WARNING;
}

bool pws_log_is_warning_dci(pws_bytes bytes)
{
    return bytes.length >= MIN_DCI && bytes.length <= MAX_DCI && is_short_message_alone(bytes) &&
           is_flagged_dci(bytes);
}

bool pws_log_looks_relevant(pws_bytes bytes)
{
    if (bytes.length == 0)
        return false;
    if (bytes.length <= MAX_FLAGS_ONLY)
        return pws_log_measure(PWS_PDU_LTE_PCCH, bytes).has_warning;
    if (bytes.length >= MIN_DCI && bytes.length <= MAX_DCI)
        return is_short_message_alone(bytes) || is_flagged_dci(bytes);
    return starts_system_information(bytes) || pws_log_kind_of_request(bytes, PWS_PDU_OTHER) != PWS_NONE;
}
