/* What each event adds to a report, for an input that is still being read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_TAPS_FOLLOW_H
#define PWS_TAPS_FOLLOW_H

#include "plugin/taps/taps.h"

/* Each returns a JSON object to free with g_string_free, or NULL if there is no news. It has `event`, the
 * frame; `start_grace`; and `unfinished`, whether some warning has begun and is not complete. */

/* With the keys of pws_document_add_event. */
GString *pws_follow_write(const pws_tap_data *data);
/* With `messages`, for the first frame of the radio side. A quiet cell's frames make no events. */
GString *pws_follow_write_radio(const pws_session *session, uint32_t frame);

/* With `findings`: the absences that the frames read so far prove. It may hold several objects. */
GString *pws_follow_write_proven(const pws_session *session, uint32_t frame);

/* Call it when a session ends. */
void pws_follow_reset(void);

#endif
