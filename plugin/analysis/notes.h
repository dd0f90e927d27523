/* Reads an event's findings, those that need the whole capture included.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_ANALYSIS_NOTES_H
#define PWS_ANALYSIS_NOTES_H

#include "plugin/analysis/model.h"

/* `note` is valid during the call only. */
typedef void (*pws_note_visitor)(const pws_event *event, const pws_note *note, void *context);

/* With `whole`, the findings that need the whole capture are judged by all that has been read so far. */
void pws_notes_visit(const pws_session *session, const pws_event *event, bool whole, pws_note_visitor visit,
                     void *context);

const char *pws_note_clause(const pws_event *event, const pws_note *note);
/* Appends what to change. Without `whole`, it uses only what was known at the event's frame. */
void pws_note_advise(const pws_event *event, const pws_note *note, bool whole, GString *out);
/* Appends the values seen, what to change, and the clause. */
void pws_note_format(const pws_event *event, const pws_note *note, bool whole, GString *out);

#endif
