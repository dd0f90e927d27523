# SPDX-License-Identifier: GPL-2.0-or-later

target_sources(pws_cli PRIVATE area.c assign.c baseline.c baseline_read.c expect.c judge.c judge_absence.c
    judge_cells.c match.c plan.c plan_read.c plan_write.c progress.c report_index.c results.c sheet.c step.c
    timing.c values.c)
