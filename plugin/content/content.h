/* What a warning says, whether a cell broadcast it or the network asked for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CONTENT_CONTENT_H
#define PWS_CONTENT_CONTENT_H

#include "plugin/content/area.h"
#include "plugin/content/cb_data.h"

typedef struct {
    int warning_type;           /* or PWS_NONE */
    const pws_cb_data *cb_data; /* or NULL */
    const pws_area *area;       /* or NULL */
} pws_content;

/* A request may ask for both of these, and a cell sends them in different SIBs. */
typedef enum { PWS_PART_PRIMARY, PWS_PART_TEXT, PWS_PARTS } pws_part;

static inline bool pws_content_has(const pws_content *content, pws_part part)
{
    return part == PWS_PART_PRIMARY ? content->warning_type != PWS_NONE : content->cb_data != NULL;
}

/* Says how one part of `sent` differs from `asked`, padding aside; NULL if it does not. `etws` excuses
 * coordinates that are left out, since ETWS SIBs have no place for them before Release 19. */
const char *pws_content_compare(pws_arena *arena, const pws_content *asked, const pws_content *sent,
                                pws_part part, bool etws);

#endif
