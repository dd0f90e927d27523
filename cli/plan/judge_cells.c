/* What the cells did with a step's warning: whether they sent it, how soon, and whether they stopped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/judge.h"

#include "cli/plan/match.h"
#include "cli/plan/timing.h"

#include <math.h>
#include <string.h>

/* The best comes first. */
typedef enum { SENT, EXCUSED, UNKNOWN, OTHER_CONTENT, NOT_SENT } sending;

/* What the findings say of a warning that a cell has not sent as it was asked for. */
typedef struct {
    bool provoked, proven, inconclusive;
} absence;

static bool explains_absence(int kind)
{
    static const pws_finding kinds[] = {
        PWS_NOT_BROADCAST,      PWS_INCOMPLETE,          PWS_LAST_SEGMENT_CONFLICT, PWS_NOT_FORWARDED,
        PWS_REQUEST_FAILED,     PWS_REQUEST_INVALID,     PWS_REQUEST_VOID,          PWS_SERIAL_REUSED,
        PWS_CHANGED_IN_NETWORK, PWS_DIFFERS_FROM_REQUEST};

    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (kind == (int)kinds[i])
            return true;
    }
    return false;
}

/* `cell` may be NULL, for the findings that name none. */
static absence absence_in(const pws_pairing *pair, const pws_seen_cell *cell)
{
    absence found = {0};

    PWS_FOR_EACH(const pws_seen_finding, finding, pair->warning->findings) {
        if ((finding->cell && finding->cell != cell) || !explains_absence(finding->kind))
            continue;
        found.inconclusive |= finding->inconclusive;
        found.proven |= !finding->inconclusive;
        found.provoked |= !finding->inconclusive && pair->step->provokes[finding->kind];
    }
    return found;
}

static bool has_content(const pws_pairing *pair, const pws_entry *version)
{
    return !version->why_not_sent && version->content &&
           (version->content == pair->content || pws_step_matches(pair->step, version->content));
}

/* The cell's first complete version that has the step's content, or that has another. May be NULL. */
static const pws_entry *find_version(const pws_pairing *pair, const pws_cell_result *result, bool wanted)
{
    PWS_FOR_EACH(const pws_entry, version, result->versions) {
        if (!version->why_not_sent && version->content && has_content(pair, version) == wanted)
            return version;
    }
    return NULL;
}

static sending sending_of(const pws_pairing *pair, const pws_cell_result *result)
{
    if (find_version(pair, result, true))
        return SENT;

    absence found = absence_in(pair, result->cell);
    bool ended_early = strcmp(result->outcome, "ended early") == 0;

    if (found.provoked || (ended_early && pair->step->expect == PWS_EXPECT_CANCELLED))
        return EXCUSED;
    if (find_version(pair, result, false))
        return OTHER_CONTENT;
    if (found.proven || ended_early || strcmp(result->outcome, "not owed") == 0)
        return NOT_SENT;
    return strcmp(result->outcome, "not sent") == 0 && !found.inconclusive ? NOT_SENT : UNKNOWN;
}

static const char *why_unknown(const pws_node *holder, const char *otherwise)
{
    for (const pws_node *gap = pws_first(holder, "unchecked"); gap; gap = gap->next) {
        if (strcmp(pws_get_string(gap, "what"), "broadcast") == 0)
            return pws_get_string(gap, "why");
    }
    return otherwise;
}

static const char *describe_outcome(const pws_cell_result *result)
{
    if (strcmp(result->outcome, "incomplete") == 0)
        return "has sent only a part of it";
    if (strcmp(result->outcome, "ended early") == 0)
        return "has not sent it, as a cancel or replacement came first";
    return strcmp(result->outcome, "not owed") == 0 ? "has not sent it, and no valid request asks it to"
                                                    : "has not sent it";
}

static void add_sending_reason(const pws_pairing *pair, const pws_cell_result *result, sending state)
{
    const char *label = result->cell->label;

    if (state == UNKNOWN) {
        pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "not sent", label,
                          "The capture does not show whether %s has sent it: %s", label,
                          why_unknown(result->node, "it may lack frames of that cell"));
    } else if (state == NOT_SENT) {
        pws_judgement_add(pair->judgement, PWS_FAIL, "not sent", label, "It is expected in %s, which %s",
                          label, describe_outcome(result));
    } else if (state == OTHER_CONTENT) {
        pws_judgement_add(pair->judgement, PWS_FAIL, "other content", label, "Another content is sent in %s",
                          label);
        pws_judge_differences(pair->step, find_version(pair, result, false), "There ", pair->judgement);
    }
}

/* Among the cells with this identity, or among all if it is NULL. Several recorders may have one cell. */
static const pws_cell_result *find_best(const pws_pairing *pair, const uint64_t *identity, sending *state)
{
    const pws_cell_result *best = NULL;

    PWS_FOR_EACH(const pws_cell_result, result, pair->warning->cells) {
        if (identity && !pws_cell_has_identity(result->cell, *identity))
            continue;

        sending each = sending_of(pair, result);

        if (!best || each < *state) {
            best = result;
            *state = each;
        }
        if (each == SENT)
            break;
    }
    return best;
}

