/* The statistics table: a row for each version of a warning in each cell, for each request, and
 * for each cell's other findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/taps/taps.h"

#include "plugin/taps/statistics.h"

#include "plugin/base/escape.h"
#include "plugin/rules/findings.h"
#include "plugin/rules/path.h"
#include "plugin/timeline/cell.h"
#include "plugin/view/summary.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>

#define TITLE "Public Warnings"
#define TEXT_START 40 /* characters */

enum { CELL, WARNING, MESSAGES, COMPLETE_IN, ERRORS, WARNINGS, NOTES, FINDINGS, PATH, TEXT, COLUMNS };

static stat_tap_table_item columns[COLUMNS] = {
    [CELL] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Cell", "%s"},
    [WARNING] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Public warning", "%s"},
    [MESSAGES] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Messages", "%u"},
    [COMPLETE_IN] = {TABLE_ITEM_STRING, TAP_ALIGN_RIGHT, "Complete in", "%s"},
    [ERRORS] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Errors", "%u"},
    [WARNINGS] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Warnings", "%u"},
    [NOTES] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Notes", "%u"},
    [FINDINGS] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Findings", "%s"},
    [PATH] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Path", "%s"},
    [TEXT] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Text", "%s"},
};

typedef stat_tap_table_item_type table_cell;

/* From a version, request or cell to its row's number plus 1. It is emptied with the table, and with the
 * session. */
static GHashTable *rows;
/* All windows share the table and point into its rows, so old rows stay while another window is open. */
static GPtrArray *retired_rows;
/* The request whose SIBs may follow. */
static const pws_request *current_request;

/* Takes the string. */
static void set_text(table_cell *cell, GString *text)
{
    g_free((char *)cell->value.string_value);
    cell->value.string_value = g_string_free(text, FALSE);
}

static void free_cell(stat_tap_table *table _U_, unsigned row _U_, unsigned column _U_, table_cell *cell)
{
    if (cell->type == TABLE_ITEM_STRING)
        g_clear_pointer((char **)&cell->value.string_value, g_free);
}

static void free_row(void *row)
{
    for (unsigned column = 0; column < COLUMNS; column++)
        free_cell(NULL, 0, column, (table_cell *)row + column);
    g_free(row);
}

/* With -b or -M, tshark ends the session and keeps the table. The next one reuses its addresses. */
static void forget_subjects(void)
{
    g_clear_pointer(&rows, g_hash_table_destroy);
    current_request = NULL;
}

static void reset_table(stat_tap_table *table)
{
    if (!retired_rows)
        retired_rows = g_ptr_array_new_with_free_func(free_row);
    for (unsigned row = 0; row < table->num_elements; row++)
        g_ptr_array_add(retired_rows, table->elements[row]);
    table->num_elements = 0;
    forget_subjects();
}

static void init_table(stat_tap_table_ui *ui)
{
    if (!stat_tap_find_table(ui, TITLE))
        stat_tap_add_table(ui, stat_tap_init_table(TITLE, COLUMNS, 0, NULL));
    if (ui->refcount <= 1)
        g_clear_pointer(&retired_rows, g_ptr_array_unref);
    reset_table(stat_tap_find_table(ui, TITLE));
}

static table_cell *row_of(stat_tap_table *table, const void *subject)
{
    if (!rows)
        rows = g_hash_table_new(NULL, NULL);

    unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(rows, subject));

    if (number == 0) {
        table_cell cells[COLUMNS];

        memset(cells, 0, sizeof cells);
        for (int column = 0; column < COLUMNS; column++) {
            cells[column].type = columns[column].type;
            if (columns[column].type == TABLE_ITEM_STRING)
                cells[column].value.string_value = g_strdup("");
        }
        number = table->num_elements + 1;
        stat_tap_init_table_row(table, number - 1, COLUMNS, cells);
        g_hash_table_insert(rows, (void *)subject, GUINT_TO_POINTER(number));
    }
    return stat_tap_get_field_data(table, number - 1, 0);
}

static void count_finding(table_cell *row, const pws_fault *fault)
{

    const char *names = row[FINDINGS].value.string_value;

    row[NOTES - fault->severity].value.uint_value++;
    if (!strstr(names, pws_findings[fault->finding].name)) {
        GString *text = g_string_new(names);

        g_string_append_printf(text, "%s%s", *names ? ", " : "", pws_findings[fault->finding].name);
        set_text(&row[FINDINGS], text);
    }
}

static void describe_cell(table_cell *row, const pws_cell *cell)
{
    GString *text = g_string_new(cell ? NULL : "No cell");

    if (cell) {
        g_string_printf(text, "%u: ", cell->ordinal);
        pws_cell_describe(cell, UINT32_MAX, text);
    }
    set_text(&row[CELL], text);
}

static void describe_warning(table_cell *row, unsigned identifier, unsigned serial,
                             const pws_content *content)
{
    GString *name = g_string_new(NULL);
    GString *text = g_string_new(NULL);

    pws_summarise_name(identifier, serial, name);
    set_text(&row[WARNING], name);
    if (content->cb_data && content->cb_data->text)
        pws_escape_line(text, content->cb_data->text, TEXT_START);
    set_text(&row[TEXT], text);
}

