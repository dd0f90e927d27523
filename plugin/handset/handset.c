/* Groups the records of a phone's log into receptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/handset.h"

#include <string.h>

/* How many of the latest receptions a line may belong to. */
#define MAX_RECENT 16
/* A channel list has one record for each range, and no search looks at more. */
#define MAX_RANGES 1024
/* A message passes from the modem to the app in this time, but for geo-fencing, which takes up to 255 s. */
#define MAX_STEP (30 * PWS_SECOND)
#define MAX_GEO_FENCING (300 * PWS_SECOND)

PWS_TABLE(warnings, pws_handset_warning);

typedef struct {
    const pws_handset *handset;
    uintptr_t identifier_and_serial;
} warning_key;

static warning_key key_of(const pws_handset *handset, unsigned identifier, unsigned serial)
{
    return (warning_key){handset, identifier << 16 | serial};
}

const pws_handset_warning *pws_handset_find_warning(const pws_arena *arena, const pws_handset *handset,
                                                    unsigned identifier, unsigned serial)
{
    warning_key key = key_of(handset, identifier, serial);

    return PWS_FIND(arena, warnings, PWS_KEY(key));
}

static pws_handset_warning *warning_of(pws_arena *arena, pws_handset *handset,
                                       const pws_handset_message *message)
{
    warning_key key = key_of(handset, message->identifier, message->serial);
    pws_handset_warning *warning = PWS_FIND(arena, warnings, PWS_KEY(key));

    if (!warning) {
        warning = PWS_AT(arena, warnings, PWS_KEY(key));
        warning->identifier = message->identifier;
        warning->serial = message->serial;
        pws_list_append(arena, &handset->warnings, warning);
    }
    return warning;
}

static pws_reception *add_reception(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                                    pws_stamp stamp)
{
    pws_reception *reception = PWS_NEW(arena, pws_reception);

    *reception = (pws_reception){handset, record->message, .received = stamp, .first = record};
    pws_list_append(arena, &handset->receptions, reception);
    pws_list_append(arena, &warning_of(arena, handset, &record->message)->receptions, reception);
    return reception;
}

/* As in Android, pages are joined with no limit in time. */
static pws_reception *add_page(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                               pws_stamp stamp)
{
    pws_handset_warning *warning = warning_of(arena, handset, &record->message);
    const pws_cbs_page *page = &record->page;

    for (unsigned i = 0; i < PWS_MAX_PAGES && warning->pages_held; i++) {
        const pws_cbs_page *held = warning->pages[i];

        if (held && (held->count != page->count || held->dcs != page->dcs || !held->text != !page->text))
            warning->pages_held = 0;
    }
    if (!warning->pages_held)
        memset((void *)warning->pages, 0, sizeof warning->pages);
    warning->pages_held += !warning->pages[page->number - 1];
    warning->pages[page->number - 1] = page;
    warning->page_count = page->count;
    warning->latest_page = stamp;
    if (warning->pages_held < page->count)
        return NULL;

    pws_reception *reception = add_reception(arena, handset, record, stamp);

    pws_cbs_join(arena, warning->pages, &reception->message);
    reception->joined = pws_arena_copy(arena, &reception->message, sizeof reception->message);
    warning->pages_held = 0;
    return reception;
}

static pws_reception *recent(const pws_list *receptions, unsigned age)
{
    return age < MIN(receptions->count, MAX_RECENT) ? receptions->items[receptions->count - 1 - age] : NULL;
}

static pws_reception *decide(pws_reception *reception, const pws_handset_record *record, pws_stamp stamp)
{
    if (reception) {
        reception->stage = PWS_STAGE_DONE;
        reception->outcome = record->outcome;
        reception->decision = record;
        reception->decided = stamp;
    }
    return reception;
}

/* A geo-fencing trigger can release a message long after it was found outside its area. */
static bool goes_on_with(const pws_reception *reception, const pws_handset_record *record, pws_stamp stamp)
{
    if (reception->stage == PWS_STAGE_MODEM)
        return ABS(stamp.when - reception->received.when) <= MAX_GEO_FENCING;
    return record->type == PWS_RECORD_DISPATCHED &&
           (reception->stage == PWS_STAGE_DECODED || reception->outcome == PWS_HANDSET_OUTSIDE_AREA);
}

/* Android takes messages in turn, so a record continues the earliest reception that waits for it. Android's
 * decoding of the message replaces ours. */
static pws_reception *add_decoded(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                                  pws_stamp stamp)
{
    const pws_list *same = &warning_of(arena, handset, &record->message)->receptions;
    pws_reception *reception = NULL;

    for (unsigned age = 0; recent(same, age); age++) {
        if (goes_on_with(recent(same, age), record, stamp) &&
            (!reception || recent(same, age)->stage >= reception->stage))
            reception = recent(same, age);
    }
    if (!reception)
        reception = add_reception(arena, handset, record, stamp);

    pws_handset_message before = reception->message;

    reception->message = record->message;
    reception->message.warning_type = before.warning_type;
    reception->message.may_be_primary &= before.may_be_primary;
    if (before.warning_type != PWS_NONE)
        reception->message.text = NULL;
    if (reception->message.plmn)
        handset->located = reception;
    if (record->type == PWS_RECORD_DUPLICATE)
        return decide(reception, record, stamp);
    reception->stage = record->type == PWS_RECORD_NEW ? PWS_STAGE_DECODED : PWS_STAGE_DISPATCHED;
    reception->outcome = PWS_HANDSET_RECEIVED;
    reception->decision = NULL;
    reception->decided = stamp;
    return reception;
}

