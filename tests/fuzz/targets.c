/* The table of fuzz targets, and what they share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "plugin/base/bits.h"

#define FUZZ_ROW(name) {#name, fuzz_##name},

const fuzz_target fuzz_targets[] = {FUZZ_TARGETS(FUZZ_ROW){NULL, NULL}};

unsigned fuzz_take(pws_bytes *input)
{
    if (input->length == 0)
        return 0;
    input->length--;
    return *input->data++;
}

pws_pdu_kind fuzz_kind(unsigned octet)
{
    /* The stored inputs and the seeds rely on this order: add to its end. */
    static const pws_pdu_kind kinds[] = {
        PWS_PDU_NR_BCCH,     PWS_PDU_NR_DEDICATED, PWS_PDU_NR_SIB1,  PWS_PDU_NR_SIB6,  PWS_PDU_NR_SIB7,
        PWS_PDU_NR_SIB8,     PWS_PDU_NR_DCI,       PWS_PDU_LTE_BCCH, PWS_PDU_LTE_PCCH, PWS_PDU_SBCAP,
        PWS_PDU_S1AP,        PWS_PDU_NGAP,         PWS_PDU_F1AP,     PWS_PDU_LOST,     PWS_PDU_UNREAD,
        PWS_PDU_LTE_BCCH_BR, PWS_PDU_LTE_DIRECT,   PWS_PDU_NB_BCCH,  PWS_PDU_NB_PCCH,  PWS_PDU_NAMF,
        PWS_PDU_OTHER,       PWS_PDU_LOGCAT,       PWS_PDU_AT,       PWS_PDU_CBS_PAGE};

    return kinds[octet % G_N_ELEMENTS(kinds)];
}

pws_bytes fuzz_whole_records(pws_bytes input, unsigned prefix)
{
    pws_bits bits = pws_bits_over(input);
    size_t length = 0;

    while (!bits.failed) {
        length = bits.position / 8;
        pws_bits_read(&bits, 8 * prefix);
        pws_bits_octets(&bits, pws_bits_read(&bits, 16));
    }
    return (pws_bytes){input.data, length};
}

bool fuzz_is_repeat(GBytes **previous, pws_bytes octets)
{
    GBytes *current = g_bytes_new(octets.data, octets.length);
    bool is_repeat = *previous && g_bytes_equal(*previous, current);

    g_clear_pointer(previous, g_bytes_unref);
    *previous = current;
    return is_repeat;
}
