/* All that a session knows, as the tree that the reports are written from. docs/reports.md lists its keys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_DOCUMENT_H
#define PWS_REPORT_DOCUMENT_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

/* A finding counts all its frames, and lists this many. */
#define PWS_MAX_LISTED_FRAMES 100

/* Of warnings, requests, responses, receptions and findings each. A capture with more gets a problem. */
#define PWS_MAX_ENTRIES 50000
/* In all their areas together. */
#define PWS_MAX_SHAPES 200000
/* A list of targets counts all, and names this many. */
#define PWS_MAX_NAMED_TARGETS 32
/* An earlier timestamp, in seconds, comes from a clock that started at 0. */
#define PWS_FIRST_DATE (366 * 86400)

/* One element of the JSON report's "inputs", without "file". Free it with pws_node_free. */
pws_node *pws_document_of(const pws_session *session);
/* The same for printing alone. Versions are most of a large document, so each is only a placeholder, which
 * pws_node_print_json fills in with the pws_expander below, and the session as its context. */
pws_node *pws_document_to_print(const pws_session *session);
pws_node *pws_expand_version(const pws_node *member, const void *session);
/* For a live input: fills an empty object with the "warnings" that one event completes, its "requests",
 * those of its "findings" that do not need the whole capture, and the number of "cells" so far. */
void pws_document_add_event(pws_node *input, const pws_session *session, const pws_event *event);
/* Adds only `findings`: those that an earlier event has by all that is read now. */
void pws_document_add_findings(pws_node *input, const pws_session *session, const pws_event *event);

/* Adds the frame's number. Where it comes from a log or a merged file, KEY_origin follows. */
void pws_put_frame(pws_node *parent, const char *key, const pws_timeline *timeline, uint32_t frame);
/* Appends the name of the frame under that key, as pws_frame_name gives it: "frame 3 of radio.pcap". */
void pws_append_frame(GString *out, const pws_node *parent, const char *key);
/* Appends a timestamp, in seconds since 1970, as "2026-03-01 12:00:00.250 UTC". */
void pws_append_utc(GString *out, double timestamp);

/* Adds the text, coding and area. */
void pws_put_content(pws_node *entry, const pws_content *content, pws_geo_fencing fence);
void pws_put_point(pws_node *parent, const char *key, pws_point point);
pws_point pws_point_of(const pws_node *point);
/* An array of pws_point without a closing one. A circle becomes a polygon, unless its radius is 0. */
GArray *pws_shape_outline(const pws_node *shape);

#endif
