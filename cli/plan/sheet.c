/* A table as spreadsheets save it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/sheet.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE 0xA0
#define ESCAPE_LENGTH (sizeof "_x001B_" - 1)

static bool starts_with(pws_bytes file, const char *start, size_t length)
{
    return file.length >= length && memcmp(file.data, start, length) == 0;
}

/* Without a byte order mark, UTF-16 shows by the zeros in its ASCII characters. NULL for any other text. */
static const char *wide_encoding(pws_bytes file)
{
    const uint8_t *zero = file.length ? memchr(file.data, 0, file.length) : NULL;
    size_t zeros[2] = {0};

    if (starts_with(file, "\xFF\xFE\0\0", 4) || starts_with(file, "\0\0\xFE\xFF", 4))
        return file.data[0] ? "UTF-32LE" : "UTF-32BE";
    if (starts_with(file, "\xFF\xFE", 2) || starts_with(file, "\xFE\xFF", 2))
        return file.data[0] == 0xFF ? "UTF-16LE" : "UTF-16BE";
    for (size_t at = 0; zero && at < file.length; at++)
        zeros[at % 2] += file.data[at] == 0;
    if (MAX(zeros[0], zeros[1]) <= file.length / 16)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

char *pws_sheet_decode(pws_bytes file, bool *guessed, GError **error)
{
    const char *octets = file.length ? (const char *)file.data : "";
    const char *encoding = wide_encoding(file);
    gsize taken = file.length;
    gsize length = file.length;

    if (starts_with(file, "PK\3\4", 4) || starts_with(file, "\xD0\xCF\x11\xE0", 4)) {
        (void)PWS_BAD_FILE(error, "it is a workbook or an archive; save the sheet as CSV");
        return NULL;
    }
    *guessed =
        !encoding && !starts_with(file, BYTE_ORDER_MARK, 3) && !g_utf8_validate_len(octets, length, NULL);
    encoding = *guessed ? "WINDOWS-1252" : encoding;

    char *text = encoding ? g_convert(octets, (gssize)file.length, "UTF-8", encoding, &taken, &length, NULL)
                          : g_strndup(octets, length);

    if (!text || taken < file.length || !g_utf8_validate_len(text, length, NULL)) {
        (void)PWS_BAD_FILE(error, "it is no text, or its encoding is unknown; save it as UTF-8");
        g_clear_pointer(&text, g_free);
    } else if (g_str_has_prefix(text, BYTE_ORDER_MARK)) {
        memmove(text, text + strlen(BYTE_ORDER_MARK), length + 1 - strlen(BYTE_ORDER_MARK));
    }
    return text;
}

static void clear_cell(void *cell)
{
    g_free(((pws_sheet_cell *)cell)->text);
}

pws_sheet pws_sheet_open(const char *text, char delimiter)
{
    pws_sheet sheet = {text, delimiter, 0, g_array_new(FALSE, FALSE, sizeof(pws_sheet_cell))};

    g_array_set_clear_func(sheet.cells, clear_cell);
    return sheet;
}

void pws_sheet_close(const pws_sheet *sheet)
{
    g_array_unref(sheet->cells);
}

void pws_sheet_place_error(GError **error, unsigned row, unsigned column, const char *name)
{
    char letters[8] = {0};
    size_t start = sizeof letters - 1;

    for (unsigned rest = column + 1; rest > 0; rest = (rest - 1) / 26)
        letters[--start] = (char)('A' + (rest - 1) % 26);
    g_prefix_error(error, "row %u, column %s%s%s%s: ", row, &letters[start], name ? " (" : "",
                   name ? name : "", name ? ")" : "");
}

static bool ends_cell(const pws_sheet *sheet, const char *at)
{
    return !*at || *at == sheet->delimiter || *at == '\r' || *at == '\n';
}

static bool is_blank(const pws_sheet *sheet, const char *at)
{
    return !ends_cell(sheet, at) && (*at == ' ' || *at == '\t' || g_utf8_get_char(at) == NO_BREAK_SPACE);
}

static void skip_blanks(pws_sheet *sheet)
{
    while (is_blank(sheet, sheet->next))
        sheet->next = g_utf8_next_char(sheet->next);
}

static char *read_plain(pws_sheet *sheet)
{
    const char *start = sheet->next;
    const char *end = start;

    while (!ends_cell(sheet, sheet->next)) {
        bool blank = is_blank(sheet, sheet->next);

        sheet->next = g_utf8_next_char(sheet->next);
        end = blank ? end : sheet->next;
    }
    return g_strndup(start, (gsize)(end - start));
}

static bool read_quoted(pws_sheet *sheet, GString *text, GError **error)
{
    for (sheet->next++; sheet->next[0] != '"' || sheet->next[1] == '"'; sheet->next++) {
        if (!*sheet->next)
            return PWS_BAD_FILE(error, "its quotation mark is never closed");
        sheet->next += *sheet->next == '"';
        g_string_append_c(text, *sheet->next);
    }
    sheet->next++;
    skip_blanks(sheet);
    return ends_cell(sheet, sheet->next) ||
           PWS_BAD_FILE(error, "it goes on after its closing quotation mark; double each one inside quotes");
}

static bool read_cell(pws_sheet *sheet, GError **error)
{
    skip_blanks(sheet);
    if (sheet->cells->len == PWS_SHEET_MAX_COLUMNS)
        return PWS_BAD_FILE(error, "a row may have at most %d cells", PWS_SHEET_MAX_COLUMNS);
    if (*sheet->next != '"') {
        g_array_append_vals(sheet->cells, &(pws_sheet_cell){read_plain(sheet), false}, 1);
        return true;
    }

    GString *text = g_string_new(NULL);

    if (!read_quoted(sheet, text, error)) {
        g_string_free(text, TRUE);
        return false;
    }
    g_array_append_vals(sheet->cells, &(pws_sheet_cell){g_string_free(text, FALSE), true}, 1);
    return true;
}

bool pws_sheet_read_row(pws_sheet *sheet, GError **error)
{
    g_array_set_size(sheet->cells, 0);
    if (!*sheet->next)
        return false;
    sheet->row++;
    for (;; sheet->next++) {
        if (!read_cell(sheet, error)) {
            pws_sheet_place_error(error, sheet->row, sheet->cells->len, NULL);
            return false;
        }
        if (*sheet->next != sheet->delimiter)
            break;
    }
    sheet->next += *sheet->next == '\r';
    sheet->next += *sheet->next == '\n';
    return true;
}

/* A formula starts with one of these, perhaps behind white space or in its full-width form. A spreadsheet
 * would also rewrite a number, a date, an error code or a truth value. An apostrophe in front keeps them
 * text. */
static bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text &&
           (g_utf8_strchr("=+-@\uFF1D\uFF0B\uFF0D\uFF20 \t\r\n#0123456789", -1, g_utf8_get_char(text)) ||
            !text[strspn(text, "0123456789 .,$()")] || g_ascii_strcasecmp(text, "true") == 0 ||
            g_ascii_strcasecmp(text, "false") == 0);
}

