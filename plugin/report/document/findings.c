/* The findings of a capture: one entry for each warning, cell and name, with the message that shows it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/document/private.h"

#include "plugin/rules/findings.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/event.h"

/* The octets that an entry gives of its message. Many findings may rest on one, so later entries give few. */
#define MAX_OCTETS 2048
#define FEW_OCTETS 32
#define FULL_ENTRIES 1000

typedef struct {
    const pws_event *event; /* the first of the highest severity, which speaks for the group */
    pws_fault fault;
    const void *subject; /* the version or request of that event, or NULL */
    uint32_t count, latest_frame;
    pws_list frames;
} group;

/* NULL for a new group beyond the limit. */
static group *find_group(pws_builder *work, const pws_event *event, const pws_fault *fault,
                         const void **subject)
{
    uintptr_t key[] = {0, (uintptr_t)fault->cell, fault->finding};

    if (event->type == PWS_EVENT_SIB) {
        *subject = event->cell->is_link ? (const void *)work->latest_request : (const void *)event->version;
        key[0] = (uintptr_t)event->version->broadcast;
    } else if (event->type == PWS_EVENT_REQUEST) {
        *subject = event->request;
        key[0] = (uintptr_t)event->request;
    } else if (event->type == PWS_EVENT_RESPONSE) {
        *subject = event->response->request;
        key[0] = (uintptr_t)event;
    } else if (event->type == PWS_EVENT_HANDSET) {
        *subject = event->reception;
        key[0] = (uintptr_t)event->warning;
        key[1] = (uintptr_t)event->log;
    } else if (event->type == PWS_EVENT_FAILURE) {
        key[0] = (uintptr_t)event->failure->group;
    }
    /* Notes that prove nothing leave room for findings. */
    if (work->findings.count >= (fault->inconclusive ? PWS_MAX_ENTRIES / 2 : PWS_MAX_ENTRIES))
        return pws_arena_find(work->arena, work, PWS_KEY(key));
    return pws_arena_slot(work->arena, work, PWS_KEY(key), sizeof(group));
}

static void count_fault(const pws_event *event, const pws_fault *fault, void *context)
{
    pws_builder *work = context;
    const void *subject = NULL;

    if (event->type == PWS_EVENT_SIB && pws_version_is_superfluous(work->timeline, event->version))
        return;

    group *own = find_group(work, event, fault, &subject);

    if (!own) {
        work->left_out += !fault->inconclusive;
        return;
    }
    if (own->count == 0)
        pws_list_append(work->arena, &work->findings, own);
    if (own->count == 0 || fault->severity > own->fault.severity ||
        fault->inconclusive < own->fault.inconclusive) {
        own->event = event;
        own->subject = subject;
        own->fault = *fault;
        own->fault.detail = pws_arena_string(work->arena, fault->detail);
        own->fault.advice = pws_arena_string(work->arena, fault->advice);
    }
    own->count += pws_event_weight(work->timeline, event);
    if (event->stamp.frame != own->latest_frame && own->frames.count < PWS_MAX_LISTED_FRAMES)
        pws_list_append(work->arena, &own->frames, GUINT_TO_POINTER(event->stamp.frame));
    own->latest_frame = event->stamp.frame;
}

static void put_subject(pws_node *entry, const pws_timeline *timeline, const pws_event *event,
                        const pws_cell *cell)
{
    if (event->type == PWS_EVENT_SIB) {
        pws_put_number(entry, "message_id", event->sib->identifier);
        pws_put_number(entry, "serial", event->sib->serial);
    } else if (event->type == PWS_EVENT_REQUEST) {
        pws_put_optional(entry, "message_id", event->request->message.identifier);
        pws_put_optional(entry, "serial", event->request->message.serial);
    } else if (event->type == PWS_EVENT_HANDSET && event->reception) {
        pws_put_number(entry, "message_id", event->reception->message.identifier);
        pws_put_number(entry, "serial", event->reception->message.serial);
    }
    if (cell && !cell->is_link)
        pws_put_cell(entry, timeline, cell);
    else if (event->type == PWS_EVENT_REQUEST)
        pws_put_targets(entry, "targets", &event->request->message.targets);
    else if (event->type == PWS_EVENT_RESPONSE && !event->response->request)
        pws_put_targets(entry, "targets", &event->response->message.cells);
}

static pws_bytes name_sib(GString *name, const pws_timeline *timeline, const pws_event *event)
{
    const pws_sib_octets *octets = pws_sib_octets_of(timeline->arena, event->sib);

    g_string_printf(name, "SIB%u", pws_sib_number(event->sib->rat, event->sib->kind));
    if (event->sib->kind != PWS_SIB_PRIMARY)
        g_string_append_printf(name, " segment %u", event->sib->number);
    g_string_append(name, pws_event_is_in_request(event) ? " in an F1AP request" : "");
    if (event->rebuilt) {
        g_string_append(name, ", of which the log has the fields but not the octets");
        return (pws_bytes){0};
    }
    if (octets->offset > 0)
        g_string_append_printf(name, ", from octet %u of its message", octets->offset);
    return octets->bytes;
}

/* An Error Indication may name a UE, and its S-TMSI: TS 36.413 9.1.8.3 and TS 38.413 9.2.6.13. */
static pws_bytes name_network_message(GString *name, const pws_message *message, const pws_source *source)
{
    g_string_printf(name, "%s %s%s", pws_hop_name(message->protocol), pws_message_title(message),
                    source->address_length ? ", " : "");
    if (source->address_length)
        pws_source_describe(source, name);
    return message->type == PWS_MESSAGE_ERROR ? (pws_bytes){0} : message->pdu;
}

