/* Whether a phone shows what its RRC passed upward: TS 23.041 8.2, with the geographical scope of 9.4.1.2.1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/phone/display.h"

#include "plugin/content/identifier.h"
#include "plugin/rules/evidence.h"
#include "plugin/rules/handset.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/handset.h"

#include <string.h>

#define IDENTIFIER_ETWS_TEST 4355
#define WARNING_TYPE_TEST 3
#define ALREADY_HAD "it already had this identifier and serial number"

typedef struct {
    pws_delivery *of_model[PWS_MODELS];
} latest_deliveries;

PWS_TABLE(deliveries, latest_deliveries); /* by duplicate_key */

/* A delivery's cached outcome. It depends on the deliveries before it, and in the second pass on later frames
 * too. */
typedef struct {
    uint32_t pdus; /* the timeline's count when this was worked out; 0 if never */
    pws_outcome outcome;
    const pws_delivery *shown; /* this or the latest before it that was shown, or NULL */
} resolution;

struct pws_delivery {
    pws_outcome alone;
    pws_delivery *earlier;         /* of the same warning within its scope */
    const pws_delivery *secondary; /* for a primary notification: its secondary one, if that came first */
    resolution resolved[2];        /* by pws_pass */
};

typedef struct {
    pws_identity place;
    pws_source phone;
    uint32_t cell;
    uint16_t identifier, serial, is_primary;
} duplicate_key;

pws_source pws_phone_source(const pws_cell *cell)
{
    pws_source source = cell->source;

    source.arfcn = source.pci = source.carrier = source.recorder_cell = PWS_NONE;
    return source;
}

static pws_delivery **latest_delivery(const pws_timeline *timeline, const pws_outcome *outcome,
                                      bool is_primary, bool beyond_cell)
{
    const pws_event *event = outcome->event;
    duplicate_key key;

    memset(&key, 0, sizeof key);
    key.identifier = event->sib->identifier;
    key.serial = event->sib->serial;
    key.is_primary = is_primary;
    if (beyond_cell) {
        key.phone = pws_phone_source(event->cell);
        memcpy(key.place.plmn, event->cell->identity->plmn, sizeof key.place.plmn);
        key.place.tac = pws_serial_scope(key.serial) == PWS_SCOPE_AREA ? event->cell->identities->tac : 0;
    } else {
        key.cell = event->cell->ordinal;
    }

    return &PWS_AT(timeline->arena, deliveries, PWS_KEY(key))->of_model[outcome->model];
}

static pws_delivery *later(pws_delivery *a, pws_delivery *b)
{
    return !a || (b && b->alone.event->sequence > a->alone.event->sequence) ? b : a;
}

/* If a recorder hears both cells at once, no phone moved between them: each cell has its own camped phones.
 */
static bool is_heard_at_once(const pws_delivery *other, const pws_event *event)
{
    const pws_interval *heard = pws_intervals_from_frame(&event->cell->heard, event->stamp.frame);

    return other && heard && heard->first.frame < other->alone.event->stamp.frame &&
           pws_source_names_cell(&event->cell->source);
}

/* Only SIB1 shows that two cells share a PLMN or an area, so without it a warning is new in each cell. */
pws_delivery *pws_display_receive(const pws_timeline *timeline, const pws_outcome *outcome)
{
    const pws_event *event = outcome->event;
    pws_delivery *delivery = PWS_NEW(timeline->arena, pws_delivery);
    pws_scope scope = pws_serial_scope(event->sib->serial);
    bool beyond_cell = event->cell->identity && (scope == PWS_SCOPE_PLMN || scope == PWS_SCOPE_AREA);
    bool is_primary = event->sib->kind == PWS_SIB_PRIMARY;

    delivery->alone = *outcome;
    if (outcome->result == PWS_LOST)
        return delivery;

    pws_delivery **in_cell = latest_delivery(timeline, outcome, is_primary, false);
    pws_delivery **in_scope = latest_delivery(timeline, outcome, is_primary, beyond_cell);

    delivery->earlier = is_heard_at_once(*in_scope, event) ? *in_cell : later(*in_cell, *in_scope);
    *in_cell = *in_scope = delivery;
    if (is_primary)
        delivery->secondary = later(*latest_delivery(timeline, outcome, false, false),
                                    *latest_delivery(timeline, outcome, false, beyond_cell));
    return delivery;
}

