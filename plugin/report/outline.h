/* What the reports for people share: a section for each warning, and the words for its heading and its
 * findings.
 *
 * A phrase is plain text that may hold anything from a capture. Each format escapes it in its own way.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_OUTLINE_H
#define PWS_REPORT_OUTLINE_H

#include "plugin/report/fold.h"

typedef struct {
    const pws_node *input;
    const pws_node *warning; /* a member of "by_warning"; NULL for what concerns none */
    GPtrArray *requests, *versions, *receptions, *findings;
    GPtrArray *entries; /* all of the input's, by their numbers */
    unsigned rank;      /* from 0: where there is no room for all, those with findings go first */
} pws_section;

/* An array of pws_section, by frame. Free it with g_array_unref. */
GArray *pws_outline(const pws_node *input);
/* The request or version with that number, or NULL. */
const pws_node *pws_entry_numbered(const pws_section *section, double number);
/* A finding that several cells or requests have alike is one fold. The gravest come first. */
pws_folds pws_fold_findings(const pws_section *section);
/* Adds findings to folds whose keys are their names. */
void pws_fold_by_name(pws_folds names, const GPtrArray *findings);

/* Of an input */
void pws_phrase_totals(const pws_node *input, GString *out);
/* Of a member of "by_warning", or NULL: its name, which is the same in each run of a test, and that with what
 * came of it. */
void pws_phrase_name(const pws_node *warning, GString *out);
void pws_phrase_title(const pws_node *warning, GString *out);
/* Of a finding */
void pws_phrase_frames(const pws_node *finding, GString *out);
/* Of a member of "unchecked" */
void pws_phrase_gap(const pws_node *gap, GString *out);
typedef void (*pws_phrase)(const pws_node *node, GString *out);

/* Appends where else a fold's first finding was raised; nothing if it stands alone. */
void pws_append_likewise(GString *out, const pws_fold *findings);

#endif
