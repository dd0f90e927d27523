/* Groups the findings of a capture. One that concerns no warning is grouped by its request or
 * cell.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/tally.h"

#include "plugin/report/entry_nodes.h"
#include "plugin/report/frames.h"
#include "plugin/report/version_nodes.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/event.h"

typedef struct {
    const pws_event *event; /* the first of the highest severity, which speaks for the group */
    pws_fault fault;
    const void *subject; /* the version or request of that event, or NULL */
    pws_stamp first;
    uint32_t count, latest_frame;
    pws_list frames;
} group;

typedef struct {
    pws_arena *arena;
    const pws_timeline *timeline;
    pws_list groups;
    uint32_t limit, left_out;
    const pws_request *request; /* the one whose SIBs may follow */
} tally;

/* NULL for a new group beyond the limit. */
static group *find_group(tally *all, const pws_event *event, const pws_fault *fault, const void **subject)
{
    uintptr_t key[] = {0, (uintptr_t)fault->cell, fault->finding};

    if (event->type == PWS_EVENT_SIB) {
        *subject = event->cell->is_link ? (const void *)all->request : (const void *)event->version;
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
    if (all->groups.count >= (fault->inconclusive ? all->limit / 2 : all->limit))
        return pws_arena_find(all->arena, all, PWS_KEY(key));
    return pws_arena_slot(all->arena, all, PWS_KEY(key), sizeof(group));
}

static void count_fault(const pws_event *event, const pws_fault *fault, void *context)
{
    tally *all = context;
    const void *subject = NULL;

    if (event->type == PWS_EVENT_SIB && pws_version_has_twin(all->timeline, event->version))
        return;

    group *own = find_group(all, event, fault, &subject);

    if (!own) {
        all->left_out += !fault->inconclusive;
        return;
    }
    if (own->count == 0) {
        own->first = event->stamp;
        pws_list_append(all->arena, &all->groups, own);
    }
    if (own->count == 0 || fault->severity > own->fault.severity ||
        fault->inconclusive < own->fault.inconclusive) {
        own->event = event;
        own->subject = subject;
        own->fault = *fault;
        own->fault.detail = pws_arena_string(all->arena, fault->detail);
        own->fault.advice = pws_arena_string(all->arena, fault->advice);
    }
    own->count += pws_event_weight(all->timeline, event);
    if (event->stamp.frame != own->latest_frame && own->frames.count < PWS_MAX_LISTED_FRAMES)
        pws_list_append(all->arena, &own->frames, GUINT_TO_POINTER(event->stamp.frame));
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
}

static void put_group(pws_node *entry, const pws_timeline *timeline, const group *own, GHashTable *listed)
{
    GString *message = g_string_new(NULL);
    unsigned subject = GPOINTER_TO_UINT(g_hash_table_lookup(listed, own->subject));
    uint32_t numbers[PWS_MAX_LISTED_FRAMES];

    /* A version that was contradicted before it was complete has no entry. */
    if (!subject && own->event->type == PWS_EVENT_SIB)
        subject = GPOINTER_TO_UINT(g_hash_table_lookup(listed, own->event->version->broadcast->version));
    pws_fault_format(&own->fault, message);
    pws_put_string(entry, "name", pws_findings[own->fault.finding].name);
    pws_put_string(entry, "severity", pws_severity_name(own->fault.severity));
    pws_put_flag(entry, "inconclusive", own->fault.inconclusive);
    pws_put_string(entry, "box", own->fault.box);
    pws_put_frame(entry, "frame", timeline, own->first.frame);
    if (own->first.clock)
        pws_put_number(entry, "timestamp", pws_seconds(pws_clock_timestamp(&timeline->clock, own->first)));
    if (own->fault.related)
        pws_put_frame(entry, "related_frame", timeline, own->fault.related);
    pws_put_number(entry, "count", own->count);
    pws_put_built(entry, "message", message);
    pws_put_string(entry, "detail", own->fault.detail);
    pws_put_string(entry, "advice", own->fault.advice);
    pws_put_string(entry, "clause", own->fault.clause);
    put_subject(entry, timeline, own->event, own->fault.cell);
    pws_put_optional(entry, "entry", subject ? (int64_t)subject : PWS_NONE);
    pws_put_frame(entry, "last_frame", timeline, own->latest_frame);

    pws_node *frames = pws_put_array(entry, "frames");

    for (unsigned at = 0; at < own->frames.count; at++) {
        numbers[at] = GPOINTER_TO_UINT(own->frames.items[at]);
        pws_put_number(frames, NULL, numbers[at]);
    }
    pws_put_origins(entry, "frames", timeline, numbers, own->frames.count);
}

uint32_t pws_tally_findings(pws_node *findings, const pws_session *session, GHashTable *listed,
                            uint32_t limit)
{
    tally all = {pws_arena_new(), session->timeline, .limit = limit};

    for (const pws_event *event = session->timeline->first_event; event && all.left_out < limit;
         event = event->next) {
        if (event->type == PWS_EVENT_REQUEST)
            all.request = event->request;
        pws_faults_visit(session->timeline, event, PWS_SECOND_PASS, count_fault, &all);
    }
    for (unsigned at = 0; at < all.groups.count; at++)
        put_group(pws_put_object(findings, NULL), session->timeline, all.groups.items[at], listed);
    pws_arena_free(all.arena);
    return all.left_out;
}

void pws_tally_event(pws_node *findings, const pws_session *session, GHashTable *listed,
                     const pws_event *event, pws_pass pass)
{
    tally all = {pws_arena_new(), session->timeline, .limit = UINT32_MAX};

    pws_faults_visit(session->timeline, event, pass, count_fault, &all);
    for (unsigned at = 0; at < all.groups.count; at++)
        put_group(pws_put_object(findings, NULL), session->timeline, all.groups.items[at], listed);
    pws_arena_free(all.arena);
}
