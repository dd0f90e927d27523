/* The ASN.1 layer, on encodings worked out from TS 38.331 and X.691.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "tests/unit/support.h"

static pws_arena *arena;

static void test_primary(void)
{
    static const struct {
        pws_pdu_kind kind;
        const char *hex;
        size_t start;
    } forms[] = {{PWS_PDU_NR_SIB6, "04 40 8C 00 01 60 00", 2},
                 {PWS_PDU_NR_BCCH, "00 10 11 02 30 00 05 80 00 00", 16}};

    for (size_t index = 0; index < G_N_ELEMENTS(forms); index++) {
        pws_rrc rrc;

        g_assert_true(pws_rrc_decode(arena, forms[index].kind, test_hex(arena, forms[index].hex), &rrc));
        g_assert_cmpuint(rrc.sib_count, ==, 1);
        g_assert_cmpuint(rrc.bits, ==, 64);
        g_assert_cmpuint(rrc.sibs[0]->identifier, ==, 4354);
        g_assert_cmpuint(rrc.sibs[0]->serial, ==, 0x3000);
        g_assert_cmpint(rrc.sibs[0]->warning_type, ==, 0x0580);
        g_assert_cmpuint(rrc.sibs[0]->start_bit, ==, forms[index].start);
    }
}

static void test_cut_short(void)
{
    pws_bytes whole = test_hex(arena, "00 10 11 02 30 00 05 80");

    for (size_t length = 0; length < whole.length; length++) {
        pws_rrc rrc;

        g_assert_false(pws_rrc_decode(arena, PWS_PDU_NR_BCCH, (pws_bytes){whole.data, length}, &rrc));
        g_assert_cmpint(rrc.type, ==, PWS_RRC_SI);
    }
}

static void test_repeat_is_no_copy(void)
{
    pws_rrc first;
    pws_rrc second;

    pws_rrc_decode(arena, PWS_PDU_NR_BCCH, test_hex(arena, "00 10 11 02 30 00 05 80"), &first);
    pws_rrc_decode(arena, PWS_PDU_NR_BCCH, test_hex(arena, "00 10 11 02 30 00 05 80 00"), &second);
    g_assert_true(first.sibs[0] == second.sibs[0]);
}

static void test_later_message_class(void)
{
    pws_rrc rrc;

    g_assert_true(pws_rrc_decode(arena, PWS_PDU_LTE_BCCH, TEST_TEXT("\x80"), &rrc));
    g_assert_cmpint(rrc.type, ==, PWS_RRC_OTHER);
    /* Positioning system information */
    g_assert_true(pws_rrc_decode(arena, PWS_PDU_NR_BCCH, TEST_TEXT("\x20\x00\x00"), &rrc));
    g_assert_cmpuint(rrc.sib_count, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    arena = pws_arena_new();
    g_test_add_func("/rrc/primary", test_primary);
    g_test_add_func("/rrc/cut-short", test_cut_short);
    g_test_add_func("/rrc/repeat-is-no-copy", test_repeat_is_no_copy);
    g_test_add_func("/rrc/later-message-class", test_later_message_class);
    return g_test_run();
}
