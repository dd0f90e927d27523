# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE expect.c expect_area.c expect_evidence.c expect_judge.c expect_match.c expect_progress.c expect_within.c
    json.c sheet.c)
