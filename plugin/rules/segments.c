/* The rules on how a warning is cut into segments.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/segments.h"

#include "plugin/content/identifier.h"
#include "plugin/rules/evidence.h"
#include "plugin/rules/rule.h"
#include "plugin/timeline/broadcast.h"
#include "plugin/timeline/paging.h"

#define MAX_LISTED_GAPS 10

static void append_shares(size_t octets, size_t segments, GString *out)
{
    size_t larger = octets % segments;

    if (larger)
        g_string_append_printf(out, "%zu x %zu + ", larger, octets / segments + 1);
    g_string_append_printf(out, "%zu x %zu", segments - larger, octets / segments);
}

void pws_advise_spread(const pws_version *version, GString *out)
{
    size_t segments = pws_assembly_span(&version->assembly);
    size_t text = version->joined.text.length;
    size_t area = version->joined.area.length;

    if (text < segments) {
        g_string_append_printf(out,
                               "%zu octet%s of text cannot fill %zu segment%s: send whole pages of CB data",
                               text, pws_plural(text), segments, pws_plural(segments));
        return;
    }
    g_string_append_printf(out, "Spread the %zu text octets over all %zu segments, as ", text, segments);
    append_shares(text, segments, out);
    if (area >= segments) {
        g_string_append_printf(out, ", and the %zu of coordinates as ", area);
        append_shares(area, segments, out);
    }
}

/* TS 38.331 6.3.1 and TS 36.331 6.3.1: each field holds at least one octet. Only the CMAS SIBs say so for the
 * text, so in ETWS it is a risk and no breach. */
void pws_rule_empty_message_segment(const pws_check *check)
{
    const pws_event *event = check->event;
    const pws_sib *sib = event->sib;

    if (sib->text_length > 0 || sib->kind == PWS_SIB_PRIMARY)
        return;

    const pws_event *completion = event->version->completion;
    GString *advice = g_string_new(NULL);

    if (completion && (check->pass == PWS_SECOND_PASS || completion->stamp.frame <= event->stamp.frame))
        pws_advise_spread(event->version, advice);
    pws_raise(check,
              WITH(.severity = sib->kind == PWS_SIB_CMAS ? 0 : AS_WARNING,
                   .advice = advice->len ? advice->str : NULL),
              "Segment %u has 0 octets of text and %u of coordinates", sib->number, sib->area_length);
    g_string_free(advice, TRUE);
}

void pws_rule_empty_area_segment(const pws_check *check)
{
    const pws_sib *sib = check->event->sib;

    if (sib->has_area && sib->area_length == 0)
        pws_raise(check, PLAINLY, "Segment %u has a coordinates field of 0 octets", sib->number);
}

/* The field is Need R (LTE: Need OR), although the procedure keeps the stored pieces. */
void pws_rule_area_release_risk(const pws_check *check)
{
    const pws_event *event = check->event;

    for (int number = event->sib->number - 1; number >= 0 && !event->sib->has_area; number--) {
        const pws_held_segment *slot = pws_assembly_segment(&event->version->assembly, (unsigned)number);

        if (slot && slot->sib->area_length > 0 && slot->frame <= event->stamp.frame) {
            pws_raise(check, WITH(.related = slot->frame),
                      "Segment %u has no coordinates after segment %d had some, so a phone may release them",
                      event->sib->number, number);
            return;
        }
    }
}

/* TS 38.331 6.3.1 and TS 36.331 6.3.1, condition Segment1; in a request, TS 23.041 9.2.16 and 9.2.26 */
void pws_rule_dcs_missing(const pws_check *check)
{
    const pws_event *event = check->event;

    if (event->type == PWS_EVENT_SIB) {
        if (event->sib->number == 0 && event->sib->dcs == PWS_NONE && event->sib->kind != PWS_SIB_PRIMARY)
            pws_raise(check, PLAINLY, "Segment 0 has no dataCodingScheme");
    } else if (event->request->message.contents.length > 0 && event->request->message.dcs == PWS_NONE) {
        pws_raise(check, WITH(.clause = "TS 23.041 9.2.16, 9.2.26"),
                  "The request has contents, but no Data Coding Scheme");
    }
}

void pws_rule_dcs_unexpected(const pws_check *check)
{
    const pws_sib *sib = check->event->sib;

    if (sib->number > 0 && sib->dcs != PWS_NONE)
        pws_raise(check, PLAINLY, "Segment %u has dataCodingScheme 0x%02X", sib->number, (unsigned)sib->dcs);
}

