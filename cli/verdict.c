/* Pass or fail.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/verdict.h"

#include "cli/extract/narrow.h"
#include "cli/system/files.h"

#include <string.h>

/* What the findings of all inputs add up to. */
typedef struct {
    unsigned failing, inconclusive, unchecked_inputs;
    unsigned cut_inputs; /* those of the unchecked inputs that only lack the end of their last packet */
    uint8_t below[PWS_FINDINGS]; /* a bit for each severity at which it was raised and did not fail */
    bool ignored[PWS_FINDINGS], known[PWS_FINDINGS];
    pws_plan_result plan;
} totals;

/* These findings stand for frames whose content is unknown. */
static const struct {
    const char *name, *meaning;
} gaps[] = {
    {"unread", "frames that may hold signalling were not read"},
    {"truncated", "messages were cut short"},
    {"undecodable", "messages could not be decoded"},
};

static bool is_gap(const pws_node *finding)
{
    size_t i = 0;

    while (i < G_N_ELEMENTS(gaps) && strcmp(pws_get_string(finding, "name"), gaps[i].name) != 0)
        i++;
    return i < G_N_ELEMENTS(gaps);
}

static void mark_finding(pws_node *finding, const pws_options *options)
{
    int kind = pws_finding_by_name(pws_get_string(finding, "name"));
    int severity = pws_severity_by_name(pws_get_string(finding, "severity"));
    bool known = kind != PWS_NONE && severity != PWS_NONE;
    bool ignored = known && options->ignored[kind];

    pws_put_flag(finding, "ignored", ignored);
    pws_put_flag(finding, "fails", !known || (!ignored && severity >= (int)options->fail_on));
}

/* Call it once the plan has excused what a step provokes, and what the baseline has too. */
static void count_finding(const pws_node *finding, totals *sum)
{
    int kind = pws_finding_by_name(pws_get_string(finding, "name"));
    int severity = pws_severity_by_name(pws_get_string(finding, "severity"));

    sum->inconclusive += pws_get_flag(finding, "inconclusive") && !pws_get_flag(finding, "ignored");
    if (pws_get_flag(finding, "fails"))
        sum->failing++;
    else if (kind == PWS_NONE || severity == PWS_NONE || pws_get_flag(finding, "provoked"))
        return;
    else if (pws_get_flag(finding, "known"))
        sum->known[kind] = true;
    else if (pws_get_flag(finding, "ignored"))
        sum->ignored[kind] = true;
    else if (!is_gap(finding))
        sum->below[kind] |= (uint8_t)(1U << severity);
}

static void add_gaps_to_problems(const pws_node *input, const pws_plan *plan)
{
    for (size_t i = 0; i < G_N_ELEMENTS(gaps); i++) {
        const pws_node *finding = pws_first(input, "findings");

        while (finding && (strcmp(pws_get_string(finding, "name"), gaps[i].name) != 0 ||
                           pws_get_unsigned(finding, "ignored")))
            finding = finding->next;
        if (!finding || pws_plan_provokes(plan, (pws_finding)pws_finding_by_name(gaps[i].name)))
            continue;

        GString *problem = g_string_new(NULL);

        g_string_printf(problem, "%s: see the finding %s. --ignore %s accepts such input", gaps[i].meaning,
                        gaps[i].name, gaps[i].name);
        pws_put_built(pws_get(input, "problems"), NULL, problem);
    }
}

/* A recorder that is killed leaves half a packet, and so does one that buffers what it writes into a pipe. */
static void judge_cut_short(pws_node *input, const pws_options *options, totals *sum)
{
    bool had_problems = pws_first(input, "problems") != NULL;

    for (const pws_node *name = pws_first(input, "cut_short"); name; name = name->next) {
        if (options->ignored[PWS_TRUNCATED]) {
            pws_add_remark(input, "The last packet of %s is cut short, and was not read.", name->string);
            continue;
        }

        GString *problem = g_string_new(NULL);

        g_string_printf(
            problem,
            "%s%sthe last packet is cut short: its recorder was killed, or buffers its output, as "
            "tcpdump does without -U. --ignore truncated accepts such input",
            pws_get(input, "merged") ? name->string : "", pws_get(input, "merged") ? ": " : "");
        pws_put_built(pws_get(input, "problems"), NULL, problem);
    }
    sum->cut_inputs += !had_problems && pws_first(input, "problems");
}

