/* A table as spreadsheets save it: CSV (RFC 4180) with any usual delimiter and encoding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_SHEET_H
#define PWS_CLI_PLAN_SHEET_H

#include "cli/plan/step.h"

#define PWS_SHEET_MAX_COLUMNS 16384 /* as in Excel */

/* The text as UTF-8 without a byte order mark, for the caller to free; or NULL and the cause. `guessed` tells
 * whether it was no Unicode, and was read as Windows-1252. */
char *pws_sheet_decode(pws_bytes file, bool *guessed, GError **error);

typedef struct {
    char *text; /* without the white space around it, unless that stood in quotes */
    bool quoted;
} pws_sheet_cell;

typedef struct {
    const char *next;
    char delimiter;
    unsigned row;  /* the latest that was read, from 1 */
    GArray *cells; /* of pws_sheet_cell: that row's */
} pws_sheet;

pws_sheet pws_sheet_open(const char *text, char delimiter);
void pws_sheet_close(const pws_sheet *sheet);
/* Returns false at the end, or with an error. */
bool pws_sheet_read_row(pws_sheet *sheet, GError **error);
/* Puts "row 3, column B: " before the error's message. `column` counts from 0, and `name` may be NULL. */
void pws_sheet_place_error(GError **error, unsigned row, unsigned column, const char *name);

/* Appends a cell that no spreadsheet takes for a formula or a number. */
void pws_sheet_append_text(GString *out, const char *text);
/* The text of such a cell, for the caller to free. */
char *pws_sheet_unguard(const char *cell);

/* values.c: numbers and dates. A form that can mean two things is refused. */

/* Decimal, or hexadecimal after 0x. */
bool pws_sheet_integer(const char *text, uint64_t most, uint64_t *value, GError **error);
/* The table's `delimiter` tells which of "1.500" and "1,500" is a fraction. */
bool pws_sheet_seconds(const char *text, char delimiter, double *seconds, GError **error);
/* Seconds, or a date and time. One without a zone is local. */
bool pws_sheet_time(const char *text, char delimiter, pws_step_time *when, GError **error);

/* Sets an error about a file's content, and evaluates to false. */
#define PWS_BAD_FILE(error, ...) (g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, __VA_ARGS__), false)

#endif
