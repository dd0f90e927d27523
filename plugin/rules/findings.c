/* Runs the rules of findings.inc.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"
#include "plugin/timeline/only.h"

#include "plugin/rules/blame.h"
#include "plugin/timeline/event.h"

#include <string.h>
#include <wsutil/bits_ctz.h>

const pws_finding_info pws_findings[PWS_FINDINGS] = {
#define FINDING(constant, name, ...) {#name, __VA_ARGS__},
#include "plugin/rules/findings.inc"
#undef FINDING
};

static unsigned triggers_of_sib(const pws_event *event)
{
    const pws_version *version = event->version;
    const pws_broadcast *broadcast = version->broadcast;
    unsigned triggers = ON_SIB | (event->context ? ON_CONTEXT : 0) |
                        (broadcast->requirements.count ? ON_REQUIRED : 0) |
                        (version->linked == event ? ON_LINK : 0);

    if (event->is_repeat)
        return triggers;
    if (version->completion == event)
        triggers |= ON_CONTENT | (pws_broadcast_is_on_air(broadcast) ? ON_COMPLETION : 0);
    else if (!version->completion && version->latest == event)
        triggers |= ON_LATEST;
    return triggers | (broadcast->first == event && pws_broadcast_is_on_air(broadcast) ? ON_FIRST : 0);
}

static unsigned triggers_of(const pws_event *event)
{
    switch ((pws_event_type)event->type) {
    case PWS_EVENT_SIB:
        return triggers_of_sib(event);
    case PWS_EVENT_PAGING:
        return ON_PAGING;
    case PWS_EVENT_REQUEST:
        if (event->request->message.type == PWS_MESSAGE_CANCEL)
            return ON_CANCEL;
        return event->kind == PWS_PDU_F1AP ? ON_WRITE : ON_WRITE | ON_CONTENT;
    case PWS_EVENT_RESPONSE:
        return ON_RESPONSE;
    case PWS_EVENT_HANDSET:
        return ON_HANDSET | (pws_event_is_reception(event) ? ON_RECEPTION : 0);
    case PWS_EVENT_FAILURE:
        return ON_FAILURE;
    default:
        return 0;
    }
}

typedef void (*rule)(const pws_check *check);

static const rule rules[PWS_FINDINGS] = {
#define FINDING(constant, name, ...) pws_rule_##name,
#include "plugin/rules/findings.inc"
#undef FINDING
};

G_STATIC_ASSERT(PWS_FINDINGS < 64);

/* A bit for each finding to try. Most events are repeats, so the answer for the event before is kept. */
static uint64_t findings_for(const pws_event *event, pws_pass pass)
{
    static struct {
        unsigned triggers;
        uint64_t findings[2]; /* by pws_pass */
    } known;
    unsigned triggers = triggers_of(event);

    if (triggers != known.triggers) {
        known.triggers = triggers;
        known.findings[PWS_FIRST_PASS] = known.findings[PWS_SECOND_PASS] = 0;
        for (int finding = 0; finding < PWS_FINDINGS; finding++) {
            uint64_t bit = pws_findings[finding].triggers & triggers ? UINT64_C(1) << finding : 0;

            known.findings[PWS_FIRST_PASS] |= pws_findings[finding].whole ? 0 : bit;
            known.findings[PWS_SECOND_PASS] |= bit;
        }
    }
    return known.findings[pass];
}

static void run_rules(pws_check *check, uint64_t wanted)
{
    const pws_only *only = &check->timeline->settings.only;

    /* An extract of one warning lacks what would show the others to be sent. */
    if (only->is_set)
        wanted &= pws_only_excludes(only, check->event) ? 0 : ~(UINT64_C(1) << PWS_PAGED_WITHOUT_WARNING);
    for (uint64_t left = findings_for(check->event, check->pass) & wanted;
         left && !(check->has_enough && *check->has_enough); left &= left - 1) {
        unsigned raised = 0;

        check->finding = (pws_finding)ws_ctz(left);
        check->raised = &raised;
        check->bounds_reached = *check->timeline->bounds_reached;
        rules[check->finding](check);
        if (!raised && check->bounds_reached != *check->timeline->bounds_reached)
            pws_raise(check, PLAINLY, "This was not decided");
    }
}

