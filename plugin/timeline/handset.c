/* Records what each phone's own log says, and finds a broadcast in it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/handset.h"

#include "plugin/timeline/event.h"
#include "plugin/timeline/failure.h"
#include "plugin/timeline/network.h"
#include "plugin/timeline/period.h"

PWS_TABLE(logs, pws_handset_log); /* each recorder's log */

static pws_handset_log *log_of(pws_timeline *timeline, const pws_pdu *pdu)
{
    uintptr_t key = (uintptr_t)timeline->recent_recorder;
    pws_handset_log *log = PWS_AT(timeline->arena, logs, PWS_KEY(key));

    if (!log->recorder) {
        log->recorder = timeline->recent_recorder;
        log->ordinal = timeline->handset_logs.count + 1;
        log->first = pdu->stamp;
        pws_list_append(timeline->arena, &timeline->handset_logs, log);
    }
    log->latest = pdu->stamp;
    return log;
}

/* Returns whether the record is a mark, which says no more than this. */
static bool follow_marks(pws_arena *arena, pws_handset_log *log, pws_handset_record_type type,
                         pws_stamp stamp)
{
    if (type == PWS_RECORD_START || type == PWS_RECORD_LOCAL_START) {
        pws_intervals_start(arena, &log->recorded, stamp);
        log->is_recording = true;
        log->is_local = type == PWS_RECORD_LOCAL_START;
        return true;
    }
    if (log->is_recording)
        pws_intervals_add(arena, &log->recorded, stamp, PWS_FOREVER);
    log->is_recording &= type != PWS_RECORD_STOP;
    return type == PWS_RECORD_STOP;
}

void pws_handset_log_receive(pws_timeline *timeline, const pws_pdu *pdu)
{
    pws_handset_log *log = log_of(timeline, pdu);
    const pws_handset_record *record = pws_handset_decode(timeline->arena, pdu->kind, pdu->bytes);

    if (pdu->cut) {
        pws_failure_add_malformed(timeline, pdu, NULL, "phone's record", NULL);
    } else if (record->problem) {
        pws_pdu unread = *pdu;

        unread.problem = record->problem;
        unread.advice = "Use the log as the phone or the modem wrote it";
        pws_failure_receive(timeline, &unread);
    } else if (!follow_marks(timeline->arena, log, record->type, pdu->stamp)) {
        pws_event *event = pws_event_add(timeline, pdu, PWS_EVENT_HANDSET, NULL);
        const pws_reception *reception =
            pws_handset_receive(timeline->arena, &log->handset, record, pdu->stamp);

        timeline->counts.handset++;
        event->log = log;
        event->record = record;
        event->reception = reception;
        if (reception)
            event->warning =
                pws_warning_of(timeline, reception->message.identifier, reception->message.serial);
        if (pws_event_is_reception(event))
            pws_list_append(timeline->arena, &timeline->receptions, event);
    }
}

bool pws_reception_may_be(const pws_reception *reception, pws_part part)
{
    if (reception->message.warning_type != PWS_NONE)
        return part == PWS_PART_PRIMARY;
    return part == PWS_PART_TEXT || reception->message.may_be_primary;
}

static bool is_received_before(const void *item, int64_t when)
{
    const pws_reception *reception = item;

    return reception->received.clock && reception->received.when < when;
}

const pws_reception *pws_reception_of(const pws_timeline *timeline, const pws_handset_log *log,
                                      const pws_version *version)
{
    const pws_broadcast *broadcast = version->broadcast;
    const pws_handset_warning *holding =
        pws_handset_find_warning(timeline->arena, &log->handset, broadcast->identifier, broadcast->serial);

    if (!holding)
        return NULL;

    const pws_list *all = &holding->receptions;
    int64_t from = version->first.when - timeline->settings.clock_tolerance;
    uint32_t first = version->first.clock ? pws_list_search(all, is_received_before, from) : 0;

    for (uint32_t at = first; at < all->count && at - first < PWS_MAX_LOOKS; at++) {
        if (pws_reception_may_be(all->items[at], pws_part_of(broadcast->kind)))
            return all->items[at];
    }
    return NULL;
}

/* It takes a request, a SIB1 that does not list the SIB yet, or a cell that is heard for long enough
 * without the warning. */
bool pws_version_start_is_seen(const pws_version *version)
{
    const pws_broadcast *broadcast = version->broadcast;
    const pws_cell *cell = broadcast->cell;
    pws_stamp first = broadcast->first->stamp;
    const pws_interval *heard = pws_intervals_from_frame(&cell->heard, first.frame);
    const pws_interval *listing = cell->listings.items;

    return version->request ||
           (listing && listing->first.frame < first.frame && !(listing->value & 1U << broadcast->kind)) ||
           (heard && first.when - heard->first.when > MAX(pws_version_period(version), PWS_PAGING_CYCLE));
}

const pws_event *pws_nearest_write(const pws_warning *warning)
{
    const pws_event *write = NULL;

    for (int hop = PWS_HOPS - 1; hop >= 0 && !write; hop--)
        write = pws_event_at(&warning->writes[hop], 0);
    return write;
}
