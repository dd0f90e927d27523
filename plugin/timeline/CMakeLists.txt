# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE broadcast.c cell.c clock.c event.c failure.c handset.c index.c intervals.c
    network.c only.c origin.c paging.c period.c reach.c requirement.c timeline.c)
