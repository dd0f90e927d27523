/* Wireshark's reassembly tables: one for text, one for coordinates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/compat.h"

#include "reassembly/tables.h"

#include <epan/reassemble.h>

static reassembly_table text_table;
static reassembly_table area_table;

/* The key is a running number: an assembly is already particular to its cell, warning and version. */
static uint32_t latest_key;

static gpointer make_key(const packet_info *pinfo _U_, const uint32_t id, const void *data _U_)
{
    return GUINT_TO_POINTER(id);
}

static void free_key(gpointer key _U_)
{
}

void pws_tables_register(void)
{
    static const reassembly_table_functions functions = {g_direct_hash, g_direct_equal, make_key,
                                                         make_key,      free_key,       free_key};

    reassembly_table_register(&text_table, &functions);
    reassembly_table_register(&area_table, &functions);
}

/* An empty piece is a fragment like any other, so it counts toward completion. */
static fragment_head *join(reassembly_table *table, const packet_info *pinfo, const pws_assembly *assembly,
                           pws_bytes (*piece_of)(const pws_sib *), pws_bytes *octets)
{
    packet_info origin = *pinfo;
    fragment_head *head = NULL;

    for (int number = 0; number <= assembly->last; number++) {
        pws_bytes piece = piece_of(assembly->segments[number].sib);
        tvbuff_t *tvb = tvb_new_real_data(piece.data, (unsigned)piece.length, (int)piece.length);

        /* The table notes each fragment's frame, for the links in the fragment subtree. */
        origin.num = assembly->segments[number].frame;
        head = fragment_add_seq(table, tvb, 0, &origin, latest_key, NULL, (uint32_t)number,
                                (uint32_t)piece.length, number < assembly->last, 0);
        tvb_free(tvb);
    }
    DISSECTOR_ASSERT(head);
    head->reassembled_in = pinfo->num;
    octets->length = tvb_captured_length(head->tvb_data);
    octets->data = octets->length ? tvb_get_ptr(head->tvb_data, 0, (int)octets->length) : NULL;
    return head;
}

void pws_tables_join(const pws_assembly *assembly, pws_joined *joined, void *context)
{
    const packet_info *pinfo = *(packet_info **)context;

    latest_key++;
    joined->text_fragments = join(&text_table, pinfo, assembly, pws_sib_text, &joined->text);
    joined->area_fragments = join(&area_table, pinfo, assembly, pws_sib_area, &joined->area);
}
