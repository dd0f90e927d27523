/* Which cell a PDU belongs to.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_CELL_H
#define PWS_ANALYSIS_CELL_H

#include "plugin/analysis/model.h"

/* The cell that the source's latest SIB1 named. With an `identity`, from a SIB1 in this PDU, the source
 * moves to that cell first. NULL once the limit of cells is reached. */
pws_cell *pws_cell_of(pws_session *session, const pws_pdu *pdu, const pws_identity *identity);

/* Whether the framing tells one cell from another. */
bool pws_source_names_cell(const pws_source *source);

/* Appends what was known of the cell by a frame, such as "NR, PLMN 001-01, cell 0x10, PCI 425". */
void pws_cell_describe(const pws_cell *cell, uint32_t frame, GString *out);
/* Appends "from > to", or nothing for a source without addresses. */
void pws_source_describe(const pws_source *source, GString *out);

#endif
