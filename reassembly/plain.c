/* Joins an assembly without Wireshark's tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reassembly/plain.h"

static pws_bytes join_pieces(pws_arena *arena, const pws_assembly *assembly,
                             pws_bytes (*piece_of)(const pws_sib *))
{
    GByteArray *all = g_byte_array_new();

    for (int number = 0; number <= assembly->last; number++) {
        pws_bytes piece = piece_of(assembly->segments[number].sib);

        g_byte_array_append(all, piece.data, (guint)piece.length);
    }

    pws_bytes joined = {pws_arena_copy(arena, all->data, all->len), all->len};

    g_byte_array_unref(all);
    return joined;
}

void pws_plain_join(const pws_assembly *assembly, pws_joined *joined, void *context)
{
    joined->text = join_pieces(context, assembly, pws_sib_text);
    joined->area = join_pieces(context, assembly, pws_sib_area);
}
