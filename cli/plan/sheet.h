/* A table as spreadsheets save it: CSV (RFC 4180) with any usual delimiter and encoding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_PLAN_SHEET_H
#define PWS_CLI_PLAN_SHEET_H

#include "plugin/base/types.h"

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

/* Sets an error about a file's content, and is false. */
#define PWS_BAD_FILE(error, ...) (g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, __VA_ARGS__), false)

#endif
