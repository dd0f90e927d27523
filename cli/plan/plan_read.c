/* Reads a plan's rows into steps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/plan_file.h"

#include "cli/plan/sheet.h"
#include "plugin/base/escape.h"

#include <string.h>

#define HEADER_ROWS 100                             /* in which the header is looked for */
#define QUOTED 40                                   /* characters of a cell, in a message */
#define MAX_CELL_IDENTITY (((uint64_t)1 << 36) - 1) /* TS 38.331 6.3.2, CellIdentity */
#define MAX_CELLS 4096
#define MAX_TEXT 8192 /* octets; 15 pages hold fewer */
#define NO_BREAK_SPACE "\xC2\xA0"
#define SEPARATORS " \t\r\n;"

typedef struct {
    pws_steps *steps;
    const char *folder;
    pws_sheet sheet;
    GArray *columns; /* of int: for each of the header's cells, its place in `columns`, NOTE or UNNAMED */
    unsigned count;  /* of the steps so far */
    bool has_local_date;
    pws_step step;
    const pws_sheet_cell *cell;
} reader;

enum { NOTE = -1, UNNAMED = -2, UNKNOWN = -3 };

static const char *keep_text(const reader *from)
{
    char *text = pws_sheet_unguard(from->cell->text);
    const char *kept = pws_arena_string(from->steps->arena, text);

    g_free(text);
    return kept;
}

static bool read_name(reader *from, const char *text G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    from->step.name = keep_text(from);
    return true;
}

static bool read_word(const char *text, int *word, GError **error)
{
    uint64_t value = 0;
    bool valid = pws_sheet_integer(text, G_MAXUINT16, &value, error);

    *word = (int)value;
    return valid;
}

static bool read_identifier(reader *from, const char *text, GError **error)
{
    return read_word(text, &from->step.identifier, error);
}

static bool read_serial(reader *from, const char *text, GError **error)
{
    return read_word(text, &from->step.serial, error);
}

/* A text that was pasted into a cell may have no-break spaces and separate accents, which nobody sees. */
static const char *keep_plain_text(const reader *from)
{
    char *composed = g_utf8_normalize(from->step.text, -1, G_NORMALIZE_NFC);
    GString *plain = g_string_new(composed);

    g_string_replace(plain, NO_BREAK_SPACE, " ", 0);

    const char *kept = pws_arena_string(from->steps->arena, plain->str);

    g_string_free(plain, TRUE);
    g_free(composed);
    return strcmp(kept, from->step.text) == 0 ? NULL : kept;
}

static bool read_text(reader *from, const char *text G_GNUC_UNUSED, GError **error)
{
    from->step.text = keep_text(from);
    from->step.text_is_trimmed = !from->cell->quoted && !g_ascii_isspace(*from->step.text);
    if (strlen(from->step.text) > MAX_TEXT)
        return PWS_BAD_FILE(error, "no warning holds so long a text");
    from->step.plain_text = keep_plain_text(from);
    return true;
}

/* A coding scheme names no region, so "en-US" asks for "en". */
static bool read_language(reader *from, const char *text, GError **error)
{
    size_t length = strspn(text, G_CSET_a_2_z G_CSET_A_2_Z);
    char code[4] = {0};

    if (length < 2 || length > 3 || (text[length] && !strchr("-_", text[length])))
        return PWS_BAD_FILE(error, "write a code of ISO 639, such as en");
    for (size_t i = 0; i < length; i++)
        code[i] = g_ascii_tolower(text[i]);
    from->step.language = pws_arena_string(from->steps->arena, code);
    return true;
}

/* A plan that was written on Windows may have backslashes. */
static bool read_cap(reader *from, const char *text, GError **error)
{
    if (!from->folder)
        return PWS_BAD_FILE(error, "this plan has no folder");

    char *name = g_strdelimit(g_strdup(text), "\\", '/');
    char *path = g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(from->folder, name, NULL);

    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        (void)PWS_BAD_FILE(error, "it is no regular file");
    else
        from->step.alert = pws_steps_read_alert(from->steps, path, error);
    g_free(path);
    g_free(name);
    return from->step.alert != NULL;
}

