# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE cpneru.c display.c phone.c session.c)
