/* What docker, Compose, kubectl, the journal, grep and the like put in front of each line of a log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_PREFIX_H
#define PWS_LOGS_PREFIX_H

#include "plugin/base/types.h"

#define PWS_MAX_PREFIX_FIELDS 6
#define PWS_MAX_SOURCE_NAME 200

/* The kinds of its fields, whose values change from line to line. All zeros is no prefix. */
typedef struct {
    uint8_t fields[PWS_MAX_PREFIX_FIELDS];
    unsigned count;
    size_t indent; /* blanks in front of the fields */
} pws_prefix;

/* Finds the prefix behind which `fits` accepts the line. Returns false, and changes nothing, if there is
 * none. */
bool pws_prefix_learn(pws_prefix *prefix, const char *line, bool (*fits)(const char *text));

/* Returns the text behind the prefix, or all of a line that lacks it. `source` gets the container or process
 * that the prefix names, or "". */
const char *pws_prefix_strip(const pws_prefix *prefix, const char *line, char source[PWS_MAX_SOURCE_NAME]);

/* Whether the line starts with the prefix of a container or of the journal, whatever follows. */
bool pws_prefix_names_source(const char *line);

/* Returns the text behind CRI's "TIME stdout F ", or NULL. */
const char *pws_prefix_skip_cri(const char *line);
/* A quick test that turns away most lines of a log: those that are indented, or have no sign of any field. */
bool pws_prefix_may_start(const char *text);

#endif
