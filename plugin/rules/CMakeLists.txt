# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE blame.c broadcast.c content.c evidence.c findings.c handset.c handset_clock.c
    hops.c input.c paging.c path.c requests.c segments.c serials.c unrequested.c)
