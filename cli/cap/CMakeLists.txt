# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE cap.c cap_area.c cap_class.c cap_encoding.c cap_preview.c)
