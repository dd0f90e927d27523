# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws PRIVATE export.c extract_tap.c follow.c repeats.c report_tap.c statistics.c taps.c)