/* TS 23.041 9.4.1.2.2 */
void pws_rule_wrong_sib(const pws_check *check)
{
    const pws_sib *sib = check->event->sib;
    bool cmas = sib->kind == PWS_SIB_CMAS;

    if (pws_identifier_family(sib->identifier) == (cmas ? PWS_FAMILY_ETWS : PWS_FAMILY_CMAS))
        pws_raise(check, PLAINLY, "Identifier %u is for %s, but SIB%u is for %s", sib->identifier,
                  cmas ? "ETWS" : "CMAS", pws_sib_number(sib->rat, sib->kind), cmas ? "CMAS" : "ETWS");
}

/* After a pause, a segment that contradicts a held one may be a new warning's: a serial number is free again
 * after its cancel (TS 23.041 9.1.3.4.3). The link would show that, and so would the new warning's paging. */
static pws_coverage pause_coverage(const pws_check *check)
{
    const pws_timeline *timeline = check->timeline;
    const pws_event *event = check->event;
    const pws_broadcast *broadcast = event->version->broadcast;
    pws_stamp before = event->context->other.latest;
    pws_coverage cell = pws_cell_change_coverage(timeline, event);

    if (cell.state != PWS_COVERED || !pws_broadcast_is_on_air(broadcast) ||
        pws_within(before, event->stamp, timeline->settings.max_gap))
        return cell;

    const pws_event *paging = pws_paging_from(timeline, event->cell, pws_flag_of(event->rat, broadcast->kind),
                                              before.when + PWS_MATCH_WINDOW, 0);
    const pws_request *request = pws_broadcast_request(broadcast);
    pws_coverage link = request ? pws_difference_coverage(check, request, event->stamp)
                                : pws_request_coverage(timeline, NULL, 0, 0);

    if (check->pass == PWS_FIRST_PASS ||
        (paging && paging->stamp.when <= event->stamp.when + PWS_PAGING_CYCLE))
        return link;
    return pws_either(link, pws_radio_coverage(timeline, PWS_STREAM_PAGING, event->cell, before.when,
                                               event->stamp.when + PWS_PAGING_CYCLE, 0));
}

/* A phone joins old and new segments, or keeps the old text. TS 36.331 5.2.1.4 (ETWS) and 5.2.1.5 (CMAS) also
 * fix the size of each segment. */
void pws_rule_segment_changed(const pws_check *check)
{
    const pws_sib_context *context = check->event->context;
    const pws_sib *now = check->event->sib;
    const pws_sib *before = context->other.sib;
    pws_details details = {.related = context->other.latest.frame};

    if (context->fit != PWS_FIT_CHANGED)
        return;
    details.coverage = pause_coverage(check);

    const char *frame = pws_frame_name(check->timeline, details.related);

    if (now->text_length == before->text_length && now->area_length == before->area_length) {
        pws_raise(check, details, "Segment %u differs from %s under the same serial number 0x%04X",
                  now->number, frame, now->serial);
        return;
    }
    if (now->rat == PWS_RAT_LTE)
        details.clause = now->kind == PWS_SIB_CMAS ? "TS 36.331 5.2.1.5" : "TS 36.331 5.2.1.4";
    pws_raise(check, details,
              "Segment %u has %u octets of text and %u of coordinates; in %s it had %u and %u", now->number,
              now->text_length, now->area_length, frame, before->text_length, before->area_length);
}

void pws_rule_last_segment_conflict(const pws_check *check)
{
    const pws_sib_context *context = check->event->context;
    const pws_sib *sib = check->event->sib;
    const pws_held_segment *other = &context->other;

    if (context->fit == PWS_FIT_EARLY_LAST || context->fit == PWS_FIT_LAST_CONFLICT)
        pws_raise(check, WITH(.related = other->frame, .coverage = pause_coverage(check)),
                  "Segment %u is %s, but %s has segment %u%s", sib->number,
                  sib->last ? "marked last" : "sent", pws_frame_name(check->timeline, other->frame),
                  other->sib->number, other->sib->last ? " as the last" : "");
}

/* TS 36.331 5.2.1.5. NR has no such rule. */
void pws_rule_interleaved(const pws_check *check)
{
    const pws_event *event = check->event;
    const pws_event *other = event->context->intruder;

    if (other)
        pws_raise(check,
                  WITH(.related = other->stamp.frame,
                       .coverage = pws_absences_needed(check->timeline, event->cell, 1) > 1
                                       ? pws_gap("the recorder loses frames", "Record without loss")
                                       : (pws_coverage){0}),
                  "Segment %u resumes this warning after a segment of warning %u, serial 0x%04X",
                  event->sib->number, other->sib->identifier, other->sib->serial);
}