static bool is_remembered(const pws_delivery *original, const pws_event *now)
{
    const pws_identity *identity = now->cell->named_in <= now->stamp.frame ? now->cell->identity : NULL;
    bool japan =
        identity && (g_str_has_prefix(identity->plmn, "440") || g_str_has_prefix(identity->plmn, "441"));

    return now->stamp.when - original->alone.event->stamp.when <= (japan ? PWS_HOUR : PWS_DUPLICATE_TIME);
}

static bool is_test_type(const pws_sib *sib)
{
    return sib->kind == PWS_SIB_PRIMARY && sib->warning_type >> 9 == WARNING_TYPE_TEST;
}

static pws_outcome changed(const pws_delivery *delivery, pws_result result, const char *reason,
                           uint32_t cause)
{
    return (pws_outcome){delivery->alone.event, reason, cause, delivery->alone.model, result};
}

/* A camped phone reads only the SIBs that it is paged for and that SIB1 lists. */
static pws_outcome as_read(const pws_timeline *timeline, const pws_delivery *delivery, pws_pass pass)
{
    const pws_broadcast *broadcast = delivery->alone.event->version->broadcast;

    if (pass != PWS_SECOND_PASS)
        return delivery->alone;

    pws_evidence paging = pws_evidence_of_paging(timeline, broadcast);
    pws_evidence schedule = pws_evidence_of_schedule(timeline, broadcast);

    if (pws_is_proven(paging))
        return changed(delivery, PWS_LOST, "it was not paged", paging.frame);
    if (pws_is_proven(schedule))
        return changed(delivery, PWS_LOST, "SIB1 does not schedule the SIB", schedule.frame);
    return delivery->alone;
}

/* Android stores a message before it looks at the area, so a repeat is a duplicate even if the first was not
 * shown. */
static void resolve_android(const pws_timeline *timeline, pws_delivery *delivery, pws_pass pass)
{
    const pws_event *event = delivery->alone.event;
    const pws_cell *cell = event->cell;
    const pws_cb_data *data = event->version->content.cb_data;
    const pws_delivery *original = delivery->earlier ? delivery->earlier->resolved[pass].shown : NULL;
    const pws_android *android = pws_android_for(pws_sim_for(
        timeline, cell->identity && cell->named_in <= event->stamp.frame ? cell->identity->plmn : NULL));
    pws_outcome outcome = as_read(timeline, delivery, pass);
    const char *refusal =
        pws_android_refusal(timeline->arena, android,
                            (pws_android_message){event->sib->identifier, is_test_type(event->sib),
                                                  data && (!data->text || !*data->text ||
                                                           data->coding.alphabet == PWS_ALPHABET_8BIT),
                                                  data ? data->language : NULL});
    const pws_event *before = original ? original->alone.event : NULL;
    bool is_stored = outcome.result != PWS_LOST;

    if (is_stored && refusal) {
        outcome = changed(delivery, PWS_IGNORED, refusal, 0);
    } else if (is_stored && before && event->stamp.when - before->stamp.when <= pws_android_memory(android) &&
               !(data && pws_android_compares_text(android) &&
                 g_strcmp0(data->text, before->version->content.cb_data->text))) {
        outcome = changed(delivery, PWS_DUPLICATE, ALREADY_HAD, before->stamp.frame);
        is_stored = false;
    }
    delivery->resolved[pass] = (resolution){timeline->pdus, outcome, is_stored ? delivery : original};
}

