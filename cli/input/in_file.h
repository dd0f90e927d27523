/* One input of a merge, and the reading of its packets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_IN_FILE_H
#define PWS_CLI_IN_FILE_H

#include "cli/input/records.h"

#define PWS_YEAR (PWS_HOUR * 24 * 365)

typedef struct {
    const char *name;  /* as the user gave it */
    const char *path;  /* to read */
    unsigned position; /* among the inputs */
    int64_t shift;     /* nanoseconds, as are the times below */
    /* pws_in_file_survey finds the rest. */
    uint32_t frames;
    int link_type;       /* of its first packet */
    bool cut_short;      /* it ends in the middle of a packet */
    bool timed;          /* some packet has a timestamp */
    int64_t first, last; /* of those packets, in the file's order and after the shift */
    bool has_handset;    /* some packet is a record of a phone's own log */
    bool has_others;     /* some packet is anything else, but for a log's record that was not read */
} pws_in_file;

static inline bool pws_in_file_is_handset(const pws_in_file *in_file)
{
    return in_file->has_handset && !in_file->has_others;
}

/* What all readers of one merge share. */
typedef struct {
    bool (*interrupted)(void);
    bool gave_up;
    GPtrArray *problems;
    GArray *secrets; /* of wtap_block_t: the inputs' keys for TLS and the like */
} pws_merge_context;

typedef struct {
    pws_merge_context *context;
    const pws_in_file *in_file;
    wtap *file;
    uint32_t frame;
    bool cut_short;
    pws_wtap_record record;
} pws_in_file_reader;

typedef struct {
    uint32_t section, link_type, number;
} pws_interface;

/* Reads it to its end, or to the first packet that cannot be merged. */
void pws_in_file_survey(pws_merge_context *context, pws_in_file *in_file);

/* NULL, with a problem, if it cannot be read. */
pws_in_file_reader *pws_in_file_open(pws_merge_context *context, const pws_in_file *in_file);
/* Reads the next packet of those that the survey took: the file may have grown since, or be damaged behind
 * them. */
bool pws_in_file_next(pws_in_file_reader *reader);
void pws_in_file_close(pws_in_file_reader *reader);

/* The time of the packet that was read, after the shift. False if it has none. */
bool pws_in_file_time(const pws_in_file_reader *reader, int64_t *when);
/* Its interface, in terms that hold in every file of a ring buffer. */
pws_interface pws_in_file_interface(const pws_in_file_reader *reader);

#endif