/* Calls `read` for each word. A comma separates words too, unless it stands between digits. */
static bool read_words(reader *from, const char *text,
                       bool (*read)(reader *, const char *, void *, GError **), void *context, GError **error)
{
    GString *spaced = g_string_new(text);

    g_string_replace(spaced, NO_BREAK_SPACE, " ", 0);
    for (char *at = strchr(spaced->str, ','); at; at = strchr(at + 1, ',')) {
        if (!g_ascii_isdigit(at[1]) || g_ascii_tolower(at[2]) == 'x')
            *at = ' ';
    }

    char **words = g_strsplit_set(spaced->str, SEPARATORS, 0);
    bool valid = true;

    for (char **word = words; valid && *word; word++)
        valid = !**word || read(from, *word, context, error);
    g_strfreev(words);
    g_string_free(spaced, TRUE);
    return valid;
}

static bool read_cell_identity(reader *from G_GNUC_UNUSED, const char *word, void *context, GError **error)
{
    GArray *cells = context;
    const char *mark = strpbrk(word, ",.");
    uint64_t identity = 0;

    if (mark && !strchr(word, '+') && mark[1 + strspn(mark + 1, "0")])
        return PWS_BAD_FILE(error, "write spaces between cell identities, and no mark inside one");
    if (!pws_sheet_integer(word, MAX_CELL_IDENTITY, &identity, error))
        return false;
    g_array_append_val(cells, identity);
    return cells->len <= MAX_CELLS || PWS_BAD_FILE(error, "a step may name at most %d cells", MAX_CELLS);
}

static bool read_cells(reader *from, const char *text, GError **error)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    bool valid = read_words(from, text, read_cell_identity, cells, error) &&
                 (cells->len > 0 || PWS_BAD_FILE(error, "it names no cell"));

    if (valid) {
        from->step.cells = pws_arena_copy(from->steps->arena, cells->data, cells->len * sizeof(uint64_t));
        from->step.cell_count = cells->len;
    }
    g_array_unref(cells);
    return valid;
}

static bool read_within(reader *from, const char *text, GError **error)
{
    return pws_sheet_seconds(text, from->sheet.delimiter, &from->step.within, error);
}

static bool read_from(reader *from, const char *text, GError **error)
{
    return pws_sheet_time(text, from->sheet.delimiter, &from->step.from, error);
}

static bool read_until(reader *from, const char *text, GError **error)
{
    return pws_sheet_time(text, from->sheet.delimiter, &from->step.until, error);
}

static int find_word(const char *const *words, const char *text)
{
    for (int i = 0; words[i]; i++) {
        if (g_ascii_strcasecmp(words[i], text) == 0)
            return i;
    }
    return PWS_NONE;
}

static bool read_expect(reader *from, const char *text, GError **error)
{
    static const char *const words[] = {"broadcast", "cancelled", "none", NULL};
    int found = g_ascii_strcasecmp(text, "canceled") == 0 ? PWS_EXPECT_CANCELLED : find_word(words, text);

    from->step.expect = (pws_expectation)MAX(found, 0);
    return found != PWS_NONE || PWS_BAD_FILE(error, "write broadcast, cancelled or none");
}

static bool read_finding(reader *from, const char *word, void *context G_GNUC_UNUSED, GError **error)
{
    char *name = g_ascii_strdown(word, -1);
    int kind =
        pws_finding_by_name(name + (g_str_has_prefix(name, "pws.finding.") ? strlen("pws.finding.") : 0));

    g_free(name);
    if (kind == PWS_NONE)
        return PWS_BAD_FILE(error, "write the names of findings, such as not_paged, between spaces");
    from->step.provokes[kind] = true;
    return true;
}

static bool read_findings(reader *from, const char *text, GError **error)
{
    return read_words(from, text, read_finding, NULL, error);
}

static bool read_phone(reader *from, const char *text, GError **error)
{
    static const char *const words[] = {"alert", "duplicate", "outside area", "ignored", "received", NULL};
    int found = find_word(words, text);

    from->step.phone = found == PWS_NONE ? NULL : words[found];
    return from->step.phone ||
           PWS_BAD_FILE(error, "write alert, duplicate, outside area, ignored or received");
}

static const struct {
    const char *name;
    bool (*read)(reader *from, const char *text, GError **error);
} columns[] = {
    {"step", read_name},   {"identifier", read_identifier}, {"serial", read_serial},
    {"text", read_text},   {"language", read_language},     {"cap", read_cap},
    {"cells", read_cells}, {"within", read_within},         {"from", read_from},
    {"until", read_until}, {"expect", read_expect},         {"findings", read_findings},
    {"phone", read_phone},
};

static const pws_sheet_cell *cell_at(const pws_sheet *sheet, unsigned i)
{
    return &g_array_index(sheet->cells, pws_sheet_cell, i);
}

/* For the caller to free. */
static char *stripped(const pws_sheet_cell *cell)
{
    return g_strstrip(g_strdup(cell->text));
}

