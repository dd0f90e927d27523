# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE assembly.c plain.c)
target_sources(pws PRIVATE tables.c)
