# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE dumpcap.c feed.c follow.c pump.c recorders.c tshark.c)