/* A cell that was not asked and sent nothing has no result in the report. It fails if it is heard from the
 * warning's time until the start grace has passed. */
static void judge_silent_cell(const pws_pairing *pair, uint64_t identity)
{
    const pws_seen_input *input = pair->warning->input;
    pws_step_interval needed = {pair->content->time, pair->content->time + input->start_grace};
    const char *why = "no cell of the capture has that identity";
    char label[32];

    g_snprintf(label, sizeof label, "cell 0x%" G_GINT64_MODIFIER "X", (guint64)identity);
    if (absence_in(pair, NULL).provoked)
        return;
    PWS_FOR_EACH(const pws_seen_cell, cell, pair->all->cells) {
        if (!pws_cell_has_identity(cell, identity))
            continue;
        if (cell->input == input && !pair->all->is_partial && pws_cell_is_heard(cell, needed)) {
            pws_judgement_add(pair->judgement, PWS_FAIL, "not sent", label,
                              "It is expected in %s, which is heard and has not sent it", label);
            return;
        }
        why = cell->input == input ? "that cell is not recorded throughout that time"
                                   : "that cell is in another input; use --merge";
    }
    pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "not sent", label,
                      "The capture does not show whether %s has sent it: %s", label, why);
}

static void judge_any_cell(const pws_pairing *pair)
{
    sending state = UNKNOWN;
    const pws_cell_result *best = find_best(pair, NULL, &state);

    if (best) {
        add_sending_reason(pair, best, state);
        return;
    }

    absence found = absence_in(pair, NULL);

    if (!pair->content->why_not_sent || found.provoked)
        return;
    if (found.proven)
        pws_judgement_add(pair->judgement, PWS_FAIL, "not sent", NULL, "Its request never reached the air");
    else
        pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "not sent", NULL,
                          "The capture does not show whether it was sent: %s",
                          why_unknown(pair->warning->node, pair->content->why_not_sent));
}

void pws_judge_sending(const pws_pairing *pair)
{
    if (pair->step->cell_count == 0)
        judge_any_cell(pair);
    for (const uint64_t *identity = pair->step->cells;
         identity && identity < pair->step->cells + pair->step->cell_count; identity++) {
        sending state = UNKNOWN;
        const pws_cell_result *best = find_best(pair, identity, &state);

        if (best)
            add_sending_reason(pair, best, state);
        else
            judge_silent_cell(pair, *identity);
    }
}

static void find_slowest(const pws_pairing *pair, pws_slowest *found)
{
    PWS_FOR_EACH(const pws_cell_result, result, pair->warning->cells) {
        PWS_FOR_EACH(const pws_entry, version, result->versions) {
            if ((!version->content || has_content(pair, version)) &&
                pws_step_concerns_cell(pair->step, result->cell))
                pws_slowest_add(found, version);
        }
    }
    PWS_FOR_EACH(const pws_entry, request, pair->warning->requests)
        pws_slowest_add(found, request);
}

static bool says_never_complete(const pws_report_index *all, const pws_seen_finding *finding)
{
    return !finding->ignored &&
           (all->radio ? finding->kind == PWS_NOT_BROADCAST || finding->kind == PWS_INCOMPLETE
                       : finding->kind == PWS_NOT_FORWARDED);
}

/* Without `cells`, the limit holds for every cell that was asked. A finding that fails a row is a reason
 * already. */
static void judge_unfinished(const pws_pairing *pair)
{
    PWS_FOR_EACH(const pws_seen_finding, finding, pair->warning->findings) {
        if (!says_never_complete(pair->all, finding) || pair->step->provokes[finding->kind] ||
            (finding->fails && pair->step->source == PWS_PLAN_ROW))
            continue;

        pws_step_verdict verdict = finding->inconclusive ? PWS_INCONCLUSIVE : PWS_FAIL;
        pws_entry entry = pws_entry_of(finding->node);
        GString *name = g_string_new(NULL);

        entry.input = pair->warning->input;
        if (pair->judgement->record && verdict > pair->judgement->verdict)
            pair->judgement->entry = pws_arena_copy(pair->all->arena, &entry, sizeof entry);
        pws_name_entry(pair->all, &entry, name);
        pws_judgement_add(pair->judgement, verdict, "within", finding->cell ? finding->cell->label : NULL,
                          "%s %s; see %s", name->str,
                          finding->inconclusive ? "is not seen to complete" : "never completes",
                          pws_findings[finding->kind].name);
        g_string_free(name, TRUE);
    }
}

/* It began in time, and a segment of its first transmission may have been lost on the way to the capture. */
static bool may_seem_late(const pws_entry *entry, double limit)
{
    return entry->cell && entry->cell->loses_frames &&
           pws_is_in_time(entry->timing.seconds - (entry->time - entry->begun), limit);
}