static int column_of(const pws_sheet_cell *cell)
{
    char *name = stripped(cell);
    int found = !*name ? UNNAMED : g_ascii_strncasecmp(name, "note", strlen("note")) == 0 ? NOTE : UNKNOWN;

    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        if (g_ascii_strcasecmp(name, columns[i].name) == 0)
            found = (int)i;
    }
    g_free(name);
    return found;
}

static unsigned count_names(const pws_sheet *sheet)
{
    unsigned count = 0;

    for (unsigned i = 0; i < sheet->cells->len; i++)
        count += column_of(cell_at(sheet, i)) >= 0;
    return count;
}

/* The header is the first row that has the most names of columns, with whichever delimiter gives that. A row
 * that cannot be read with one delimiter ends the search with it. */
static bool find_header(const char *text, char *delimiter, unsigned *row)
{
    unsigned most = 0;

    for (const char *each = ",;\t|"; *each; each++) {
        pws_sheet sheet = pws_sheet_open(text, *each);

        while (sheet.row < HEADER_ROWS && pws_sheet_read_row(&sheet, NULL)) {
            unsigned count = count_names(&sheet);

            if (count > most) {
                most = count;
                *delimiter = *each;
                *row = sheet.row;
            }
        }
        pws_sheet_close(&sheet);
    }
    return most > 0;
}

/* Puts the cell's place and text before the error's message. Returns false. */
static bool locate_error(const reader *from, unsigned i, const char *name, GError **error)
{
    GString *text = g_string_new(NULL);

    pws_escape_line(text, cell_at(&from->sheet, i)->text, QUOTED);
    g_prefix_error(error, "\"%s\": ", text->str);
    pws_sheet_place_error(error, from->sheet.row, i, name);
    g_string_free(text, TRUE);
    return false;
}

static void tell_unknown_column(GError **error)
{
    GString *names = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
        g_string_append_printf(names, "%s, ", columns[i].name);
    (void)PWS_BAD_FILE(error, "unknown column; there are %sand any name that starts with note", names->str);
    g_string_free(names, TRUE);
}

static bool read_header(reader *from, GError **error)
{
    bool seen[G_N_ELEMENTS(columns)] = {false};

    for (unsigned i = 0; i < from->sheet.cells->len; i++) {
        int column = column_of(cell_at(&from->sheet, i));

        if (column == UNKNOWN)
            tell_unknown_column(error);
        else if (column >= 0 && seen[column])
            (void)PWS_BAD_FILE(error, "this column stands twice");
        if (column == UNKNOWN || (column >= 0 && seen[column]))
            return locate_error(from, i, NULL, error);
        if (column >= 0)
            seen[column] = true;
        g_array_append_val(from->columns, column);
    }
    return true;
}

static int column_at(const reader *from, unsigned i)
{
    return i < from->columns->len ? g_array_index(from->columns, int, i) : UNNAMED;
}

/* As on each page of a long table. */
static bool repeats_header(const reader *from)
{
    for (unsigned i = 0; i < from->columns->len; i++) {
        if (column_at(from, i) >= 0 &&
            (i >= from->sheet.cells->len || column_of(cell_at(&from->sheet, i)) != column_at(from, i)))
            return false;
    }
    return true;
}

/* Returns why the step's columns contradict each other, and one of them; or NULL. */
static const char *find_contradiction(const pws_step *step, const char **column)
{
    *column = step->expect != PWS_EXPECT_NONE ? "until"
              : step->phone                   ? "phone"
              : step->within >= 0             ? "within"
                                              : "until";
    if (step->expect == PWS_EXPECT_NONE && (step->phone || step->within >= 0))
        return "a step that expects none cannot ask this; leave it empty";
    if (step->from.given && step->until.given && step->from.is_date == step->until.is_date &&
        step->until.seconds < step->from.seconds)
        return "it lies before from";
    return NULL;
}

static bool add_step(reader *from, const GString *criteria, GError **error)
{
    const char *column = NULL;
    const char *contradiction = find_contradiction(&from->step, &column);
    char number[16];

    for (unsigned i = 0; contradiction && i < from->columns->len; i++) {
        if (column_at(from, i) >= 0 && strcmp(columns[column_at(from, i)].name, column) == 0)
            return PWS_BAD_FILE(error, "%s", contradiction) || locate_error(from, i, column, error);
    }
    if (++from->count > PWS_MAX_PLAN_STEPS)
        return PWS_BAD_FILE(error, "row %u: the limit of a plan is %d steps; split it", from->sheet.row,
                            PWS_MAX_PLAN_STEPS);
    g_snprintf(number, sizeof number, "%u", from->count);
    if (!from->step.name)
        from->step.name = pws_arena_string(from->steps->arena, number);
    from->has_local_date |= from->step.from.is_local || from->step.until.is_local;
    from->step.row = from->sheet.row;
    from->step.criteria = pws_arena_string(from->steps->arena, criteria->str);
    g_array_append_val(from->steps->list, from->step);
    return true;
}

