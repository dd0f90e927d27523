/* Sequence numbers of SCTP and TCP.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/sequence.h"

static void test_only_skipped_numbers_are_a_gap(void)
{
    pws_sequence sequence = {0};

    g_assert_false(pws_sequence_add(&sequence, UINT32_MAX - 9, 5));
    g_assert_false(pws_sequence_add(&sequence, UINT32_MAX - 4, 10)); /* it wraps */
    g_assert_false(pws_sequence_add(&sequence, UINT32_MAX - 9, 5));  /* a retransmission */
    g_assert_false(pws_sequence_add(&sequence, 5, 0));
    g_assert_true(pws_sequence_add(&sequence, 6, 1));
    g_assert_false(pws_sequence_add(&sequence, 5, 1));
    g_assert_false(pws_sequence_add(&sequence, 7, 1));
}

static void test_an_acknowledgement_must_cover_the_whole_request(void)
{
    pws_arena *arena = pws_arena_new();
    pws_sequence sequence = {0};

    pws_sequence_add(&sequence, UINT32_MAX - 9, 100);

    const bool *first = pws_sequence_await(arena, &sequence);

    pws_sequence_add(&sequence, 90, 100);

    const bool *second = pws_sequence_await(arena, &sequence);

    pws_sequence_acknowledge(&sequence, 89);
    g_assert_true(!*first && !*second);
    pws_sequence_acknowledge(&sequence, 90);
    g_assert_true(*first && !*second);
    pws_sequence_acknowledge(&sequence, 200);
    g_assert_true(*second);
    pws_sequence_add(&sequence, 200, 1);
    first = pws_sequence_await(arena, &sequence);
    g_assert_false(*first);
    pws_sequence_acknowledge(&sequence, 201);
    g_assert_true(*first);
    pws_arena_free(arena);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sequence/gap", test_only_skipped_numbers_are_a_gap);
    g_test_add_func("/sequence/acknowledgement", test_an_acknowledgement_must_cover_the_whole_request);
    return g_test_run();
}