static void add_timing_reason(const pws_report_index *all, const pws_step *step, const pws_entry *worst,
                              pws_judgement *judgement)
{
    bool is_doubtful = !worst->timing.unknown && may_seem_late(worst, step->within);
    pws_step_verdict verdict = worst->timing.unknown ? pws_verdict_if_not_shown(step)
                               : is_doubtful         ? PWS_INCONCLUSIVE
                                                     : PWS_FAIL;
    GString *text = g_string_new(NULL);

    if (judgement->record) {
        pws_name_entry(all, worst, text);
        pws_explain_timing(worst, g_string_append_c(text, ' '));
        pws_append_duration(g_string_append(text, "; the limit is "), step->within);
    }
    pws_judgement_add(judgement, verdict, "within", NULL, "%s%s", text->str,
                      is_doubtful ? ", but it began in time, and the recorder loses frames" : "");
    g_string_free(text, TRUE);
}

void pws_judge_within(const pws_step *step, const pws_pairing *pairs, unsigned count,
                      pws_judgement *judgement)
{
    pws_slowest found = {0};
    bool is_complete = false;

    for (unsigned i = 0; i < count && (step->within >= 0 || judgement->record); i++) {
        find_slowest(&pairs[i], &found);
        is_complete |= !pairs[i].content->why_not_sent;
    }
    if (found.slowest && judgement->record)
        pws_put_number(judgement->record, "seconds", found.slowest->timing.seconds);
    if (step->within < 0)
        return;

    bool is_late = found.slowest && !pws_is_in_time(found.slowest->timing.seconds, step->within);

    judgement->entry = found.untimed && !is_late ? found.untimed : found.slowest;
    if (is_late || found.untimed)
        add_timing_reason(pairs->all, step, judgement->entry, judgement);
    else if (!found.slowest && is_complete && judgement->verdict == PWS_PASS)
        pws_judgement_add(judgement, pws_verdict_if_not_shown(step), "within", NULL,
                          "It cannot be timed, as its own request and paging were not captured");
    for (unsigned i = 0; i < count && step->cell_count == 0; i++)
        judge_unfinished(&pairs[i]);
    if (!is_complete && step->source == PWS_OPTION_WITHIN)
        pws_judgement_add(judgement, PWS_FAIL, "missing", NULL, "No expected warning completed");
}

static bool is_end_unchecked(const pws_cell_result *result)
{
    const pws_node *ended = pws_get(result->node, "ended");

    for (const pws_node *gap = pws_first(result->node, "unchecked"); gap; gap = gap->next) {
        if (strcmp(pws_get_string(gap, "what"), "end") == 0)
            return true;
    }
    return ended && !pws_get_flag(ended, "certain");
}

static bool was_cancelled(const pws_cell_result *result)
{
    return strcmp(pws_get_string(pws_get(result->node, "ended"), "by"), "cancel") == 0;
}

/* A cell that the cancel does not name goes on, and raises no finding. */
static bool goes_on(const pws_pairing *pair, const pws_cell_result *result)
{
    const pws_node *sent = pws_get(result->node, "sent");

    return !was_cancelled(result) && pair->warning->cancel && pws_first(result->node, "sent") &&
           pws_pair_value(sent->last, true) > pair->warning->cancel->time + pair->warning->input->start_grace;
}

static void judge_stop(const pws_pairing *pair, const pws_cell_result *result)
{
    const char *label = result->cell->label;
    bool is_unknown = is_end_unchecked(result);

    PWS_FOR_EACH(const pws_seen_finding, finding, pair->warning->findings) {
        if (finding->kind != PWS_BROADCAST_AFTER_CANCEL || (finding->cell && finding->cell != result->cell))
            continue;
        if (!finding->inconclusive && !finding->fails && !pair->step->provokes[finding->kind])
            pws_judgement_add(pair->judgement, PWS_FAIL, "broadcast_after_cancel", label,
                              "It goes on after its cancel in %s; see broadcast_after_cancel", label);
        if (!finding->inconclusive)
            return;
        is_unknown = true;
    }
    if (goes_on(pair, result))
        pws_judgement_add(pair->judgement, PWS_FAIL, "not cancelled", label,
                          "It goes on in %s, which the cancel does not reach", label);
    else if (is_unknown)
        pws_judgement_add(
            pair->judgement, PWS_INCONCLUSIVE, "not cancelled", label,
            "The capture does not show whether %s stopped at the cancel; record for longer after it", label);
}

void pws_judge_cancel(const pws_pairing *pair)
{
    bool has_cancel = pair->warning->cancel != NULL;

    PWS_FOR_EACH(const pws_cell_result, result, pair->warning->cells)
        has_cancel |= was_cancelled(result);
    if (has_cancel) {
        PWS_FOR_EACH(const pws_cell_result, result, pair->warning->cells) {
            if (pws_step_concerns_cell(pair->step, result->cell))
                judge_stop(pair, result);
        }
    } else if (pair->warning->requests.count == 0 || pair->all->is_partial ||
               !pws_input_covers(pair->warning->input,
                                 pws_step_interval_of(pair->step, pair->warning->input))) {
        pws_judgement_add(pair->judgement, PWS_INCONCLUSIVE, "not cancelled", NULL,
                          "No cancel was captured, but the capture does not cover its link in that time");
    } else {
        pws_judgement_add(pair->judgement, PWS_FAIL, "not cancelled", NULL, "It was not cancelled");
    }
}