static void describe_version(table_cell *row, const pws_session *session, const pws_version *version)
{
    GString *frame = g_string_new("never");
    GString *path = g_string_new(NULL);

    describe_cell(row, version->broadcast->cell);
    describe_warning(row, version->broadcast->identifier, version->broadcast->serial, &version->content);
    if (version->completion)
        g_string_printf(frame, "%u", version->completion->stamp.frame);
    if (version->request)
        pws_path_summarise(session->timeline, NULL, version, path);
    set_text(&row[COMPLETE_IN], frame);
    set_text(&row[PATH], path);
}

static void describe_request(table_cell *row, const pws_tap_data *data)
{
    const pws_request *request = data->event->request;
    GString *origin = g_string_new(NULL);
    GString *path = g_string_new(NULL);

    g_string_printf(origin, "%s %s ", pws_hop_name(request->message.protocol),
                    pws_message_title(&request->message));
    pws_source_describe(&request->source, origin);
    set_text(&row[CELL], origin);
    if (request->warning)
        describe_warning(row, (unsigned)request->message.identifier, (unsigned)request->message.serial,
                         &request->content);
    if (request->message.type == PWS_MESSAGE_WRITE && data->pass == PWS_SECOND_PASS)
        pws_path_summarise(data->session->timeline, request, NULL, path);
    else if (request->message.type == PWS_MESSAGE_WRITE)
        g_string_append(path, "needs two passes (-2)");
    set_text(&row[PATH], path);
}

typedef struct {
    stat_tap_table *table;
    table_cell *row;
    const pws_timeline *timeline;
} finding_target;

/* A cell that a request's finding is about gets a row of its own. */
static void add_finding(const pws_event *event, const pws_fault *fault, void *context)
{
    const finding_target *to = context;

    count_finding(to->row, fault);
    if (event->type != PWS_EVENT_REQUEST || !fault->cell)
        return;

    const void *key[] = {event, fault->cell};
    table_cell *row = row_of(to->table, pws_arena_intern(to->timeline->arena, key, sizeof key));
    GString *path = g_string_new(NULL);

    describe_cell(row, fault->cell);
    describe_warning(row, (unsigned)event->request->message.identifier,
                     (unsigned)event->request->message.serial, &event->request->content);
    if (fault->finding == PWS_NOT_BROADCAST)
        set_text(&row[COMPLETE_IN], g_string_new("never"));
    g_string_printf(path, "requested in frame %u", event->stamp.frame);
    set_text(&row[PATH], path);
    count_finding(row, fault);
}

/* NULL for an event that has nothing to add. */
static table_cell *find_row(stat_tap_table *table, const pws_tap_data *data)
{
    const pws_event *event = data->event;
    table_cell *row = NULL;

    if (pws_event_is_in_request(event))
        return current_request ? row_of(table, current_request) : NULL;
    if (event->type == PWS_EVENT_REQUEST) {
        current_request = event->request;
        row = row_of(table, event->request);
        describe_request(row, data);
    } else if (event->type == PWS_EVENT_RESPONSE && event->response->request) {
        return row_of(table, event->response->request);
    } else if (event->type == PWS_EVENT_SIB) {
        row = row_of(table, event->version);
        if (row[MESSAGES].value.uint_value == 0 || event->version->completion == event)
            describe_version(row, data->session, event->version);
    } else {
        if (!pws_event_has(data->session->timeline, event, data->pass, PWS_FINDINGS))
            return NULL;
        row = row_of(table, event->cell);
        describe_cell(row, event->cell);
        set_text(&row[WARNING], g_string_new("Paging, indications and unread messages"));
    }
    row[MESSAGES].value.uint_value++;
    return row;
}

static tap_packet_status count_event(void *context, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                     const void *tapped, tap_flags_t flags _U_)
{
    const pws_tap_data *data = tapped;
    GArray *tables = ((stat_data_t *)context)->stat_tap_data->tables;
    stat_tap_table *table = g_array_index(tables, stat_tap_table *, 0);
    table_cell *row = find_row(table, data);

    if (!row)
        return TAP_PACKET_DONT_REDRAW;
    pws_faults_visit(data->session->timeline, data->event, data->pass, add_finding,
                     &(finding_target){table, row, data->session->timeline});
    return TAP_PACKET_REDRAW;
}

static tap_param parameters[] = {{PARAM_FILTER, "filter", "Filter", NULL, TRUE}};

static stat_tap_table_ui statistics = {
    .group = REGISTER_PACKET_STAT_GROUP_UNSORTED,
    .title = TITLE,
    .tap_name = PWS_TAP_NAME,
    .cli_string = "pws,stat",
    .stat_tap_init_cb = init_table,
    .packet_func = count_event,
    .stat_tap_reset_table_cb = reset_table,
    .stat_tap_free_table_item_cb = free_cell,
    .nfields = COLUMNS,
    .fields = columns,
    .nparams = G_N_ELEMENTS(parameters),
    .params = parameters,
};

/* Wireshark frees the table with its last window, but tshark never does. */
static void shut_down(void)
{
    if (statistics.tables) {
        free_stat_tables(&statistics);
        g_clear_pointer(&statistics.tables, g_array_unref);
    }
    g_clear_pointer(&retired_rows, g_ptr_array_unref);
    forget_subjects();
}

void pws_statistics_register(void)
{
    register_stat_tap_table_ui(&statistics);
    register_cleanup_routine(forget_subjects);
    register_shutdown_routine(shut_down);
}
