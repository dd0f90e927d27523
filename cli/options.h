/* pws-check's command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_OPTIONS_H
#define PWS_CLI_OPTIONS_H

#include "cli/plan/plan.h"
#include "plugin/rules/findings.h"

enum { PWS_JSON, PWS_JUNIT, PWS_HTML, PWS_GEOJSON, PWS_FORMATS };

typedef struct {
    char *command;     /* as a POSIX shell reads it, for the reports */
    char **inputs;     /* NULL with interfaces */
    char **interfaces; /* or NULL */
    char *capture_filter;
    bool merge;
    int64_t *shifts;  /* for each input, in nanoseconds */
    bool *is_shifted; /* for each input: --shift names it, perhaps with 0 */
    bool follow, until_expected;
    int64_t timeout;            /* microseconds, or 0 */
    char *reports[PWS_FORMATS]; /* file names, or NULL */
    char *write;
    char *extract;
    pws_only only;
    char *plugin;
    bool version;
    pws_severity fail_on;
    bool ignored[PWS_FINDINGS];
    pws_plan *plan;
    char *obstacle; /* why no input can be checked, though the usage is right; or NULL */
    bool hex;
    int hex_kind;              /* for lines that name none, or PWS_NONE */
    GPtrArray *tshark_options; /* arguments to pass on */
} pws_options;

/* Prints the help and exits on --help. Call pws_options_clear whatever it returns. */
bool pws_options_parse(char **arguments, pws_options *options, GError **error);
void pws_options_clear(pws_options *options);

/* Whether a report or the written capture takes standard output, in place of the text report. */
bool pws_options_use_stdout(const pws_options *options);

#endif
