# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE capture_nodes.c cell_lines.c content_lines.c content_nodes.c document.c
    entry_nodes.c fold.c frames.c geojson.c group_nodes.c grouping.c handset_lines.c handset_nodes.c
    hop_lines.c html.c junit.c lanes.c lines.c map.c network_nodes.c node.c outline.c shapes.c share_nodes.c
    span_nodes.c steps.c tally.c text.c transport.c version_nodes.c)