/* Returns the message's octets, but only if it is of a kind that can hold nothing of a subscriber. */
static pws_bytes name_message(GString *name, const pws_timeline *timeline, const pws_event *event)
{
    if (event->type == PWS_EVENT_SIB)
        return name_sib(name, timeline, event);
    if (event->type == PWS_EVENT_REQUEST)
        return name_network_message(name, &event->request->message, &event->request->source);
    if (event->type == PWS_EVENT_RESPONSE)
        return name_network_message(name, &event->response->message, &event->response->source);
    if (event->type != PWS_EVENT_PAGING)
        g_string_assign(name, event->type == PWS_EVENT_HANDSET ? "a record of the phone's log"
                                                               : "one that was not read");
    else if (event->kind == PWS_PDU_NR_DCI)
        g_string_printf(name, "paging DCI with Short Messages Indicator %u%u, etwsAndCmasIndication %d",
                        event->indicator >> 1 & 1U, event->indicator & 1U, event->flags[PWS_FLAG_ETWS]);
    else
        g_string_printf(name, "%s with etws-Indication %d, cmas-Indication %d",
                        event->kind == PWS_PDU_LTE_DIRECT ? "Direct Indication" : "Paging",
                        event->flags[PWS_FLAG_ETWS], event->flags[PWS_FLAG_CMAS]);
    return (pws_bytes){0};
}

static void put_evidence(pws_node *entry, const pws_timeline *timeline, const pws_event *event, size_t limit)
{
    pws_node *node = pws_put_object(entry, "evidence");
    GString *text = g_string_new(NULL);
    pws_bytes octets = name_message(text, timeline, event);

    pws_put_string(node, "message", text->str);
    pws_put_frame(node, "frame", timeline, event->stamp.frame);
    if (event->stamp.clock) {
        double timestamp = pws_seconds(pws_clock_timestamp(&timeline->clock, event->stamp));

        pws_put_number(node, "timestamp", timestamp);
        pws_append_utc(g_string_truncate(text, 0), timestamp);
        pws_put_string(node, "utc", text->str);
    }
    if (octets.length > 0) {
        pws_put_number(node, "length", (double)octets.length);
        pws_put_hex(node, "octets", (pws_bytes){octets.data, MIN(octets.length, limit)});
    }
    g_string_free(text, TRUE);
}

static void put_group(pws_node *entry, const pws_builder *work, const group *own)
{
    const pws_timeline *timeline = work->timeline;
    GString *message = g_string_new(NULL);
    const pws_node *subject = pws_entry_for(work, own->subject);
    uint32_t numbers[PWS_MAX_LISTED_FRAMES];

    /* A version that was contradicted before it was complete has no entry. */
    if (!subject && own->event->type == PWS_EVENT_SIB)
        subject = pws_entry_for(work, own->event->version->broadcast->version);
    pws_fault_format(&own->fault, message);
    pws_put_string(entry, "name", pws_findings[own->fault.finding].name);
    pws_put_string(entry, "summary", pws_findings[own->fault.finding].summary);
    pws_put_string(entry, "severity", pws_severity_name(own->fault.severity));
    pws_put_flag(entry, "inconclusive", own->fault.inconclusive);
    pws_put_string(entry, "box", own->fault.box);
    pws_put_frame(entry, "frame", timeline, GPOINTER_TO_UINT(own->frames.items[0]));
    if (own->fault.related)
        pws_put_frame(entry, "related_frame", timeline, own->fault.related);
    pws_put_number(entry, "count", own->count);
    pws_put_built(entry, "message", message);
    pws_put_string(entry, "detail", own->fault.detail);
    pws_put_string(entry, "advice", own->fault.advice);
    pws_put_string(entry, "clause", own->fault.clause);
    put_subject(entry, timeline, own->event, own->fault.cell);
    pws_put_optional(entry, "entry", subject ? (int64_t)pws_get_unsigned(subject, "entry") : PWS_NONE);
    pws_put_frame(entry, "last_frame", timeline, own->latest_frame);

    pws_node *frames = pws_put_array(entry, "frames");

    for (unsigned at = 0; at < own->frames.count; at++) {
        numbers[at] = GPOINTER_TO_UINT(own->frames.items[at]);
        pws_put_number(frames, NULL, numbers[at]);
    }
    pws_put_origins(entry, "frames_origin", timeline, numbers, own->frames.count);
}

/* It stops looking once as many are left out as are listed. */
void pws_put_findings(pws_builder *work, const pws_event *event, pws_pass pass)
{
    pws_node *findings = pws_put_array(work->input, "findings");
    uint32_t enough = work->left_out + PWS_MAX_ENTRIES;

    for (const pws_event *each = event ? event : work->timeline->first_event; each && work->left_out < enough;
         each = event ? NULL : each->next) {
        if (each->type == PWS_EVENT_REQUEST)
            work->latest_request = each->request;
        pws_faults_visit(work->timeline, each, pass, count_fault, work);
    }
    for (unsigned at = 0; at < work->findings.count; at++) {
        const group *own = work->findings.items[at];

        put_group(pws_put_object(findings, NULL), work, own);
        put_evidence(findings->last, work->timeline, own->event, at < FULL_ENTRIES ? MAX_OCTETS : FEW_OCTETS);
    }
}