/* The latest reception that reached the stage recently, and has the identifier that the record names. */
static pws_reception *find_waiting(const pws_handset *handset, const pws_handset_record *record,
                                   pws_stage stage, pws_stamp stamp)
{
    for (unsigned age = 0; recent(&handset->receptions, age); age++) {
        pws_reception *each = recent(&handset->receptions, age);
        pws_stamp since = stage == PWS_STAGE_MODEM ? each->received : each->decided;

        if (each->stage == stage &&
            ABS(stamp.when - since.when) <= (stage == PWS_STAGE_DECODED ? MAX_GEO_FENCING : MAX_STEP) &&
            (record->identifier == PWS_NONE || record->identifier == each->message.identifier))
            return each;
    }
    return NULL;
}

static void add_notice(pws_arena *arena, pws_list *notes, const pws_handset_record *record, pws_stamp stamp)
{
    pws_list_append(arena, notes,
                    pws_arena_copy(arena, &(pws_handset_note){stamp, record}, sizeof(pws_handset_note)));
}

/* The app's lines name no serial number, and a log may have nothing else: Android 9 logs its receptions in
 * the radio buffer. */
static pws_reception *add_decision(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                                   pws_stamp stamp)
{
    pws_stage stage = record->type == PWS_RECORD_UNDECODED ? PWS_STAGE_MODEM : PWS_STAGE_DISPATCHED;
    pws_reception *reception = decide(find_waiting(handset, record, stage, stamp), record, stamp);

    if (!reception && (stage == PWS_STAGE_MODEM || handset->receptions.count == 0))
        add_notice(arena, &handset->unnamed, record, stamp);
    return reception;
}

/* The dialog is also created anew when the phone is turned, long after the alert. */
static pws_reception *add_on_screen(pws_handset *handset, const pws_handset_record *record, pws_stamp stamp)
{
    pws_reception *reception = handset->accepted;

    if (!reception || reception->on_screen.frame || reception->outcome != PWS_HANDSET_ALERT) {
        reception = recent(&handset->receptions, 0);
        if (!reception || reception != find_waiting(handset, record, PWS_STAGE_DISPATCHED, stamp))
            return NULL;
        handset->accepted = decide(reception, record, stamp);
    }
    reception->on_screen = stamp;
    return reception;
}

pws_reception *pws_handset_receive(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                                   pws_stamp stamp)
{
    switch (record->type) {
    case PWS_RECORD_CHANNELS:
        add_notice(arena, &handset->channels[record->channels.slot], record, stamp);
        return NULL;
    case PWS_RECORD_PAGE:
        return add_page(arena, handset, record, stamp);
    case PWS_RECORD_MESSAGE:
        return add_reception(arena, handset, record, stamp);
    case PWS_RECORD_NEW:
    case PWS_RECORD_DUPLICATE:
    case PWS_RECORD_DISPATCHED:
        return add_decoded(arena, handset, record, stamp);
    case PWS_RECORD_OUTSIDE:
        return decide(find_waiting(handset, record, PWS_STAGE_DECODED, stamp), record, stamp);
    case PWS_RECORD_UNDECODED:
    case PWS_RECORD_DROPPED:
        return add_decision(arena, handset, record, stamp);
    case PWS_RECORD_ACCEPTED:
        handset->accepted = add_decision(arena, handset, record, stamp);
        return handset->accepted;
    case PWS_RECORD_AMENDED:
        return decide(handset->accepted, record, stamp);
    case PWS_RECORD_ON_SCREEN:
        return add_on_screen(handset, record, stamp);
    default:
        return NULL;
    }
}

/* The position of the first note from this frame on. */
static uint32_t find_note(const pws_list *notes, uint32_t frame)
{
    uint32_t low = 0;

    for (uint32_t high = notes->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;

        if (((const pws_handset_note *)notes->items[middle])->stamp.frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The note that decides the identifier, and what it says. NULL if none does. */
static const pws_handset_note *find_channel(const pws_list *notes, unsigned identifier, uint32_t frame,
                                            bool *is_on)
{
    uint32_t end = find_note(notes, frame);

    for (uint32_t i = end; i > 0 && end - i < MAX_RANGES; i--) {
        const pws_handset_note *note = notes->items[i - 1];
        const pws_list *ranges = &note->record->channels.ranges;

        for (uint32_t each = ranges->count; each > 0; each--) {
            const pws_channel_range *range = ranges->items[each - 1];

            *is_on = range->is_on;
            if (identifier >= range->first && identifier <= range->last)
                return note;
        }
    }
    return NULL;
}

const pws_handset_note *pws_handset_channel_off(const pws_handset *handset, unsigned identifier,
                                                uint32_t frame)
{
    const pws_handset_note *off = NULL;

    for (unsigned slot = 0; slot < PWS_SIM_SLOTS; slot++) {
        bool is_on = false;
        const pws_handset_note *note = find_channel(&handset->channels[slot], identifier, frame, &is_on);

        if (note && is_on)
            return NULL;
        off = off ? off : note;
    }
    return off;
}

const pws_handset_note *pws_handset_unnamed_from(const pws_handset *handset, uint32_t frame)
{
    uint32_t position = find_note(&handset->unnamed, frame);

    return position < handset->unnamed.count ? handset->unnamed.items[position] : NULL;
}