/* Returns whether there are any. */
static bool append_names(GString *out, const char *before, const bool *kinds)
{
    size_t length = out->len;

    for (int kind = 0; kind < PWS_FINDINGS; kind++) {
        if (kinds[kind])
            g_string_append_printf(out, "%s%s", out->len == length ? before : ", ", pws_findings[kind].name);
    }
    return out->len > length;
}

static bool append_below(GString *out, const totals *sum, int severity)
{
    char *before =
        g_strdup_printf("; --fail-on %s would fail on ", pws_severity_name((pws_severity)severity));
    bool kinds[PWS_FINDINGS];

    for (int kind = 0; kind < PWS_FINDINGS; kind++)
        kinds[kind] = sum->below[kind] >> severity == 1;

    bool has_any = append_names(out, before, kinds);

    g_free(before);
    return has_any;
}

static GString *summarise(const pws_node *report, pws_exit_status status, const totals *sum,
                          pws_severity level)
{
    static const char *const headings[] = {"PASS", "FAIL", "NOT FULLY CHECKED"};
    GString *summary = g_string_new(NULL);
    bool has_others = sum->plan.known > 0;

    if (sum->unchecked_inputs)
        g_string_append_printf(summary, "%u input%s with problems; in what was read, ", sum->unchecked_inputs,
                               pws_plural(sum->unchecked_inputs));
    pws_plan_summarise(report, summary);
    if (sum->plan.unmet)
        g_string_append_printf(summary, "%u expectation%s not met, ", sum->plan.unmet,
                               pws_plural(sum->plan.unmet));
    g_string_append_printf(summary, "%u %sfinding%s of severity %s%s", sum->failing,
                           pws_get(report, "baseline") ? "new " : "", pws_plural(sum->failing),
                           pws_severity_name(level), level == PWS_ERROR ? "" : " or above");
    for (int severity = (int)level - 1; severity >= 0 && status != PWS_EXIT_FAIL; severity--)
        has_others |= append_below(summary, sum, severity);
    has_others |= append_names(summary, "; as in the baseline: ", sum->known);
    has_others |= append_names(summary, "; ignored: ", sum->ignored);
    if (sum->inconclusive)
        g_string_append_printf(summary, "; %u inconclusive", sum->inconclusive);
    pws_narrowing_summarise(report, summary);
    g_string_prepend(summary, status == PWS_EXIT_PASS && has_others ? " with findings: " : ": ");
    return g_string_prepend(summary, headings[status]);
}

static pws_exit_status status_of(const totals *sum)
{
    /* A last packet might have met an expectation, but it cannot undo a finding. */
    if (sum->unchecked_inputs > (sum->failing ? sum->cut_inputs : 0))
        return PWS_EXIT_UNCHECKED;
    if (sum->failing || sum->plan.unmet || sum->plan.failed || sum->plan.changed)
        return PWS_EXIT_FAIL;
    return sum->plan.inconclusive ? PWS_EXIT_UNCHECKED : PWS_EXIT_PASS;
}

pws_exit_status pws_verdict(pws_node *report, const pws_options *options)
{
    static const char *const results[] = {"pass", "fail", "unchecked"};
    totals sum = {0};

    pws_report_narrow(report, &options->only);
    for (pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next)
            mark_finding(finding, options);
        add_gaps_to_problems(input, options->plan);
        judge_cut_short(input, options, &sum);
        sum.unchecked_inputs += pws_first(input, "problems") != NULL;
    }
    sum.plan = pws_plan_judge(options->plan, report);
    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        for (const pws_node *finding = pws_first(input, "findings"); finding; finding = finding->next)
            count_finding(finding, &sum);
    }

    pws_exit_status status = status_of(&sum);

    pws_put_string(report, "result", results[status]);
    pws_put_built(report, "summary", summarise(report, status, &sum, options->fail_on));
    return status;
}
