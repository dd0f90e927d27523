/* Picks the news out of a stream of events. A broadcast repeats, and so do its findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/taps/follow.h"

#include "plugin/report/document.h"

#define EVENTS_IN_SCRATCH 1024

/* An event whose findings may need frames that come later. */
typedef struct {
    const pws_event *event;
    int64_t due;
} watch;

static GHashTable *told;       /* the findings that were passed on */
static GHashTable *unfinished; /* the warnings whose latest version lacks a segment */
static GHashTable *pending;    /* each a `watch`, by its event or by the version whose latest segment it is */
static int64_t next_sweep;
static bool told_of_radio;
/* Most events add nothing, and an arena for each would cost more than its frame's dissection. */
static pws_node *scratch;
static unsigned events_in_scratch;

static pws_node *new_object(void)
{
    if (events_in_scratch++ % EVENTS_IN_SCRATCH == 0) {
        g_clear_pointer(&scratch, pws_node_free);
        scratch = pws_node_new();
    }
    return pws_put_object(scratch, "");
}

/* As in a report, a finding stands once for each warning and cell. A request has its own. */
static bool is_news(const pws_node *finding, uint32_t request_frame)
{
    if (!told)
        told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return g_hash_table_add(told, g_strdup_printf("%s %s %u %u %u %u", pws_get_string(finding, "name"),
                                                  pws_get_string(finding, "severity"),
                                                  pws_get_unsigned(finding, "cell"),
                                                  pws_get_unsigned(finding, "message_id"),
                                                  pws_get_unsigned(finding, "serial"), request_frame));
}

static void drop_old_findings(pws_node *document, const pws_event *event)
{
    pws_node *findings = pws_get(document, "findings");
    pws_node **link = &findings->first;

    findings->last = NULL;
    while (*link) {
        if (!pws_get_unsigned(*link, "inconclusive") &&
            is_news(*link, event->type == PWS_EVENT_REQUEST ? event->stamp.frame : 0)) {
            findings->last = *link;
            link = &(*link)->next;
        } else {
            *link = (*link)->next;
        }
    }
}

static bool has_unfinished(void)
{
    return unfinished && g_hash_table_size(unfinished) > 0;
}

/* Returns whether has_unfinished changes. */
static bool track_unfinished(const pws_event *event)
{
    bool before = has_unfinished();

    if (event->type != PWS_EVENT_SIB || event->cell->is_link)
        return false;
    if (!unfinished)
        unfinished = g_hash_table_new(NULL, NULL);
    if (event->version->completion)
        g_hash_table_remove(unfinished, event->version->broadcast);
    else
        g_hash_table_add(unfinished, event->version->broadcast);
    return has_unfinished() != before;
}

static GString *write_news(GString *out, pws_node *document, const pws_session *session, uint32_t frame)
{
    out = out ? out : g_string_new(NULL);

    pws_put_frame(document, "event", session->timeline, frame);
    if (!pws_get(document, "start_grace"))
        pws_put_number(document, "start_grace", pws_seconds(session->timeline->settings.start_grace));
    pws_put_flag(document, "unfinished", has_unfinished());
    pws_node_write_json(document, out);
    return out;
}

/* What belongs to an event may come a moment after it, on another interface. */
static void add_watch(const void *key, const pws_event *event)
{
    watch *added = g_hash_table_lookup(pending, key);

    if (!added) {
        added = g_new(watch, 1);
        g_hash_table_insert(pending, (void *)key, added);
    }
    *added = (watch){event, event->stamp.when + PWS_MATCH_WINDOW};
}

static void watch_event(const pws_event *event)
{
    bool is_sib = event->type == PWS_EVENT_SIB;

    if (!pending)
        pending = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (is_sib && (!event->is_repeat || event->version->broadcast->requirements.count > 0)) {
        watch *latest = g_hash_table_lookup(pending, event->version);

        /* Segments that keep coming must not put off the look at them. */
        if (latest && !event->version->completion)
            latest->event = event;
        else
            add_watch(event->version, event);
    }
    if (is_sib ? event == event->version->completion || event == event->version->broadcast->first
               : event->type == PWS_EVENT_REQUEST ||
                     (event->type == PWS_EVENT_PAGING && !event->continues &&
                      (event->flags[PWS_FLAG_ETWS] || event->flags[PWS_FLAG_CMAS])))
        add_watch(event, event);
}

/* The older an event is, the less often it is looked at. */
GString *pws_follow_write_proven(const pws_session *session, uint32_t frame)
{
    int64_t now = session->timeline->clock.when;
    GString *out = NULL;
    GHashTableIter each;
    void *value = NULL;

    if (!pending || now < next_sweep)
        return NULL;
    next_sweep = now + PWS_SECOND;
    g_hash_table_iter_init(&each, pending);
    while (g_hash_table_iter_next(&each, NULL, &value)) {
        watch *watched = value;
        const pws_event *event = watched->event;

        if (watched->due > now)
            continue;

        pws_node *document = new_object();

        pws_document_add_findings(document, session, event);
        drop_old_findings(document, event);
        if (pws_first(document, "findings")) {
            if (session->timeline->received.stamp.clock)
                pws_put_number(document, "proven_at", pws_seconds(session->timeline->clock.timestamp));
            out = write_news(out, document, session, frame);
        }
        watched->due = now + (now - event->stamp.when) / 16;
        if (now - event->stamp.when > (event->type == PWS_EVENT_PAGING ? PWS_HOUR / 12 : PWS_DUPLICATE_TIME))
            g_hash_table_iter_remove(&each);
    }
    return out;
}

GString *pws_follow_write(const pws_tap_data *data)
{
    pws_node *document = new_object();

    pws_document_add_event(document, data->session, data->event);
    drop_old_findings(document, data->event);
    watch_event(data->event);
    if (!track_unfinished(data->event) && !pws_first(document, "warnings") &&
        !pws_first(document, "requests") && !pws_first(document, "handset") &&
        !pws_first(document, "findings"))
        return NULL;
    return write_news(NULL, document, data->session, data->event->stamp.frame);
}

GString *pws_follow_write_radio(const pws_session *session, uint32_t frame)
{
    const pws_counts *counts = &session->timeline->counts;

    if (told_of_radio || !(pws_has_system_information(session->timeline) || counts->paging))
        return NULL;

    pws_node *document = new_object();
    pws_node *messages = pws_put_object(document, "messages");

    pws_put_number(messages, "si", counts->si);
    pws_put_number(messages, "sib1", counts->sib1);
    pws_put_number(messages, "paging", counts->paging);
    told_of_radio = true;
    return write_news(NULL, document, session, frame);
}

void pws_follow_reset(void)
{
    g_clear_pointer(&told, g_hash_table_destroy);
    g_clear_pointer(&unfinished, g_hash_table_destroy);
    g_clear_pointer(&pending, g_hash_table_destroy);
    g_clear_pointer(&scratch, pws_node_free);
    events_in_scratch = 0;
    next_sweep = 0;
    told_of_radio = false;
}
