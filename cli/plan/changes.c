/* Compares a run with its baseline, warning by warning and finding by finding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/changes.h"

#include "cli/plan/area.h"
#include "cli/plan/judge.h"
#include "cli/plan/timing.h"

#include <math.h>
#include <string.h>

static const char *name_of(const pws_seen_warning *warning, bool with_serial, GString *out)
{
    g_string_printf(out, "%d", warning->identifier);
    if (with_serial && warning->serial != PWS_NONE)
        g_string_append_printf(out, ":0x%04X", (unsigned)warning->serial);
    return out->str;
}

/* NULL if the warning is NULL or was never complete. */
static const pws_entry *first_sound(const pws_seen_warning *warning)
{
    const pws_entry *first = warning && warning->contents.count ? warning->contents.items[0] : NULL;

    return first && !first->flaw ? first : NULL;
}

/* What differs between two contents, or NULL. */
static const char *find_difference(const pws_entry *a, const pws_entry *b)
{
    const pws_node *types[] = {pws_get(a->node, "warning_type"), pws_get(b->node, "warning_type")};

    if (g_strcmp0(a->text, b->text) != 0)
        return "text";
    if (strcmp(a->language, b->language) != 0)
        return "language";
    if (pws_get_number(types[0], "value") != pws_get_number(types[1], "value"))
        return "warning type";
    return pws_area_gap(pws_get(a->node, "area"), pws_get(b->node, "area")) > 0 ? "area" : NULL;
}

/* What a content has that none of another warning's has, or NULL. */
static const char *find_novelty(const pws_entry *content, const pws_seen_warning *other)
{
    PWS_FOR_EACH(const pws_entry, each, other->contents) {
        if (!each->flaw && !find_difference(content, each))
            return NULL;
    }
    return find_difference(content, first_sound(other));
}

static const pws_entry *sent_by(const pws_cell_result *result)
{
    PWS_FOR_EACH(const pws_entry, version, result->versions) {
        if (!version->flaw && version->content)
            return version->content;
    }
    return NULL;
}

/* A cell without an identity has no name that holds from one capture to the next, so any such will do. */
static const pws_entry *sent_by_same_cell(const pws_seen_warning *warning, const pws_seen_cell *cell)
{
    const int64_t *identity = cell->identities.count ? cell->identities.items[0] : NULL;

    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        if (sent_by(result) && (!identity || pws_cell_has_identity(result->cell, (uint64_t)*identity)))
            return sent_by(result);
    }
    return NULL;
}

/* Names a cell that sends the first warning and not the second, if there is one. */
static bool append_lost_cell(const pws_seen_warning *first, const pws_seen_warning *second, const char *says,
                             GString *detail)
{
    PWS_FOR_EACH(const pws_cell_result, result, first->cells) {
        if (sent_by(result) && !sent_by_same_cell(second, result->cell)) {
            g_string_append_printf(detail, "%s %s", result->cell->label, says);
            return true;
        }
    }
    return false;
}

static bool append_other_content(const pws_seen_warning *before, const pws_seen_warning *now, GString *detail)
{
    const char *what = NULL;

    PWS_FOR_EACH(const pws_entry, content, now->contents)
        what = what || content->flaw ? what : find_novelty(content, before);
    PWS_FOR_EACH(const pws_cell_result, result, now->cells) {
        const pws_entry *earlier =
            result->cell->identities.count ? sent_by_same_cell(before, result->cell) : NULL;

        if (!what && earlier && sent_by(result))
            what = find_difference(earlier, sent_by(result));
    }
    if (what)
        g_string_append_printf(detail, "it has another %s", what);
    return what != NULL;
}

static bool is_fault(const pws_seen_finding *finding)
{
    return !finding->inconclusive && strcmp(pws_get_string(finding->node, "severity"), "note") != 0;
}

/* Another content is a repair where a finding on the old content has gone. */
static bool had_bad_content(const pws_seen_warning *before, const pws_seen_warning *now)
{
    static const pws_finding kinds[] = {PWS_TEXT_GARBLED,         PWS_CB_DATA_MALFORMED,  PWS_AREA_MALFORMED,
                                        PWS_DIFFERS_FROM_REQUEST, PWS_CHANGED_IN_NETWORK, PWS_DCS_MISSING,
                                        PWS_WARNING_TYPE_MISMATCH};
    bool is_raised[2] = {false};

    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        PWS_FOR_EACH(const pws_seen_finding, finding, before->findings)
            is_raised[0] |= finding->kind == (int)kinds[i] && is_fault(finding);
        PWS_FOR_EACH(const pws_seen_finding, finding, now->findings)
            is_raised[1] |= finding->kind == (int)kinds[i] && is_fault(finding);
    }
    return is_raised[0] && !is_raised[1];
}

static double seconds_of(const pws_seen_warning *warning)
{
    pws_slowest found = {0};

    PWS_FOR_EACH(const pws_cell_result, result, warning->cells) {
        PWS_FOR_EACH(const pws_entry, version, result->versions)
            pws_slowest_add(&found, version);
    }
    PWS_FOR_EACH(const pws_entry, request, warning->requests)
        pws_slowest_add(&found, request);
    return found.slowest ? found.slowest->timing.seconds : NAN;
}

