/* What the text report, the page and JUnit say, apart from how each shows it.
 *
 * "Lines" are an object whose keys are labels and whose values are plain text. The text may hold anything
 * from a capture, so each format escapes it. A line with an empty label continues the one before.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_WORDING_H
#define PWS_REPORT_WORDING_H

#include "plugin/report/document.h"

/* Nodes of which the same is said, so that they take one row. */
typedef struct {
    const char *key;
    pws_list nodes;
    unsigned number; /* from 1, in the order of their first nodes */
    int order;       /* for pws_sort_groups */
} pws_row_group;

/* What may differ between the requests and the cells of one warning. */
typedef enum { PWS_FIELD_TYPE, PWS_FIELD_TEXT, PWS_FIELD_AREA, PWS_FIELDS } pws_content_field;
/* The `order` of a row group of cells. */
typedef enum { PWS_CELLS_FAULTY, PWS_CELLS_UNUSUAL, PWS_CELLS_ORDINARY } pws_cell_order;

/* The words for one report in the making. All that these functions return lives until pws_writer_free. */
typedef struct {
    pws_node *root;
    GString *text;   /* the line or key in the making */
    pws_node *lines; /* where it goes */
} pws_writer;

typedef struct {
    const pws_node *input;
    const pws_node *warning; /* a member of "by_warning"; NULL for what concerns none */
    pws_list requests, versions, receptions, findings;
    pws_arena *arena;
    unsigned rank; /* from 0: where there is no room for all, those with findings go first */
    pws_list contents[PWS_FIELDS], cells; /* row groups, which pws_section_lines fills */
} pws_section;

/* writer.c */
pws_writer pws_writer_new(void);
void pws_writer_free(pws_writer *to);
/* Returns the text in the making, and begins the next. */
const char *pws_take_text(pws_writer *to);
pws_node *pws_begin_lines(pws_writer *to);
/* Adds the text as a line, unless it is empty. */
void pws_end_line(pws_writer *to, const char *label);
G_GNUC_PRINTF(3, 4) void pws_add_line(pws_writer *to, const char *label, const char *format, ...);
/* An empty list of row groups. Such a list is known by its address, so it cannot be a local variable. */
pws_list *pws_groups_new(pws_writer *to);
/* Each takes the text as the key. pws_find_group may return NULL. */
pws_row_group *pws_add_to_group(pws_writer *to, pws_list *groups, const pws_node *node);
pws_row_group *pws_find_group(pws_writer *to, const pws_list *groups);
void pws_sort_groups(pws_list *groups);
/* Writes the first few groups, and says how many are left out. */
typedef void (*pws_group_writer)(pws_writer *to, const pws_section *section, const pws_row_group *group);
void pws_write_groups(pws_writer *to, const pws_section *section, const pws_list *groups,
                      pws_group_writer write);
/* Appends "0.320 s" or "0.320 to 0.910 s" after `before`, if any of the nodes has the key. */
bool pws_append_seconds(GString *out, const char *before, const pws_list *nodes, const char *key);
/* Appends "cell 0x1, cell 0x2 and 5 more" after `before`, if any of the nodes has a cell. */
bool pws_append_cells(GString *out, const char *before, const pws_list *nodes, unsigned limit);
/* Appends "3 cells" after `before`. */
void pws_append_count(GString *out, const char *before, unsigned count, const char *noun);
/* Appends "Kill Request, frame 3" or "30 x Kill Request, from frame 3". */
void pws_append_messages(GString *out, const char *name, const pws_list *nodes);

/* sections.c: a list of pws_section, by frame. */
pws_list pws_sections_of(pws_writer *to, const pws_node *input);
/* The request, version or reception with the number that this node holds, or NULL. */
const pws_node *pws_section_entry(const pws_section *section, const pws_node *number);
/* The warning's name, which is the same each time that a test is made. */
const char *pws_section_name(pws_writer *to, const pws_section *section);
/* Call it once for a section. */
const pws_node *pws_section_lines(pws_writer *to, pws_section *section);

/* heading.c. `report` is the whole JSON report. */
const pws_node *pws_command_lines(pws_writer *to, const pws_node *report);
const char *pws_input_totals(pws_writer *to, const pws_node *input);
const pws_node *pws_input_lines(pws_writer *to, const pws_node *input);
void pws_write_hashes(pws_writer *to, const pws_node *input, bool with_names);
void pws_append_unchecked(GString *out, const pws_node *unchecked);
/* Whether the steps stand for the whole verdict. Those of the --expect options alone do not. */
bool pws_steps_are_shown(const pws_node *report);
/* The plan's steps and the changes since the baseline, as an object of lines whose keys are their headings.
 */
const pws_node *pws_step_tables(pws_writer *to, const pws_node *report, bool in_columns);

/* findings.c: row groups of the findings that several cells or requests have alike. The gravest come first.
 */
const pws_list *pws_group_findings(pws_writer *to, const pws_section *section);
void pws_group_by_name(pws_writer *to, pws_list *groups, const pws_list *findings);
const char *pws_finding_title(pws_writer *to, const pws_node *finding);
/* All that a ticket needs, for the first of a list of findings that are alike. */
pws_node *pws_finding_lines(pws_writer *to, const pws_section *section, const pws_list *findings);

/* content.c, network.c, cells.c and broadcasts.c write a section's lines. */
void pws_write_content(pws_writer *to, pws_section *section);
void pws_write_receptions(pws_writer *to, const pws_section *section);
void pws_write_requests(pws_writer *to, const pws_section *section);
void pws_write_cells(pws_writer *to, pws_section *section);
void pws_write_broadcasts(pws_writer *to, const pws_section *section);
/* Appends which of several contents an entry has, such as "; text 2; no area". */
void pws_append_variants(pws_writer *to, const pws_section *section, const pws_node *entry);
/* Appends the cells that a request is for, such as "all LTE cells". */
void pws_append_targets(GString *out, const pws_node *request, unsigned named);
/* The section's name, and what its cells did. */
const char *pws_section_title(pws_writer *to, const pws_section *section);
/* What a row group of cells did, such as "sent in SIB8, 0.320 s after the request". */
const char *pws_cells_result(pws_writer *to, const pws_row_group *cells);

#endif