/* Call it only once the delivery before it is resolved. */
static void resolve(const pws_timeline *timeline, pws_delivery *delivery, pws_pass pass)
{
    const pws_event *event = delivery->alone.event;
    const pws_delivery *original = delivery->earlier ? delivery->earlier->resolved[pass].shown : NULL;
    const pws_delivery *secondary = delivery->secondary;
    bool is_test = event->sib->identifier == IDENTIFIER_ETWS_TEST || is_test_type(event->sib);
    pws_outcome outcome = as_read(timeline, delivery, pass);

    if (outcome.result != PWS_LOST) {
        /* TS 23.041 9.4.1.2.2, and 9.1.3.4.2 and 9.1.3.5.2 for the primary notification */
        if (is_test)
            outcome =
                changed(delivery, PWS_IGNORED, "an ordinary phone discards an ETWS test", event->stamp.frame);
        else if (original && is_remembered(original, event))
            outcome = changed(delivery, PWS_DUPLICATE, ALREADY_HAD, original->alone.event->stamp.frame);
        /* TS 23.041 9.1.3.4.4 and 9.1.3.5.4 */
        else if (secondary && is_remembered(secondary, event) &&
                 secondary->alone.event->stamp.frame < event->stamp.frame &&
                 as_read(timeline, secondary, pass).result != PWS_LOST)
            outcome = changed(delivery, PWS_IGNORED, "its secondary notification came first",
                              secondary->alone.event->stamp.frame);
    }

    bool is_shown = outcome.result == PWS_ALERT || outcome.result == PWS_ALERT_WITHOUT_AREA;

    delivery->resolved[pass] = (resolution){timeline->pdus, outcome, is_shown ? delivery : original};
}

static bool is_resolved(const pws_timeline *timeline, const pws_delivery *delivery, pws_pass pass)
{
    uint32_t pdus = delivery->resolved[pass].pdus;

    return pass == PWS_SECOND_PASS ? pdus == timeline->pdus : pdus != 0;
}

/* The outcome in a phone's own log overrides the model's. */
static pws_outcome overrule(const pws_timeline *timeline, pws_outcome model)
{
    static const pws_result results[] = {[PWS_HANDSET_ALERT] = PWS_ALERT,
                                         [PWS_HANDSET_DUPLICATE] = PWS_DUPLICATE,
                                         [PWS_HANDSET_OUTSIDE_AREA] = PWS_OUTSIDE_AREA,
                                         [PWS_HANDSET_IGNORED] = PWS_IGNORED};

    for (uint32_t at = 0; at < MIN(timeline->handset_logs.count, PWS_MAX_LOOKS); at++) {
        const pws_handset_log *log = timeline->handset_logs.items[at];
        const pws_reception *own = pws_reception_of(timeline, log, model.event->version);
        const pws_handset_note *off =
            pws_handset_channel_off(&log->handset, model.event->sib->identifier, model.event->stamp.frame);

        if (!own && off && model.result != PWS_IGNORED)
            return (pws_outcome){model.event, "the phone's own log has its channel off", off->stamp.frame,
                                 model.model, PWS_IGNORED};
        if (own && own->decision)
            return results[own->outcome] == model.result
                       ? model
                       : (pws_outcome){model.event, "by the phone's own log", own->decided.frame, model.model,
                                       results[own->outcome]};
    }
    return model;
}

pws_outcome pws_display_outcome(const pws_timeline *timeline, pws_delivery *delivery, pws_pass pass)
{
    bool is_android = delivery->alone.model == PWS_MODEL_ANDROID;
    GSList *pending = NULL;

    for (pws_delivery *each = delivery; !is_resolved(timeline, each, pass); each = each->earlier) {
        pending = g_slist_prepend(pending, each);
        if (!each->earlier)
            break;
    }
    for (const GSList *item = pending; item; item = item->next)
        (is_android ? resolve_android : resolve)(timeline, item->data, pass);
    g_slist_free(pending);
    if (is_android && pass == PWS_SECOND_PASS)
        return overrule(timeline, delivery->resolved[pass].outcome);
    return delivery->resolved[pass].outcome;
}
