/* The messages of logcat that tell of cell broadcast. Nothing else of a logcat is ever kept.
 *
 * The record of such a message is "TAG: MESSAGE".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_HANDSET_ANDROID_LINES_H
#define PWS_HANDSET_ANDROID_LINES_H

#include "plugin/base/types.h"

#define PWS_LINE_OUTSIDE "Device location is outside the broadcast area"

typedef enum {
    PWS_TAG_OTHER,
    PWS_TAG_RIL, /* in the radio buffer */
    PWS_TAG_MANAGER,
    PWS_TAG_HANDLER,
    PWS_TAG_APP,
    PWS_TAG_DIALOG,
    PWS_TAGS
} pws_android_tag;

/* Android Studio shortens a long name in its middle, and older versions of Android cut it. */
pws_android_tag pws_android_tag_named(const char *name, size_t length);
const char *pws_android_tag_name(pws_android_tag tag);

/* Whether a message that starts with this line is one of those that we read. */
bool pws_android_line_is_known(pws_android_tag tag, const char *line);

#endif
