# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE narrow.c save.c)
