/* What the reports for people share: which entries they show, with which findings, and in which
 * words.
 *
 * A phrase is plain text that may hold anything from a capture. Each format escapes it in its own
 * way.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_OUTLINE_H
#define PWS_REPORT_OUTLINE_H

#include "plugin/report/node.h"

typedef struct {
    const pws_node *entry; /* a warning or request; NULL for the findings that concern neither */
    GPtrArray *findings;
} pws_section;

/* An array of pws_section, by frame. It leaves out a request without findings whose path leads to the air,
 * since the warning's section shows it. Free it with g_array_unref. */
GArray *pws_outline(const pws_node *input);

typedef void (*pws_phrase)(const pws_node *node, GString *out);

/* Of an input */
void pws_phrase_totals(const pws_node *input, GString *out);
/* Of an entry */
void pws_phrase_title(const pws_node *entry, GString *out);
/* Of a finding */
void pws_phrase_frames(const pws_node *finding, GString *out);

/* The labelled lines of an entry, in order. A label is empty on a line that continues the one before. */
typedef void (*pws_line_visitor)(const char *label, const char *text, void *context);
void pws_outline_lines(const pws_section *section, pws_line_visitor visit, void *context);

#endif
