/* What one phone's log shows: the messages that it received, and what it did with each.
 *
 * Most of Android's lines name no message. They belong to the latest one that has come that far.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_HANDSET_H
#define PWS_HANDSET_HANDSET_H

#include "plugin/handset/android.h"
#include "plugin/handset/record.h"

typedef struct pws_handset pws_handset;

/* How far a message has come in the phone. */
typedef enum { PWS_STAGE_MODEM, PWS_STAGE_DECODED, PWS_STAGE_DISPATCHED, PWS_STAGE_DONE } pws_stage;

typedef struct {
    pws_handset *handset;
    pws_handset_message message;
    pws_stage stage;
    pws_handset_outcome outcome;
    const pws_handset_record *decision; /* the record that gave the outcome, or NULL */
    pws_stamp received, decided, on_screen;
    const pws_handset_record *first;   /* the record at `received` */
    const pws_handset_message *joined; /* as we read its pages, if it came in pages; else NULL */
} pws_reception;

/* A record that belongs to no reception: a channel list, or a decision on a message that it does not name. */
typedef struct {
    pws_stamp stamp;
    const pws_handset_record *record;
} pws_handset_note;

/* The receptions and pages that have one identifier and serial number. */
typedef struct {
    pws_list receptions;
    const pws_cbs_page *pages[PWS_MAX_PAGES]; /* of a message that is not complete yet */
    unsigned pages_held, page_count;
    pws_stamp latest_page;
    uint16_t identifier, serial;
} pws_handset_warning;

/* All zeros is a phone of which nothing is known. */
struct pws_handset {
    pws_list receptions, warnings;
    pws_list channels[PWS_SIM_SLOTS], unnamed; /* each a pws_handset_note */
    const pws_reception *located;              /* the latest that names its PLMN, or NULL */
    pws_reception *accepted;                   /* the latest that the app accepted, or NULL */
};

/* Takes the log's next record, which must have no problem. Returns its reception, or NULL.
 */
pws_reception *pws_handset_receive(pws_arena *arena, pws_handset *handset, const pws_handset_record *record,
                                   pws_stamp stamp);

/* NULL if the log has nothing of it. */
const pws_handset_warning *pws_handset_find_warning(const pws_arena *arena, const pws_handset *handset,
                                                    unsigned identifier, unsigned serial);

/* The record that disables the identifier in the channel list that is valid at this frame. NULL if it is on
 * for some SIM, or if the log has no list by then. */
const pws_handset_note *pws_handset_channel_off(const pws_handset *handset, unsigned identifier,
                                                uint32_t frame);

/* The first message from this frame on that the phone showed or dropped without naming it, or NULL. */
const pws_handset_note *pws_handset_unnamed_from(const pws_handset *handset, uint32_t frame);

#endif
