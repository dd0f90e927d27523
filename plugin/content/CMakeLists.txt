# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE alphabet_tables.c area.c cb_data.c content.c dci.c dcs.c garbled.c geo.c
    identifier.c likelihood.c text.c)
