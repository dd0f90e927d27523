/* What the formats share among themselves.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_FORMATS_PRIVATE_H
#define PWS_REPORT_FORMATS_PRIVATE_H

#include "plugin/base/escape.h"
#include "plugin/report/formats.h"
#include "plugin/report/wording/wording.h"

#define PWS_LABEL_WIDTH 9

/* Appends lines as plain text. */
void pws_append_lines(GString *out, const pws_node *lines, int indent, int label_width);

static inline void pws_append_element(GString *out, const char *open, const char *text, const char *close)
{
    g_string_append(out, open);
    pws_escape_markup(out, text);
    g_string_append(out, close);
}

/* Call pws_section_lines first. It draws nothing for a warning without timestamps, or one that takes no time.
 */
void pws_timeline_draw(pws_writer *to, const pws_section *section, GString *out);
extern const char pws_timeline_style[];

/* Draws `expected` over `area`, and the phone's `location`. Each may be NULL. Shapes that lie far apart get a
 * map each. */
void pws_map_draw(const pws_node *area, const pws_node *expected, const pws_node *location, GString *out);

#endif