/* TS 38.331 5.2.1; TS 36.331 5.2.1.1, for LTE with DCI format 1A */
void pws_rule_si_too_large(const pws_check *check)
{
    static const struct {
        const char *name;
        unsigned bits;
    } limits[PWS_CHANNELS] = {{"NR", 2976}, {"LTE", 2216}, {"BCCH-BR", 936}, {"NB-IoT", 680}};
    const pws_event *event = check->event;
    pws_channel channel = event->cell->channel;

    if (event->context->bits > limits[channel].bits)
        pws_raise(check, PLAINLY, "The SI message has %u bits, and %s allows %u", event->context->bits,
                  limits[channel].name, limits[channel].bits);
}

/* TS 38.331 5.2.1 and TS 36.331 5.2.1.1 */
void pws_rule_sib_repeated(const pws_check *check)
{
    const pws_sib *sib = check->event->sib;

    if (check->event->context->twice)
        pws_raise(check, PLAINLY, "The SI message holds SIB%u more than once",
                  pws_sib_number(sib->rat, sib->kind));
}

static void append_gaps(const pws_assembly *assembly, GString *out)
{
    unsigned span = pws_assembly_span(assembly);
    unsigned gaps = 0;

    for (unsigned first = 0; first < span; first++) {
        unsigned last = first;

        if (pws_assembly_segment(assembly, first))
            continue;
        while (!pws_assembly_segment(assembly, last + 1))
            last++;
        if (++gaps > MAX_LISTED_GAPS) {
            g_string_append(out, ", ...");
            break;
        }
        g_string_append_printf(out, "%s%u", gaps > 1 ? ", " : "", first);
        if (last > first)
            g_string_append_printf(out, "-%u", last);
        first = last;
    }
    if (assembly->last == PWS_NONE)
        g_string_append_printf(out, "%s%u and any after it, up to the last", gaps ? ", " : "", span);
}

/* Whether a cancel or a replacement came within the first transmission. */
static bool was_cut_short(const pws_timeline *timeline, const pws_version *version,
                          const pws_request *request)
{
    const pws_broadcast *broadcast = version->broadcast;

    if (!pws_broadcast_is_on_air(broadcast) || version->repeats.count > 0 ||
        timeline->requests.count + timeline->responses.count == 0)
        return false;

    const pws_event *end = pws_requirement_of_broadcast(timeline, broadcast, request).end;
    int64_t period = request ? request->message.period * PWS_SECOND : 0;

    return end && end->stamp.when - version->latest->stamp.when <=
                      MAX(period, pws_time_allowed(timeline, broadcast->cell, request));
}

/* A segment is proven absent where its neighbours came too often for chance, or where all that the cell sent
 * was recorded. The ends of a single transmission may also lie outside the capture, or behind a cancel. */
static pws_coverage gap_coverage(const pws_timeline *timeline, const pws_version *version,
                                 const pws_request *request)
{
    const pws_cell *cell = version->broadcast->cell;
    uint64_t held = version->assembly.held;
    /* The very first segment counted as a lone one. */
    uint32_t cycles = version->cycles - (held & (held - 1) && version->cycles > 0);
    bool is_inside = cycles > 1 || (held + (held & (~held + 1))) & held;
    int64_t allowed = pws_time_allowed(timeline, cell, NULL);
    int64_t from = version->first.when - (is_inside || held & 1 ? 0 : allowed);
    int64_t to = version->latest->stamp.when + (is_inside || !(held & 1) ? 0 : allowed);
    unsigned needed = MIN(pws_absences_needed(timeline, cell, 3), held & (held - 1) ? 4 : PWS_MAX_LOOKS);

    if (cell->is_link || (cycles > 1 && cycles >= needed))
        return (pws_coverage){0};

    pws_coverage coverage = pws_radio_coverage(timeline, PWS_STREAM_WARNING, cell, from, to, 0);

    if (coverage.state != PWS_COVERED || !(pws_cell_has_beat(cell) || timeline->settings.complete))
        return pws_gap("the recorder may have missed them", "Record three whole transmissions");
    return to > version->latest->stamp.when ? pws_request_coverage(timeline, request, 0, to) : coverage;
}

/* TS 38.331 5.2.2.4.8 and 5.2.2.4.9; TS 36.331 5.2.2.18 and 5.2.2.19 */
void pws_rule_incomplete(const pws_check *check)
{
    const pws_version *version = check->event->version;
    const pws_requirement *known = pws_requirement_known_at(version->broadcast, check->event);
    const pws_request *request = known ? known->request : NULL;

    if (version->superseded || was_cut_short(check->timeline, version, request))
        return;

    GString *gaps = g_string_new(NULL);

    append_gaps(&version->assembly, gaps);
    pws_raise(check, WITH(.coverage = gap_coverage(check->timeline, version, request)),
              "Never completes; missing segments: %s", gaps->str);
    g_string_free(gaps, TRUE);
}
