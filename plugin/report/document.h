/* All that a session knows, as the tree that the reports are written from. docs/reports.md lists
 * its keys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_DOCUMENT_H
#define PWS_REPORT_DOCUMENT_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

/* Of warnings, requests, responses and findings each. A capture with more gets a problem that says so. */
#define PWS_MAX_ENTRIES 50000
/* In all their areas together. */
#define PWS_MAX_SHAPES 200000

/* One element of the JSON report's "inputs", without "file". Free it with pws_node_free. */
pws_node *pws_document_of(const pws_session *session);

/* For a live input: fills an empty object with the "warnings" that one event completes, its "requests",
 * those of its "findings" that do not need the whole capture, and the number of "cells" so far. */
void pws_document_add_event(pws_node *input, const pws_session *session, const pws_event *event);

/* Adds only `findings`: those that an earlier event has by all that is read now. */
void pws_document_add_findings(pws_node *input, const pws_session *session, const pws_event *event);

#endif