/* Either may be NULL. */
static pws_change compare_warning(const pws_seen_warning *before, const pws_seen_warning *now,
                                  GString *detail)
{
    if (first_sound(before) && !first_sound(now)) {
        g_string_append(detail, now ? "it is no longer complete in any cell" : "it is missing");
        return PWS_NEW_FAULT;
    }
    if (!first_sound(now)) {
        g_string_append(detail, now ? "it is not complete in any cell" : "it was not complete, and is gone");
        return now ? PWS_UNCHANGED : PWS_REMOVED;
    }
    if (!first_sound(before)) {
        g_string_append(detail, before ? "it is now complete" : "the baseline has no such warning");
        return before ? PWS_FIXED : PWS_NEW_FAULT;
    }
    if (append_lost_cell(before, now, "no longer sends it", detail))
        return PWS_NEW_FAULT;
    if (append_other_content(before, now, detail))
        return had_bad_content(before, now) ? PWS_FIXED : PWS_NEW_FAULT;
    if (append_lost_cell(now, before, "now sends it", detail))
        return PWS_FIXED;
    return pws_is_slower(seconds_of(before), seconds_of(now), detail) ? PWS_SLOWER : PWS_UNCHANGED;
}

static unsigned put_warning(pws_comparison *work, const char *name, const pws_seen_warning *before,
                            const pws_seen_warning *now)
{
    GString *detail = g_string_new(NULL);
    pws_change change = compare_warning(before, now, detail);

    pws_put_change(work, "warning", name, change, detail->str);
    g_string_free(detail, TRUE);
    return change == PWS_NEW_FAULT;
}

unsigned pws_compare_warnings(pws_comparison *work)
{
    static char by_name;
    pws_arena *arena = work->now->arena;
    GString *name = g_string_new(NULL);
    unsigned worse = 0;

    PWS_FOR_EACH(const pws_seen_warning, warning, work->before->warnings)
        pws_queue_push(arena, &by_name, name_of(warning, true, name), warning);
    PWS_FOR_EACH(const pws_seen_warning, warning, work->now->warnings) {
        const pws_seen_warning *before = pws_queue_pop(arena, &by_name, name_of(warning, true, name));

        worse += put_warning(work, name->str, before, warning);
    }
    PWS_FOR_EACH(const pws_seen_warning, warning, work->before->warnings) {
        const pws_seen_warning *left = pws_queue_pop(arena, &by_name, name_of(warning, true, name));

        if (left)
            worse += put_warning(work, name->str, left, NULL);
    }
    g_string_free(name, TRUE);
    return worse;
}

/* Its name from run to run. With `with_cell`, that has the cell's identity if it is known. */
static const char *key_of(const pws_comparison *work, const pws_seen_finding *finding, bool with_cell,
                          GString *out)
{
    g_string_truncate(out, 0);
    if (work->has_plan && pws_get(finding->node, "step"))
        g_string_append_printf(out, "step \"%s\"", pws_get_string(finding->node, "step"));
    else if (finding->warning)
        name_of(finding->warning, !work->has_plan, out);
    g_string_append_printf(out, "%s%s%s", out->len ? ": " : "", finding->inconclusive ? "inconclusive " : "",
                           pws_get_string(finding->node, "name"));
    if (with_cell && finding->cell && finding->cell->identities.count)
        g_string_append_printf(out, " in %s", finding->cell->label);
    return out->str;
}

/* A step speaks for the findings on its warning. */
static bool is_listed(const pws_comparison *work, const pws_seen_finding *finding)
{
    return (finding->fails || is_fault(finding)) && !(work->has_plan && pws_get(finding->node, "step")) &&
           !pws_get_flag(finding->node, "provoked");
}

void pws_compare_findings(pws_comparison *work)
{
    static char by_key;
    pws_arena *arena = work->now->arena;
    GString *key = g_string_new(NULL);

    PWS_FOR_EACH(const pws_seen_finding, finding, work->before->findings)
        pws_queue_push(arena, &by_key, key_of(work, finding, true, key), finding);
    PWS_FOR_EACH(pws_seen_finding, finding, work->now->findings) {
        bool is_known = pws_queue_pop(arena, &by_key, key_of(work, finding, true, key)) ||
                        pws_queue_pop(arena, &by_key, key_of(work, finding, false, key));

        if (is_listed(work, finding))
            pws_put_change(work, "finding", key_of(work, finding, true, key),
                           is_known ? PWS_UNCHANGED : PWS_NEW_FAULT,
                           is_known ? "still raised" : pws_get_string(finding->node, "detail"));
        if (is_known && finding->fails)
            pws_excuse_finding(finding, "known");
    }
    PWS_FOR_EACH(const pws_seen_finding, finding, work->before->findings) {
        const pws_seen_finding *left = pws_queue_pop(arena, &by_key, key_of(work, finding, true, key));

        if (left && is_listed(work, left))
            pws_put_change(work, "finding", key->str, PWS_FIXED, "");
    }
    g_string_free(key, TRUE);
}
