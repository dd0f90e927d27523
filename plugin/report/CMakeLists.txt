# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE document/broadcast.c document/cell.c document/common.c document/content.c
    document/findings.c document/grouping.c document/handset.c document/input.c document/network.c
    document/warning.c formats/geojson.c formats/html.c formats/html_map.c formats/html_timeline.c
    formats/junit.c formats/text.c json/node.c json/read.c json/write.c wording/broadcasts.c wording/cells.c
    wording/content.c wording/findings.c wording/heading.c wording/network.c wording/sections.c
    wording/writer.c)
