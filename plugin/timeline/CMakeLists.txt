# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE cell.c clock.c requirement.c event.c failure.c index.c network.c origin.c paging.c
    period.c reach.c intervals.c timeline.c broadcast.c)