/* The character of an escape such as _x001B_, which is how Excel's own files hold one; or 0. */
static gunichar escape_at(const char *text)
{
    if (!g_str_has_prefix(text, "_x") || strspn(text + 2, "0123456789ABCDEF") != 4 || text[6] != '_')
        return 0;

    gunichar character = (gunichar)g_ascii_strtoull(text + 2, NULL, 16);

    return g_unichar_validate(character) ? character : 0;
}

static bool acts_on_terminal(gunichar character)
{
    return character != '\n' && character <= G_MAXUINT16 &&
           (g_unichar_iscntrl(character) || (character >= 0x202A && character <= 0x202E) ||
            (character >= 0x2066 && character <= 0x2069));
}

void pws_sheet_append_text(GString *out, const char *text)
{
    char *valid = g_utf8_make_valid(text, -1);

    g_string_append(out, needs_guard(valid) ? "\"'" : "\"");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool is_line_end = at[0] == '\r' && at[1] == '\n';

        if ((acts_on_terminal(character) && !is_line_end) || (at[0] == '_' && at[1] == 'x'))
            g_string_append_printf(out, "_x%04X_", character);
        else if (character == '"')
            g_string_append(out, "\"\"");
        else
            g_string_append_unichar(out, character);
    }
    g_string_append_c(out, '"');
    g_free(valid);
}

char *pws_sheet_unguard(const char *cell)
{
    GString *text = g_string_new(NULL);

    while (*cell) {
        gunichar escaped = escape_at(cell);

        g_string_append_unichar(text, escaped ? escaped : g_utf8_get_char(cell));
        cell = escaped ? cell + ESCAPE_LENGTH : g_utf8_next_char(cell);
    }
    if (text->str[0] == '\'' && needs_guard(text->str))
        g_string_erase(text, 0, 1);
    return g_string_free(text, FALSE);
}
