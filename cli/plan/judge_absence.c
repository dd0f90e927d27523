/* The verdict on a step that has no warning, or that wants none. Both need the capture to cover its time and
 * its cells.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/judge.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"
#include "plugin/report/document.h"

static bool has_time(const pws_step *step)
{
    return step->from.given || step->until.given;
}

/* The cell with this identity, or any if it is NULL. */
static bool is_heard(const pws_report_index *all, const pws_step *step, const uint64_t *identity)
{
    PWS_FOR_EACH(const pws_seen_cell, cell, all->cells) {
        if ((!identity || pws_cell_has_identity(cell, *identity)) &&
            pws_cell_is_heard(cell, pws_step_interval_of(step, cell->input)))
            return true;
    }
    return false;
}

static bool is_time_covered(const pws_report_index *all, const pws_step *step)
{
    if (all->radio && has_time(step))
        return is_heard(all, step, NULL);
    PWS_FOR_EACH(const pws_seen_input, input, all->inputs) {
        if (pws_input_covers(input, pws_step_interval_of(step, input)))
            return true;
    }
    return false;
}

/* The member of some input's `unchecked` that tells of paging for a warning that it cannot show, or NULL. */
static const pws_node *find_announcement(const pws_report_index *all)
{
    PWS_FOR_EACH(const pws_seen_input, input, all->inputs) {
        for (const pws_node *gap = pws_first(input->node, "unchecked"); gap; gap = gap->next) {
            if (pws_get(gap, "paged_in"))
                return gap;
        }
    }
    return NULL;
}

static bool may_lack_sibs(const pws_report_index *all, const pws_step *step)
{
    PWS_FOR_EACH(const pws_seen_cell, cell, all->cells) {
        if (cell->may_lack_sibs && pws_step_concerns_cell(step, cell))
            return true;
    }
    return find_announcement(all) != NULL;
}

/* Why the capture may lack the step's warning, for the caller to free; or NULL. One cell that is heard proves
 * a warning missing, but only all of them prove that there was none. */
static char *why_not_covered(const pws_report_index *all, const pws_step *step)
{
    const uint64_t *unheard = NULL;
    unsigned heard = 0;

    if (all->is_partial)
        return g_strdup("not all of the input was read");
    if (!all->has_traffic)
        return g_strdup("the input shows nothing that was sent, only what was configured");
    if (may_lack_sibs(all, step))
        return g_strdup("paging or SIB1 announces a warning whose system information was not recorded");
    for (unsigned i = 0; i < step->cell_count; i++) {
        if (is_heard(all, step, &step->cells[i]))
            heard++;
        else if (!unheard)
            unheard = &step->cells[i];
    }
    if (unheard && (heard == 0 || step->expect == PWS_EXPECT_NONE))
        return g_strdup_printf("cell 0x%" G_GINT64_MODIFIER "X is not recorded throughout %s",
                               (guint64)*unheard, has_time(step) ? "the step's time" : "the capture");
    return is_time_covered(all, step) ? NULL : g_strdup("the capture does not cover the step's time");
}

/* Its differences are not causes of their own, since another run may have another nearest. */
static void append_nearest(const pws_report_index *all, const pws_step *step, const pws_entry *nearest,
                           const pws_step *serves, GString *out)
{
    pws_name_entry(all, nearest, g_string_append(out, ". The nearest is "));
    if (serves)
        g_string_append_printf(out, ", which serves the step \"%s\"", serves->name);
    pws_match_append_remarks(step, nearest, true, out);
    if (nearest->why_not_sent)
        g_string_append_printf(out, "; %s", nearest->why_not_sent);
    if (pws_content_is_in_time(step, nearest) == PWS_NO) {
        pws_append_duration(g_string_append(out, "; it comes at "),
                            nearest->time - nearest->input->first_frame_time);
        g_string_append(out, ", outside the step's time");
    }
}

bool pws_may_be_unrecorded(const pws_report_index *all, const pws_step *step, const pws_entry *content)
{
    bool has_other_name = (step->identifier != PWS_NONE && step->identifier != content->identifier) ||
                          (step->serial != PWS_NONE && step->serial != content->serial);
    char *why = has_other_name && has_time(step) ? why_not_covered(all, step) : NULL;
    bool may_be = why != NULL;

    g_free(why);
    return may_be;
}

void pws_judge_unserved(const pws_report_index *all, const pws_step *step, pws_assignment found,
                        pws_judgement *judgement)
{
    char *why = why_not_covered(all, step);
    GString *text = g_string_new(NULL);

    if (why)
        g_string_printf(text, "No warning fits it, but %s", why);
    else
        g_string_printf(text, "No warning fits it%s", all->radio ? "" : PWS_NO_RADIO);
    if (step->source == PWS_PLAN_ROW && !*step->criteria)
        g_string_append(text,
                        ". Its row has only a name, which asks for any warning; a heading belongs in a note");
    if (found.nearest)
        append_nearest(all, step, found.nearest, found.serves, text);
    pws_judgement_add(judgement, why ? pws_verdict_if_not_shown(step) : PWS_FAIL, "missing", NULL, "%s",
                      text->str);
    g_string_free(text, TRUE);
    g_free(why);
}

bool pws_is_held_back(const pws_step *step, const pws_seen_warning *warning)
{
    const pws_entry *first = warning->contents.count ? warning->contents.items[0] : NULL;

    return first && first->why_not_sent && first->kind == PWS_ENTRY_REQUEST &&
           pws_step_matches(step, first) && pws_content_is_in_time(step, first) != PWS_NO;
}

