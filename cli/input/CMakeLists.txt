# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE days.c drops.c handset_clock.c hex.c input.c merge.c merged.c modem.c in_file.c records.c refusal.c ring.c)
