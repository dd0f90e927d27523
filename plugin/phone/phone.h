/* What each kind of phone, camped on the cell, would have done with a warning.
 *
 * The phones read the timeline's events in order, and keep their own state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_PHONE_PHONE_H
#define PWS_PHONE_PHONE_H

#include "plugin/rules/findings.h"

typedef enum {
    PWS_MODEL_STANDARD,
    PWS_MODEL_LEGACY,
    PWS_MODEL_NO_EMPTY,
    PWS_MODEL_RELEASE_AREA,
    PWS_MODEL_STOP_ON_ZERO,
    PWS_MODEL_ANDROID,
    PWS_MODELS
} pws_model;

typedef enum {
    PWS_ALERT,
    PWS_ALERT_WITHOUT_AREA,
    PWS_LOST,
    PWS_DUPLICATE,
    PWS_OUTSIDE_AREA,
    PWS_IGNORED
} pws_result;

typedef struct {
    const pws_event *event; /* at which the outcome is reached */
    const char *reason;     /* NULL for an alert */
    uint32_t cause;         /* a frame, or 0 */
    pws_model model;
    pws_result result;
} pws_outcome;

typedef struct pws_phones pws_phones;

/* They live in the timeline's arena. */
pws_phones *pws_phones_new(const pws_timeline *timeline);
/* Passes them the event that the timeline has just added. */
void pws_phones_receive(pws_phones *phones, const pws_event *event);

/* A version's outcomes, in order. A model that first loses it may have a second one. */
unsigned pws_phones_count(const pws_phones *phones, const pws_version *version);
pws_outcome pws_phones_outcome(const pws_phones *phones, const pws_version *version, unsigned position,
                               pws_pass pass);

const char *pws_model_name(pws_model model);
const char *pws_result_name(pws_result result);

#endif
