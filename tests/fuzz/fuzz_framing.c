/* Recorders' headers, and the body of a request to an AMF.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/fuzz/targets.h"

#include "plugin/capture/framing.h"
#include "plugin/capture/multipart.h"

static void assert_inside(pws_bytes part, pws_bytes whole)
{
    g_assert_true(part.data >= whole.data && part.data + part.length <= whole.data + whole.length);
}

void fuzz_framing(pws_bytes input)
{
    static const pws_framing_reader readers[] = {pws_framing_gsmtap, pws_framing_qcsuper, pws_framing_mac,
                                                 pws_framing_exported, pws_framing_recognise};
    pws_framing framing;
    pws_parts parts;

    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        if (readers[i](input, &framing))
            g_assert_cmpuint(framing.offset, <=, input.length);
    }
    pws_framing_may_deliver(PWS_PAYLOAD_DL_DCCH, input);
    pws_framing_is_application_pdu(input, input.length, true);
    pws_framing_may_carry_rrc(PWS_PDU_F1AP, input);
    pws_framing_is_ciphered(input);
    pws_framing_is_sctp(input, input.length);
    pws_framing_is_sctp(input, 2 * input.length);
    g_assert_cmpuint(pws_framing_vxlan(input), <=, input.length);
    if (pws_multipart_split(input, &parts)) {
        assert_inside(parts.json, input);
        assert_inside(parts.container, input);
    }
}
