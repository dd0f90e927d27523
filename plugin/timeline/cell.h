/* Which cell a PDU belongs to, and when each was heard.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TIMELINE_CELL_H
#define PWS_TIMELINE_CELL_H

#include "plugin/timeline/model.h"

/* The cell that the source's latest SIB1 named. With `sib1`, which this PDU holds, the source moves to that
 * cell first. NULL once the limit of cells is reached. */
pws_cell *pws_cell_of(pws_timeline *timeline, const pws_pdu *pdu, const pws_rrc *sib1);
/* Where cells have a recorder each, the one of this PDU's recorder; else NULL. */
pws_cell *pws_sole_cell_of(const pws_timeline *timeline, const pws_pdu *pdu);

/* Records system information that the cell broadcast. `sib1` is NULL for any other SI message. */
void pws_cell_hear(pws_timeline *timeline, pws_cell *cell, const pws_pdu *pdu, const pws_rrc *sib1);

/* The first interval of `sib1s` between two times whose SIB1s list one of these SIBs, or list none of them;
 * NULL if there is none. `kinds` has a bit for each pws_sib_kind. */
const pws_interval *pws_cell_sib1s(const pws_cell *cell, unsigned kinds, bool listing, int64_t from,
                                   int64_t to);

/* The cells that have had this cell identity or tracking area; NULL if there is none. */
const pws_list *pws_cells_at(const pws_timeline *timeline, pws_target_kind kind, pws_rat rat, uint64_t value);

typedef void (*pws_cell_visitor)(const pws_cell *cell, void *context);

/* Visits, once each, at least those cells of a channel that are heard between two times. */
void pws_cells_heard(const pws_timeline *timeline, pws_channel channel, int64_t from, int64_t to,
                     pws_cell_visitor visit, void *context);

/* Whether the framing tells one cell from another. */
bool pws_source_names_cell(const pws_source *source);

/* Appends what was known of the cell by a frame, such as "NR, PLMN 001-01, cell 0x10, PCI 425". */
void pws_cell_describe(const pws_cell *cell, uint32_t frame, GString *out);
/* For a sentence: "cell 0x10", or else by what the framing says. It lives in the arena. */
const char *pws_cell_name(const pws_timeline *timeline, const pws_cell *cell);
/* Appends "from > to", or nothing for a source without addresses. */
void pws_source_describe(const pws_source *source, GString *out);

#endif