static bool read_cell(reader *from, unsigned i, GString *criteria, GError **error)
{
    int column = column_at(from, i);
    char *text = stripped(from->cell = cell_at(&from->sheet, i));
    bool valid = true;

    if (*text && column == UNNAMED)
        valid =
            PWS_BAD_FILE(error, "this column has no name; if the cell belongs to the one before, put both in "
                                "quotes");
    else if (*text && column >= 0)
        valid = columns[column].read(from, text, error);
    if (*text && column > 0)
        g_string_append_printf(criteria, "%d %zu %s", column, strlen(from->cell->text), from->cell->text);
    g_free(text);
    return valid || locate_error(from, i, column >= 0 ? columns[column].name : NULL, error);
}

/* A row that has nothing but notes is no step. */
static bool read_row(reader *from, GError **error)
{
    GString *criteria = g_string_new(NULL);
    bool valid = true;

    from->step = PWS_BLANK_STEP;
    for (unsigned i = 0; valid && i < from->sheet.cells->len; i++)
        valid = !*cell_at(&from->sheet, i)->text || read_cell(from, i, criteria, error);
    if (valid && (from->step.name || criteria->len > 0))
        valid = add_step(from, criteria, error);
    g_string_free(criteria, TRUE);
    return valid;
}

/* Whether the row has names of columns and nothing else. */
static bool is_header(const pws_sheet *sheet)
{
    for (unsigned i = 0; i < sheet->cells->len; i++) {
        if (column_of(cell_at(sheet, i)) == UNKNOWN)
            return false;
    }
    return count_names(sheet) > 0;
}

/* What stands above the header is skipped as a title, so it must not be a table with fewer columns. */
static bool check_title(const reader *from, unsigned header, GError **error)
{
    return from->sheet.row + 1 == header || !is_header(&from->sheet) ||
           PWS_BAD_FILE(error, "row %u and row %u are headers with different columns; join the tables",
                        from->sheet.row, header);
}

static bool read_rows(reader *from, unsigned header, GError **error)
{
    GError *failure = NULL;
    bool valid = true;

    while (valid && pws_sheet_read_row(&from->sheet, &failure)) {
        if (from->sheet.row == header)
            valid = read_header(from, error);
        else if (from->sheet.row < header)
            valid = check_title(from, header, error);
        else if (!repeats_header(from))
            valid = read_row(from, error);
    }
    if (failure) {
        g_propagate_error(error, failure);
        return false;
    }
    return valid &&
           (from->count > 0 || PWS_BAD_FILE(error, "it has no step below its header in row %u", header));
}

/* A CI runner is often in another zone than the lab. */
static void remark_on_zone(pws_steps *steps)
{
    GDateTime *now = g_date_time_new_now_local();
    char *remark =
        g_date_time_format(now, "Dates without a zone are in this machine's time, which is now UTC%:z.");

    g_ptr_array_add(steps->remarks, (void *)pws_arena_string(steps->arena, remark));
    g_free(remark);
    g_date_time_unref(now);
}

bool pws_plan_file_read(pws_bytes file, const char *folder, pws_steps *steps, GError **error)
{
    bool guessed = false;
    char *text = pws_sheet_decode(file, &guessed, error);
    char delimiter = 0;
    unsigned header = 0;

    if (!text)
        return false;
    if (!find_header(text, &delimiter, &header)) {
        g_free(text);
        return PWS_BAD_FILE(error,
                            "none of its first %d rows is a header, with names of columns such as step, "
                            "identifier and text",
                            HEADER_ROWS);
    }

    reader from = {.steps = steps,
                   .folder = folder,
                   .sheet = pws_sheet_open(text, delimiter),
                   .columns = g_array_new(FALSE, FALSE, sizeof(int))};
    bool valid = read_rows(&from, header, error);

    if (guessed)
        g_ptr_array_add(steps->remarks, (void *)"The plan is not in UTF-8, and was read as Windows-1252.");
    if (from.has_local_date)
        remark_on_zone(steps);
    g_array_unref(from.columns);
    pws_sheet_close(&from.sheet);
    g_free(text);
    return valid;
}
