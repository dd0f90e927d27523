/* References to frames in a document, and their times.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_FRAMES_H
#define PWS_REPORT_FRAMES_H

#include "plugin/report/node.h"
#include "plugin/timeline/model.h"

/* Adds the frame's number. Where it comes from a log or a merged file, KEY_origin follows. */
void pws_put_frame(pws_node *parent, const char *key, const pws_timeline *timeline, uint32_t frame);
/* Adds only KEY_origin, for a list: an array with a member for each of `frames`, unless none has an origin.
 */
void pws_put_origins(pws_node *parent, const char *key, const pws_timeline *timeline, const uint32_t *frames,
                     unsigned count);

/* These two leave out a time that the capture does not tell. */
void pws_put_time(pws_node *parent, const char *key, pws_stamp stamp);
void pws_put_delay(pws_node *parent, const char *key, pws_stamp from, pws_stamp to);

/* KEY_origin, or NULL. */
const pws_node *pws_get_origin(const pws_node *parent, const char *key);
/* Appends the name of the frame under that key, as pws_frame_name gives it: "frame 3 of radio.pcap". */
void pws_append_frame(GString *out, const pws_node *parent, const char *key);

/* Appends a timestamp, in seconds since 1970, as "2026-03-01 12:00:00.250 UTC". */
void pws_append_utc(GString *out, double timestamp);

#endif
