/* One step: a row of a plan, or an --expect option.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_STEP_H
#define PWS_CLI_PLAN_STEP_H

#include "plugin/report/node.h"
#include "plugin/rules/findings.h"

/* The step of an option is judged like a row, with three differences: it does not use its warning up, no
 * finding fails it, and pws_verdict_if_not_shown is a failure. */
typedef enum {
    PWS_PLAN_ROW,
    PWS_OPTION_IDENTIFIER,
    PWS_OPTION_TEXT,
    PWS_OPTION_CAP,
    PWS_OPTION_WITHIN,
    PWS_OPTION_NONE
} pws_step_source;

typedef enum { PWS_EXPECT_BROADCAST, PWS_EXPECT_CANCELLED, PWS_EXPECT_NONE } pws_expectation;

/* Seconds from the capture's start, or for a date from 1970. */
typedef struct {
    bool given, is_date;
    bool is_local; /* a date without a zone */
    double seconds;
} pws_step_time;

/* What is NULL, PWS_NONE or empty asks nothing. All memory is the plan's. */
typedef struct {
    pws_step_source source;
    const char *name;
    unsigned row;         /* in the plan's file */
    const char *criteria; /* all that it asks, as one string; the same pointer for steps that ask the same */
    pws_expectation expect;

    int identifier, serial;
    const char *text;
    const char *plain_text; /* the same with composed accents and plain spaces, if that differs */
    bool text_is_trimmed;   /* it stood without quotes, so white space at its ends is not known */
    const char *language;
    const pws_node *alert; /* from pws_cap_parse */

    const uint64_t *cells;
    unsigned cell_count;
    double within;
    pws_step_time from, until;
    bool provokes[PWS_FINDINGS];
    const char *phone;
} pws_step;

#define PWS_BLANK_STEP ((pws_step){.identifier = PWS_NONE, .serial = PWS_NONE, .within = PWS_NONE})

/* The steps that have been read. Those of the options come first. */
typedef struct {
    pws_arena *arena;
    GArray *list;       /* of pws_step */
    GHashTable *alerts; /* each CAP file that was read, by its path */
    GPtrArray *remarks; /* sentences on how the plan was read, which the arena owns */
} pws_steps;

void pws_steps_init(pws_steps *steps);
void pws_steps_clear(pws_steps *steps);
/* Reads each file once. Returns NULL and the cause if it cannot be used. */
const pws_node *pws_steps_read_alert(pws_steps *steps, const char *path, GError **error);

static inline pws_step *pws_step_at(const GArray *list, guint i)
{
    return &g_array_index(list, pws_step, i);
}

/* Whether it is --expect, --expect-text or --expect-cap. These come first among the steps. */
static inline bool pws_option_names_warning(const pws_step *step)
{
    return step->source >= PWS_OPTION_IDENTIFIER && step->source <= PWS_OPTION_CAP;
}

bool pws_step_names_cell(const pws_step *step, int64_t identity);
bool pws_step_provokes_any(const pws_step *step);
/* How specific it is about its warning. A more specific step chooses its warning first. */
#define PWS_MAX_SPECIFICITY 7
unsigned pws_step_specificity(const pws_step *step);

/* The worse of two is the greater. */
typedef enum { PWS_PASS, PWS_INCONCLUSIVE, PWS_FAIL } pws_step_verdict;

/* The verdict where the input lacks the warning, its timing, or the SIB that paging announces. A row is then
 * inconclusive, but an option demands that the input shows them. */
static inline pws_step_verdict pws_verdict_if_not_shown(const pws_step *step)
{
    return step->source == PWS_PLAN_ROW ? PWS_INCONCLUSIVE : PWS_FAIL;
}

/* A verdict that is being built. Without a `record` only the verdict is wanted, which is quick. */
typedef struct {
    pws_step_verdict verdict;
    pws_node *record;              /* a member of the report's `steps` */
    const struct pws_entry *entry; /* what matched, came nearest or was slowest; or NULL */
} pws_judgement;

pws_judgement pws_judgement_start(const pws_step *step, pws_node *record);
/* `cause` and `place` name the reason without its values, so that two runs can be compared: "text", or
 * "not_paged" and "cell 0x1". `place` may be NULL or empty. */
G_GNUC_PRINTF(5, 6)
void pws_judgement_add(pws_judgement *judgement, pws_step_verdict verdict, const char *cause,
                       const char *place, const char *format, ...);
void pws_judgement_finish(const pws_judgement *judgement);

#endif
