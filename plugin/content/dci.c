/* DCI format 1_0 with P-RNTI: TS 38.212 7.3.1.2.1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/dci.h"

#include "plugin/base/bits.h"

/* TS 38.214 5.1.2.2.2 */
static void read_riv(pws_dci *dci, unsigned width)
{
    unsigned count = dci->frequency / width + 1;
    unsigned first = dci->frequency % width;

    dci->first_block = dci->block_count = PWS_NONE;
    if (dci->frequency >= width * (width + 1) / 2)
        return;
    dci->first_block = (int)(first + count <= width ? first : width - 1 - first);
    dci->block_count = (int)(first + count <= width ? count : width - count + 2);
}

bool pws_dci_decode(pws_bytes bytes, unsigned width, pws_dci *dci)
{
    pws_bits bits = pws_bits_over(bytes);

    *dci = (pws_dci){.indicator = pws_bits_read(&bits, PWS_DCI_INDICATOR_BITS)};
    dci->short_message = pws_bits_read(&bits, PWS_DCI_SHORT_MESSAGE_BITS);
    if (bits.failed || width == 0)
        return !bits.failed;
    dci->frequency_bits = g_bit_storage(width * (width + 1) / 2 - 1);
    dci->frequency = pws_bits_read(&bits, dci->frequency_bits);
    dci->time = pws_bits_read(&bits, 4);
    dci->vrb_to_prb = pws_bits_read(&bits, 1);
    dci->mcs = pws_bits_read(&bits, 5);
    dci->tb_scaling = pws_bits_read(&bits, 2);
    dci->tail = pws_bits_read(&bits, PWS_DCI_TAIL_BITS);
    dci->whole = !bits.failed;
    read_riv(dci, width);
    return true;
}
