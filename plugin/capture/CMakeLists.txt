# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_core PRIVATE framing.c framing_mac.c framing_modem.c framing_tunnel.c multipart.c
                                sequence.c)
target_sources(pws PRIVATE builtin.c carriers.c dedicated.c finder.c fragments.c frame.c headers.c loss.c namf.c
                           sctp.c sctp_gaps.c shortcut.c tcp.c transport.c tunnels.c unread.c)
target_link_libraries(pws PRIVATE pws_wiretap)
