/* Holds a phone's own log against what was sent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/handset.h"

#include "plugin/content/identifier.h"
#include "plugin/handset/difference.h"
#include "plugin/rules/rule.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/handset.h"

pws_sim pws_sim_for(const pws_timeline *timeline, const char *plmn)
{
    pws_sim sim = timeline->settings.sim;

    if (sim.mcc == PWS_NONE && plmn)
        (void)pws_sim_parse(plmn, &sim);
    return sim;
}

static const char *switch_for(const pws_timeline *timeline, const char *plmn, unsigned identifier)
{
    return pws_android_advice(timeline->arena, pws_android_for(pws_sim_for(timeline, plmn)), identifier);
}

/* Other cell broadcasts, such as a cell's name, are dropped by design. A geo-fencing trigger may release a
 * message that was dropped before. */
static bool is_dropped_warning(const pws_check *check)
{
    const pws_event *event = check->event;
    const pws_reception *reception = event->reception;

    if (event->record->outcome == PWS_HANDSET_RECEIVED || event->record->outcome == PWS_HANDSET_ALERT)
        return false;
    if (!reception) {
        const pws_handset_note *unnamed = pws_handset_unnamed_from(&event->log->handset, event->stamp.frame);

        return unnamed && unnamed->record == event->record &&
               (event->record->identifier == PWS_NONE ||
                pws_identifier_is_warning((unsigned)event->record->identifier));
    }
    return (check->pass == PWS_FIRST_PASS || reception->decision == event->record) &&
           (pws_identifier_is_warning(reception->message.identifier) || event->warning->latest_broadcast ||
            pws_nearest_write(event->warning));
}

void pws_rule_not_shown(const pws_check *check)
{
    const pws_handset_record *record = check->event->record;
    const pws_reception *reception = check->event->reception;
    const char *advice = record->advice;

    if (!is_dropped_warning(check))
        return;
    if (record->blames_switch)
        advice = switch_for(check->timeline, reception ? reception->message.plmn : NULL,
                            (unsigned)record->identifier);
    pws_raise(
        check,
        WITH(.related = reception && !pws_event_is_reception(check->event) ? reception->received.frame : 0,
             .severity = record->outcome == PWS_HANDSET_IGNORED ? 0 : AS_NOTE, .advice = advice),
        "The phone dropped %s%s: \"%s\"", reception ? "it" : "a message",
        record->outcome == PWS_HANDSET_OUTSIDE_AREA ? " outside its area" : "", record->reason);
}

/* A phone may have had a text before the capture began, or from a cell that is not in it. */
static pws_coverage cover_source(const pws_check *check, const pws_event *source)
{
    pws_stamp now = check->event->stamp;
    bool is_sib = source->type == PWS_EVENT_SIB;
    pws_stamp from = is_sib ? source->version->first : source->stamp;

    if (!now.clock || !from.clock)
        return (pws_coverage){0};
    if (now.when < from.when - check->timeline->settings.clock_tolerance ||
        (is_sib && now.when > source->version->latest->stamp.when + PWS_MATCH_WINDOW))
        return pws_gap("the phone received it at another time", "Capture its cell at that time");
    return is_sib ? (pws_coverage){0} : pws_difference_coverage(check, source->request, now);
}

/* It is fine if any cell sent what the phone holds. Without a broadcast, the requests stand for that. */
void pws_rule_differs_in_phone(const pws_check *check)
{
    const pws_handset_message *held = &check->event->reception->message;
    const pws_warning *warning = check->event->warning;
    const pws_event *write = warning->completions.count ? NULL : pws_nearest_write(warning);
    const pws_list *sources = write ? &warning->writes[PWS_HOP_INDEX(write->kind)] : &warning->completions;
    const pws_event *source = NULL;
    const char *difference = NULL;
    pws_coverage coverage = {0};

    for (uint32_t at = 0; at < sources->count && pws_may_look(check->timeline, at); at++) {
        const pws_event *each = sources->items[at];
        const pws_content *sent = write ? &each->request->content : &each->version->content;

        if (!pws_content_has(sent, held->warning_type == PWS_NONE ? PWS_PART_TEXT : PWS_PART_PRIMARY))
            continue;

        const char *own = pws_handset_difference(check->timeline->arena, held, sent);

        if (!own)
            return;
        if (!source || coverage.state != PWS_COVERED) {
            source = each;
            difference = own;
            coverage = cover_source(check, each);
        }
    }
    if (source)
        pws_raise(
            check,
            WITH(.related = source->stamp.frame, .coverage = coverage,
                 .box = write ? "cell or the phone" : NULL,
                 .advice = write ? "Keep the content; a capture of the radio tells which did not" : NULL),
            "Against %s, the phone holds %s", pws_frame_of(check, source), difference);
}

/* Android names the PLMN of each reception, and the tracking area if the warning's scope needs it. */
static bool may_serve(const pws_cell *cell, const pws_handset_log *log)
{
    const pws_handset_message *place = log->handset.located ? &log->handset.located->message : NULL;
    pws_sim there = PWS_NO_SIM;
    pws_sim own = PWS_NO_SIM;

    if (!place || !cell->identity || !pws_sim_parse(place->plmn, &there))
        return true;
    for (uint32_t at = 0; at < cell->identity_count; at++) {
        const pws_identity *identity = &cell->identities[at];

        if (pws_sim_parse(identity->plmn, &own) && own.mcc == there.mcc && own.mnc == there.mnc &&
            (place->area_code == PWS_NONE || identity->tac == PWS_NONE || identity->tac == place->area_code))
            return true;
    }
    return false;
}

/* The log does not say which cell the phone is in, so each that it may be in must have sent the warning.
 * Returns false if the finding is left to another cell's completion. */
