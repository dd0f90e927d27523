/* Writes a plan from a capture.
 *
 * The serial number and the time go into a note, since the next run will have others. No finding goes into
 * the plan: only the user knows which were provoked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/plan_file.h"

#include "cli/plan/judge.h"
#include "cli/plan/sheet.h"
#include "cli/plan/timing.h"

#include <math.h>
#include <string.h>

/* Excel needs the byte order mark to read UTF-8. */
#define HEADER                                                                                               \
    "\xEF\xBB\xBF"                                                                                           \
    "step,identifier,serial,text,language,cells,within,expect,findings,phone,note\r\n"

/* Returns the identities of the cells that sent the content, and sets the longest time that one took. */
static GArray *find_senders(const pws_entry *content, double *seconds)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    pws_slowest found = {0};

    PWS_FOR_EACH(const pws_cell_result, result, content->warning->cells) {
        const int64_t *identity = result->cell->identities.count ? result->cell->identities.items[0] : NULL;

        PWS_FOR_EACH(const pws_entry, version, result->versions) {
            pws_step known = {.cells = (const uint64_t *)(void *)cells->data, .cell_count = cells->len};

            if (version->why_not_sent || version->content != content)
                continue;
            pws_slowest_add(&found, version);
            if (identity && !pws_step_names_cell(&known, *identity))
                g_array_append_vals(cells, identity, 1);
        }
    }
    *seconds = found.slowest ? found.slowest->timing.seconds : NAN;
    return cells;
}

static bool is_cancelled(const pws_report_index *all, const pws_entry *content, const GArray *cells)
{
    pws_step step = PWS_BLANK_STEP;
    pws_judgement judgement = {0};

    step.cells = (const uint64_t *)(void *)cells->data;
    step.cell_count = cells->len;
    pws_judge_cancel(&(pws_pairing){all, &step, content, content->warning, &judgement});
    return judgement.verdict == PWS_PASS;
}

static const char *phone_outcome(const pws_seen_warning *warning)
{
    const char *outcome = "";

    PWS_FOR_EACH(const pws_entry, reception, warning->receptions) {
        if (!*outcome || strcmp(pws_get_string(reception->node, "outcome"), "alert") == 0)
            outcome = pws_get_string(reception->node, "outcome");
    }
    return outcome;
}

static bool is_language_code(const char *text)
{
    size_t length = strspn(text, G_CSET_a_2_z G_CSET_A_2_Z);

    return length >= 2 && length <= 3 && !text[length];
}

static void write_step(const pws_report_index *all, const pws_entry *content, unsigned number, GString *out)
{
    double seconds = NAN;
    GArray *cells = find_senders(content, &seconds);

    g_string_append_printf(out, "step %u,%d,,", number, content->identifier);
    if (content->text && *content->text)
        pws_sheet_append_text(out, content->text);
    g_string_append_printf(out, ",%s,", is_language_code(content->language) ? content->language : "");
    for (guint i = 0; i < cells->len; i++)
        g_string_append_printf(out, "%s0x%" G_GINT64_MODIFIER "X", i ? " " : "",
                               g_array_index(cells, guint64, i));
    g_string_append_printf(out, ",,%s,,%s,", is_cancelled(all, content, cells) ? "cancelled" : "broadcast",
                           phone_outcome(content->warning));
    if (content->serial != PWS_NONE)
        g_string_append_printf(out, "had serial 0x%04X", (unsigned)content->serial);
    if (!isnan(seconds))
        pws_append_duration(g_string_append(out, " and took "), seconds);
    g_string_append(out, "\r\n");
    g_array_unref(cells);
}

/* A plan has no column for the area, so contents that differ only in that are one step. */
static bool is_step(const pws_entry *content)
{
    PWS_FOR_EACH(const pws_entry, earlier, content->warning->contents) {
        if (earlier == content)
            break;
        if (content->kind == PWS_ENTRY_REQUEST || !content->text || !*content->text ||
            (earlier->text == content->text &&
             (!*content->language || earlier->language == content->language)))
            return false;
    }
    return !content->why_not_sent && content->identifier != PWS_NONE;
}

bool pws_plan_file_write(const pws_report_index *all, GString *out, GError **error)
{
    unsigned count = 0;

    g_string_append(out, HEADER);
    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        PWS_FOR_EACH(const pws_entry, content, warning->contents) {
            if (is_step(content))
                write_step(all, content, ++count, out);
        }
    }
    if (count > PWS_MAX_PLAN_STEPS || out->len > PWS_MAX_PLAN_SIZE)
        return PWS_BAD_FILE(error, "its %u steps are more than a plan holds; split the capture", count);
    return count > 0 || PWS_BAD_FILE(error, "the input has no complete warning");
}
