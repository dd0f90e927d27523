/* What stock Android does with a warning, by the settings that it ships for the SIM's country and operator.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_ANDROID_H
#define PWS_HANDSET_ANDROID_H

#include "plugin/base/arena.h"

#define PWS_SIM_FORM "give MCC or MCC-MNC, such as 262 or 310-260"
#define PWS_TESTING_MODE_ADVICE "Dial *#*#2627#*#* to turn testing mode on"

/* Either may be PWS_NONE. */
typedef struct {
    int mcc, mnc;
} pws_sim;

#define PWS_NO_SIM ((pws_sim){PWS_NONE, PWS_NONE})

/* "MCC", "MCC-MNC", or the five or six digits of a PLMN. */
bool pws_sim_parse(const char *text, pws_sim *sim);

typedef struct pws_android pws_android;

/* A SIM that has no settings of its own gets its country's, or else the default ones. */
const pws_android *pws_android_for(pws_sim sim);

/* Whether the modem is told to pass the identifier on. */
bool pws_android_is_on(const pws_android *android, unsigned identifier);
/* The time for which a repeat is a duplicate, in nanoseconds. */
int64_t pws_android_memory(const pws_android *android);
/* Whether a repeat with another text is new. */
bool pws_android_compares_text(const pws_android *android);

typedef struct {
    unsigned identifier;
    bool is_etws_test;    /* by its warning type */
    bool lacks_text;      /* it has pages, and no character that Android can decode */
    const char *language; /* or NULL */
} pws_android_message;

/* Why the message is not shown, as a phrase in the arena; NULL if it is shown. */
const char *pws_android_refusal(pws_arena *arena, const pws_android *android, pws_android_message message);

/* What to change so that a phone shows the identifier, as a sentence without its full stop. */
const char *pws_android_advice(pws_arena *arena, const pws_android *android, unsigned identifier);

#endif
