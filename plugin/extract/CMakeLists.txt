# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE allowed.c extract.c format.c journal.c pcapng.c replay.c thinning.c)
