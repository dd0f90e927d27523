/* What srsRAN 4G shares with srsRAN Project and OCUDU, whose headings have the same form.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_SRSRAN_H
#define PWS_LOGS_SRSRAN_H

#include "plugin/logs/record.h"

#define PWS_PHY_ADVICE "Set phy_level: info, broadcast_enabled: true and hex_max_size: -1 under log"
#define PWS_OCUDU_SI_NUMBERS 64

typedef struct {
    uint32_t slot; /* of the current record */

    /* srsRAN 4G */
    size_t longest_dump;
    bool has_message[PWS_RAT_COUNT]; /* the next "Content:" is that of a message that we read */

    /* srsRAN Project and OCUDU */
    bool has_phy;   /* the PHY logs system information */
    uint64_t cells; /* a bit for each cell that was set up */
    /* For each number of an SI message, the cells that were set up with its content. */
    uint64_t si_cells[PWS_OCUDU_SI_NUMBERS];
    bool has_dormant_si; /* an SI message was set up without content */
    struct {
        uint32_t slot, hash;
        int64_t when;
    } sib1; /* the PHY's latest that has no cell */
} pws_srsran;

static inline pws_srsran *pws_srsran_of(const pws_log *log)
{
    return log->state;
}

/* `text` is behind the level and the slot. */
void pws_ocudu_begin(pws_log *log, const pws_heading *heading, const char *text);
/* The `read_other` of the format. */
bool pws_ocudu_read_other(pws_log *log, const char *line);

#endif