void pws_faults_visit(const pws_timeline *timeline, const pws_event *event, pws_pass pass,
                      pws_fault_visitor visit, void *context)
{
    run_rules(&(pws_check){timeline, event, pass, .visit = visit, .context = context}, UINT64_MAX);
}

void pws_finding_visit(const pws_timeline *timeline, const pws_event *event, pws_finding finding,
                       pws_fault_visitor visit, void *context)
{
    run_rules(&(pws_check){timeline, event, PWS_SECOND_PASS, .visit = visit, .context = context},
              UINT64_C(1) << finding);
}

static void record_any(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault G_GNUC_UNUSED,
                       void *found)
{
    *(bool *)found = true;
}

static void record_proven(const pws_event *event G_GNUC_UNUSED, const pws_fault *fault, void *found)
{
    *(bool *)found |= !fault->inconclusive;
}

bool pws_event_has(const pws_timeline *timeline, const pws_event *event, pws_pass pass, pws_finding finding)
{
    bool found = false;

    run_rules(&(pws_check){timeline, event, pass,
                           .visit = finding == PWS_FINDINGS ? record_any : record_proven, .context = &found,
                           .has_enough = &found, .wants_proof = finding != PWS_FINDINGS},
              finding == PWS_FINDINGS ? UINT64_MAX : UINT64_C(1) << finding);
    return found;
}

static const char *clause_for(const pws_finding_info *info, const pws_event *event)
{
    if (event->kind == PWS_PDU_SBCAP && info->sbcap)
        return info->sbcap;
    if (event->kind == PWS_PDU_F1AP && info->f1ap)
        return info->f1ap;
    return event->rat == PWS_RAT_LTE && info->lte ? info->lte : info->nr;
}

void pws_raise(const pws_check *check, pws_details details, const char *format, ...)
{
    const pws_finding_info *info = &pws_findings[check->finding];
    const pws_event *event = check->event;
    const char *advice = details.advice ? details.advice : info->advice;
    pws_coverage coverage = details.coverage;
    va_list arguments;

    g_assert((details.severity & ~info->also) == 0);
    if (coverage.state == PWS_COVERED && check->bounds_reached != *check->timeline->bounds_reached)
        coverage =
            pws_gap("more than " G_STRINGIFY(PWS_MAX_LOOKS) " messages bear on it", "Split the capture");
    if (coverage.state == PWS_NOT_RECORDED)
        return;
    va_start(arguments, format);

    char *detail = g_strdup_vprintf(format, arguments);
    char *sentence =
        coverage.state == PWS_GAP
            ? g_strdup_printf("Inconclusive, since %s. %s", coverage.reason, coverage.advice)
        : details.box ? g_strdup_printf("The %s must %c%s", details.box, g_ascii_tolower(*advice), advice + 1)
                      : NULL;
    pws_fault fault = {
        .finding = check->finding,
        .severity = PWS_NOTE,
        .inconclusive = coverage.state == PWS_GAP,
        .detail = detail,
        .advice = sentence ? sentence : advice,
        .clause = details.clause ? details.clause : clause_for(info, event),
        .related = details.related,
        .cell = details.cell ? details.cell : event->cell,
    };

    va_end(arguments);
    if (!fault.inconclusive) {
        fault.severity =
            details.severity ? (pws_severity)g_bit_nth_lsf(details.severity, -1) : info->severity;
        fault.box = details.box ? details.box
                    : info->box ? info->box
                                : pws_box_of(check->timeline, event, info->triggers == ON_CONTENT);
    }
    ++*check->raised;
    check->visit(event, &fault, check->context);
    g_free(sentence);
    g_free(detail);
}

void pws_fault_format(const pws_fault *fault, GString *out)
{
    g_string_append_printf(out, "%s. %s (%s)", fault->detail, fault->advice, fault->clause);
}

const char *pws_severity_name(pws_severity severity)
{
    static const char *const names[PWS_SEVERITIES] = {"note", "warning", "error"};

    return names[severity];
}

int pws_severity_by_name(const char *name)
{
    for (int severity = 0; severity < PWS_SEVERITIES; severity++) {
        if (strcmp(name, pws_severity_name((pws_severity)severity)) == 0)
            return severity;
    }
    return PWS_NONE;
}

int pws_finding_by_name(const char *name)
{
    for (int finding = 0; finding < PWS_FINDINGS; finding++) {
        if (strcmp(name, pws_findings[finding].name) == 0)
            return finding;
    }
    return PWS_NONE;
}