static bool survey_cells(const pws_check *check, const pws_handset_log *log, pws_coverage *coverage)
{
    const pws_timeline *timeline = check->timeline;
    const pws_event *event = check->event;
    const pws_broadcast *own = event->version->broadcast;
    const pws_coverage unknown =
        pws_gap("the phone may be in another cell", "Capture the phone's cell alone");

    if (!may_serve(event->cell, log))
        *coverage = pws_both(*coverage, unknown);
    for (uint32_t at = 0; at < timeline->cells.count && pws_may_look(timeline, at); at++) {
        const pws_cell *cell = timeline->cells.items[at];

        if (cell == event->cell || cell->channel >= PWS_CHANNEL_BR || !may_serve(cell, log) ||
            !pws_intervals_within(&cell->heard, event->version->first.when,
                                  event->version->latest->stamp.when))
            continue;

        const pws_list *others = pws_broadcasts_of(timeline, cell, own->warning, pws_part_of(own->kind));
        const pws_event *other =
            others ? ((const pws_broadcast *)others->items[others->count - 1])->version->completion : NULL;

        if (!other)
            *coverage = pws_both(*coverage, unknown);
        else if (other->sequence < event->sequence || !may_serve(event->cell, log))
            return false;
    }
    return true;
}

static void raise_not_received(const pws_check *check, const pws_handset_log *log, pws_coverage coverage)
{
    const pws_timeline *timeline = check->timeline;
    const pws_version *version = check->event->version;
    const pws_broadcast *sent = version->broadcast;
    const pws_handset_warning *held =
        pws_handset_find_warning(timeline->arena, &log->handset, sent->identifier, sent->serial);
    const pws_handset_note *off =
        pws_handset_channel_off(&log->handset, sent->identifier, check->event->stamp.frame);
    const pws_origin *origin = pws_origin_of(timeline, log->first.frame);
    const char *name =
        origin && origin->file && timeline->handset_logs.count > 1 ? origin->file : "The phone's log";

    if (off) {
        pws_raise(
            check,
            WITH(.related = off->stamp.frame, .coverage = coverage,
                 .advice = switch_for(timeline, sent->cell->identity ? sent->cell->identity->plmn : NULL,
                                      sent->identifier)),
            "%s lacks it, and has its channel off", name);
    } else if (held && held->pages_held) {
        pws_raise(check, WITH(.related = held->latest_page.frame, .coverage = coverage),
                  "%s has only %u of its %u pages", name, held->pages_held, held->page_count);
    } else if (held && held->receptions.count &&
               pws_reception_may_be(held->receptions.items[0], pws_part_of(sent->kind))) {
        pws_raise(check,
                  WITH(.related = ((const pws_reception *)held->receptions.items[0])->received.frame,
                       .coverage = pws_both(coverage,
                                            pws_gap("a modem may drop repeats", "Use a new serial number"))),
                  "%s has it only before this broadcast", name);
    } else {
        const pws_handset_note *unnamed = pws_handset_unnamed_from(&log->handset, version->first.frame);

        if (unnamed && unnamed->stamp.when <= version->latest->stamp.when + PWS_MATCH_WINDOW)
            coverage = pws_both(
                coverage, pws_gap("the log has a message that it does not name", "Log the radio buffer too"));
        if (!pws_version_start_is_seen(version))
            coverage = pws_both(
                coverage, pws_gap("it may have come before the capture", "Start both before the warning"));
        pws_raise(check, WITH(.coverage = coverage), "%s lacks it", name);
    }
}

/* A modem may leave out a primary notification whose text it passes on. */
static bool is_received(const pws_timeline *timeline, const pws_handset_log *log, const pws_version *version)
{
    const pws_broadcast *sent = version->broadcast;
    const pws_handset_warning *held =
        pws_handset_find_warning(timeline->arena, &log->handset, sent->identifier, sent->serial);

    return pws_reception_of(timeline, log, version) ||
           (sent->kind == PWS_SIB_PRIMARY && held && held->receptions.count > 0);
}

/* A geo-fencing trigger is not logged as a reception. */
void pws_rule_not_received(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_version *version = check->event->version;

    if (version->broadcast->identifier == PWS_IDENTIFIER_TRIGGER ||
        (version->previous && version->previous->completion))
        return;
    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS); at++) {
        const pws_handset_log *log = timeline->handset_logs.items[at];

        if (is_received(timeline, log, version))
            continue;

        pws_coverage coverage = pws_handset_coverage(timeline, log, version);

        if (coverage.state != PWS_NOT_RECORDED && survey_cells(check, log, &coverage))
            raise_not_received(check, log, coverage);
    }
}

const char *pws_handset_silence(const pws_timeline *timeline, const pws_handset_log *log,
                                const pws_list *versions, const pws_request *write)
{
    const char *why = NULL;

    for (uint32_t at = 0; at < versions->count; at++) {
        const pws_version *version = versions->items[at];

        if (!version->completion || !pws_broadcast_is_on_air(version->broadcast))
            continue;

        pws_coverage coverage = pws_handset_coverage(timeline, log, version);

        if (coverage.state != PWS_NOT_RECORDED || pws_reception_of(timeline, log, version))
            return NULL;
        why = coverage.reason;
    }
    if (why || !write ||
        pws_handset_find_warning(timeline->arena, &log->handset, (unsigned)write->message.identifier,
                                 (unsigned)write->message.serial))
        return why;
    if (pws_handset_channel_off(&log->handset, (unsigned)write->message.identifier,
                                write->event->stamp.frame))
        return "its log lacks the warning and has its channel off, but no whole broadcast was captured";
    return "its log lacks the warning, but no whole broadcast was captured";
}
