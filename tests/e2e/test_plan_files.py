"""A plan as spreadsheets save it, and as --write-plan does."""
import codecs
import csv
import io
import os
from dataclasses import replace
from datetime import datetime, timezone
from unittest import mock

from campaign import CELLS, FIRE, FLOOD, STORM, THREE, Campaign, air, lab
from pwslab import content, rrc
from pwslab.judge import Record
from scenes import merged

ROWS = [["step", "identifier", "text", "cells", "within"], ["Küste", "4372", STORM, "0x101 0x102", "1.5"],
        ['a "b", c;', "4373", FIRE, "257", "1.1"]]


def table(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


class Reading(Campaign):
    def setUp(self):
        super().setUp()
        self.good = self.document(lab())

    def refusal(self, plan):
        return self.verdict(self.good, "--plan", self.file("plan.csv", plan), status=2)

    def test_forms_of_the_file(self):
        plain, commas = table(ROWS), [[each.replace("1.", "1,") for each in row] for row in ROWS]
        forms = [table(commas, delimiter=";"), "sep=;\r\n" + table(commas, delimiter=";"), table(ROWS, delimiter="\t"),
                 table(ROWS, quoting=csv.QUOTE_ALL, lineterminator="\r"), table(row[::-1] for row in ROWS),
                 table([["Acceptance, step by step"], [], ["Step"], [name.upper() for name in ROWS[0]], [""] * 5,
                        ROWS[1], [], ROWS[0], ROWS[2], [""] * 9]),
                 table([["", *ROWS[0], "Notes"], *(["", *row, "x"] for row in ROWS[1:]), [""] * 6 + ["the end"]]),
                 *(plain.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
                 codecs.BOM_UTF16_LE + table(ROWS, delimiter="\t").encode("utf-16-le")]
        for form in forms:
            with self.subTest(form):
                self.steps(self.good, form, "pass fail")
                self.assertEqual([step["name"] for step in self.last["steps"]], [row[0] for row in ROWS[1:]])

    def test_numbers(self):
        for identifier in ("4371.0", "4371,00", "4,371", "4.371", "4 371", "4'371", "0X1113", " 4371 ", "+4371",
                           "4.371E+03", "4,37100E+03"):
            self.steps(self.good, table([["identifier", "within"], [identifier, "1.20E+00"]]), "pass")
            self.assertEqual(self.last["steps"][0]["message_id"], 4371)

    def test_dates(self):
        """The second warning comes 41 s after the start."""
        self.good["start_time"] = datetime(2025, 6, 15, 15, 6, 40, tzinfo=timezone.utc).timestamp()
        dates = ["2025-06-15 17:07:%d", "2025-06-15T15:07:%dZ", "2025-06-15T16:07:%d.5+01:00", "15.06.2025 17:07:%d",
                 "6/15/2025 5:07:%d PM", "15/06/25 17:07:%d", "2025/6/15 17:07:%d"]
        with mock.patch.dict(os.environ, TZ="CEST-2"):
            for date in dates:
                self.steps(self.good, f"identifier,from,until\n4372,{date % 15},{date % 25}", "pass")
                self.steps(self.good, f"identifier,from,until\n4372,{date % 25},{date % 45}", "fail")
        self.assertIn("UTC+02:00", self.last["plan"]["remarks"][0])

    def test_a_pasted_text(self):
        sent = self.document([Record(0, rrc.si("nr", *rrc.segments(content.ucs2("Grün ist\xa0gut"), dcs=0x48)))])
        self.assertIn("U+00A0 for U+0020", self.steps(sent, "text\nGrün ist gut", "fail")[0])
        self.steps(sent, "text\nGrün ist\xa0gut", "pass")
        sent["warnings"][0]["text"] = "Grün ist gut"
        self.steps(sent, "text\nGru\u0308n ist\xa0gut", "pass")

    def test_a_row_with_only_a_name(self):
        self.assertIn("heading", self.steps(self.good, "step,identifier\nPart 1\n,4371\n,4372\n,4373",
                                            "fail pass pass pass")[0])
        self.assertEqual([step["name"] for step in self.last["steps"]], ["Part 1", "2", "3", "4"])

    def test_a_message_names_row_and_column(self):
        cases = [("identifier", "65536", "0 to 65535"), ("serial", "16.000", "digits alone"),
                 ("cells", "6.87E+10", "rounded"), ("cells", "257,258", "spaces between"),
                 ("serial", "1.64E+04", "rounded"), ("within", "1,500", "thousands or decimals"),
                 ("within", "-1", "seconds"), ("from", "06/07/2025 10:00", "order of day"),
                 ("from", "45823.62962963", "formatted as a number"),
                 ("from", "15:06:40", "date and time"), ("until", "2025-02-30 10:00", "no such date"),
                 ("language", "English", "ISO 639"), ("expect", "yes", "broadcast, cancelled"),
                 ("findings", "not_pagd", "names of findings"), ("phone", "shown", "alert, duplicate"),
                 ("cap", "absent.xml", "No such file"), ("cap", "plan.csv", "not CAP")]
        for column, value, says in cases:
            self.assertRegex(self.refusal(table([["Title"], ["step", column], [], ["one", value]])),
                             rf"plan.csv: row 4, column B \({column}\): .*{says}")
        for plan, says in (("step,identifer\n1,2", 'row 1, column B: "identifer": unknown column'),
                           ("text,Text\na,b", "column B: .* twice"), ("step,text\n1,a, b", "row 2, column C: .*quotes"),
                           ('step,text\n1,"a\n2,b', "row 2, column B: .*never closed"), ("step,text\n", "no step"),
                           ("from,until\n9,8", "row 2, column B .*before from"), ("", "header"),
                           ("identifier\n4380\n\nstep,identifier\na,4371", "row 1 and row 4 are headers"),
                           ("expect,within\nnone,3", "row 2, column B"), (b"PK\3\4", "save the sheet as CSV")):
            self.assertRegex(self.refusal(plan), says)

    def test_limits(self):
        self.assertIn("row 5002: the limit of a plan is 5000 steps", self.refusal("identifier\n" + "1\n" * 10**6))
        self.assertIn("16 MiB", self.refusal(bytes(17 << 20)))

    def test_no_output_replaces_it(self):
        plan = self.file("plan.csv", "step\n1")
        for option in ("--write-plan", "--json"):
            self.assertIn("overwritten", self.verdict(self.good, "--plan", plan, option, plan, status=2))


class Writing(Campaign):
    def written(self, capture, status=0):
        self.verdict(capture, "--write-plan", self.place / "written.csv", status=status)
        data = (self.place / "written.csv").read_bytes()
        return data, list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))

    def test_it_fits_the_next_run_and_no_worse_one(self):
        plan, rows = self.written(lab())
        self.assertEqual([tuple(map(row.get, ("identifier", "text", "language", "cells", "expect"))) for row in rows],
                         [(str(4371 + i), text, "en", "0x101 0x102", "cancelled")
                          for i, text in enumerate((FLOOD, STORM, FIRE))])
        later = tuple(replace(each, serial=each.serial + 1, start=each.start + 1) for each in THREE)
        self.steps(lab(later), plan, "pass pass pass")
        self.steps(merged(air(THREE), air(THREE[:2], CELLS[1])), plan, "inconclusive inconclusive fail")

    def test_text_stays_text(self):
        texts = ["=1+1", "+49 112", "-x", "@SUM(A1)", "\t=A1", " =A1", "'=A1", "'tis", "112", "1/2", "TRUE", "a\r\nb",
                 "a\nb", "a\rb", 'say "no"; now, ', "\x1b[2J", "_x0041_", "\u202eabc", "a;=A1", "1 Jan", "10 AM",
                 "\uff1d1+1", "#N/A", "地震"]
        document = self.document([Record(at, rrc.si("nr", *rrc.segments(content.ucs2(text), dcs=0x48, serial=16 * at)))
                                  for at, text in enumerate(texts)])
        plan, rows = self.written(document)
        for row in rows:
            self.assertNotRegex(row["text"], r"(?i)^\s*([-=+@#\d\uff1d]|true$)|[\x1b\u202e]")
        self.steps(document, plan, "pass " * len(texts))
        self.assertEqual([step["serial"] for step in self.last["steps"]], [16 * at for at in range(len(texts))])
        saved_again = table([rows[0], *(row.values() for row in rows)], delimiter=";")
        self.steps(document, saved_again, "pass " * len(texts))

    def test_a_capture_without_a_warning(self):
        self.verdict(air(()), "--write-plan", self.place / "written.csv", status=2)
        self.assertFalse((self.place / "written.csv").exists())
