# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws PRIVATE column.c content_tree.c dark_cells.c draw.c experts.c fields.c handset_tree.c
    network_tree.c paging_tree.c sib_tree.c summary.c view.c)
