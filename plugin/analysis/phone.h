/* What each kind of phone would have done with a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_PHONE_H
#define PWS_ANALYSIS_PHONE_H

#include "plugin/analysis/model.h"

/* A model is a set of switches on one state machine. */
typedef struct {
    const char *name;
    bool rats[PWS_RAT_COUNT];
    bool ignores_area;
    bool refuses_empty_text, refuses_empty_area;
    bool releases_area;
    bool stops_on_zero;
} pws_model_info;

extern const pws_model_info pws_models[PWS_MODELS];

const char *pws_result_name(pws_result result);

/* Shows a SIB to every model of its RAT. Call it before the event becomes its version's latest. */
void pws_phones_receive(pws_session *session, const pws_event *event);
/* Gives the phones their share of the segments that a new version has kept. */
void pws_phones_inherit(pws_version *version, const pws_version *previous);

#endif
