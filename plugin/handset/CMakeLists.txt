# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE android.c android_lines.c at.c cbs.c difference.c handset.c logcat.c
    logcat_line.c record.c sms_cb_message.c)
