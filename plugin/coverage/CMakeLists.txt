# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE coverage.c recording.c)
