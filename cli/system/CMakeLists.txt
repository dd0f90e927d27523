# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE child.c files.c sha256.c workspace.c
    platform_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.c)