static pws_certainty is_sent_in_time(const pws_step *step, const pws_cell_result *result,
                                     const pws_entry *version)
{
    pws_certainty found = pws_step_overlaps(step, version->input, version->time, version->time);

    for (const pws_node *span = pws_first(result->node, "sent"); span && found != PWS_YES;
         span = span->next) {
        pws_certainty each =
            pws_step_overlaps(step, version->input, pws_pair_value(span, false), pws_pair_value(span, true));

        found = MAX(found, each);
    }
    return found;
}

/* The entry that most certainly violates a step that expects none. Start with zeros. */
typedef struct {
    const pws_entry *entry;
    pws_certainty certainty;
} violation;

static void consider(violation *worst, const pws_step *step, const pws_entry *entry, pws_certainty in_time)
{
    pws_certainty same = pws_step_matches(step, entry)     ? PWS_YES
                         : pws_step_may_match(step, entry) ? PWS_MAYBE
                                                           : PWS_NO;
    pws_certainty certainty = MIN(same, in_time);

    if (certainty == PWS_YES && entry->why_not_sent && pws_get_flag(entry->node, "configured"))
        certainty = PWS_MAYBE;
    if (certainty > worst->certainty)
        *worst = (violation){entry, certainty};
}

static void consider_cell(violation *worst, const pws_step *step, const pws_cell_result *result)
{
    if (!pws_step_concerns_cell(step, result->cell))
        return;
    PWS_FOR_EACH(const pws_entry, version, result->versions)
        consider(worst, step, version, is_sent_in_time(step, result, version));
}

static violation find_violation(const pws_report_index *all, const pws_step *step)
{
    violation worst = {0};

    PWS_FOR_EACH(const pws_seen_warning, warning, all->warnings) {
        if (step->identifier != PWS_NONE && step->identifier != warning->identifier)
            continue;
        if (step->serial != PWS_NONE && step->serial != warning->serial)
            continue;
        PWS_FOR_EACH(const pws_cell_result, result, warning->cells)
            consider_cell(&worst, step, result);
        PWS_FOR_EACH(const pws_entry, content, warning->contents) {
            bool counts = content->kind == PWS_ENTRY_REQUEST ? !content->why_not_sent
                                                             : content->kind == PWS_ENTRY_RECEPTION;

            if (counts && step->cell_count == 0)
                consider(&worst, step, content, pws_content_is_in_time(step, content));
        }
        if (worst.certainty == PWS_YES)
            break;
    }
    return worst;
}

static void add_violation(const pws_report_index *all, const pws_step *step, violation worst,
                          pws_judgement *judgement)
{
    static const char *const verbs[] = {"broadcast", ("requested" PWS_NO_RADIO), "received by the phone"};
    GString *text = g_string_new(NULL);

    judgement->entry = worst.entry;
    pws_refer_to_entry(worst.entry, judgement->record);
    pws_name_entry(all, worst.entry, text);
    g_string_append_printf(text, " %s %s", worst.certainty == PWS_YES ? "is" : "may be one that is",
                           verbs[worst.entry->kind]);
    if (worst.entry->why_not_sent)
        g_string_append_printf(text, "; %s", worst.entry->why_not_sent);
    pws_judgement_add(judgement, worst.certainty == PWS_YES ? PWS_FAIL : pws_verdict_if_not_shown(step),
                      "sent", NULL, "None is expected, and %s", text->str);
    g_string_free(text, TRUE);
}

/* A request that it names shows when the warning would have come, so some cell must be heard then. */
static bool is_unheard(const pws_seen_warning *warning)
{
    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        if (!g_str_equal(result->outcome, "unknown"))
            return false;
    }
    return warning->cells.count > 0;
}

static void add_announcement(const pws_step *step, const pws_node *announcement, pws_judgement *judgement)
{
    GString *frame = g_string_new(NULL);

    pws_append_frame(frame, announcement, "paged_in");
    pws_judgement_add(judgement, pws_verdict_if_not_shown(step), "sent", NULL,
                      "None is seen, but paging announces one in %s, and no system information was captured",
                      frame->str);
    g_string_free(frame, TRUE);
}

void pws_judge_none(const pws_report_index *all, const pws_step *step, pws_judgement *judgement)
{
    violation worst = find_violation(all, step);
    char *why = worst.entry ? NULL : why_not_covered(all, step);
    pws_list held_back = {0};

    PWS_FOR_EACH(pws_seen_warning, warning, all->warnings) {
        if (!pws_is_held_back(step, warning))
            continue;
        pws_list_append(all->arena, &held_back, warning);
        if (!worst.entry && !why && is_unheard(warning))
            why = g_strdup("no cell is recorded for long enough after its request");
    }
    if (worst.entry)
        add_violation(all, step, worst, judgement);
    else if (find_announcement(all))
        add_announcement(step, find_announcement(all), judgement);
    else if (why)
        pws_judgement_add(judgement, PWS_INCONCLUSIVE, "sent", NULL, "None is seen, but %s", why);
    pws_judge_provoked(all, step, &held_back, judgement);
    PWS_FOR_EACH(const pws_seen_warning, warning, held_back)
        pws_judge_findings(step, warning, judgement);
    g_free(why);
}
