/* Steps, and the record of their verdicts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/step.h"

#include "cli/cap/cap.h"

static void free_alert(void *alert)
{
    pws_node_free(alert);
}

void pws_steps_init(pws_steps *steps)
{
    *steps = (pws_steps){pws_arena_new(), g_array_new(FALSE, FALSE, sizeof(pws_step)),
                         g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_alert), g_ptr_array_new()};
}

void pws_steps_clear(pws_steps *steps)
{
    g_ptr_array_unref(steps->remarks);
    g_hash_table_destroy(steps->alerts);
    g_array_unref(steps->list);
    pws_arena_free(steps->arena);
}

const pws_node *pws_steps_read_alert(pws_steps *steps, const char *path, GError **error)
{
    pws_node *alert = g_hash_table_lookup(steps->alerts, path);

    if (alert)
        return alert;
    alert = pws_cap_read(path, error);
    if (alert)
        g_hash_table_insert(steps->alerts, (void *)pws_arena_string(steps->arena, path), alert);
    return alert;
}

bool pws_step_names_cell(const pws_step *step, int64_t identity)
{
    for (unsigned i = 0; i < step->cell_count; i++) {
        if ((int64_t)step->cells[i] == identity)
            return true;
    }
    return false;
}

bool pws_step_provokes_any(const pws_step *step)
{
    for (int kind = 0; kind < PWS_FINDINGS; kind++) {
        if (step->provokes[kind])
            return true;
    }
    return false;
}

unsigned pws_step_specificity(const pws_step *step)
{
    return (step->identifier != PWS_NONE) + (step->language != NULL) +
           (step->from.given || step->until.given) + 2U * (step->serial != PWS_NONE) +
           2U * (step->text || step->alert);
}

pws_judgement pws_judgement_start(const pws_step *step, pws_node *record)
{
    pws_put_string(record, "name", step->name);
    pws_put_string(record, "verdict", "");
    pws_put_array(record, "reasons");
    pws_put_array(record, "causes");
    if (step->row)
        pws_put_number(record, "row", step->row);
    return (pws_judgement){.record = record};
}

void pws_judgement_add(pws_judgement *judgement, pws_step_verdict verdict, const char *cause,
                       const char *place, const char *format, ...)
{
    judgement->verdict = MAX(judgement->verdict, verdict);
    if (!judgement->record)
        return;

    GString *reason = g_string_new(NULL);
    GString *key = g_string_new(verdict == PWS_INCONCLUSIVE ? "inconclusive " : "");
    va_list arguments;

    va_start(arguments, format);
    g_string_vprintf(reason, format, arguments);
    va_end(arguments);
    g_string_append(key, cause);
    if (place && *place)
        g_string_append_printf(key, " in %s", place);
    pws_put_built(pws_get(judgement->record, "reasons"), NULL, reason);
    pws_put_built(pws_get(judgement->record, "causes"), NULL, key);
}

void pws_judgement_finish(const pws_judgement *judgement)
{
    static const char *const names[] = {"pass", "inconclusive", "fail"};

    pws_get(judgement->record, "verdict")->string = names[judgement->verdict];
}
